"""Logging on, locking, what each level may do, and Options."""

import ctypes
import re
import subprocess
import time

import pytest

from support.desktop import PROGRAM

from steps import (
    SODIUM, answer, connect, lock, log_on, logon_screen, password_file, read_json,
    recorded, sessions, set_passwords, show_panel, start_connecting, submit, wait_for_cell,
    wait_for_level,
)

CHANGES = [
    "new", "save", "save-as", "import-sites", "site-properties", "connect-using",
    "add-controller", "remove-controller", "options",
]
MEC20_SILENCE = 2  # section 16.1 of the Thomson manual
LOGON = 8  # the kind of entry, as the journal stores it


def matches(stored, password):
    length = ctypes.c_ulonglong(len(password))
    return SODIUM.crypto_pwhash_str_verify(stored.encode(), password.encode(), length) == 0


def enter(app, *lines):
    for line in lines:
        app.type(line)
        app.keys("Return")


def try_password(app, password):
    """For one that is refused."""
    screen = logon_screen(app)
    entry = screen.entry("Password")
    submit(app, password)
    # A button reports a press a moment later, and the entry is emptied then.
    app.wait(lambda: not entry.text, "the password to be taken")
    return screen


def enabled(app, actions):
    return [action for action in actions if app.is_enabled(action)]


def start_again(app, *arguments):
    command = [PROGRAM, *arguments]
    return subprocess.run(command, env=app.env, capture_output=True, text=True, timeout=60)


def command_over_the_bus(app):
    for command in ("horn.silence", "mode.manual", "stop.emergency"):
        app.activate("command-mec20", f"'{command}'")


def prove_no_key_was_sent(app, simulator):
    """From the logon screen. Orders go in turn, so an earlier one would arrive before this one."""
    log_on(app, "work", "Read/write")
    app.activate("show", "uint32 2")
    app.activate("command-mec20", "'horn.silence'")
    app.window.wait_for_text("“Silence Horn” was confirmed")
    assert [press for press in simulator.keys() if press[1] != 0] == [(2, MEC20_SILENCE)]
    assert sessions(simulator) == ["login"]


@pytest.fixture
def locked(launch, site_list, tmp_path):
    set_passwords(tmp_path)
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    return app


def test_each_password_gives_its_level(locked):
    assert enabled(locked, CHANGES + ["open", "connect", "demo", "show"]) == []
    for password, level, allowed in [
        ("boss", "Master", CHANGES), ("look", "Read-only", []), ("work", "Read/write", CHANGES[:-1])
    ]:
        logon_screen(locked)
        enter(locked, password)
        wait_for_level(locked, level)
        assert enabled(locked, CHANGES) == allowed
        assert locked.is_enabled("open") and locked.is_enabled("connect")
        locked.choose("alt+t", "Change User…")


def test_logons_are_recorded_without_a_password(locked, tmp_path):
    try_password(locked, "xyzzy").wait_for_text("The password is wrong")
    log_on(locked, "boss", "Master")
    locked.activate("options")
    type_password(locked, "Read/write", "Change…", "plugh")
    locked.dialog("Options").find("Read-only", "list item").press("Clear")
    locked.dialog("Options").wait_for_text("cleared")
    answer(locked, "Options", "OK")
    lock(locked)
    log_on(locked, "plugh", "Read/write")
    locked.stop()

    assert recorded(locked, "value, access", kind=LOGON) == [
        ("refused", None), ("accepted", "master"), ("locked", "master"), ("accepted", "read-write"),
    ]
    assert recorded(locked, "value, access, text", name="passwords") == [(
        "confirmed", "master",
        "The password of the level “Read-only” was cleared. "
        "The level “Read/write” was given a new password.",
    )]
    for path in (tmp_path / ".local/share/watchstand").glob("journal.db*"):
        assert not re.search(b"xyzzy|boss|plugh", path.read_bytes())


