"""Auto-answer, from the ring to the notice and the end of the call."""

import array
import json
import signal

import pytest

from support.desktop import Notices
from support.simulator import Simulator

from steps import answer, log_on, logon_screen, save, set_passwords, wait_for_cell, wait_for_value

THREE_SITES = """modem
modem connect-time 0.2
pacing off
site Clinic
phone 555-0141
mec20 1
site Pumphouse
phone 555-0142
tsc800 1
mec20 2
callout number 1 555-0199
callout pause 1
callout attempts 1 9
callout on
site Radio Mast
phone 555-0143
mec20 1
"""
SWITCH = {"address": 1, "type": "tsc800", "description": "Transfer switch"}
GENERATOR = {"address": 2, "type": "mec20", "description": "Pump <b> & fan"}
SHUTDOWN = "Pump <b> & fan: Shutdown (Low Oil 2)."
OLD_CALL = "2026-01-05T14:03:22.120Z\tRadio Mast\talarm\tcomplete\t\tAn earlier call.\n"


@pytest.fixture
def simulator(tmp_path):
    with Simulator(tmp_path, THREE_SITES) as running:
        yield running


@pytest.fixture
def notices(desktop, tmp_path):
    with Notices(desktop, tmp_path) as running:
        yield running


@pytest.fixture
def open_list(launch, simulator, tmp_path):
    def start(controllers=(SWITCH, GENERATOR), connection=(), **auto_answer):
        path = simulator.write_site_list(tmp_path / "plant.ths")
        document = json.loads(path.read_text())
        document["connection"].update(connection)
        document["sites"][1]["controllers"] = controllers
        document["auto_answer"] = {"enabled": True, "hold_seconds": 600, **auto_answer}
        path.write_text(json.dumps(document))
        app = launch(path)
        app.wait_for_title("plant.ths – Watchstand")
        return app

    return start


@pytest.fixture
def listening(open_list):
    def start(**settings):
        app = open_list(**settings)
        wait_for_listening(app)
        return app

    return start


def wait_for_listening(app):
    app.wait_for_status("Auto-answer state", "Listening for callouts")


def call_out(app, simulator):
    """Pumphouse's generator shuts down. Returns the strip that tells of it."""
    simulator.run("site Pumphouse")
    simulator.run("fault 2 oil-pressure.low.2")
    strip = app.window.find("Callout")
    strip.wait_for_text("Callout from Pumphouse")
    return strip


def logged(app, caller="Pumphouse", name="callouts.log"):
    path = app.home / ".local/share/watchstand" / name
    app.wait(lambda: path.exists() and caller in path.read_text(), "the log file")
    return [line.split("\t") for line in path.read_text().splitlines()]


