"""`watch` with sites that share a modem and are called on a schedule."""

import json
from datetime import datetime

import pytest

from support import cli


def events(result, name):
    return [it for it in result.objects if it.get("event") == name]


def test_each_sweep_is_a_call(network, make_modem_list):
    result = cli.run("watch", make_modem_list(round_seconds=1), "--sweeps", 2, "--json")
    assert [it["number"] for it in network.events("dial")] == ["5550101", "5550102"] * 2
    readings = [(it["address"], it["state"]) for it in result.objects if "event" not in it]
    assert readings == [(1, "normal"), (4, "normal"), (5, "normal")] * 2
    assert [it["site"] for it in events(result, "resting")] == ["EastWing", "Pump"]
    assert not events(result, "listening") and not events(result, "alarm-raised")


def test_failed_round_is_told_and_the_next_goes_ahead(network, make_modem_list):
    network.run("modem next-dial busy")
    path = make_modem_list(round_seconds=1, redials=0)
    result = cli.run("watch", path, "--site=Pump", "--sweeps=1", "--give-up=100", "--json")
    told = [it["event"] for it in result.objects if "event" in it]
    assert told == ["contact-lost", "resting", "contact-restored"]
    assert "busy" in events(result, "contact-lost")[0]["message"]


@pytest.fixture
def resting(network, make_modem_list, tmp_path):
    """A watch that has called both sites, and now listens for an hour."""
    path = make_modem_list(round_seconds=3600)
    path.write_text(json.dumps({**json.loads(path.read_text()), "auto_answer": {"enabled": True}}))
    with cli.Running(tmp_path, "watch", path, "--json") as watcher:
        index, _ = watcher.wait_for_object(event="resting", site="Pump")
        watcher.wait_for_object(index - 1, event="listening")
        yield watcher


def test_answers_between_rounds(network, resting):
    network.run("fault 4 oil-pressure.low.2")
    network.run("callout now")
    index, callout = resting.wait_for_object(event="callout")
    assert (callout["site"], callout["state"]) == ("Pump", "shutdown")
    resting.wait_for_object(index, event="listening")
    resting.process.terminate()
    result = resting.finish()

    rest = events(result, "resting")[0]
    pause = datetime.fromisoformat(rest["next_call"]) - datetime.fromisoformat(rest["time"])
    assert 3400 < pause.total_seconds() < 3700
    assert len(network.events("dial")) == 2 and result.err == ""


def test_signal_during_a_callout_loses_nothing(network, resting):
    network.run("pacing on")
    network.run("callout now")
    last = len(cli.parse_lines(resting.out)) - 1
    resting.wait_for_object(last, address=4)
    resting.process.terminate()
    [callout] = events(resting.finish(), "callout")
    assert (callout["site"], callout["result"]) == ("Pump", "complete")
    assert len(network.events("hangup")) == 3
