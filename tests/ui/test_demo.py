"""Demo mode."""

import re
import xml.etree.ElementTree as ElementTree
from os import environ
from pathlib import Path

from support.desktop import Notices

from steps import sessions, wait_for_cell

MENU = Path(environ["WS_SOURCE_DIR"]) / "ui" / "demo-menu.ui"


def test_a_utility_failure_starts_a_generator(launch):
    app = launch("--demo")
    app.wait_for_title("Demo – Watchstand")
    app.window.wait_for_text("Demo: simulated equipment")
    wait_for_cell(app, 1, "Status", "Ready")
    assert not app.dialogs()

    app.choose("alt+d", "Fail the Utility")
    wait_for_cell(app, 3, "Status", "Utility failed")
    app.activate("simulate", "'speed 10'")
    wait_for_cell(app, 1, "Status", "Running")
    for action in ("new", "open", "open-path", "save", "save-as", "connect-using"):
        assert not app.is_enabled(action), action

    app.window.press("Leave Demo")
    app.window.find("New Site List")
    app.wait_for_link("Idle")
    assert app.window.peek("Recent site lists") is None
    assert app.window.peek("Demo", "menu item") is None
    assert not app.is_enabled("simulate")


def test_the_simulator_takes_every_statement_of_the_menu(simulator):
    statements = [each.text for each in ElementTree.parse(MENU).findall(".//*[@name='target']")]
    assert "utility fail" in statements
    for statement in statements:
        simulator.run(statement)


def test_the_remote_site_calls_out_and_leaves_no_record(launch, desktop, tmp_path):
    log = tmp_path / ".local/share/watchstand/callouts.log"
    log.parent.mkdir(parents=True)
    real = "2026-01-05T14:03:22.120Z\tClinic\talarm\tcomplete\t\tA real call.\n"
    log.write_text(real)
    with Notices(desktop, tmp_path) as notices:
        app = launch("--demo")
        app.wait_for_link("Connected to EastWing")
        app.wait_for_status("Auto-answer state", "Listening for callouts")
        app.choose("alt+d", "Make Pumphouse Call Out")
        strip = app.window.find("Callout")
        strip.wait_for_text("Pump generator: Shutdown")
        notices.wait_for_one()
        assert [summary for summary, _ in notices.close_all()] == ["Demo: Callout from Pumphouse"]

    app.wait_for_link("Connected to EastWing")
    strip.press("Show Log")
    calls = app.dialog("Auto Answer")
    calls.wait_for_text("which are not logged")
    assert "Clinic" not in calls.texts()
    calls.press("Show Site")
    app.wait_for_link("Connected to Pumphouse")
    app.activate("exit")
    app.wait_for_exit()
    assert log.read_text() == real


def test_demo_values_never_pass_for_the_real_site_s(connected, simulator):
    connected.choose("alt+t", "Demo Mode")
    connected.wait_for_title("Demo – Watchstand")
    connected.activate("simulate", "'fault 1 battery.low'")
    wait_for_cell(connected, 1, "Alarms", "Low Battery")
    assert sessions(simulator) == ["login", "logoff"]

    connected.window.press("Leave Demo")
    connected.wait_for_title("plant.ths – Watchstand")
    wait_for_cell(connected, 1, "State", "Not connected")
    assert not re.search("Low Battery|Ready|Demo", " ".join(connected.window.texts()))


def test_the_demo_is_left_while_the_pointer_is_on_its_menu(launch, desktop, monkeypatch):
    """Freed memory is overwritten, so that GTK cannot use the heading unnoticed."""
    monkeypatch.setitem(desktop.env, "G_SLICE", "always-malloc")
    monkeypatch.setitem(desktop.env, "MALLOC_PERTURB_", "165")
    app = launch("--demo")
    app.wait_for_link("Connected to EastWing")
    app.window.find("Demo", "menu item").click()
    app.window.find("Leave Demo", "menu item")
    app.activate("leave-demo")
    app.window.find("New Site List")
    app.window.find("File", "menu item").click()
    app.window.find("Exit", "menu item")
