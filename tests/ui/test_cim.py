"""CIM Properties, against the simulated CIM. Registers and codes are the Thomson manual's."""

import json
import stat

import pyatspi
import pytest

from support.simulator import Simulator, wait_for

from steps import (
    CONTROLLERS, answer, choose_file, connect, log_on, read_json, sessions, set_passwords,
    start_connecting,
)

TITLE = "CIM Properties"
TABS = ["Site", "Version", "Callout", "Database", "Port 2", "Port 3", "Advanced"]
WRITTEN = "The settings were written and read back."

PORT2_BAUD = 0x100
BAUD_4800 = 5
RESPONSE_DELAY = 0x141
CALLOUT_ENABLED = 0x143
SITE_NAME = 0x150
MODBUS_PASSWORD = 0x162
PHONE_1 = 0x600
ATTEMPTS_1 = 0x611


def writes(simulator):
    return [(entry["register"], entry["values"]) for entry in simulator.events("write")]


def registers(text, count):
    padded = text.encode().ljust(2 * count, b"\0")
    return [int.from_bytes(padded[i:i + 2], "big") for i in range(0, len(padded), 2)]


def open_properties(app):
    app.wait(lambda: app.is_enabled("cim-properties"), "the action")
    app.keys("F2")
    dialog = app.dialog(TITLE)
    dialog.wait_for_text("Read at")
    return dialog


def turn_to(dialog, tab):
    tabs = dialog.find("Tabs")
    tabs.node.querySelection().selectChild(TABS.index(tab))
    dialog.app.wait(lambda: dialog.texts().count(tab) == 2, f"the heading of {tab}")


def wait_for_mark(dialog, tab, mark):
    dialog.find("Tabs").find(tab, "page tab", mark)


def wait_for_entry(dialog, name, text):
    dialog.app.wait(lambda: dialog.entry(name).text == text, f"{text!r} in {name}")


def shown_value(dialog, name):
    return dialog.find(name, "list item").texts()[-1]


def is_enabled(dialog, button):
    return dialog.find(button, "push button").enabled


def choose_4800_baud(dialog):
    turn_to(dialog, "Port 2")
    dialog.find("Baud rate", "combo box").click()
    dialog.wait_for_text("14400")
    dialog.app.keys("Home", "Down", "Down", "Down", "Return")
    dialog.wait_for_text("In the CIM: 9600")


def reconnect(app, name):
    app.keys("F10")
    app.wait_for_link("Idle")
    start_connecting(app)
    app.wait_for_link(f"Connected to {name}")


def add_site(site_list, name):
    document = read_json(site_list)
    document["sites"].append({"name": name})
    site_list.write_text(json.dumps(document))


def test_only_the_changed_setting_is_written_and_it_is_read_back(opened, simulator):
    assert not opened.is_enabled("cim-properties")
    connect(opened)
    dialog = open_properties(opened)
    wait_for_entry(dialog, "Site name", "EastWing")
    assert dialog.entry("Modbus password").node.getRoleName() == "password text"
    turn_to(dialog, "Port 3")
    assert shown_value(dialog, "Baud rate") == "4800"
    assert not is_enabled(dialog, "Apply") and not is_enabled(dialog, "Restore Defaults")

    turn_to(dialog, "Callout")
    dialog.fill("Attempts for number 1", "7")
    dialog.wait_for_text("Changed. In the CIM: 3")
    wait_for_mark(dialog, "Callout", "Changed")
    simulator.run("callout attempts 2 5")
    dialog.press("Apply")

    dialog.wait_for_text(WRITTEN)
    assert writes(simulator) == [(ATTEMPTS_1, [7])]
    wait_for_entry(dialog, "Attempts for number 1", "7")
    wait_for_entry(dialog, "Attempts for number 2", "5")
    wait_for_mark(dialog, "Callout", "")
    assert not is_enabled(dialog, "Apply")
    answer(opened, TITLE, "OK")


def test_a_bad_value_is_shown_at_its_field_and_nothing_is_sent(launch, site_list, simulator):
    add_site(site_list, "Annex")
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    connect(app)
    dialog = open_properties(app)
    dialog.fill("Site name", "ANNEX")
    dialog.wait_for_text("Another site in the list is named “Annex”.")
    turn_to(dialog, "Advanced")
    dialog.fill("Response delay", "40")
    for text in ("248", "two", ""):
        dialog.fill("CIM ID", "1")
        wait_for_mark(dialog, "Advanced", "Changed")
        dialog.fill("CIM ID", text)
        wait_for_mark(dialog, "Advanced", "Has a value to correct")
        assert dialog.entry("CIM ID").description == "Use a number from 1 to 247."

    dialog.press("Apply")
    dialog.fill("Site name", "EastWing")
    dialog.press("OK")
    dialog.fill("CIM ID", "1")
    dialog.press("Apply")
    dialog.wait_for_text(WRITTEN)
    assert writes(simulator) == [(RESPONSE_DELAY, [40])]


