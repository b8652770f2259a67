"""watchstand-cli and the simulator, forwarding for real."""

import signal

import pytest

from support import cli
from support.broker import make_certificate, status_topic, write_settings
from support.simulator import Simulator, wait_for

STATUS = status_topic("watchstand-cli")
EVENTS = "watchstand/events"
CONTROLLER = "watchstand/sites/EastWing/1/"
ALARM = "watchstand/alarms/EastWing/1/overspeed"
CALLING_SITE = """modem
modem connect-time 0.1
modem ring-time 0.5
pacing off
site EastWing
phone 555-0101
mec20 1
"""


@pytest.fixture
def sim(tmp_path):
    with Simulator(tmp_path, "site EastWing\nmec20 1\npacing off") as simulator:
        yield simulator


@pytest.fixture
def sites(sim, tmp_path):
    controllers = [{"address": 1, "type": "mec20", "description": "Generator 1"}]
    return sim.write_site_list(tmp_path / "sites.ths", controllers=controllers)


def noting_program(runs):
    script = 'echo noise; echo "$WATCHSTAND_ALARM" >> "$0"'
    return {"enabled": True, "path": "/bin/sh", "arguments": ["-c", script, str(runs)]}


def test_watch_until_killed(broker, sim, sites, tmp_path):
    certificate = make_certificate(tmp_path, "ours")
    seen = broker.start(certificate).observe()
    runs = tmp_path / "runs"
    write_settings(tmp_path / "config", program=noting_program(runs), broker=broker.settings(
        port=broker.tls_port, tls=True, ca_file=f"{certificate}.ca"))
    sim.run("set 1 battery.voltage 26.5")

    with cli.Running(tmp_path, "watch", sites, "--json") as watcher:
        seen.wait_for(CONTROLLER + "points/battery.voltage", value=26.5, unit="V", quality="good")
        seen.wait_for(CONTROLLER + "points/mode", value="auto")
        sim.run("fault 1 overspeed")
        seen.wait_for(CONTROLLER + "state", state="shutdown")
        seen.wait_for(EVENTS, event="raised", name="overspeed", controller="Generator 1")
        seen.wait_for(ALARM, severity="shutdown", state="unacknowledged")
        wait_for(lambda: runs.exists() and runs.read_text(), "the program")
        watcher.process.kill()
        seen.wait_for(STATUS, state="lost")
        assert cli.parse_lines(watcher.out)

    # A restart finds the alarm in the journal, and does not announce it again.
    cli.run("watch", sites, "--sweeps", 3)
    seen.wait_for(STATUS, state="stopped")
    assert runs.read_text().split().count("overspeed") == 1
    assert len({each["id"] for each in seen.bodies(EVENTS) if each["name"] == "overspeed"}) == 1
    held = broker.retained()
    assert held[ALARM]["active"] and held[CONTROLLER + "state"]["state"] == "offline"
    for path in [*tmp_path.glob("data/**/*"), *tmp_path.glob("state/**/*"), tmp_path / "cli.err"]:
        assert path.is_dir() or b"hunter2" not in path.read_bytes()


def test_alarm_raised_while_the_broker_is_away(broker, sim, sites, tmp_path):
    write_settings(tmp_path / "config", broker=broker.settings())
    with cli.Running(tmp_path, "watch", sites, "--json") as watcher:
        wait_for(lambda: "cannot be reached" in watcher.err, "the trouble to be told")
        sim.run("fault 1 overspeed")
        watcher.wait_for_object(event="alarm-raised", name="overspeed")
        watcher.process.send_signal(signal.SIGTERM)
        watcher.finish()

    seen = broker.start().observe()
    with cli.Running(tmp_path, "watch", sites):
        seen.wait_for(EVENTS, event="raised", name="overspeed")


def test_read_runs_the_program_and_leaves_its_events(broker, sim, sites, tmp_path):
    runs = tmp_path / "runs"
    write_settings(tmp_path / "config", program=noting_program(runs),
                   broker=broker.start().settings())
    sim.run("fault 1 overspeed")
    assert cli.run("read", sites, "--json").objects[0]["state"] == "shutdown"
    assert "overspeed" in runs.read_text()
    assert "New connection" not in broker.log

    seen = broker.observe()
    with cli.Running(tmp_path, "watch", sites):
        seen.wait_for(EVENTS, event="raised", name="overspeed")
        cli.run("alarms", "acknowledge")
        seen.wait_for(EVENTS, event="acknowledged", name="overspeed")
    assert runs.read_text().count("overspeed") == 1


def test_bad_settings_do_not_stop_the_watching(sites, tmp_path):
    write_settings(tmp_path / "config", program={"enabled": True, "path": "mail"})
    result = cli.run("watch", sites, "--sweeps", 2, "--json")
    assert "records.json, key program.path" in result.err
    assert [each["state"] for each in result.objects if "points" in each] == ["normal"] * 2


def test_failure_after_the_last_reading_is_told(sim, sites, tmp_path):
    write_settings(tmp_path / "config", program={
        "enabled": True, "path": "/bin/sh", "timeout_seconds": 3,
        "arguments": ["-c", "echo no relay >&2; sleep 600"]})
    sim.run("fault 1 overspeed")
    assert "It said: “no relay”" in cli.run("read", sites).err


def test_answer(broker, tmp_path):
    runs = tmp_path / "runs"
    seen = broker.start().observe()
    write_settings(tmp_path / "config", program=noting_program(runs), broker=broker.settings())
    with Simulator(tmp_path, CALLING_SITE) as network:
        sites = network.write_site_list(tmp_path / "sites.ths")
        with cli.Running(tmp_path, "answer", sites, "--calls", 1, "--json") as answerer:
            answerer.wait_for_object(event="listening")
            network.run("fault 1 overspeed")
            network.run("callout now")
            answerer.finish()
    assert "overspeed" in runs.read_text().split()
    seen.wait_for(EVENTS, event="raised", name="overspeed", site="EastWing")
    seen.wait_for(STATUS, state="stopped")
