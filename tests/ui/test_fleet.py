"""Watching all sites, and the fleet view."""

import json

import pyatspi
import pytest

from support.simulator import Simulator

from steps import lock, log_on, read_json, set_passwords, wait_for_cell

TOWERS = "site Tower\nmec20 1\ntsc800 2\npacing off\n"
BY_PHONE = """modem
modem connect-time 0.2
pacing off
site Clinic
phone 555-0141
mec20 1
callout number 1 555-0199
callout pause 1
callout attempts 1 9
callout on
site Mast
phone 555-0143
mec20 1
"""
THREE_BY_PHONE = """modem
modem connect-time 0.2
pacing off
site Clinic
phone 555-0141
mec20 1
mec20 2
tsc800 3
"""


@pytest.fixture
def simulator(request, tmp_path):
    scenario, options = getattr(request, "param", (TOWERS, ["--tcp", 0, "--copies", 3]))
    with Simulator(tmp_path, scenario, options) as running:
        yield running


@pytest.fixture
def watch(launch, simulator, desktop, tmp_path):
    def start(edit=lambda document: None):
        path = simulator.write_site_list(tmp_path / "plant.ths")
        document = read_json(path)
        edit(document)
        path.write_text(json.dumps(document))
        desktop.run("xdotool", "mousemove", 0, 0)
        app = launch(path)
        app.wait_for_title("plant.ths – Watchstand")
        app.activate("watch-all")
        return app

    return start


def rows(app):
    return app.window.find("Sites", "list")


def order(sites):
    return [row.name for row in sites.children()]


def wait_for_order(app, *names):
    sites = rows(app)
    app.wait(lambda: order(sites) == list(names), f"the order {names}")


def wait_for_row(app, site, **columns):
    """A column's text takes in the remark under it."""
    def look():
        row = next((each for each in sites.children() if each.name == site), None)
        cells = [(each.description.lower(), each) for each in row.walk()] if row else []
        return all(
            text in " ".join(cell.text for heading, cell in cells if heading.startswith(column))
            for column, text in columns.items()
        )

    sites = rows(app)
    app.wait(look, f"{columns} for {site}")


def wait_for_focus(app, site):
    row = rows(app)
    app.wait(lambda: row.peek(site, "list item").has_state(pyatspi.STATE_FOCUSED), f"{site} focus")


def count(simulator, event, site):
    return sum(entry["site"] == site for entry in simulator.events(event))


def test_the_worst_site_is_first_and_one_click_from_its_panel(watch, simulator):
    app = watch()
    app.window.find("Counts").wait_for_text("Normal: 3")
    wait_for_row(app, "Tower-2", alarms="None", load="Utility", generators="In AUTO", age="Under")
    simulator.run("copy 3 fault 1 oil-pressure.low.2")
    simulator.run("copy 2 mode 1 off")
    wait_for_order(app, "Tower-3", "Tower-2", "Tower-1")
    wait_for_row(app, "Tower-2", generators="Not in AUTO")

    rows(app).find("Tower-3", "list item").click()
    app.window.wait_for_text("Tower-3 · MEC 20 at address 1")
    app.wait_for_link("Connected to Tower-3")
    assert app.is_enabled("command-mec20")
    app.window.press("Fleet")
    rows(app)
    assert not app.is_enabled("command-mec20") and not app.is_enabled("disconnect")
    assert simulator.events("logoff") == []

    app.desktop.run("xdotool", "mousemove", 0, 0)
    simulator.run("copy 1 silent 2 on")
    simulator.run("copy 3 silent site on")
    wait_for_row(app, "Tower-1", state="No answer", alarms="1 controller", load="Last known")
    wait_for_row(app, "Tower-3", state="Shutdown Last known", alarms="Low Oil 2", age="Stale")

    app.type("low oil")
    wait_for_order(app, "Tower-3")
    app.keys("Escape", "Escape")
    app.window.wait_for_text("Tower-3 · MEC 20 at address 1")


