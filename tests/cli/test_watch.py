import fcntl
import os
import re
import select
import signal
from collections import Counter

import pytest

from support import cli
from support.simulator import Simulator, wait_for


def count_readings(result):
    return Counter((it["site"], it["address"]) for it in result.objects if "event" not in it)


def test_sweeps(sites, visits):
    result = cli.run("watch", sites, "--sweeps", 3, "--json")
    assert [it["address"] for it in result.objects] == [1, 2, 3] * 3
    assert {it["state"] for it in result.objects} == {"normal"}
    assert visits() == ["login", "logoff"]


def test_table(sim, sites):
    sim.run("label 2 overspeed Too Fast")
    sim.run("fault 2 overspeed")
    header, *rows = cli.run("watch", sites, "--sweeps", 1).out.splitlines()
    assert header.split() == ["Time", "Site", "Address", "Type", "State", "Details"]
    assert len(rows) == 3
    assert re.search(r"EastWing +2 +MEC 20 +Shutdown .*Too Fast$", rows[1])
    assert rows[2].index("Normal") == header.index("State")


def test_every_site_unless_one_is_named(sim, make_list, tmp_path):
    with Simulator(tmp_path, "site West\nmec20 7\npacing off") as west:
        path = make_list(sim.port, {"name": "West", "connection": {"port": west.port}})
        both = cli.run("watch", path, "--sweeps", 2, "--json")
        one = cli.run("watch", path, "--sweeps", 2, "--json", "--site", "West")
    assert count_readings(one) == {("West", 7): 2}
    assert count_readings(both) == {("West", 7): 2, **{("EastWing", n): 2 for n in (1, 2, 3)}}


def test_failed_site_does_not_end_the_others(sim, make_list, tmp_path):
    path = make_list(sim.port, {"name": "West", "connection": {"port": str(tmp_path / "gone")}})
    result = cli.run("watch", path, "--sweeps", 2, "--json", status=3)
    assert count_readings(result) == {("EastWing", n): 2 for n in (1, 2, 3)}
    assert "West" in result.err and "gone" in result.err


def test_first_attempt_fails(unplugged):
    assert "no-such-port" in cli.run("watch", unplugged, status=3).err


def test_rides_out_a_lost_link(sim, sites, tmp_path):
    with cli.Running(tmp_path, "watch", sites, "--json") as watcher:
        watcher.wait_for_object(address=3)
        sim.run("silent site on")
        lost, event = watcher.wait_for_object(event="contact-lost", site="EastWing")
        assert event["message"]

        _, offline = watcher.wait_for_object(address=1, state="offline")
        battery = offline["points"]["battery.voltage"]
        assert battery["quality"] == "stale" and battery["age"] > 0 and battery["value"] > 0
        assert offline["problem"]

        sim.run("silent site off")
        back, _ = watcher.wait_for_object(lost, event="contact-restored")
        watcher.wait_for_object(back, address=1, state="normal")
        watcher.process.terminate()
        events = [it["event"] for it in watcher.finish().objects if "event" in it]
    assert [it for it in events if "alarm" not in it] == ["contact-lost", "contact-restored"]
    assert events.count("alarm-raised") == 3


def test_alarm_is_raised_and_cleared_once(sim, sites, tmp_path):
    sim.run("label 2 battery.low Flat Battery")
    with cli.Running(tmp_path, "watch", sites, "--json") as watcher:
        watcher.wait_for_object(address=3)
        sim.run("fault 2 battery.low")
        raised, _ = watcher.wait_for_object(event="alarm-raised")
        watcher.wait_for_object(raised, address=2, state="alarm")
        sim.run("clear 2 battery.low")
        watcher.wait_for_object(event="alarm-cleared")
        watcher.process.terminate()
        events = [it for it in watcher.finish().objects if "event" in it]
    assert all(it.pop("time") for it in events)
    alarm = {"site": "EastWing", "address": 2, "name": "battery.low", "label": "Flat Battery"}
    assert events == [
        {"event": event, **alarm, "severity": "alarm"}
        for event in ("alarm-raised", "alarm-cleared")
    ]


def test_keep_trying(sim, make_list, tmp_path):
    port = tmp_path / "plugged-in-later"
    arguments = ["watch", make_list(port), "--json", "--keep-trying", "--sweeps=1", "--give-up=100"]
    with cli.Running(tmp_path, *arguments) as watcher:
        watcher.wait_for_object(event="contact-lost")
        port.symlink_to(sim.port)
        assert [it["state"] for it in watcher.finish().objects[-3:]] == ["normal"] * 3


def test_sweeps_end_when_contact_is_lost_for_good(sim, make_list, tmp_path):
    port = tmp_path / "port"
    port.symlink_to(sim.port)
    with cli.Running(tmp_path, "watch", make_list(port), "--json", "--sweeps", 100000) as watcher:
        watcher.wait_for_object(address=3)
        port.unlink()  # another program may get the pseudo-terminal's name once it is free
        sim.stop()
        assert "Gave up on EastWing" in watcher.finish(status=3).err


def test_give_up_on_a_site_never_reached(unplugged):
    result = cli.run("watch", unplugged, "--keep-trying", "--give-up", 1, status=3)
    assert "Gave up on EastWing" in result.err and "no-such-port" in result.err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signal_logs_off(sites, visits, tmp_path, number):
    with cli.Running(tmp_path, "watch", sites, "--json") as watcher:
        watcher.wait_for_object(address=3)
        watcher.process.send_signal(number)
        assert {it["state"] for it in watcher.finish().objects} == {"normal"}
    assert visits() == ["login", "logoff"]


def test_closed_pipe_logs_off(sites, visits, tmp_path):
    reader, writer = os.pipe()
    with cli.Running(tmp_path, "watch", sites, "--json", stdout=writer) as watcher:
        os.close(writer)
        assert os.read(reader, 1) == b"{"
        os.close(reader)
        assert watcher.finish().err == ""
    assert visits() == ["login", "logoff"]


def test_signal_ends_it_behind_a_stalled_reader(sites, visits, tmp_path):
    reader, writer = os.pipe()
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    with cli.Running(tmp_path, "watch", sites, "--json", stdout=writer) as watcher:
        wait_for(lambda: not select.select([], [writer], [], 0)[1], "a full pipe")
        watcher.process.terminate()
        watcher.finish()
    os.close(reader)
    os.close(writer)
    assert visits() == ["login", "logoff"]


def test_write_error_is_a_failure(sites, visits):
    with open("/dev/full", "w") as full:
        assert "No space left" in cli.run("watch", sites, stdout=full, status=1).err
    assert visits() == ["login", "logoff"]