def test_with_no_passwords_the_operator_is_master_and_lock_says_so(launch):
    app = launch()
    wait_for_level(app, "Master")
    app.choose("alt+t", "Lock")
    app.dialog("No passwords are set").press("Options…")
    assert app.dialog("Options").texts().count("Not set") == 3


def test_wrong_passwords_bring_a_wait(locked):
    screen = try_password(locked, "")
    screen.wait_for_text("A password is needed")
    for _ in range(2):
        try_password(locked, "BOSS").wait_for_text("The password is wrong")
        assert screen.peek(description="Wait") is None
    # Each wait is twice the last, so one of them is long enough to be seen on any machine.
    for _ in range(5):
        try_password(locked, "BOSS").wait_for_text("The password is wrong")
        if screen.peek(description="Wait"):
            break
    else:
        pytest.fail("No wait was shown")
    log_on(locked, "boss", "Master")


def test_the_wait_counts_down_and_outlasts_the_program(launch, tmp_path):
    def seconds():
        return int(re.search(r"\d+", screen.wait_for_text("Too many wrong passwords"))[0])

    set_passwords(tmp_path, read_only="")
    tally = tmp_path / ".local" / "state" / "watchstand" / "guesses"
    tally.parent.mkdir(parents=True)
    tally.write_text(f"{20:10} {(int(time.time()) + 3600) * 10**6:20}\n")
    app = launch()
    screen = logon_screen(app)
    first = seconds()
    enter(app, "boss")
    app.wait(lambda: seconds() < first - 1, "the wait to count down")
    assert not screen.find("Log On", "push button").enabled
    log_on(app, "", "Read-only")


@pytest.mark.parametrize("action", ["lock", "change-user"])
def test_a_locked_window_stays_connected_and_sends_nothing(locked, simulator, action):
    log_on(locked, "boss", "Master")
    connect(locked)
    show_panel(locked, 1).press("Run")
    locked.dialog("Confirm the command")
    locked.activate(action)
    logon_screen(locked)
    locked.wait_for_no_dialog()
    assert locked.window.peek("Controller view") is None

    command_over_the_bus(locked)
    locked.activate("disconnect")
    locked.keys("F10", "F9", "ctrl+shift+d")
    locked.wait_for_link("Connected to EastWing")
    assert not locked.dialogs()
    log_on(locked, "look", "Read-only")
    locked.window.wait_for_text("the window was locked before it was confirmed")
    lock(locked)
    prove_no_key_was_sent(locked, simulator)


@pytest.fixture
def no_print_server(desktop, tmp_path, monkeypatch):
    settings = tmp_path / "system" / "gtk-4.0" / "settings.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text("[Settings]\ngtk-print-backends=file\n")
    monkeypatch.setitem(desktop.env, "XDG_CONFIG_DIRS", str(tmp_path / "system"))


@pytest.mark.usefixtures("file_chooser", "no_print_server")
def test_locking_closes_every_dialog(locked):
    log_on(locked, "boss", "Master")
    locked.keys("F9")
    locked.dialog("Connect To").press("Properties…")
    locked.dialog("Site Properties").fill("Description", "Half typed")
    lock(locked)
    log_on(locked, "boss", "Master")
    connect(locked)
    for action, title in [
        ("save-as", "Save Site List"), ("cim-properties", "Properties"), ("print", "Print")
    ]:
        locked.activate(action)
        locked.dialog(title)
        lock(locked)
        log_on(locked, "boss", "Master")
    assert locked.window.name == "plant.ths – Watchstand"
    locked.activate("options")
    locked.dialog("Options")


def test_a_locked_list_is_not_replaced_saved_or_discarded(locked, site_list, tmp_path):
    before = site_list.read_text()
    other = tmp_path / "other.ths"
    other.write_text(before)
    log_on(locked, "work", "Read/write")
    locked.activate("site-properties")
    locked.dialog("Site Properties").fill("Description", "Edited")
    answer(locked, "Site Properties", "OK")
    lock(locked)

    assert logon_screen(locked).peek("Demo Mode") is None
    for arguments in ([other], ["--demo"]):
        refused = start_again(locked, *arguments)
        assert refused.returncode == 4 and "nobody is logged on" in refused.stderr
    locked.activate("open-path", f"b'{other}'")
    for action in CHANGES + ["open", "demo", "exit"]:
        locked.activate(action)
    assert locked.dialog("unsaved changes").peek("Discard") is None
    answer(locked, "unsaved changes", "Cancel")
    assert locked.window.name == "• plant.ths – Watchstand"
    assert site_list.read_text() == before