def test_a_port_change_is_written_only_after_its_warning(connected, simulator):
    dialog = open_properties(connected)
    choose_4800_baud(dialog)
    dialog.press("Apply")
    connected.dialog("Change the CIM of EastWing?").wait_for_text("switched off and on")
    connected.keys("Return")
    connected.wait_for_focus(TITLE)
    dialog.press("Refresh")
    dialog.wait_for_text("1 change to apply")
    assert writes(simulator) == []

    dialog.press("OK")
    connected.dialog("Save the changes?").press("Save")
    answer(connected, "Change the CIM of EastWing?", "Write Settings")
    assert "Switch the CIM off and on" in connected.window.wait_for_text(WRITTEN)
    assert writes(simulator) == [(PORT2_BAUD, [BAUD_4800])]


def test_defaults_cancel_and_discard_write_nothing(connected, simulator):
    simulator.run("response-delay 45")
    for leave in ("Cancel", "Discard"):
        dialog = open_properties(connected)
        turn_to(dialog, "Advanced")
        wait_for_entry(dialog, "Response delay", "45")
        dialog.press("Restore Defaults")
        wait_for_entry(dialog, "Response delay", "30")
        dialog.wait_for_text("1 change to apply")
        if leave == "Discard":
            dialog.press("OK")
        answer(connected, TITLE if leave == "Cancel" else "Save the changes?", leave)
    open_properties(connected)
    assert writes(simulator) == []


def test_an_edit_that_the_cim_ignores_is_kept(connected, simulator):
    dialog = open_properties(connected)
    turn_to(dialog, "Callout")
    dialog.fill("Phone number 1", "555-0142")
    simulator.run("next-write ignore")
    dialog.press("OK")
    connected.dialog("Save the changes?").press("Save")
    assert "Phone number 1" in dialog.wait_for_text("did not read back")
    wait_for_entry(dialog, "Phone number 1", "555-0142")
    dialog.wait_for_text("In the CIM: None")


def test_a_new_identity_reaches_the_saved_list(connected, simulator, site_list):
    dialog = open_properties(connected)
    dialog.fill("Site name", "North <&>")
    dialog.fill("Modbus password", "s3cret")
    turn_to(dialog, "Advanced")
    dialog.fill("CIM ID", "9")
    dialog.press("Apply")
    dialog.wait_for_text("changed to match, and saved")
    site = read_json(site_list)["sites"][0]
    assert (site["name"], site["password"], site["cim_id"]) == ("North <&>", "s3cret", 9)
    assert site["controllers"] == CONTROLLERS

    dialog.fill("Response delay", "35")
    dialog.press("Apply")
    connected.wait(lambda: (RESPONSE_DELAY, [35]) in writes(simulator), "a write to the new name")
    dialog.wait_for_text(WRITTEN)
    answer(connected, TITLE, "OK")
    reconnect(connected, "North <&>")
    assert sessions(simulator)[-2:] == ["logoff", "login"]
    assert simulator.events("login")[-1]["outcome"] == "done"


def test_the_list_follows_after_the_dialog_has_closed(connected, simulator, site_list):
    dialog = open_properties(connected)
    dialog.fill("Modbus password", "s3cret")
    simulator.run("response-delay 300")
    dialog.press("Apply")
    answer(connected, TITLE, "Cancel")
    connected.window.wait_for_text("Saved plant.ths.")
    assert read_json(site_list)["sites"][0]["password"] == "s3cret"


def test_other_unsaved_changes_are_not_saved_unasked(connected, site_list):
    connected.activate("site-properties")
    connected.dialog("Site Properties").fill("Description", "Edited")
    answer(connected, "Site Properties", "OK")
    before = site_list.read_bytes()
    dialog = open_properties(connected)
    dialog.fill("Modbus password", "s3cret")
    dialog.press("Apply")
    dialog.wait_for_text("Save the site list.")
    answer(connected, TITLE, "OK")
    assert site_list.read_bytes() == before

    connected.window.press("Save Site List")
    connected.window.wait_for_text("Saved plant.ths.")
    assert read_json(site_list)["sites"][0]["password"] == "s3cret"
    assert connected.window.peek("Save Site List") is None


def test_initialise(connected, simulator, site_list):
    simulator.run("callout on")
    dialog = open_properties(connected)
    turn_to(dialog, "Database")
    dialog.press("Initialise…")
    question = connected.dialog("Initialise the CIM of EastWing?")
    question.wait_for_text("factory value")
    assert writes(simulator) == []
    question.press("Initialise")

    dialog.wait_for_text("changed to match, and saved")
    assert writes(simulator) == [(CALLOUT_ENABLED, [0]), (SITE_NAME, registers("site", 9))]
    assert read_json(site_list)["sites"][0]["name"] == "site"
    turn_to(dialog, "Site")
    wait_for_entry(dialog, "Site name", "site")


