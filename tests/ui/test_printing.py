"""Print, Print Preview, Page Setup and Export as PDF. Poppler reads the pages back."""

import re
import resource
import signal
import subprocess

import pyatspi
import pytest

from steps import connect, show_panel, wait_for_cell, wait_for_value

# GTK's Print to File leaks, as its file chooser does.
saves_a_file = pytest.mark.usefixtures("file_chooser")


@pytest.fixture(scope="module", autouse=True)
def no_real_printers(desktop, tmp_path_factory):
    """Keeps GTK's dialogs away from this machine's print server."""
    folder = tmp_path_factory.mktemp("config")
    (folder / "gtk-4.0").mkdir()
    (folder / "gtk-4.0/settings.ini").write_text("[Settings]\ngtk-print-backends=file\n")
    desktop.env["XDG_CONFIG_DIRS"] = str(folder)


def poppler(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def read_pdf(path):
    return re.sub(" +", " ", poppler("pdftotext", "-layout", path, "-"))


def name_the_export(app, path, kind="PDF"):
    dialog = app.dialog(f"Export as {kind}")
    app.keys("ctrl+a")
    app.type(str(path))
    app.wait(lambda: str(path) in (each.text for each in dialog.walk()
                                   if each.node.getRoleName() == "text"), "the name to be typed")
    dialog.press("Export")


def finish_export(app, name="out.pdf"):
    name_the_export(app, app.home / name)
    app.window.wait_for_text(f"Saved {name}.")
    app.wait_for_no_dialog()
    return read_pdf(app.home / name)


def export(app, name="out.pdf"):
    app.activate("export-pdf")
    return finish_export(app, name)


def print_to_file(app):
    """Print to File writes output.pdf in the program's folder."""
    dialog = app.dialog("Print")
    dialog.find("Print to File").click()
    dialog.press("Print")
    path = app.home / "output.pdf"
    app.wait(lambda: path.exists() and path.read_bytes().endswith(b"%%EOF\n"), "the printed file")
    app.wait_for_no_dialog()
    return read_pdf(path)


def pick(dialog, mnemonic, name, row, choice):
    """Takes a choice of a form's row, counted from 0."""
    app = dialog.app
    app.keys(mnemonic)
    combo = dialog.find(name, "combo box")
    app.wait(lambda: any(each.has_state(pyatspi.STATE_FOCUSED) for each in combo.walk()),
             "the choices")
    app.keys("Home", *["Down"] * row, "Return")
    app.wait(lambda: combo.texts()[-1] == choice and len(combo.texts()) < 4, choice)


def choose_legal_landscape(app):
    app.activate("page-setup")
    dialog = app.dialog("Page Setup")
    pick(dialog, "alt+p", "Paper size", 1, "US Legal")
    pick(dialog, "alt+r", "Orientation", 1, "Landscape")
    dialog.press("OK")
    app.wait_for_no_dialog()


def wait_for_figure(view, figure):
    view.app.wait(lambda: figure in " ".join(view.texts()), figure)


def set_battery(simulator, view, volts):
    simulator.run(f"set 1 battery.voltage {volts}")
    wait_for_figure(view, f"Battery {volts} V")


@saves_a_file
def test_a_printed_pdf_holds_the_values_shown(connected, simulator):
    view = show_panel(connected, 1)
    simulator.run("label 1 digital.1 <b>R&D")
    simulator.run("class 1 digital.1 alarm")
    simulator.run("fault 1 digital.1")
    simulator.run("set 1 engine.temperature 61")
    wait_for_figure(view, "Temperature 61 °C")
    wait_for_value(view, "Display", "<b>R&D")
    set_battery(simulator, view, 23.7)

    connected.keys("ctrl+p")
    text = print_to_file(connected)
    for part in ["Generator 1 (MEC 20 at address 1)", "EastWing", "State Alarm", "Mode Auto",
                 "<b>R&D Alarm", "Battery voltage 23.7 V", "Engine temperature 61 °C",
                 "Page 1 of 1"]:
        assert part in text
    assert "<b>R&D" in text[text.index("Display"):text.index("Measurements")]
    assert re.search(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \w+", text)
    assert not re.search("[Ss]tale|SIMULATED", text)


@pytest.mark.parametrize("action", ["print", "print-preview", "export-pdf"])
@saves_a_file
def test_the_window_moves_on_and_the_pages_do_not(connected, simulator, action):
    view = show_panel(connected, 1)
    set_battery(simulator, view, 23.7)
    connected.activate(action)
    connected.wait(connected.dialogs, "a dialog")
    set_battery(simulator, view, 25.1)

    if action == "print-preview":
        preview = connected.dialog("Print Preview")
        preview.find("Page 1 of 1")
        preview.press("Print…")
        connected.wait(lambda: [each.name for each in connected.dialogs()] == ["Print"], "Print")
    text = finish_export(connected) if action == "export-pdf" else print_to_file(connected)
    assert "Battery voltage 23.7 V" in text


def test_the_print_dialog_has_our_preview(connected):
    connected.keys("ctrl+p")
    dialog = connected.dialog("Print")
    dialog.find("Print to File").click()
    dialog.press("Preview")
    connected.dialog("Print Preview").wait_for_text("1 page, ")
    connected.keys("Escape")
    connected.wait_for_no_dialog()


@saves_a_file
def test_the_list_is_stale_once_disconnected(connected):
    for address in 1, 2, 3:
        wait_for_cell(connected, address, "State", "Normal")
    text = export(connected)
    assert "1 MEC 20 Generator 1 Normal Auto Ready None" in text
    assert "3 TSC 800 Transfer switch Normal Auto" in text

    connected.keys("F10")
    wait_for_cell(connected, 1, "State", "Not connected")
    text = export(connected, "later.pdf")
    assert text.count("Not connected") == 3
    assert text.count("Auto (stale,") == 3


@saves_a_file
def test_the_demo_says_so(launch):
    app = launch("--demo")
    show_panel(app, 3)
    assert "SIMULATED" in export(app)


@saves_a_file
def test_the_paper_is_remembered(launch, site_list):
    app = launch(site_list)
    choose_legal_landscape(app)
    app.wait((app.home / ".config/watchstand/page-setup.ini").exists, "the paper to be saved")
    app.stop()

    app = launch(site_list)
    connect(app)
    assert "Page 1 of 1" in export(app)
    assert "1008 x 612 pts" in poppler("pdfinfo", app.home / "out.pdf")


@saves_a_file
def test_a_damaged_paper_file_is_ignored(connected):
    (connected.home / ".config/watchstand").mkdir(exist_ok=True)
    (connected.home / ".config/watchstand/page-setup.ini").write_text("[Page Setup]\nWidth=wide\n")
    assert "Controller List" in export(connected)


@saves_a_file
def test_a_full_disk_is_reported_and_leaves_no_file(launch, site_list):
    # The program inherits this, and so sees a write fail as on a full disk.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGXFSZ])
    try:
        app = launch(site_list)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
    connect(app)
    (app.home / "reports").mkdir()
    app.activate("export-pdf")
    app.dialog("Export as PDF")
    resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, (4000, 4000))
    name_the_export(app, app.home / "reports/out.pdf")
    app.dialog("The PDF was not saved").wait_for_text("temporary files")
    assert not list((app.home / "reports").iterdir())


def test_nothing_to_print_without_a_site(launch):
    app = launch()
    assert not any(map(app.is_enabled, ["print", "print-preview", "export-pdf"]))


@pytest.mark.parametrize("action", ["print", "print-preview", "page-setup"])
def test_the_program_ends_cleanly_behind_a_dialog(connected, action):
    connected.activate(action)
    connected.wait(connected.dialogs, "a dialog")
    connected.stop()
