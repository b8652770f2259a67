"""From nothing to connected, and each way in which that can fail or end."""

import json
import re

import pytest

from steps import (
    CONTROLLERS, answer, choose_file, connect, read_json, save, sessions, show_panel,
    start_connecting, wait_for_cell, wait_for_value,
)


@pytest.mark.usefixtures("file_chooser")
def test_first_start_leads_to_connected_and_saved(launch, simulator, tmp_path):
    app = launch()
    assert not app.is_enabled("save") and not app.is_enabled("add-controller")
    app.window.press("New Site List")

    dialog = app.dialog("Connect Using")
    dialog.press("OK")
    dialog.wait_for_text("no serial port")
    dialog.fill("Port", simulator.port)
    dialog.press("OK")

    dialog = app.dialog("Site Properties")
    assert dialog.peek("Phone number") is None
    dialog.press("OK")
    dialog.wait_for_text("has no name")
    dialog.fill("Name", "EastWing")
    dialog.fill("Description", "East wing")
    dialog.press("OK")

    app.dialog("Connect To").press("Connect")
    answer(app, "Controllers found", "Accept")
    wait_for_cell(app, 3, "Type", "TSC 800")
    wait_for_cell(app, 1, "Status", "Ready")
    app.wait_for_title("• Untitled – Watchstand")

    app.keys("ctrl+s")
    choose_file(app, "Save Site List", tmp_path / "new")
    app.wait_for_title("new.ths – Watchstand")
    saved = read_json(tmp_path / "new.ths")
    assert saved["connection"]["port"] == simulator.port
    [site] = saved["sites"]
    assert (site["name"], site["password"]) == ("EastWing", "user")
    assert site["description"] == "East wing"
    assert [each["type"] for each in site["controllers"]] == ["mec20", "mec20", "tsc800"]


def test_f9_connects_and_f10_leaves_nothing_live(connected, simulator):
    wait_for_cell(connected, 1, "State", "Normal")
    assert sessions(simulator) == ["login"]
    assert connected.window.name == "plant.ths – Watchstand"

    connected.keys("F10")
    connected.wait_for_link("Idle")
    assert sessions(simulator) == ["login", "logoff"]
    assert not connected.is_enabled("disconnect")
    wait_for_cell(connected, 1, "State", "Not connected")
    wait_for_cell(connected, 1, "Age", "Stale")
    assert "Not connected" in connected.window.find("Controller 1", "push button").description

    connected.window.press("Connect Now")
    wait_for_cell(connected, 1, "State", "Normal")
    assert connected.window.peek(description="Age") is None


def test_connecting_again_logs_off_first(connected, simulator):
    start_connecting(connected)
    connected.wait(lambda: sessions(simulator) == ["login", "logoff", "login"], "a second login")
    wait_for_cell(connected, 1, "State", "Normal")


def test_a_wrong_password_is_cured_in_site_properties(launch, simulator, tmp_path):
    path = tmp_path / "plant.ths"
    app = launch(simulator.write_site_list(path, password="wrong", controllers=CONTROLLERS, own=7))
    app.wait_for_title("plant.ths – Watchstand")
    start_connecting(app)
    app.window.wait_for_text("EastWing refused the password")
    app.wait_for_link("Idle")

    app.window.press("Site Properties…")
    dialog = app.dialog("Site Properties")
    assert dialog.entry("Password").node.getRoleName() == "password text"
    dialog.fill("Password", "user")
    answer(app, "Site Properties", "OK")
    app.wait_for_link("Connected to EastWing")
    [site] = save(app)["sites"]
    assert (site["password"], site["own"], site["controllers"]) == ("user", 7, CONTROLLERS)


def test_a_missing_port_is_cured_in_the_site_s_own_connection(launch, simulator, tmp_path):
    own = {"port": str(tmp_path / "unplugged"), "baud": 1200, "parity": "odd", "cable": "blue"}
    path = tmp_path / "plant.ths"
    simulator.write_site_list(path, connection=own, controllers=CONTROLLERS)
    before = read_json(path)["connection"]
    app = launch(path)
    app.window.press("Connect Now")
    app.window.wait_for_text("unplugged does not exist")

    app.window.press("Connect Using…")
    dialog = app.dialog("Connect Using")
    dialog.wait_for_text("1200 8O1 RS-232")
    dialog.fill("Port", simulator.port)
    dialog.press("Port Settings…")
    settings = app.dialog("Port Settings")
    settings.fill("Reply timeout", "soon")
    settings.press("OK")
    settings.wait_for_text("whole number of milliseconds")
    settings.press("Restore Defaults")
    app.wait(lambda: settings.entry("Reply timeout").text == "", "the defaults")
    settings.fill("Reply timeout", "2500")
    settings.press("OK")
    dialog.wait_for_text("9600 8N1 RS-232")
    answer(app, "Connect Using", "OK")

    app.wait_for_link("Connected to EastWing")
    saved = save(app)
    assert saved["sites"][0]["connection"] == {
        "method": "direct", "port": simulator.port, "baud": 9600, "timeout_ms": 2500,
        "cable": "blue",
    }
    assert before.items() <= saved["connection"].items() and "timeout_ms" not in saved["connection"]


