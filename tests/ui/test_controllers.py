"""Discovery, the Controller menu and the list view."""

import pytest

from past import choose
from steps import (
    CONTROLLERS, answer, listed_addresses, save, show_panel, start_connecting, wait_for_cell,
)
from test_printing import pick

OUT_OF_DATE = [
    {"address": 1, "type": "mec20", "description": "<i>Old & faithful_", "bought": 1998},
    {"address": 3, "type": "mec20", "description": "Was a generator"},
    {"address": 9, "type": "tsc800", "description": "Sold"},
]


@pytest.fixture
def offered(launch, simulator, tmp_path):
    app = launch(simulator.write_site_list(tmp_path / "plant.ths", controllers=OUT_OF_DATE))
    app.wait_for_title("plant.ths – Watchstand")
    start_connecting(app)
    return app


def test_accepting_discovery_keeps_what_is_known(offered):
    texts = offered.dialog("Controllers found").texts()
    assert "<i>Old & faithful_" in texts
    assert [texts.count(word) for word in ("Listed", "New", "Not found")] == [1, 2, 2]
    answer(offered, "Controllers found", "Accept")
    wait_for_cell(offered, 2, "State", "Normal")
    wait_for_cell(offered, 1, "Description", "<i>Old & faithful_")
    assert save(offered)["sites"][0]["controllers"] == [
        OUT_OF_DATE[0], {"address": 2, "type": "mec20"}, {"address": 3, "type": "tsc800"},
    ]


def test_declining_discovery_changes_nothing(offered):
    answer(offered, "Controllers found", "Keep My List")
    wait_for_cell(offered, 1, "State", "Normal")
    wait_for_cell(offered, 9, "State", "No answer")
    assert listed_addresses(offered) == [1, 3, 9]
    assert offered.window.name == "plant.ths – Watchstand"


def test_remove_add_and_properties(connected):
    show_panel(connected, 2)
    connected.choose("alt+c", "Remove…")
    answer(connected, "Remove Controller", "Remove")
    assert listed_addresses(connected) == [1, 3]

    connected.choose("alt+c", "Add…")
    dialog = connected.dialog("Add Controller")
    for address, problem in (("256", "from 1 to 255"), ("3", "have the address 3")):
        dialog.fill("Address", address)
        dialog.press("OK")
        dialog.wait_for_text(problem)
    dialog.fill("Address", "2")
    dialog.fill("Description", "Spare")
    answer(connected, "Add Controller", "OK")
    wait_for_cell(connected, 2, "Status", "Ready")

    connected.choose("alt+c", "Properties…")
    connected.dialog("Choose Controller").press("OK")
    dialog = connected.dialog("MEC 20 Properties")
    dialog.wait_for_text("Overcrank")
    dialog.fill("Description", "Roof")
    answer(connected, "MEC 20 Properties", "OK")
    assert save(connected)["sites"][0]["controllers"] == [
        {**CONTROLLERS[0], "description": "Roof"},
        {**CONTROLLERS[1], "description": "Spare"},
        CONTROLLERS[2],
    ]


def test_a_generator_has_a_rating_and_a_switch(launch, simulator, tmp_path):
    spare = {**CONTROLLERS[1], "rating_kva": 62.5, "power_factor": 0.85, "transfer_switch": 9}
    controllers = [CONTROLLERS[0], spare, CONTROLLERS[2]]
    app = launch(simulator.write_site_list(tmp_path / "plant.ths", controllers=controllers))
    app.wait_for_title("plant.ths – Watchstand")

    def edit(address, title="MEC 20 Properties"):
        app.activate("show", f"uint32 {address}")
        app.activate("controller-properties")
        return app.dialog(title)

    dialog = edit(1)
    choose(dialog, "Unit of the rating", 1)
    for rating, factor, problem in (
        ("1,250", "0.8", "between the thousands"), ("200", "", "needs its power factor"),
        ("nan", "0.8", "above 0"), ("200", "80", "from 0.5 to 1"),
    ):
        dialog.fill("Rating", rating)
        dialog.fill("Power factor", factor)
        dialog.press("OK")
        dialog.wait_for_text(problem)
    dialog.fill("Power factor", "0.8")
    pick(dialog, "alt+s", "Transfer switch", 1, "3: Transfer switch")
    answer(app, "MEC 20 Properties", "OK")

    edit(2).fill("Description", "Roof")
    answer(app, "MEC 20 Properties", "OK")
    assert not edit(3, "TSC 800 Properties").peek("Rating")
    answer(app, "TSC 800 Properties", "OK")
    assert save(app)["sites"][0]["controllers"] == [
        {**CONTROLLERS[0], "rating_kw": 200, "power_factor": 0.8, "transfer_switch": 3},
        {**spare, "description": "Roof"},
        CONTROLLERS[2],
    ]


def test_the_list_and_the_bar_follow_the_controllers(connected, simulator):
    wait_for_cell(connected, 3, "State", "Normal")
    wait_for_cell(connected, 1, "Mode", "Auto")
    wait_for_cell(connected, 1, "Alarms", "None")
    simulator.run("fault 1 battery.low")
    simulator.run("fault 2 emergency-stop")
    simulator.run("silent 3 on")
    for address, state in enumerate(("Alarm", "Shutdown", "No answer"), 1):
        wait_for_cell(connected, address, "State", state)
        button = connected.window.find(f"Controller {address}", "push button")
        assert button.description.endswith(state)
    wait_for_cell(connected, 1, "Alarms", "Low Battery")
    wait_for_cell(connected, 3, "Age", "Stale")


def test_rows_and_keys_change_the_view(opened):
    opened.window.find("Controller 2", "list item").click()
    opened.window.wait_for_text("Generator 2 (MEC 20 at address 2)")
    opened.keys("ctrl+Next")
    opened.window.wait_for_text("Transfer switch (TSC 800 at address 3)")
    opened.keys("ctrl+Next")
    assert listed_addresses(opened) == [1, 2, 3]
    opened.keys("ctrl+Prior")
    opened.window.wait_for_text("Transfer switch (TSC 800 at address 3)")
