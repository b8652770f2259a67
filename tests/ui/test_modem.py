"""Dialling a site, and the CIM bypass."""

import json

import pytest

from support.simulator import Simulator

from steps import answer, save, sessions, show_panel, wait_for_cell, wait_for_value

BY_PHONE = """modem
modem connect-time 0.2
pacing off
site Pumphouse
phone 555-0142
mec20 1
"""
LONE_SWITCH = "pacing off\nsite Pumphouse\ntsc800 7\nbypass on\n"
by_bypass = pytest.mark.parametrize("scenario", [LONE_SWITCH], ids=["bypass"])


@pytest.fixture
def scenario():
    return BY_PHONE


@pytest.fixture
def simulator(tmp_path, scenario):
    with Simulator(tmp_path, scenario) as running:
        yield running


@pytest.fixture
def open_list(launch, simulator, tmp_path):
    def start(controllers=({"address": 1, "type": "mec20"},), **connection):
        path = tmp_path / "plant.ths"
        path.write_text(json.dumps({
            "format": "watchstand-site-list", "version": 1,
            "connection": {"method": "modem", "port": simulator.port, **connection},
            "sites": [{"name": "Pumphouse", "phone": "(555) 01-42", "controllers": controllers}],
        }))
        app = launch(path)
        app.wait_for_title("plant.ths – Watchstand")
        return app

    return start


def test_choose_a_modem_then_dial_and_hang_up(open_list, simulator):
    app = open_list(method="direct")
    app.choose("alt+s", "Connect Using…")
    using = app.dialog("Connect Using")
    assert not using.find("Modem Settings…", "push button").enabled
    app.keys("alt+m")
    using.press("Modem Settings…")
    modem = app.dialog("Modem Settings")
    modem.fill("Init string", "rubbish")
    modem.press("Restore Default")
    app.wait(lambda: modem.entry("Init string").text == "ATE0V1Q0X4&C1&D2", "the default")
    modem.fill("Init string", "ATE0V1Q0X4&D2M0")
    modem.fill("Redials", "many")
    modem.press("OK")
    modem.wait_for_text("whole number from 0 to 20")
    modem.fill("Redials", "5")
    modem.press("OK")
    answer(app, "Connect Using", "OK")
    saved = save(app)["connection"]
    assert (saved["method"], saved["init"], saved["redials"]) == ("modem", "ATE0V1Q0X4&D2M0", 5)

    app.window.press("Connect Now")
    view = show_panel(app, 1)
    lines = [entry["line"] for entry in simulator.events("at")]
    assert lines[-2:] == ["ATE0V1Q0X4&D2M0", "ATDT5550142"]

    app.keys("F10")
    app.wait_for_link("Idle")
    assert sessions(simulator) == ["login", "logoff"]
    assert len(simulator.events("hangup")) == 1
    wait_for_value(view, "State", "Not connected")
    assert app.window.peek("Warning") is None


def test_a_busy_line_is_told_in_plain_words(open_list, simulator):
    simulator.run("modem next-dial busy")
    app = open_list(redials=0)
    app.window.press("Connect Now")
    app.wait_for_status("Why the connection failed", "is busy")
    app.window.press("Try Again")
    app.wait_for_link("Connected to Pumphouse")


def test_dialling_and_redialling_can_be_cancelled(open_list, simulator):
    simulator.run("modem connect-time 45")
    app = open_list(redials=20)
    app.window.press("Connect Now")
    app.window.wait_for_text("Dialling 5550142")
    app.window.press("Cancel")
    app.wait_for_link("Idle")
    assert len(simulator.events("hangup")) == 1

    simulator.run("modem connect-time 0.2")
    for _ in range(5):
        simulator.run("modem next-dial busy")
    app.window.press("Connect Now")
    assert "is busy" in app.window.wait_for_text("Dialling again (1 of 20)")
    app.window.press("Cancel")
    app.window.wait_for_text("Pumphouse is not connected.")
    assert simulator.events("connect") == []


def test_an_idle_call_counts_down_and_says_why_it_ended(open_list, simulator):
    app = open_list(idle_seconds=6)
    app.window.press("Connect Now")
    app.wait_for_status("Call state", "Hanging up on Pumphouse in 0:0")
    app.window.wait_for_text("The call to Pumphouse was hung up after 6 s without use.")
    assert len(simulator.events("hangup")) == 1
    assert app.window.peek(description="Call state") is None


def test_a_modem_that_does_not_hang_up_is_reported(open_list, simulator):
    simulator.run("modem dtr ignore")
    simulator.run("modem escape ignore")
    app = open_list()
    app.window.press("Connect Now")
    app.wait_for_link("Connected to Pumphouse")
    app.keys("F10")
    app.window.find("Warning").wait_for_text("did not confirm that it has hung up")


@by_bypass
def test_find_a_lone_controller_by_bypass(open_list, simulator):
    simulator.run("address-zero own")
    app = open_list(controllers=[], method="direct")
    app.activate("connect-using")
    using = app.dialog("Connect Using")
    using.wait_for_text("Unproven on real controllers")
    using.toggle("Bypass CIM (direct to controller)")
    using.wait_for_text("4800 8N1")
    answer(app, "Connect Using", "OK")

    app.activate("add-controller")
    adding = app.dialog("Add Controller")
    adding.press("Find")
    adding.wait_for_text("Found a TSC 800 at address 7.")
    app.wait_for_link("Idle")
    answer(app, "Add Controller", "OK")
    saved = save(app)
    assert saved["connection"]["bypass"] is True
    assert [(each["address"], each["type"]) for each in saved["sites"][0]["controllers"]] == [
        (7, "tsc800")
    ]

    app.window.press("Connect Now")
    wait_for_cell(app, 7, "State", "Normal")
    app.window.find("Connection notice").wait_for_text("unproven on real controllers")
    assert sessions(simulator) == []
    app.activate("add-controller")
    answer(app, "only one controller", "Close")


@by_bypass
def test_a_search_can_be_stopped_and_ends_with_its_dialog(open_list, simulator):
    simulator.run("silent site on")
    app = open_list(controllers=[], method="direct", bypass=True, timeout_ms=60000)
    app.activate("add-controller")
    adding = app.dialog("Add Controller")
    for button in ("Stop", "Cancel"):
        adding.press("Find")
        adding.wait_for_text("Looking for the controller")
        adding.press(button)
        app.wait_for_link("Idle")


@by_bypass
def test_a_search_that_fails_says_why(open_list, simulator):
    simulator.run("silent site on")
    app = open_list(controllers=[], method="direct", bypass=True, timeout_ms=100)
    app.activate("add-controller")
    adding = app.dialog("Add Controller")
    adding.press("Find")
    assert "T-Net" in adding.wait_for_text("No controller answers")