def test_read_only_cannot_command_by_any_route(locked, simulator):
    log_on(locked, "look", "Read-only")
    connect(locked)
    view = show_panel(locked, 1)
    for name in ("Run", "Increment"):
        key = view.find(name, "push button")
        assert not key.enabled
        key.click()
        key.node.queryAction().doAction(0)
    command_over_the_bus(locked)
    locked.choose("alt+c", "MEC 20 Command")
    assert not locked.window.find("Silence Horn", "menu item").enabled
    assert not locked.dialogs()
    locked.keys("Escape", "Escape")
    lock(locked)
    prove_no_key_was_sent(locked, simulator)


@pytest.mark.usefixtures("no_print_server")
def test_read_only_is_shown_no_dialog_that_can_delete_files(locked, tmp_path):
    log_on(locked, "look", "Read-only")
    connect(locked)
    locked.activate("export-pdf")
    locked.window.wait_for_text("Saved EastWing-")
    [pdf] = tmp_path.glob("EastWing-*.pdf")
    assert pdf.read_bytes().startswith(b"%PDF")

    locked.activate("print")
    assert locked.dialog("Print").peek("Print to File") is None
    locked.dialog("Print").press("Cancel")
    locked.wait_for_no_dialog()


def test_read_only_looks_but_changes_nothing(launch, simulator, tmp_path):
    set_passwords(tmp_path, show=True)
    path = simulator.write_site_list(tmp_path / "plant.ths", controllers=None)
    before = path.read_text()
    app = launch()
    log_on(app, "look", "Read-only")
    assert not app.is_enabled("connect")
    app.activate("open-path", f"b'{path}'")
    app.wait_for_title("plant.ths – Watchstand")

    app.keys("F9")
    sites = app.dialog("Connect To")
    for name in ("Add…", "Remove", "Properties…", "Connect Using…"):
        assert not sites.find(name, "push button").enabled, name
    sites.find("EastWing", "label").click(button=3)
    sites.press("Connect")
    app.dialog("Controllers found").wait_for_text("you cannot save the list")
    answer(app, "Controllers found", "Accept")
    wait_for_cell(app, 1, "State", "Normal")

    app.activate("controller-properties")
    app.dialog("Choose Controller").press("OK")
    properties = app.dialog("MEC 20 Properties")
    assert not properties.find("OK", "push button").enabled
    answer(app, "MEC 20 Properties", "Cancel")

    for action in CHANGES + ["exit"]:
        app.activate(action)
    question = app.dialog("unsaved changes")
    assert question.peek("Save", "push button") is None
    question.press("Discard")
    app.wait_for_exit()
    assert path.read_text() == before


def test_the_offer_of_controllers_waits_for_an_operator(launch, simulator, tmp_path):
    set_passwords(tmp_path)
    app = launch(simulator.write_site_list(tmp_path / "plant.ths", controllers=None))
    app.wait_for_title("plant.ths – Watchstand")
    log_on(app, "work", "Read/write")
    start_connecting(app)
    app.dialog("Controllers found")
    lock(app)
    log_on(app, "work", "Read/write")
    answer(app, "Controllers found", "Accept")
    wait_for_cell(app, 3, "State", "Normal")


def test_a_damaged_file_locks_until_it_is_mended(launch, tmp_path):
    password_file(tmp_path).write_text('{"format": "watchstand-passwords", "vers')
    app = launch()
    screen = logon_screen(app)
    assert "watchstand/passwords" in screen.wait_for_text("empty or damaged")
    assert screen.peek("Log On", "push button") is None
    screen.press("Try Again")
    assert enabled(app, CHANGES + ["open"]) == []

    set_passwords(tmp_path)
    screen.press("Try Again")
    log_on(app, "work", "Read/write")