def test_connecting_shows_its_steps_and_can_be_cancelled(launch, simulator, tmp_path):
    simulator.run("silent site on")
    patient = {"port": simulator.port, "timeout_ms": 60000}
    app = launch(simulator.write_site_list(tmp_path / "plant.ths", connection=patient))
    app.window.press("Connect Now")
    app.window.wait_for_text(f"Opening {simulator.port}")
    app.window.wait_for_text("Looking for the CIM")
    app.window.press("Cancel")
    app.wait_for_link("Idle")
    app.window.wait_for_text("EastWing is not connected.")
    assert sessions(simulator) == []


def test_lost_contact_is_plain_and_the_panel_goes_stale(connected, simulator):
    view = show_panel(connected, 1)
    wait_for_value(view, "Status", "Ready")
    simulator.run("silent site on")
    connected.wait_for_link("Reconnecting to EastWing…")
    connected.window.wait_for_text("Contact with EastWing is lost")
    view.wait_for_text("Not live")
    assert not view.find("Run", "push button").enabled

    simulator.run("silent site off")
    connected.wait_for_link("Connected to EastWing")
    wait_for_value(view, "State", "Normal")
    assert not re.search("Not live|is lost", " ".join(connected.window.texts()))


def test_connect_to_finds_one_site_in_ten_thousand(launch, site_list):
    document = read_json(site_list)
    document["sites"][:0] = [{"name": f"Tower {n}"} for n in range(9999)]
    document["sites"][-1]["description"] = "Ünder the car park"
    site_list.write_text(json.dumps(document))
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    app.keys("F9")
    dialog = app.dialog("Connect To")
    dialog.fill("Search sites", "ünder THE")
    dialog.find("EastWing", "label").click(times=2)
    app.wait_for_link("Connected to EastWing")

    # The list opens at the site in view, with its neighbours around it.
    app.keys("F9")
    app.dialog("Connect To").find("Tower 9998", "label").click(button=3)
    assert app.dialog("Site Properties").entry("Name").text == "Tower 9998"


def test_sites_are_added_edited_and_removed(opened):
    opened.keys("F9")
    sites = opened.dialog("Connect To")
    sites.press("Add…")
    dialog = opened.dialog("Site Properties")
    dialog.fill("Name", "eastwing")
    dialog.press("OK")
    assert "EastWing" in dialog.find(description="Error").text
    dialog.fill("Name", "<b>A_&B")
    dialog.fill("CIM ID", "9")
    dialog.press("OK")

    opened.dialog("Connect To").find("EastWing", "label").click(button=3)
    assert opened.dialog("Site Properties").entry("Name").text == "EastWing"
    opened.keys("Escape")
    opened.dialog("Connect To").press("Remove")
    opened.dialog("Remove EastWing?").press("Remove")
    opened.wait(lambda: "EastWing" not in sites.texts(), "the site to go")
    answer(opened, "Connect To", "Close")
    opened.window.wait_for_text("<b>A_&B is not connected.")
    assert save(opened)["sites"] == [{"name": "<b>A_&B", "password": "user", "cim_id": 9}]


def test_closing_connect_to_keeps_the_connection(launch, simulator, site_list):
    document = read_json(site_list)
    document["sites"].append({"name": "WestWing"})
    site_list.write_text(json.dumps(document))
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    connect(app)
    app.keys("F9")
    dialog = app.dialog("Connect To")
    remove = dialog.find("Remove", "push button")
    assert not remove.enabled
    dialog.find("WestWing", "label").click()
    app.wait(lambda: remove.enabled, "the other site to be selected")
    answer(app, "Connect To", "Close")
    app.wait_for_link("Connected to EastWing")
    assert sessions(simulator) == ["login"]
