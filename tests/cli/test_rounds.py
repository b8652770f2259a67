"""`watch` with sites that share a modem and are called on a schedule."""

import json
from datetime import datetime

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


def test_answers_between_rounds_and_a_signal_loses_no_callout(network, make_modem_list, tmp_path):
    path = make_modem_list(round_seconds=3600)
    path.write_text(json.dumps({**json.loads(path.read_text()), "auto_answer": {"enabled": True}}))
    with cli.Running(tmp_path, "watch", path, "--site=Pump", "--json") as watcher:
        index, rest = watcher.wait_for_object(event="resting")
        index, _ = watcher.wait_for_object(index - 1, event="listening")
        network.run("fault 4 oil-pressure.low.2")
        network.run("callout now")
        index, _ = watcher.wait_for_object(index, event="callout")
        index, _ = watcher.wait_for_object(index, event="listening")

        network.run("pacing on")
        network.run("callout now")
        watcher.wait_for_object(index, address=4)
        watcher.process.terminate()
        result = watcher.finish()

    callouts = [(it["site"], it["result"], it["state"]) for it in events(result, "callout")]
    assert callouts == [("Pump", "complete", "shutdown")] * 2
    assert (len(network.events("dial")), len(network.events("hangup"))) == (1, 3)
    pause = datetime.fromisoformat(rest["next_call"]) - datetime.fromisoformat(rest["time"])
    assert 3400 < pause.total_seconds() < 3700
    assert result.err == ""
