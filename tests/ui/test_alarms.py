"""The alarm list, its indicator and its notices, and the banners about the journal."""

import json
import re
import signal

import pyatspi
import pytest

from support.desktop import Notices
from support.simulator import Simulator

from steps import (
    CONTROLLERS, answer, connect, lock, log_on, logon_screen, recorded, set_passwords, show_panel,
)
from test_callouts import GENERATOR, SWITCH, THREE_SITES, wait_for_listening, wait_for_sound

MEC20_EMERGENCY_STOP = 12  # section 16.1 of the Thomson manual
BATTERY = "EastWing, Generator 1: Alarm (Low Battery)"
OIL = "EastWing, Generator 1: Alarm (Low Oil 1)"
STOP = "EastWing, Generator 2: Shutdown (Low Oil 2)"


@pytest.fixture
def simulator(request, desktop, tmp_path):
    desktop.run("xdotool", "mousemove", 0, 0)
    with Simulator(tmp_path, getattr(request, "param", None)) as running:
        running.run("pacing off")
        yield running


@pytest.fixture
def notices(desktop, tmp_path):
    with Notices(desktop, tmp_path) as running:
        yield running


def wait_for_counts(app, text):
    button = app.window.find("Alarm list", "push button")
    app.wait(lambda: button.description == text, f"the indicator to say {text!r}")
    return button


def open_list(app):
    app.keys("F7")
    return app.dialog("Alarms")


def rows(window):
    return window.find("Alarms", "list").children()


def wait_for_rows(window, *expected):
    """Each is a name and a state."""
    window.app.wait(
        lambda: [(row.name, row.description) for row in rows(window)] == list(expected),
        f"the rows {expected}",
    )


def cell(window, name, column):
    return window.find(name, "list item").find(description=column).text


def select(window, name):
    row = window.find(name, "list item")
    row.find(description="Alarm").click()
    window.app.wait(lambda: row.has_state(pyatspi.STATE_SELECTED), f"{name} to be selected")
    window.app.desktop.run("xdotool", "mousemove", 0, 0)


def offered(window):
    tools = window.find("Toolbar").children()
    return [tool.name.split("…")[0] for tool in tools if tool.enabled]


def give_note(app, title, note):
    app.dialog(title)
    app.type(note)
    app.keys("Return")
    app.wait(lambda: len(app.dialogs()) == 1, "the dialog to close")
    app.wait_for_focus("Alarms")


def told(notices):
    """The summary of each notice, and of each change to one, that the daemon has been sent."""
    return re.findall(r"^\tsummary: '(.*)'$", notices._log.read_text(), re.MULTILINE)


def displayed(app):
    return int(app.desktop.run("dunstctl", "count", "displayed"))


def changes(app, name):
    return [value for value, in recorded(app, "value", name=name, site="EastWing")
            if value not in ("on", "off")]


def test_an_alarm_through_its_states_by_keyboard(connected, simulator):
    app = connected
    wait_for_counts(app, "No alarms listed")
    window = open_list(app)
    simulator.run("fault 2 oil-pressure.low.2")
    simulator.run("fault 1 battery.low")
    wait_for_counts(app, "2 unacknowledged")
    simulator.run("fault 1 oil-pressure.low.1")
    wait_for_counts(app, "3 unacknowledged")
    new = "Unacknowledged"
    wait_for_rows(window, (STOP, new), (OIL, new), (BATTERY, new))
    assert cell(window, STOP, "Condition") == "Active"
    assert re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \S+", cell(window, STOP, "Raised"))

    app.keys("End", "Home", "ctrl+j")
    give_note(app, "Acknowledge 1 Alarm", "<b>Fitter</b> & van")
    simulator.run("clear 1 oil-pressure.low.1")
    cleared = (OIL, "Cleared, unacknowledged")
    wait_for_rows(window, (BATTERY, new), cleared, (STOP, "Acknowledged"))
    assert cell(window, STOP, "Note") == "<b>Fitter</b> & van"
    selected = [row.name for row in rows(window) if row.has_state(pyatspi.STATE_SELECTED)]
    assert selected == [STOP]

    app.keys("Home", "ctrl+h")
    app.dialog("Shelve 1 Alarm")
    app.keys("Return")
    app.dialog("Shelve 1 Alarm").wait_for_text("Give a reason")
    give_note(app, "Shelve 1 Alarm", "Charger on order")
    wait_for_rows(window, cleared, (STOP, "Acknowledged"), (BATTERY, "Shelved"))
    wait_for_counts(app, "1 unacknowledged, 1 acknowledged, 1 shelved")
    [(text, note)] = recorded(app, "text, note", value="shelved")
    assert (text, note) == ("Shelved for 60 min: Low Battery", "Charger on order")
    assert cell(window, BATTERY, "Shelved until").startswith("Until ")

    app.keys("ctrl+u")
    wait_for_rows(window, (BATTERY, new), cleared, (STOP, "Acknowledged"))
    app.keys("Home", "Down", "ctrl+k")
    wait_for_rows(window, (BATTERY, new), (STOP, "Acknowledged"))
    app.keys("ctrl+a", "ctrl+k")
    wait_for_rows(window, (STOP, "Acknowledged"), (BATTERY, "Acknowledged"))

    simulator.run("dead 2 on")
    app.wait(lambda: cell(window, STOP, "Condition") == "Last known: active", "the mark")
    assert cell(window, BATTERY, "Condition") == "Active"
    wait_for_counts(app, "1 unacknowledged, 2 acknowledged")
    app.wait(lambda: len(rows(window)) == 3, "the row for the lost contact")
    app.keys("End")
    select(window, STOP)
    app.keys("Return")
    app.wait_for_no_dialog()
    app.window.wait_for_text("EastWing · Generator 2")


