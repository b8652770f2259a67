"""TCP in Connect Using, the Line Monitor, and Diagnose Connection."""

import json
import re

import pytest

from support.simulator import Simulator

from steps import (
    CONTROLLERS, answer, choose_file, connect, lock, log_on, read_json, save, sessions,
    set_passwords, start_connecting, wait_for_cell,
)

PASSWORD = "Zq7kWx9v"


def edit_list(path, change):
    document = read_json(path)
    change(document)
    path.write_text(json.dumps(document))
    return path


def open_list(launch, path):
    app = launch(path)
    app.wait_for_title("plant.ths – Watchstand")
    return app


def open_impatient(launch, path, timeout):
    edit_list(path, lambda it: it["connection"].update(timeout_ms=timeout))
    return open_list(launch, path)


# Connect Using


@pytest.mark.parametrize("gateway", [False, True], ids=["raw", "modbus-tcp"])
def test_a_site_is_reached_over_tcp(desktop, tmp_path, gateway):
    unseen = {"port": "/nowhere", "redials": 7, "round_seconds": 900, "cable": "blue"}
    options = ["--tcp", 0] + ["--modbus-tcp"] * gateway
    with Simulator(tmp_path, options=options) as server:
        path = server.write_site_list(tmp_path / "plant.ths", controllers=CONTROLLERS)
        edit_list(path, lambda it: it.update(connection={"method": "direct", **unseen}))
        with desktop.launch(tmp_path, path) as app:
            app.wait_for_title("plant.ths – Watchstand")
            app.activate("connect-using")
            dialog = app.dialog("Connect Using")
            app.keys("alt+t")
            dialog.wait_for_text("reply timeout 2000 ms")
            for host, port, complaint in [
                ("", "502", "has no host"),
                ("127.0.0.1:502", "502", "goes under TCP port"),
                ("127.0.0.1", "65536", "from 1 to 65535"),
            ] * (not gateway):
                dialog.fill("Host", host)
                dialog.fill("TCP port", port)
                dialog.press("OK")
                dialog.wait_for_text(complaint)
            dialog.fill("Host", " 127.0.0.1 ")
            dialog.fill("TCP port", str(server.tcp_port))
            if gateway:
                dialog.toggle("Modbus TCP gateway")
            answer(app, "Connect Using", "OK")
            connect(app)
            wait_for_cell(app, 1, "State", "Normal")

            # Merely passing through the dialog changes nothing.
            app.activate("connect-using")
            answer(app, "Connect Using", "OK")
            saved = save(app)["connection"]
    assert saved.pop("protocol", "modbus-rtu") == ("modbus-tcp" if gateway else "modbus-rtu")
    assert saved == {
        "method": "tcp", "host": "127.0.0.1", "tcp_port": server.tcp_port, "baud": 9600, **unseen
    }


def test_a_modem_gets_its_time_between_rounds(opened):
    opened.activate("connect-using")
    dialog = opened.dialog("Connect Using")
    assert dialog.peek("Time between rounds") is None
    opened.keys("alt+m")
    dialog.fill("Time between rounds", "604801")
    dialog.press("OK")
    dialog.wait_for_text("up to 604800")
    dialog.fill("Time between rounds", "3600")
    answer(opened, "Connect Using", "OK")
    assert save(opened)["connection"]["round_seconds"] == 3600


# The Line Monitor


def open_monitor(app):
    app.keys("ctrl+m")
    return app.dialog("Line Monitor")


def read_label(monitor, description):
    return monitor.find(description=description).text


def wait_for_label(monitor, description, pattern):
    label = monitor.find(description=description)
    return monitor.app.wait(lambda: re.search(pattern, label.text), f"{pattern} in {description}")


def wait_for_more_requests(monitor, more):
    label = monitor.find(description="Requests")
    goal = int(label.text) + more
    monitor.app.wait(lambda: int(label.text) >= goal, "more requests")


def save_to_home(monitor):
    before = set(monitor.app.home.glob("line-trace-*.txt"))
    monitor.press("Save")
    [path] = monitor.app.wait(
        lambda: set(monitor.app.home.glob("line-trace-*.txt")) - before, "the file"
    )
    wait_for_label(monitor, "Outcome", re.escape(path.name))
    return path.read_text()


def save_by_dialog(monitor):
    path = monitor.app.home / "trace.txt"
    monitor.press("Save")
    choose_file(monitor.app, "Save Trace", path)
    wait_for_label(monitor, "Outcome", path.name)
    return path.read_text()


def assert_no_password(text):
    for start in range(len(PASSWORD) - 2):
        part = PASSWORD[start:start + 3]
        assert part not in text
        assert part.encode().hex(" ").upper() not in text.upper()


