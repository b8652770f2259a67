"""check, read, watch and command by modem and by bypass."""

import json

import pytest

from support import cli
from support.simulator import Simulator

BYPASS = "site Lone\nbypass on\nmec20 7\nbaud 4800\npacing off\n"


def test_read(network, make_modem_list):
    result = cli.run("read", make_modem_list(), "--site", "Pump", "--json")
    assert [(line["address"], line["state"]) for line in result.objects] == [
        (4, "normal"),
        (5, "normal"),
    ]
    assert [entry["number"] for entry in network.events("dial")] == ["5550102"]
    assert len(network.events("hangup")) == 1 and result.err == ""


def test_watch_calls_each_site_in_turn(make_modem_list):
    result = cli.run("watch", make_modem_list(), "--sweeps", 1, "--json")
    assert [line["address"] for line in result.objects] == [1, 4, 5]


def test_idle_call_ends_a_watch(network, make_modem_list):
    result = cli.run("watch", make_modem_list(idle_seconds=1), "--site", "Pump")
    assert "without use" in result.err
    assert len(network.events("hangup")) == 1


@pytest.mark.parametrize(
    "statement, words", [("modem next-dial busy", "busy"), ("modem power off", "modem")]
)
def test_not_reached(network, make_modem_list, statement, words):
    network.run(statement)
    result = cli.run("read", make_modem_list(redials=0), "--site", "Pump", status=3)
    assert words in result.err and result.out == ""


def test_confirmed_command_outlives_a_failed_hang_up(network, make_modem_list):
    network.run("modem dtr ignore")
    network.run("modem escape ignore")
    arguments = ["--site", "Pump", "--address", 4, "--yes", "mode.off", "--json"]
    result = cli.run("command", make_modem_list(), *arguments)
    assert result.objects[0]["outcome"] == "confirmed"
    assert "did not confirm that it has hung up" in result.err
    assert len(network.keys()) == 1


@pytest.mark.parametrize("method", ["direct", "modem"])
def test_bypass(tmp_path, method):
    scenario = BYPASS + ("modem\nmodem connect-time 0.1\nphone 555\n" if method == "modem" else "")
    with Simulator(tmp_path, scenario) as sim:
        site = {"name": "Lone", "phone": "555"}
        path = cli.write_site_list(tmp_path / "a.ths", sim.port, site, method=method, bypass=True)
        (reading,) = cli.run("read", path, "--json").objects
        assert (reading["address"], reading["type"], reading["state"]) == (7, "mec20", "normal")
        cli.run("command", path, "--address", 7, "--yes", "mode.off")
        reading = cli.run("watch", path, "--sweeps", 1, "--json").objects[0]
        assert reading["points"]["mode"]["value"] == "off"
        assert sim.events("login") == []


def test_check(tmp_path):
    sites = [{"name": "A", "phone": "555-0100"}, {"name": "B"}, {"name": "C", "phone": "1;H"}]
    keys = {"method": "modem", "init": "AT&F", "dialing": "pulse", "redials": 7}
    path = cli.write_site_list(tmp_path / "a.ths", "/dev/modem", *sites, **keys)
    result = cli.run("check", path)
    for words in ["555-0100", "AT&F", "Pulse", "Auto-answer is off", "120 s", "callouts.log"]:
        assert words in result.out
    assert [f"{name} cannot be dialled" in result.err for name in "ABC"] == [False, True, True]
    (summary,) = cli.run("check", path, "--json").objects
    assert summary["sites"][0]["modem"]["redials"] == 7
    assert summary["auto_answer"]["hold_seconds"] == 120

    document = json.loads(path.read_text())
    document["connection"]["bypass"] = True
    path.write_text(json.dumps({**document, "auto_answer": {"enabled": True}}))
    result = cli.run("check", path)
    assert "4800 8N1 RS-232, CIM bypass" in result.out
    assert "Auto-answer is on, but has no effect" in result.err