def test_rows_stay_under_the_pointer_and_the_keyboard_stays_with_its_site(watch, simulator):
    def point_at_rows():
        """A pointer that lies still would let go of the order."""
        for y in (300, 301):
            app.desktop.run("xdotool", "mousemove", 600, y)
        return True

    app = watch()
    app.window.find("Counts").wait_for_text("Normal: 3")
    wait_for_order(app, "Tower-1", "Tower-2", "Tower-3")
    app.keys("Down", "Down")
    wait_for_focus(app, "Tower-2")
    point_at_rows()
    simulator.run("copy 3 fault 1 battery.low")
    app.wait(lambda: point_at_rows() and app.window.peek("The order is held while you choose"),
             "the order to be held")
    assert order(rows(app)) == ["Tower-1", "Tower-2", "Tower-3"]
    wait_for_row(app, "Tower-3", state="Alarm")

    app.desktop.run("xdotool", "mousemove", 0, 0)
    wait_for_order(app, "Tower-3", "Tower-1", "Tower-2")
    wait_for_focus(app, "Tower-2")
    app.keys("Return")
    app.wait_for_link("Connected to Tower-2")


def test_the_watch_follows_the_operator_and_the_list(watch, simulator):
    def edit(document):
        document["sites"][0]["password"] = "wrong"
        del document["sites"][2]["controllers"]

    app = watch(edit)
    wait_for_row(app, "Tower-1", state="No answer", alarms="password")
    wait_for_row(app, "Tower-3", state="Normal", generators="In AUTO")
    app.type("tower-2")
    app.keys("Return")
    app.wait_for_link("Connected to Tower-2")
    app.keys("F10")
    app.window.wait_for_text("Tower-2 was disconnected by hand")

    app.keys("F9")
    dialog = app.dialog("Connect To")
    app.type("tower-1")
    app.wait(lambda: "Tower-2" not in dialog.texts(), "the search")
    dialog.press("Properties…")
    properties = app.dialog("Site Properties")
    properties.fill("Password", "user")
    properties.press("OK")
    app.wait_for_focus("Connect To")
    app.keys("ctrl+a")
    app.type("tower-3")
    app.wait(lambda: "Tower-3" in dialog.texts(), "the search")
    dialog.press("Remove")
    app.dialog("Remove Tower-3").press("Remove")
    app.wait(lambda: count(simulator, "logoff", "Tower-3"), "the removed site to log off")
    app.wait_for_focus("Connect To")
    dialog.press("Close")
    app.wait_for_no_dialog()

    app.keys("F8", "BackSpace")
    wait_for_order(app, "Tower-2", "Tower-1")
    wait_for_row(app, "Tower-1", state="Normal")
    wait_for_row(app, "Tower-2", state="Not watched", alarms="by hand", load="Last known")
    assert count(simulator, "login", "Tower-2") == 1

    app.choose("alt+s", "Disconnect All Sites")
    app.window.find("Counts").wait_for_text("Not watched: 2")
    app.wait(lambda: count(simulator, "logoff", "Tower-1"), "the last site to log off")


def test_the_watch_outlasts_the_lock_but_not_its_list(watch, simulator, tmp_path):
    app = watch()
    app.window.find("Counts").wait_for_text("Normal: 3")
    app.activate("line-monitor")
    app.dialog("Line Monitor")
    set_passwords(tmp_path)
    lock(app)
    simulator.run("copy 2 fault 1 oil-pressure.low.2")
    assert not any(map(app.is_enabled, ["show-fleet", "leave-fleet", "disconnect-all", "show"]))
    log_on(app, "work", "Read/write")
    wait_for_row(app, "Tower-2", state="Shutdown", age="Under")
    assert simulator.events("logoff") == []

    # A command goes to the site in view, though all three have a controller at that address.
    app.keys("F8")
    app.type("tower-3")
    app.keys("Return")
    app.wait_for_link("Connected to Tower-3")
    app.activate("show", "uint32 1")
    app.activate("command-mec20", "'horn.silence'")
    app.wait(lambda: simulator.events("key"), "the key")
    assert [entry["site"] for entry in simulator.events("key")] == ["Tower-3"]

    app.keys("F8")
    rows(app)
    app.activate("line-monitor")
    app.dialog("Line Monitor")
    other = tmp_path / "other.ths"
    other.write_text((tmp_path / "plant.ths").read_text())
    app.activate("open-path", f"b'{other}'")
    app.dialog("Stop watching all sites?").press("Stop Watching")
    app.wait_for_title("other.ths – Watchstand")
    app.wait_for_no_dialog()
    app.wait(lambda: len(simulator.events("logoff")) == 3, "every site to log off")
    app.keys("F8")
    app.window.find("Counts").wait_for_text("Not watched: 3")
    wait_for_row(app, "Tower-2", state="Not watched", age="No data")