def test_a_read_only_operator_traces_a_login_and_sees_no_password(launch, simulator, tmp_path):
    simulator.run(f"password {PASSWORD}")
    simulator.run("line echo on")
    simulator.run("pacing on")
    set_passwords(tmp_path)
    path = tmp_path / "plant.ths"
    app = launch(simulator.write_site_list(path, password=PASSWORD, controllers=CONTROLLERS))
    log_on(app, "look", "Read")
    app.wait_for_title("plant.ths – Watchstand")
    monitor = open_monitor(app)
    monitor.wait_for_text("No frames yet")
    app.activate("connect-again")
    wait_for_more_requests(monitor, 20)

    frames = monitor.find("Frames")
    frames.click()
    app.keys("Home")
    frames.wait_for_text("at 0x180 to 1")
    on_screen = "\n".join(monitor.texts())
    assert re.search(r"Sent\n\nwrite \d+ at 0x180 to 1\n01 10 \*\* \*\*", on_screen)
    assert re.search(r"Received\n\necho\n\*\* \*\*", on_screen)
    assert_no_password(on_screen)

    wait_for_more_requests(monitor, 5)
    assert "\n".join(frames.texts()) in on_screen, "a list that is being read stands still"
    monitor.press("Show Newest")
    app.wait(lambda: "\n".join(frames.texts()) not in on_screen, "the newest frames")

    saved = save_to_home(monitor)
    assert "> 01 10 ** **" in saved
    assert re.search(r"> 01 03( [0-9A-F]{2}){6}  \(read", saved), "other frames are not masked"
    assert_no_password(saved)
    assert sessions(simulator) == ["login"]

    lock(app)
    assert not app.is_enabled("line-monitor")


@pytest.mark.usefixtures("file_chooser")
def test_faults_are_named_counted_and_saved(launch, simulator, site_list):
    app = open_impatient(launch, site_list, 300)
    connect(app)
    monitor = open_monitor(app)
    wait_for_more_requests(monitor, 3)
    simulator.run("line random 30 7")
    for count in ("Timeouts", "Bad checks", "Noise bytes", "Retries"):
        wait_for_label(monitor, count, "^[1-9]")
    simulator.run("line random 0")
    simulator.run("line slow 150")
    wait_for_label(monitor, "Last reply", r"^(1[5-9]\d|[2-9]\d\d) ms")

    saved = save_by_dialog(monitor)
    figures = {name: int(value) for name, value in re.findall(r"^([\w ]+): (\d+)", saved, re.M)}
    noise = re.findall(r"\[Noise\] (.*)  \(", saved)
    times = [int(each) for each in re.findall(r", (\d+) ms\)", saved)]
    assert figures.pop("Mean reply") == pytest.approx(sum(times) / len(times), abs=1)
    assert figures == {
        "Requests": saved.count("  > "),
        "Timeouts": saved.count("[Timeout]"),
        "Bad checks": saved.count("[Bad check]"),
        "Noise bytes": len(" ".join(noise).split()),
        "Retries": saved.count("[Retry]"),
        "Last reply": times[-1],
        "Longest reply": max(times),
    }

    app.wait_for_focus("Line Monitor")
    app.keys("alt+p")
    wait_for_label(monitor, "State of the list", "Paused")
    wait_for_more_requests(monitor, 3)
    wait_for_label(monitor, "State of the list", r"Paused: [1-9]\d* frames left out")
    simulator.run("line slow 1000")
    app.keys("alt+p")
    monitor.find("Frames").wait_for_text("frames left out")

    app.activate("disconnect")
    app.wait_for_link("Idle")
    monitor.press("Clear")
    monitor.wait_for_text("No frames yet")
    assert [read_label(monitor, each) for each in ("Timeouts", "Longest reply")] == ["0", "–"]


def test_a_fleet_fills_the_list_and_one_line_can_be_chosen(desktop, tmp_path):
    with Simulator(tmp_path, options=["--tcp", 0, "--copies", 20]) as fleet:
        fleet.run("pacing off")
        with desktop.launch(tmp_path, fleet.write_site_list(tmp_path / "plant.ths")) as app:
            app.wait_for_title("plant.ths – Watchstand")
            monitor = open_monitor(app)
            app.activate("watch-all")
            wait_for_more_requests(monitor, 2600)
            wait_for_label(monitor, "State of the list", "^The latest 5000 frames")

            app.desktop.run("xdotool", "search", "--name", "Line Monitor", "windowactivate")
            app.wait_for_focus("Line Monitor")
            frames = monitor.find("Frames")
            frames.click(button=4)
            wait_for_label(monitor, "State of the list", "held")
            frames.click(button=5)
            wait_for_label(monitor, "State of the list", "5000 frames")

            app.keys("alt+l")
            monitor.wait_for_text("EastWing-1")
            app.type("EastWing-17")
            app.wait(lambda: not any("EastWing-1 " in it for it in monitor.texts()), "the search")
            app.keys("Return")
            chosen = {f"127.0.0.1:{fleet.tcp_ports[16]}"}

            def lines_in(text):
                return set(re.findall(r"127\.0\.0\.1:\d+", text))

            app.wait(lambda: lines_in(" ".join(frames.texts())) == chosen, "one line's frames")

            monitor.press("Copy")
            wait_for_label(monitor, "Outcome", "Copied")
            app.keys("Escape")
            app.wait_for_no_dialog()
            app.activate("connect-using")
            host = app.dialog("Connect Using").entry("Host")
            app.keys("ctrl+a", "ctrl+v")
            pasted = app.wait(lambda: "Requests" in host.text and host.text, "the copy")
            assert lines_in(pasted) == chosen and "(reply, " in pasted