def test_only_what_the_operator_saw_is_acknowledged(connected, simulator):
    app = connected
    simulator.run("fault 1 battery.low")
    wait_for_counts(app, "1 unacknowledged").click()
    window = app.dialog("Alarms")
    window.find(BATTERY, "list item").find(description="Alarm").click()
    simulator.run("fault 2 oil-pressure.low.2")
    window.wait_for_text("1 new alarm is not sorted in")
    wait_for_rows(window, (BATTERY, "Unacknowledged"), (STOP, "Unacknowledged"))

    window.find(BATTERY, "list item").find("Acknowledge this alarm").click()
    simulator.run("clear 1 battery.low")
    wait_for_rows(window, (BATTERY, "Has left the list"), (STOP, "Unacknowledged"))
    app.desktop.run("xdotool", "mousemove", 0, 0)
    wait_for_rows(window, (STOP, "Unacknowledged"))

    window.press("Acknowledge All…")
    app.dialog("Acknowledge 1 Alarm").wait_for_text(STOP)
    simulator.run("fault 1 oil-pressure.low.1")
    wait_for_counts(app, "2 unacknowledged")
    give_note(app, "Acknowledge 1 Alarm", "Seen")
    wait_for_rows(window, (OIL, "Unacknowledged"), (STOP, "Acknowledged"))


def test_fault_19_a_bit_that_flips_20_times_is_recorded_20_times_with_one_notice(
    notices, connected, simulator
):
    app = connected
    for flip in range(20):
        simulator.run(f"{'clear' if flip % 2 else 'fault'} 1 battery.low")
        app.wait(lambda: len(changes(app, "battery.low")) == flip + 1, "the change on the disk")
        if flip == 0:
            wait_for_sound(app)
    assert changes(app, "battery.low") == ["raised", "cleared"] * 10

    notices.click()
    window = app.dialog("Alarms")
    wait_for_rows(window, (BATTERY, "Cleared, unacknowledged"))
    assert cell(window, BATTERY, "How often") == "Came 10 times"
    assert told(notices) == ["Alarm at EastWing"]
    assert notices.urgencies() == ["CRITICAL"]