def wait_for_sound(app):
    def loud():
        raw = app.sound.read_bytes() if app.sound.exists() else b""
        return max(array.array("h", raw[:len(raw) // 2 * 2]), default=0) > 10000

    app.wait(loud, "the alert")


def test_a_callout_from_the_second_of_three_sites(notices, listening, simulator):
    app = listening(hold_seconds=10)
    strip = call_out(app, simulator)
    app.wait_for_status("Call state", "Hanging up on Pumphouse in 0:")
    strip.wait_for_text(SHUTDOWN)
    wait_for_cell(app, 2, "Alarms", "Low Oil 2")
    wait_for_sound(app)

    notices.click()
    app.window.wait_for_text("Pumphouse · Pump <b> & fan")
    [(summary, body)] = notices.close_all()
    assert summary == "Callout from Pumphouse"
    assert body.startswith("Pump &lt;b&gt; &amp; fan: Shutdown (Low Oil 2).")
    assert notices.urgencies() == ["CRITICAL"]
    [line] = logged(app)
    assert line[1:4] == ["Pumphouse", "shutdown", "complete"] and SHUTDOWN in line[5]

    app.window.wait_for_text("The call from Pumphouse has ended.")
    assert [entry["site"] for entry in simulator.events("hangup")] == ["Pumphouse"]
    wait_for_value(app.window.find("Controller view"), "State", "Not connected")
    wait_for_listening(app)
    assert not app.dialogs()
    strip.press("Dismiss")
    app.wait(lambda: app.window.peek("Callout") is None, "the strip to go")


def test_stay_connected_then_hang_up(listening, simulator):
    app = listening(controllers=[SWITCH])
    call_out(app, simulator)
    wait_for_cell(app, 2, "Description", "Not in the site list")
    wait_for_cell(app, 2, "State", "Shutdown")
    app.window.press("Stay Connected")
    app.wait_for_status("Call state", "Pumphouse is on the line")
    assert simulator.events("hangup") == [] and not app.dialogs()

    app.window.press("Hang Up")
    wait_for_listening(app)
    assert len(simulator.events("hangup")) == 1
    app.wait_for_title("plant.ths – Watchstand")


def test_a_callout_behind_a_dialog_leaves_the_view_alone(notices, listening, simulator):
    app = listening()
    app.activate("site-properties")
    dialog = app.dialog("Site Properties")
    dialog.fill("Description", "Half typed")
    strip = call_out(app, simulator)
    notices.click()
    app.window.wait_for_text("Close the dialog, then press Show Site.")
    assert dialog.entry("Description").text == "Half typed"

    dialog.press("Cancel")
    app.wait_for_no_dialog()
    app.window.wait_for_text("Clinic is not connected.")
    strip.press("Show Site")
    wait_for_value(app.window.find("Controller view"), "State", "Shutdown")


def test_a_callout_behind_the_logon_screen(notices, listening, simulator, tmp_path):
    set_passwords(tmp_path)
    app = listening()
    logon_screen(app)
    simulator.run("site Pumphouse")
    simulator.run("fault 2 oil-pressure.low.2")
    notices.wait_for_one()
    wait_for_sound(app)
    app.wait_for_status("Call state", "Hanging up on Pumphouse")
    for button in ("Stay Connected", "Hang Up"):
        assert not app.window.find(button, "push button").enabled
    assert app.window.peek("Callout") is None
    app.window.wait_for_text("1 callout: log on to see it")

    log_on(app, "look", "Read")
    assert not any("log on to see" in text for text in app.window.texts())
    app.window.find("Callout").wait_for_text(SHUTDOWN)
    wait_for_cell(app, 2, "State", "Shutdown")
    assert not app.is_enabled("auto-answer-settings")


def test_a_call_cut_short_by_the_demo_is_still_logged_as_real(listening, simulator):
    simulator.run("modem connect-time 45")
    app = listening()
    simulator.run("call modem 5550777")
    app.wait_for_status("Auto-answer state", "Taking a call")
    app.activate("demo")
    answer(app, "Stop answering callouts?", "Stop Answering")
    assert "Demo" not in app.window.find("Callout").wait_for_text("Missed call")
    wait_for_listening(app)
    assert logged(app, "Missed call")[0][3] == "missed"


def test_the_log_window_and_a_change_of_view_during_a_call(listening, simulator, tmp_path):
    log = tmp_path / ".local/share/watchstand/night.log"
    log.parent.mkdir(parents=True)
    log.write_text(OLD_CALL)
    app = listening(log_file="night.log")
    app.choose("alt+s", "Auto Answer Log")
    calls = app.dialog("Auto Answer")
    calls.wait_for_text("An earlier call.")
    call_out(app, simulator)
    calls.wait_for_text(SHUTDOWN)
    assert len(logged(app, name="night.log")) == 2

    calls.find("Radio Mast", "list item").press("Show Site")
    app.window.wait_for_text("Radio Mast is not connected.")
    app.activate("auto-answer-log")
    calls = app.dialog("Auto Answer")
    calls.wait_for_text("An earlier call.")
    rows = [each.name for each in calls.walk() if each.node.getRoleName() == "list item"]
    assert rows == ["Pumphouse", "Radio Mast"]
    calls.find("Pumphouse", "list item").press("Show Site")
    app.wait_for_link("Connected to Pumphouse")
    assert simulator.events("hangup") == []


def test_a_hung_daemon_and_a_bad_log_file_lose_nothing(notices, listening, simulator, tmp_path):
    notices.process.send_signal(signal.SIGSTOP)
    (tmp_path / "folder").mkdir()
    app = listening(log_file=str(tmp_path / "folder"), hold_seconds=0)
    strip = call_out(app, simulator)
    app.window.find("Warning").wait_for_text("could not be written")
    assert logged(app)[0][1] == "Pumphouse"
    wait_for_sound(app)

    wait_for_listening(app)
    simulator.run("call voice")
    strip.wait_for_text("1 more call")
    strip.wait_for_text(SHUTDOWN)
    strip.press("Dismiss")
    strip.wait_for_text("Voice call")


def test_the_modem_is_switched_off_and_on(open_list, simulator):
    simulator.run("modem power off")
    app = open_list()
    assert simulator.port in app.wait_for_status("Auto-answer state", "Not listening: ")
    app.window.find("Auto-answer failure").wait_for_text("Callouts are not being answered.")
    simulator.run("modem power on")
    wait_for_listening(app)
    assert app.window.peek("Auto-answer failure") is None

    simulator.run("modem power cycle")
    call_out(app, simulator).wait_for_text(SHUTDOWN)


def test_quitting_while_listening_asks_first(listening):
    app = listening()
    app.keys("ctrl+q")
    answer(app, "Stop answering callouts?", "Keep Answering")
    wait_for_listening(app)
    app.keys("ctrl+q")
    app.dialog("Stop answering callouts?").press("Stop Answering")
    app.wait_for_exit()


def test_answering_follows_its_settings(open_list, simulator):
    app = open_list(enabled=False)
    assert simulator.events("at") == []
    app.choose("alt+s", "Auto-answer Settings…")
    dialog = app.dialog("Auto-answer Settings")
    dialog.toggle("Answer callouts")
    dialog.fill("Rings", "0")
    dialog.press("OK")
    dialog.wait_for_text("from 1 to 9")
    dialog.fill("Rings", "2")
    dialog.fill("Hold time", "45")
    answer(app, "Auto-answer Settings", "OK")
    wait_for_listening(app)
    saved = save(app)["auto_answer"]
    assert (saved["enabled"], saved["rings"], saved["hold_seconds"]) == (True, 2, 45)

    app.activate("auto-answer-settings")
    app.dialog("Auto-answer Settings").toggle("Answer callouts")
    answer(app, "Auto-answer Settings", "OK")
    assert app.window.peek(description="Auto-answer state") is None


@pytest.mark.parametrize("connection, reason", [
    ({"method": "direct"}, "Callouts come in by modem"),
    ({"bypass": True}, "bypasses the CIM"),
])
def test_the_settings_are_greyed_with_the_reason(open_list, connection, reason):
    app = open_list(connection=connection, enabled=False)
    app.activate("auto-answer-settings")
    dialog = app.dialog("Auto-answer Settings")
    dialog.wait_for_text(reason)
    assert not dialog.find("Answer callouts", "check box").enabled


def test_a_refused_init_string_does_not_stop_the_answering(open_list, simulator):
    app = open_list(connection={"init": "AT&Q99"})
    app.wait_for_status("Auto-answer state", "Listening, without the init string")
    app.window.wait_for_text("Callouts may be missed. The modem refused")
    call_out(app, simulator)


def test_dialling_straight_after_a_callout_is_not_taking_a_call(listening, simulator):
    app = listening()
    call_out(app, simulator)
    app.wait_for_status("Auto-answer state", "Taking a call")
    app.keys("F9")
    app.dialog("Connect To")
    app.type("clinic")
    app.keys("Return")
    app.wait_for_link("Connected to Clinic")
    app.wait_for_status("Auto-answer state", "Not listening while the modem is in use")