# Diagnose Connection


def start_diagnosis(app):
    app.activate("diagnose")
    dialog = app.dialog("Diagnose Connection")
    dialog.wait_for_text("It only reads")
    dialog.press("Start")
    return dialog


def fail_to_connect(app):
    start_connecting(app)
    app.window.wait_for_text("No connection to EastWing")
    app.wait_for_no_dialog()


@pytest.mark.parametrize("shared", [False, True], ids=["alone", "shared"])
def test_the_settings_found_go_into_the_list(launch, simulator, site_list, shared):
    def change(document):
        document["connection"].update(baud=4800, timeout_ms=200)
        document["sites"] += [{"name": "WestWing", "cim_id": 9}] * shared

    simulator.run("line match-speed on")
    app = open_list(launch, edit_list(site_list, change))
    if not shared:
        fail_to_connect(app)
    dialog = start_diagnosis(app)
    assert "9600 8N1" in dialog.wait_for_text("A CIM answers to ID 1")
    assert any("Trying CIM ID 1" in each and "4800 8N1" in each for each in dialog.texts())
    assert any("Other sites share" in each for each in dialog.texts()) == shared
    assert sessions(simulator) == [] and simulator.events("write") == []

    answer(app, "Diagnose Connection", "Use These Settings and Connect")
    app.wait_for_link("Connected to EastWing")
    saved = save(app)
    own = [site.get("connection", {}).get("baud") for site in saved["sites"]]
    assert saved["connection"]["baud"] == (4800 if shared else 9600)
    assert own == ([9600, None] if shared else [None])


@pytest.mark.parametrize("name, password, advice", [
    ("EastWing", "look", "takes read/write access"),
    ("WestWing", "boss", "another site of this list"),
])
def test_settings_are_not_always_offered(launch, site_list, tmp_path, name, password, advice):
    def change(document):
        document["connection"].update(timeout_ms=200)
        document["sites"] = [{"name": name, "cim_id": 2}]
        document["sites"] += [{"name": "EastWing"}] * (name != "EastWing")

    set_passwords(tmp_path)
    app = launch(edit_list(site_list, change))
    log_on(app, password, "")
    app.wait_for_title("plant.ths – Watchstand")
    dialog = start_diagnosis(app)
    dialog.wait_for_text("A CIM answers to ID 1")
    dialog.wait_for_text(advice)
    assert dialog.peek(re.compile("Use These Settings")) is None


def test_a_diagnosis_that_finds_nothing_says_what_to_check(desktop, tmp_path):
    """Over TCP, where there are no speeds to go through."""
    with Simulator(tmp_path, options=["--tcp", 0]) as server:
        server.run("silent site on")
        path = server.write_site_list(tmp_path / "plant.ths")
        edit_list(path, lambda it: it["connection"].update(timeout_ms=100))
        with desktop.launch(tmp_path, path) as app:
            app.wait_for_title("plant.ths – Watchstand")
            dialog = start_diagnosis(app)
            dialog.wait_for_text("Nothing at all came back")
            assert dialog.peek(re.compile("Connect$"), "push button") is None

            server.run("silent site off")
            dialog.press("Try Again")
            dialog.wait_for_text("A CIM answers to ID 1")
            assert not any("Nothing at all" in each for each in dialog.texts())


@pytest.mark.usefixtures("file_chooser")
def test_a_lost_site_comes_back_after_a_cancelled_diagnosis(launch, simulator, site_list):
    app = open_impatient(launch, site_list, 200)
    connect(app)
    start_diagnosis(app).wait_for_text("Those are the settings in the site list")
    answer(app, "Diagnose Connection", "Close")

    simulator.run("silent site on")
    app.window.wait_for_text("Contact with EastWing is lost")
    monitor = open_monitor(app)
    dialog = start_diagnosis(app)
    dialog.wait_for_text("Waiting longer")
    dialog.press("Cancel")
    app.wait(lambda: len(app.dialogs()) == 1, "the dialog to close")
    simulator.run("silent site off")
    app.wait_for_link("Connected to EastWing")
    wait_for_cell(app, 1, "State", "Normal")

    # Only a diagnosis reads the CIM's About registers, and one that went on would have a reply.
    wait_for_more_requests(monitor, 1)
    after_about = re.findall(r"at 0x1A0 from.*\n(.*)", save_by_dialog(monitor))
    assert after_about and not any("(reply" in each for each in after_about)