def test_a_flood_behind_the_logon_screen_is_one_notice(
    notices, launch, site_list, simulator, tmp_path
):
    set_passwords(tmp_path)
    simulator.run("label 2 oil-pressure.low.2 <i>Oil</i> & co")
    app = launch(site_list)
    log_on(app, "look", "Read-only")
    connect(app)
    lock(app)
    for address in (1, 2):
        for fault in ("battery.low", "battery.weak", "oil-pressure.low.1"):
            simulator.run(f"fault {address} {fault}")
    wait_for_counts(app, "6 unacknowledged")
    simulator.run("fault 2 oil-pressure.low.2")
    assert not wait_for_counts(app, "7 unacknowledged").enabled
    app.wait(lambda: told(notices)[-1:] == ["7 new alarms"], "the count in the notice")
    assert displayed(app) == 1
    wait_for_sound(app)
    assert not app.is_enabled("alarms")

    notices.click()
    log_on(app, "look", "Read-only")
    window = app.dialog("Alarms")
    select(window, BATTERY)
    assert offered(window) == ["Acknowledge", "With a Note", "Show Panel", "Acknowledge All"]
    app.keys("ctrl+shift+k")
    give_note(app, "Acknowledge 7 Alarms", "On my way")
    wait_for_counts(app, "7 acknowledged")
    [(_, body)] = notices.close_all()
    lines = body.split("\n")
    assert lines[0] == "EastWing, Generator 2: Shutdown (&lt;i&gt;Oil&lt;/i&gt; &amp; co)"
    assert lines[4:] == ["And 3 more"]
    assert recorded(app, "access, note", value="acknowledged") == [("read-only", "On my way")] * 7
    lock(app)


def test_the_notice_outlasts_a_hung_daemon_and_goes_when_all_is_acknowledged(
    notices, connected, simulator
):
    notices.process.send_signal(signal.SIGSTOP)
    simulator.run("fault 1 battery.low")
    wait_for_counts(connected, "1 unacknowledged")
    simulator.run("fault 2 oil-pressure.low.2")
    wait_for_counts(connected, "2 unacknowledged")
    notices.process.send_signal(signal.SIGCONT)
    connected.wait(lambda: told(notices)[-1:] == ["2 new alarms"], "the notice")

    notices.close_all()
    simulator.run("fault 1 oil-pressure.low.1")
    connected.wait(lambda: told(notices)[-1:] == ["3 new alarms"], "a closed notice to come back")
    assert displayed(connected) == 1
    window = open_list(connected)
    connected.keys("space", "ctrl+k")
    window.wait_for_text("2 unacknowledged, 1 acknowledged")
    connected.wait(lambda: told(notices)[-1] == "2 new alarms", "the count to fall")
    connected.keys("ctrl+a", "ctrl+k")
    connected.wait(lambda: displayed(connected) == 0, "the notice to go")


def test_a_notice_leads_to_the_dialog_that_is_in_the_way(notices, connected, simulator):
    app = connected
    app.keys("ctrl+r")
    app.dialog("Reports").press("Test Rule…")
    rule = app.dialog("Test Rule")
    simulator.run("fault 1 battery.low")
    notices.click()
    app.window.wait_for_text("Close the dialog, then press F7")
    rule.press("Cancel")
    app.wait(lambda: len(app.dialogs()) == 1, "the dialog to close")
    app.dialog("Reports")
    wait_for_rows(open_list(app), (BATTERY, "Unacknowledged"))


def test_states_survive_a_kill_and_are_not_announced_again(
    desktop, launch, site_list, simulator, tmp_path
):
    first = desktop.launch(tmp_path, site_list)
    try:
        first.wait_for_title("plant.ths – Watchstand")
        connect(first)
        for fault in ("1 battery.low", "1 oil-pressure.low.1", "2 oil-pressure.low.2"):
            simulator.run(f"fault {fault}")
        wait_for_counts(first, "3 unacknowledged")
        window = open_list(first)
        select(window, OIL)
        first.keys("ctrl+h")
        give_note(first, "Shelve 1 Alarm", "Sender")
        wait_for_rows(window, (STOP, "Unacknowledged"), (BATTERY, "Unacknowledged"),
                      (OIL, "Shelved"))
        select(window, BATTERY)
        first.keys("ctrl+k")
        wait_for_counts(first, "1 unacknowledged, 1 acknowledged, 1 shelved")
    finally:
        first._end()
    first.sound.unlink(missing_ok=True)

    states = [(STOP, "Unacknowledged"), (BATTERY, "Acknowledged"), (OIL, "Shelved")]
    with Notices(desktop, tmp_path) as notices:
        app = launch(site_list)
        wait_for_rows(open_list(app), *[(name, f"Last known: {state}") for name, state in states])
        app.keys("Escape")
        app.wait_for_no_dialog()
        connect(app)
        wait_for_rows(open_list(app), *states)
        assert not app.sound.exists()

        # Notices go in turn, so one about the old alarms would come before this, or be part of it.
        simulator.run("fault 2 battery.weak")
        notices.wait_for_one()
        assert told(notices) == ["Alarm at EastWing"]