def test_edits_outlast_the_connection(connected, simulator):
    dialog = open_properties(connected)
    turn_to(dialog, "Callout")
    dialog.fill("Attempts for number 1", "7")
    simulator.run("silent site on")
    dialog.wait_for_text("Contact with the CIM is lost")
    assert not any(is_enabled(dialog, name) for name in ("Apply", "OK", "Refresh"))
    connected.activate("disconnect")
    dialog.wait_for_text("The connection has ended")
    connected.wait_for_link("Idle")

    simulator.run("silent site off")
    simulator.run("callout attempts 1 4")
    dialog.press("Connect Now")
    dialog.wait_for_text("In the CIM: 4")
    assert writes(simulator) == []
    dialog.press("Apply")
    dialog.wait_for_text(WRITTEN)
    assert writes(simulator) == [(ATTEMPTS_1, [7])]


def test_an_unknown_outcome_leaves_no_value_as_known(connected, simulator):
    dialog = open_properties(connected)
    turn_to(dialog, "Callout")
    dialog.fill("Attempts for number 1", "7")
    simulator.run("response-delay 500")
    dialog.press("Apply")
    wait_for(lambda: writes(simulator), "the write", 60)
    simulator.run("silent site on")
    dialog.wait_for_text("It is unknown which")
    assert shown_value(dialog, "Attempts for number 2") == "Not read"
    wait_for_entry(dialog, "Attempts for number 1", "7")
    answer(connected, TITLE, "Cancel")
    connected.window.wait_for_text("It is unknown which of the changes the CIM of EastWing took.")


def test_nothing_is_shown_as_the_cims_until_it_is_read(connected, simulator):
    simulator.run("silent site on")
    connected.activate("cim-properties")
    dialog = connected.dialog(TITLE)
    assert shown_value(dialog, "Site name") == "Not read"
    assert not any(each.has_state(pyatspi.STATE_EDITABLE) for each in dialog.walk())
    assert not is_enabled(dialog, "Restore Defaults")


@pytest.mark.usefixtures("file_chooser")
def test_a_file_sets_up_a_replacement(launch, simulator, site_list, tmp_path):
    for statement in ("callout on", "callout number 1 555-0142", "password s3cret"):
        simulator.run(statement)
    simulator.write_site_list(site_list, password="s3cret", controllers=CONTROLLERS)
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    connect(app)
    dialog = open_properties(app)
    turn_to(dialog, "Database")
    path = tmp_path / "east.json"
    dialog.press("Save Settings to File…")
    choose_file(app, "Save CIM Settings", path)
    dialog.wait_for_text("were saved in")
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    app.stop()

    with Simulator(tmp_path, "pacing off\nsite site\nmec20 1\n") as spare:
        spare_list = spare.write_site_list(tmp_path / "spare.ths")
        with app.desktop.launch(tmp_path, spare_list) as app:
            app.wait_for_title("spare.ths – Watchstand")
            start_connecting(app)
            dialog = open_properties(app)
            turn_to(dialog, "Database")
            dialog.press("Load Settings from File…")
            choose_file(app, "Open CIM Settings", site_list)
            app.dialog("were not loaded").wait_for_text("not a file of CIM settings")
            app.dialog("were not loaded").press("Close")
            app.wait_for_focus(TITLE)

            dialog.press("Load Settings from File…")
            choose_file(app, "Open CIM Settings", path)
            wait_for_mark(dialog, "Callout", "Changed")
            assert writes(spare) == []
            dialog.press("Apply")
            dialog.wait_for_text("changed to match, and saved")
        written = dict(writes(spare))
    assert written[PHONE_1] == registers("555-0142", 17)
    assert written[CALLOUT_ENABLED] == [1]
    assert written[SITE_NAME] == registers("EastWing", 9)
    assert written[MODBUS_PASSWORD] == registers("s3cret", 9)
    assert read_json(spare_list)["sites"][0]["name"] == "EastWing"


def test_the_demo_touches_no_file(launch, tmp_path):
    app = launch("--demo")
    dialog = open_properties(app)
    dialog.fill("Site name", "Practice")
    dialog.press("Apply")
    dialog.wait_for_text("The site list was changed to match.")
    app.wait_for_link("Connected to Practice")
    turn_to(dialog, "Database")
    assert is_enabled(dialog, "Initialise…")
    assert not is_enabled(dialog, "Save Settings to File…")
    assert not is_enabled(dialog, "Load Settings from File…")
    assert list(tmp_path.glob("*.ths")) == []


@pytest.mark.parametrize("password, level, writer", [
    ("look", "Read-only", False),
    ("work", "Read/write", True),
])
def test_what_each_level_sees_and_may_do(launch, site_list, tmp_path, password, level, writer):
    set_passwords(tmp_path, show=True)
    app = launch(site_list)
    log_on(app, password, level)
    app.wait_for_title("plant.ths – Watchstand")
    connect(app)
    dialog = open_properties(app)
    if writer:
        assert dialog.entry("Modbus password").node.getRoleName() == "text"
        wait_for_entry(dialog, "Modbus password", "user")
    else:
        assert shown_value(dialog, "Site name") == "EastWing"
        assert shown_value(dialog, "Modbus password") == "Hidden"
        assert shown_value(dialog, "THS password") == "Hidden"
    assert is_enabled(dialog, "Restore Defaults") == writer
    turn_to(dialog, "Database")
    for button in ("Save Settings to File…", "Load Settings from File…", "Initialise…"):
        assert is_enabled(dialog, button) == writer, button