def test_the_demo_needs_no_password_and_gives_no_level(launch, site_list, tmp_path):
    set_passwords(tmp_path)
    app = launch()
    logon_screen(app).press("Demo Mode")
    app.wait_for_title("Demo – Watchstand")
    show_panel(app, 1).press("Run")
    answer(app, "Confirm the command", "Send Command")
    app.window.wait_for_text("“Run” was confirmed")
    assert enabled(app, ["options", "open", "open-path", "new", "save-as", "import-sites"]) == []
    assert enabled(app, ["print", "print-preview", "export-pdf"]) == []
    assert start_again(app, site_list).returncode == 4

    app.window.press("Leave Demo")
    logon_screen(app)
    app.wait_for_title("Watchstand")
    assert enabled(app, CHANGES + ["open"]) == []


def test_a_list_named_with_the_demo_opens_behind_the_logon_screen(launch, site_list, tmp_path):
    set_passwords(tmp_path)
    app = launch("--demo", site_list)
    app.window.press("Leave Demo")
    app.wait_for_title("plant.ths – Watchstand")
    log_on(app, "look", "Read-only")

    app.activate("demo")
    wait_for_level(app, "Read/write")
    app.keys("alt+f")
    app.window.wait_for_text("1 plant.ths")
    app.keys("Escape")
    app.window.press("Leave Demo")
    app.wait_for_title("plant.ths – Watchstand")
    wait_for_level(app, "Read-only")


def type_password(app, level, button, password, again=None):
    app.dialog("Options").find(level, "list item").press(button)
    app.dialog(f"{level} Password")
    enter(app, password, again or password)


def test_options_sets_changes_and_clears_passwords(launch, tmp_path):
    app = launch()
    app.choose("alt+t", "Options…")
    type_password(app, "Read/write", "Set…", "work", again="wrok")
    app.dialog("Read/write Password").wait_for_text("The two passwords differ")
    enter(app, "work", "work")
    options = app.dialog("Options")
    options.press("OK")
    options.wait_for_text("need a master password")
    assert not password_file(tmp_path).exists()

    type_password(app, "Master", "Set…", "boss")
    answer(app, "Options", "OK")
    stored = read_json(password_file(tmp_path))
    assert matches(stored["master"], "boss") and matches(stored["read_write"], "work")
    assert stored["read_only"] == ""

    lock(app)
    log_on(app, "boss", "Master")
    app.activate("options")
    app.dialog("Options").find("Master", "list item").press("Clear")
    answer(app, "Options", "Cancel")
    assert read_json(password_file(tmp_path)) == stored

    app.activate("options")
    app.dialog("Options").find("Read/write", "list item").press("Clear")
    type_password(app, "Master", "Change…", "chief")
    answer(app, "Options", "OK")
    stored = read_json(password_file(tmp_path))
    assert matches(stored["master"], "chief") and stored["read_write"] == ""


def test_site_properties_obeys_show_site_password(opened, desktop, tmp_path):
    def picture_of(password):
        """Assistive tools get the letters either way, so only the screen can tell."""
        def steady():
            shots.append(desktop.run("import", "-window", window, "-format", "%#", "info:"))
            return shots[-3:] == [shots[-1]] * 3 and shots[-1]

        opened.activate("site-properties")
        dialog = opened.dialog("Site Properties")
        dialog.fill("Password", password)
        window, shots = desktop.active_window()[0], []
        signature = opened.wait(steady, "the dialog to be drawn")
        answer(opened, "Site Properties", "Cancel")
        return signature

    assert picture_of("iiii") == picture_of("WWWW")
    opened.activate("options")
    opened.dialog("Options")
    opened.keys("alt+s")
    answer(opened, "Options", "OK")
    assert read_json(password_file(tmp_path))["show_site_password"] is True
    assert picture_of("iiii") != picture_of("WWWW")
