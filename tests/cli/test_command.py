"""Key codes are those of the CIM protocol's sections 16.1 and 18.1."""

import os
import signal

import pytest

from support import cli
from support.simulator import wait_for

MEC20_ENTER = 7
MEC20_MANUAL = 8
MEC20_OFF = 9
TSC800_ONLOAD_TEST = 8


def test_arrives_exactly_once(sim, sites, visits):
    result = cli.run("command", sites, "--address", 2, "--yes", "mode.off")
    assert "confirmed" in result.out and "EastWing" in result.out
    assert sim.keys() == [(2, MEC20_OFF)]
    assert visits() == ["login", "logoff"]
    modes = [it["points"]["mode"]["value"] for it in cli.run("read", sites, "--json").objects]
    assert modes[:2] == ["auto", "off"]


def test_json_event(sim, sites):
    [event] = cli.run("--json", "--yes", "--address=3", "command", sites, "test.onload").objects
    assert event.pop("time") and event.pop("message")
    assert event == {
        "event": "command",
        "site": "EastWing",
        "address": 3,
        "command": "test.onload",
        "outcome": "confirmed",
    }
    assert sim.keys() == [(3, TSC800_ONLOAD_TEST)]


def test_harmless_key_needs_no_confirmation(sim, sites):
    cli.run("command", sites, "--address", 1, "key.enter")
    assert sim.keys() == [(1, MEC20_ENTER)]


def test_no_terminal_and_no_yes(sim, sites, tmp_path):
    answer = tmp_path / "answer"
    answer.write_text("y\n")
    with answer.open() as piped:
        arguments = ["command", sites, "--address", 1, "mode.manual", "--json"]
        result = cli.run(*arguments, stdin=piped, status=4)
    assert all(part in result.err for part in ["--yes", "EastWing", "Generator 1"])
    assert [it["outcome"] for it in result.objects] == ["refused"]
    assert sim.keys() == []


@pytest.fixture
def asking(sites, tmp_path):
    """The program waiting at its question, and a function that types on its terminal."""
    keyboard, terminal = os.openpty()
    arguments = ["command", sites, "--address", 1, "mode.manual"]
    with cli.Running(tmp_path, *arguments, stdin=terminal) as running:
        wait_for(lambda: "[y/N]" in running.err, "the question")
        yield running, lambda keys: os.write(keyboard, keys)
    os.close(keyboard)
    os.close(terminal)


@pytest.mark.parametrize("answer, status", [(b"Y\n", 0), (b"yikes\n", 4), (b"\n", 4), (b"\x04", 4)])
def test_asks_on_a_terminal(sim, asking, answer, status):
    running, type_keys = asking
    assert "Generator 1" in running.err and "EastWing" in running.err
    assert sim.keys() == []
    type_keys(answer)
    running.finish(status)
    assert sim.keys() == ([(1, MEC20_MANUAL)] if status == 0 else [])


def test_interrupt_at_the_question(sim, asking, visits):
    running, _ = asking
    running.process.send_signal(signal.SIGINT)
    assert "not sent" in running.finish(status=1).err
    assert sim.keys() == []
    assert visits() == ["login", "logoff"]


def test_question_does_not_outlive_the_link(sim, asking):
    running, _ = asking
    sim.run("silent site on")
    assert "not sent" in running.finish(status=3).err


def test_outcome_unknown_is_not_repeated(sim, sites):
    sim.run("next-write ignore")
    result = cli.run("command", sites, "--address", 1, "key.enter", "--json", status=5)
    assert [it["outcome"] for it in result.objects] == ["unknown"]
    assert "unknown" in result.err
    assert sim.keys() == [(1, MEC20_ENTER)]


@pytest.mark.parametrize(
    "statement, status, outcome",
    [("key-delay 1 400", 0, "confirmed"), ("next-write ignore", 5, "unknown")],
)
def test_interrupt_after_sending(sim, sites, tmp_path, statement, status, outcome):
    sim.run(statement)
    with cli.Running(tmp_path, "command", sites, "--address", 1, "key.enter", "--json") as running:
        wait_for(sim.keys, "the key press")
        running.process.send_signal(signal.SIGINT)
        assert [it["outcome"] for it in running.finish(status).objects] == [outcome]
    assert sim.keys() == [(1, MEC20_ENTER)]


def test_offline_controller(sim, sites):
    sim.run("dead 1 on")
    result = cli.run("command", sites, "--address", 1, "--yes", "mode.off", status=3)
    assert "nothing was sent" in result.err
    assert sim.keys() == []


def test_wrong_password(sim, make_list):
    path = make_list(sim.port, password="other")
    cli.run("command", path, "--address", 1, "--yes", "mode.off", status=4)
    assert sim.keys() == []


def test_discovered_controllers(sim, make_list):
    command = ["command", make_list(sim.port, controllers=[]), "--yes"]
    assert "test.onload" in cli.run(*command, "--address", 1, "nonsense", status=2).err
    assert sim.log() == []

    assert "3 (TSC 800)" in cli.run(*command, "--address", 9, "mode.off", status=2).err
    assert "TSC 800 takes" in cli.run(*command, "--address", 3, "mode.off", status=2).err
    cli.run(*command, "--address", 1, "mode.off")
    assert sim.keys() == [(1, MEC20_OFF)]
