import json
import signal
import subprocess
from contextlib import ExitStack

import pytest

from support import cli
from support.simulator import wait_for


@pytest.fixture
def listen(tmp_path, make_modem_list):
    """Starts `answer --json`, and returns it once it listens."""
    with ExitStack() as stack:

        def start(*options, path=None):
            arguments = ["answer", path or make_modem_list(), "--json", *options]
            running = stack.enter_context(cli.Running(tmp_path, *arguments))
            running.wait_for_object(event="listening")
            return running

        yield start


def callouts(result):
    return [line for line in result.objects if line.get("event") == "callout"]


def readings(result):
    return [line for line in result.objects if "event" not in line]


def test_callout(network, listen, home):
    running = listen("--calls", 1)
    network.run("fault 4 oil-pressure.low.2")
    network.run("callout now")
    result = running.finish()

    (callout,) = callouts(result)
    assert (callout["site"], callout["result"]) == ("Pump", "complete")
    assert callout["state"] == "shutdown"
    assert callout["reason"] and "Low Oil 2" in callout["message"]
    assert callout["alarms"] == [
        {"address": 4, "name": "oil-pressure.low.2", "label": "Low Oil 2", "severity": "shutdown"}
    ]
    assert {(line["site"], line["address"], line["state"]) for line in readings(result)} == {
        ("Pump", 4, "shutdown"),
        ("Pump", 5, "normal"),
    }
    assert len(network.events("hangup")) == 1 and result.err == ""
    assert "Low Oil 2" in (home / "data" / "watchstand" / "callouts.log").read_text()


def test_every_call_counts(network, listen):
    running = listen("--calls", 2)
    network.run("call voice")
    index, _ = running.wait_for_object(event="callout")
    running.wait_for_object(index, event="listening")
    network.run("callout now")
    voice, site = callouts(running.finish())
    assert (voice["site"], voice["result"], voice["alarms"]) == (None, "voice", [])
    assert (voice["reason"], voice["caller_name"], voice["state"]) == (None, None, "offline")
    assert site["site"] == "Pump"


def test_unknown_site(network, listen, tmp_path):
    path = cli.write_site_list(tmp_path / "a.ths", network.port, {"name": "A"}, method="modem")
    running = listen("--calls", 1, path=path)
    network.run("callout now")
    (callout,) = callouts(running.finish())
    assert (callout["site"], callout["caller_name"]) == (None, "Pump")
    assert len(network.events("hangup")) == 1


def test_signal_during_the_hold(network, listen):
    running = listen("--hold", 600)
    network.run("callout now")
    index, _ = running.wait_for_object(event="callout")
    index, _ = running.wait_for_object(index, address=5)
    running.wait_for_object(index, address=5)
    assert network.events("hangup") == []
    running.process.send_signal(signal.SIGTERM)
    assert {line["state"] for line in readings(running.finish())} == {"normal"}
    assert len(network.events("logoff")) == len(network.events("hangup")) == 1


@pytest.mark.parametrize("moment", ["connect", "login"])
def test_signal_during_a_call(network, listen, moment):
    network.run("pacing on")
    network.run("response-delay 200")
    running = listen()
    network.run("callout now")
    wait_for(lambda: network.events(moment), "the call")
    running.process.send_signal(signal.SIGINT)
    assert len(callouts(running.finish())) == 1
    assert len(network.events("hangup")) == 1


def test_signal_before_the_last_call(listen):
    running = listen("--calls", 1)
    running.process.send_signal(signal.SIGHUP)
    assert "before the last call" in running.finish(status=1).err


def test_line_drops(network, listen):
    running = listen("--calls", 1)
    network.run("modem drop-after 5")
    network.run("callout now")
    (callout,) = callouts(running.finish())
    assert (callout["site"], callout["result"]) == ("Pump", "incomplete")


def test_log_that_cannot_be_written(network, listen, make_modem_list, tmp_path):
    path = make_modem_list()
    document = {**json.loads(path.read_text()), "auto_answer": {"log_file": str(path / "log")}}
    path.write_text(json.dumps(document))
    running = listen(path=path)
    network.run("callout now")
    running.wait_for_object(event="callout")
    wait_for(lambda: str(path / "log") in running.err, "the warning")


def test_needs_a_modem(unplugged):
    assert "does not use one" in cli.run("answer", unplugged, status=2).err


def test_port_that_comes_and_goes(network, tmp_path):
    link = tmp_path / "modem"
    path = cli.write_site_list(tmp_path / "a.ths", link, {"name": "Pump"}, method="modem")
    assert str(link) in cli.run("answer", path, status=3).err

    with cli.Running(tmp_path, "answer", path, "--json", "--keep-trying") as running:
        index, _ = running.wait_for_object(event="listening-failed")
        link.symlink_to(network.port)
        running.wait_for_object(index, event="listening")


def test_rides_out_a_later_failure(network, listen, tmp_path):
    # Through a link, as another program may get the pseudo-terminal's name once it is free.
    link = tmp_path / "modem"
    link.symlink_to(network.port)
    running = listen(path=cli.write_site_list(tmp_path / "a.ths", link, method="modem"))
    link.unlink()
    network.stop()
    running.wait_for_object(event="listening-failed")
    running.process.send_signal(signal.SIGTERM)
    running.finish()


def test_table_and_a_reader_that_leaves(network, make_modem_list, tmp_path):
    with cli.Running(tmp_path, "answer", make_modem_list(), stdout=subprocess.PIPE) as running:
        lines = running.process.stdout
        assert b"Site" in lines.readline() and b"Listening" in lines.readline()
        network.run("call voice")
        assert b"Voice call" in lines.readline()
        lines.close()
        running.finish()