@pytest.mark.parametrize("simulator", [(BY_PHONE, [])], indirect=True, ids=["modem"])
def test_rounds_leave_the_modem_to_the_operator_and_the_callouts(watch, simulator):
    def edit(document):
        document["sites"][0]["connection"] = {**document["connection"], "round_seconds": 3600}
        document["auto_answer"] = {"enabled": True, "hold_seconds": 600}

    app = watch(edit)
    wait_for_row(app, "Mast", state="Not watched", alarms="no rounds")
    # The first round would wait until the modem has listened for half a minute.
    app.type("clinic")
    app.keys("Return")
    app.window.press("Connect Now")
    app.wait_for_link("Connected to Clinic")
    app.keys("F8")
    wait_for_row(app, "Clinic", state="Was normal", alarms="The next call is at", age="Stale")
    app.keys("Return")
    app.wait_for_link("Between calls to Clinic")
    wait_for_cell(app, 1, "Status", "Ready")
    wait_for_cell(app, 1, "State", "Not connected")
    app.window.press("Connect Now")
    wait_for_cell(app, 1, "State", "Normal")
    assert count(simulator, "hangup", "Clinic") == 1

    app.keys("F8")
    wait_for_row(app, "Clinic", state="Was normal", alarms="The next call is at")
    app.wait_for_status("Auto-answer state", "Listening for callouts")
    simulator.run("site Clinic")
    simulator.run("fault 1 oil-pressure.low.2")
    app.window.find("Callout").wait_for_text("Callout from Clinic")
    wait_for_row(app, "Clinic", state="Shutdown", age="Under")
    app.activate("hang-up")
    wait_for_row(app, "Clinic", state="Shutdown Last known", alarms="The next call is at")
    assert [entry["number"] for entry in simulator.events("dial")] == ["5550141"] * 2


def in_rounds(seconds, **members):
    def edit(document):
        document["connection"].update(round_seconds=seconds, redials=0, timeout_ms=500)
        document.update(members)
        del document["sites"][1:]

    return edit


@pytest.mark.parametrize("simulator", [(THREE_BY_PHONE, [])], indirect=True, ids=["modem"])
def test_each_round_brings_the_news_good_or_bad(watch, simulator):
    app = watch(in_rounds(5))
    wait_for_row(app, "Clinic", state="Was normal", age="Stale")
    simulator.run("silent 2 on")
    simulator.run("silent 3 on")
    wait_for_row(app, "Clinic", state="No answer", alarms="2 controllers do not answer")
    simulator.run("silent 2 off")
    simulator.run("silent 3 off")
    wait_for_row(app, "Clinic", state="Was normal")
    simulator.run("modem dialtone off")
    wait_for_row(app, "Clinic", state="No answer", alarms="dial tone")
    simulator.run("fault 1 battery.low")
    simulator.run("modem dialtone on")
    wait_for_row(app, "Clinic", state="Alarm Last known", alarms="Low Battery", age="Stale")


@pytest.mark.parametrize("simulator", [(BY_PHONE, [])], indirect=True, ids=["modem"])
def test_a_call_that_fails_after_a_callout_is_no_answer(watch, simulator):
    app = watch(in_rounds(3600, auto_answer={"enabled": True, "hold_seconds": 600}))
    simulator.run("modem dialtone off")
    simulator.run("site Clinic")

    def take_callout():
        app.wait_for_status("Auto-answer state", "Listening for callouts")
        simulator.run("callout now")
        wait_for_row(app, "Clinic", state="Normal", age="Under")

    take_callout()
    app.activate("hang-up")
    wait_for_row(app, "Clinic", state="Was normal")
    # The first round follows, once the modem has listened for half a minute.
    wait_for_row(app, "Clinic", state="No answer", alarms="dial tone")

    take_callout()
    app.activate("hang-up")
    wait_for_row(app, "Clinic", state="Was normal")
    app.keys("Return")
    app.window.press("Connect Now")
    app.window.wait_for_text("dial tone")
    app.keys("F8")
    wait_for_row(app, "Clinic", state="No answer", alarms="dial tone")


def test_the_demo_has_a_fleet(launch):
    app = launch("--demo")
    app.wait_for_link("Connected to EastWing")
    app.keys("F8")
    app.window.press("Watch All Sites")
    wait_for_row(app, "Radio Mast", state="Alarm", alarms="Mast generator: Low Battery")
    wait_for_row(app, "Cold Store", generators="Not in AUTO")
    wait_for_row(app, "Quarry", state="No answer", age="No data")
    wait_for_row(app, "Data Centre", load="Generator", generators="1 running")
    wait_for_row(app, "EastWing", state="Normal")
