"""Commands from the panel, the menus and the bus, as the simulated controllers receive them."""

import pytest

from steps import answer, show_panel, start_connecting, wait_for_cell, wait_for_value

# Key codes, from sections 16.1 and 18.1 of the Thomson manual.
MEC20_SILENCE = 2
MEC20_INCREMENT = 6
MEC20_MANUAL = 8
MEC20_OFF = 9
TSC800_ONLOAD_TEST = 8

QUESTION = "Confirm the command"


def presses(simulator):
    """Key 0 only fetches the display."""
    return [(address, key) for address, key in simulator.keys() if key != 0]


def prove_nothing_else_is_queued(app, simulator, address):
    """Orders are carried out in turn, so one sent earlier would arrive before this one."""
    before = presses(simulator)
    app.activate("show", f"uint32 {address}")
    app.activate("command-mec20", "'horn.silence'")
    app.window.wait_for_text("“Silence Horn” was confirmed")
    assert presses(simulator) == before + [(address, MEC20_SILENCE)]


def test_run_starts_the_engine(launch, simulator, tmp_path):
    app = launch(simulator.write_site_list(tmp_path / "plant.ths", controllers=None))
    app.wait_for_title("plant.ths – Watchstand")
    start_connecting(app)
    answer(app, "Controllers found", "Accept")
    view = show_panel(app, 1)
    wait_for_value(view, "Status", "Ready")

    view.find("Run", "push button").click()
    question = app.dialog(QUESTION).wait_for_text("EastWing")
    assert "address 1" in question and "engine will start" in question
    assert presses(simulator) == []
    answer(app, QUESTION, "Send Command")

    app.window.wait_for_text("“Run” was confirmed")
    simulator.run("speed 10")
    wait_for_value(view, "Status", "Running")
    wait_for_value(view, "Mode", "Manual")
    assert presses(simulator) == [(1, MEC20_MANUAL)]


def test_cancel_escape_and_enter_send_nothing(connected, simulator):
    view = show_panel(connected, 1)
    view.press("Run")
    answer(connected, QUESTION, "Cancel")
    for key in ("Escape", "Return"):
        view.press("Run")
        connected.dialog(QUESTION)
        connected.keys(key)
        connected.wait_for_no_dialog()
    prove_nothing_else_is_queued(connected, simulator, 1)
    assert presses(simulator) == [(1, MEC20_SILENCE)]


def test_bus_actions_ask_once_and_for_the_controller_named(connected, simulator):
    show_panel(connected, 1)
    for _ in range(3):
        connected.activate("command-mec20", "'mode.off'")
    connected.dialog(QUESTION).wait_for_text("Generator 1")
    connected.activate("show", "uint32 2")
    connected.activate("command-mec20", "'mode.manual'")
    connected.window.wait_for_text("Generator 2")
    assert len(connected.dialogs()) == 1
    assert presses(simulator) == []

    answer(connected, QUESTION, "Send Command")
    connected.window.wait_for_text("“Off” was confirmed by Generator 1")
    prove_nothing_else_is_queued(connected, simulator, 1)
    assert presses(simulator) == [(1, MEC20_OFF), (1, MEC20_SILENCE)]


def test_the_menu_commands_the_controller_in_view(connected, simulator):
    assert not connected.is_enabled("command-tsc800")
    show_panel(connected, 3)
    assert not connected.is_enabled("command-mec20")
    connected.choose("alt+c", "TSC 800 Command", "On-load Test…")
    answer(connected, QUESTION, "Send Command")
    connected.window.wait_for_text("was confirmed by Transfer switch")
    assert presses(simulator) == [(3, TSC800_ONLOAD_TEST)]


@pytest.mark.parametrize("lost", [False, True])
def test_the_question_goes_with_the_connection(connected, simulator, lost):
    show_panel(connected, 1).press("Run")
    connected.dialog(QUESTION)
    if lost:
        simulator.run("silent site on")
    else:
        connected.activate("disconnect")
    connected.wait_for_no_dialog()
    connected.window.wait_for_text("The command was not sent")
    assert not connected.is_enabled("command-mec20")
    assert presses(simulator) == []


def test_a_refusal_is_shown(connected, simulator):
    simulator.run("silent 2 on")
    wait_for_cell(connected, 2, "State", "No answer")
    connected.activate("show", "uint32 2")
    connected.activate("command-mec20", "'horn.silence'")
    connected.window.find("Command refused").wait_for_text("nothing was sent")
    assert presses(simulator) == []


def test_an_unknown_outcome_stays_until_acknowledged(connected, simulator):
    view = show_panel(connected, 1)
    simulator.run("next-write lose")
    view.press("Increment")
    notice = connected.window.find("Outcome unknown")
    notice.wait_for_text("It is unknown whether “Increment”")

    prove_nothing_else_is_queued(connected, simulator, 2)
    assert presses(simulator).count((1, MEC20_INCREMENT)) <= 1
    connected.keys("F10")
    connected.wait_for_link("Idle")
    assert connected.window.peek("Outcome unknown")
    notice.press("Acknowledge")
    connected.wait(lambda: not connected.window.peek("Outcome unknown"), "the notice to go")