@pytest.mark.parametrize("simulator", [THREE_SITES], indirect=True, ids=["modem"])
def test_a_callout_has_one_notice_and_an_alarm_later_in_the_call_another(
    notices, launch, simulator, tmp_path
):
    path = simulator.write_site_list(tmp_path / "plant.ths")
    document = json.loads(path.read_text())
    document["sites"][1]["controllers"] = [SWITCH, GENERATOR]
    document["auto_answer"] = {"enabled": True, "hold_seconds": 600}
    path.write_text(json.dumps(document))
    app = launch(path)
    wait_for_listening(app)
    simulator.run("site Pumphouse")
    simulator.run("fault 2 oil-pressure.low.2")
    wait_for_counts(app, "1 unacknowledged")
    notices.wait_for_one()
    simulator.run("fault 2 battery.low")
    app.wait(lambda: len(told(notices)) > 1, "the second notice")
    assert told(notices) == ["Callout from Pumphouse", "Alarm at Pumphouse"]


def test_alarms_follow_a_renamed_site_and_orphans_can_be_removed(launch, simulator, tmp_path):
    path = simulator.write_site_list(tmp_path / "plant.ths", controllers=CONTROLLERS)
    simulator.run("fault 1 battery.low")
    simulator.run("fault 2 oil-pressure.low.2")
    app = launch(path)
    app.wait_for_title("plant.ths – Watchstand")
    connect(app)
    wait_for_counts(app, "2 unacknowledged")
    app.activate("disconnect")
    app.window.wait_for_text("EastWing is not connected.")
    app.activate("site-properties")
    app.dialog("Site Properties").fill("Name", "WestWing")
    answer(app, "Site Properties", "OK")
    app.wait(lambda: recorded(app, "value", name="battery.low", site="WestWing"), "the history")
    app.stop()

    app = launch(
        simulator.write_site_list(path, name="WestWing", controllers=CONTROLLERS[:1])
    )
    app.wait_for_title("plant.ths – Watchstand")
    window = open_list(app)
    stop, battery = (name.replace("East", "West") for name in (STOP, BATTERY))
    select(window, battery)
    assert "Remove" not in offered(window)
    app.keys("ctrl+a", "Delete")
    give_note(app, "Remove 1 Alarm", "Sold")
    wait_for_rows(window, (battery, "Last known: Unacknowledged"))
    assert recorded(app, "name, note", value="withdrawn") == [("oil-pressure.low.2", "Sold")]


def stop_the_engine(app, simulator):
    connect(app)
    show_panel(app, 1)
    app.activate("command-mec20", "'stop.emergency'")
    answer(app, "Confirm the command", "Send Command")
    app.wait(lambda: (1, MEC20_EMERGENCY_STOP) in simulator.keys(), "the emergency stop")


def test_a_journal_of_garbage_is_told_and_stops_nothing(launch, site_list, simulator, tmp_path):
    garbage = b"This is no database. " * 500
    folder = tmp_path / ".local/share/watchstand"
    folder.mkdir(parents=True)
    (folder / "journal.db").write_bytes(garbage)
    set_passwords(tmp_path)
    app = launch(site_list)
    logon_screen(app)
    banner = app.window.find("Damaged journal")
    [kept] = [path for path in folder.iterdir() if path.read_bytes() == garbage]
    banner.wait_for_text(kept.name)
    assert not app.is_enabled("dismiss-damage")

    log_on(app, "work", "Read/write")
    stop_the_engine(app, simulator)
    banner.press("Dismiss")
    app.wait(lambda: not app.window.peek("Damaged journal"), "the banner to go")


def test_a_journal_that_cannot_be_written_is_told_until_it_can(
    launch, site_list, simulator, tmp_path
):
    obstacle = tmp_path / ".local/share/watchstand"
    obstacle.parent.mkdir(parents=True)
    obstacle.write_text("A file in the place of the folder.")
    app = launch(site_list)
    banner = app.window.find("Trouble")
    banner.wait_for_text("Nothing is being recorded")
    assert banner.peek(role="push button") is None
    stop_the_engine(app, simulator)
    obstacle.unlink()
    app.wait(lambda: not app.window.peek("Trouble"), "the banner to go")
