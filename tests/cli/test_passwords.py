"""The access levels, and the passwords subcommand."""

import os
import signal
import termios
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import cli
from support.simulator import wait_for

MEC20_OFF = ["--address", 1, "--yes", "mode.off"]


def run_as(password, *arguments, **options):
    return cli.run(*arguments, env={**os.environ, "WATCHSTAND_PASSWORD": password}, **options)


def levels_set():
    return cli.run("passwords", "--json").objects[0]["set"]


@pytest.fixture
def master():
    cli.run("passwords", "set", "master", input="boss\n")


@pytest.fixture
def all_levels(master):
    run_as("boss", "passwords", "set", "read-write", input="work\r\n")
    run_as("boss", "passwords", "set", "read-only", input="look")


@pytest.fixture
def terminal():
    keyboard, screen = os.openpty()
    yield keyboard, screen
    os.close(keyboard)
    os.close(screen)


def echoes(screen):
    return bool(termios.tcgetattr(screen)[3] & termios.ECHO)


def test_read_only_cannot_command(all_levels, sim, sites):
    assert len(run_as("look", "read", sites, "--json").objects) == 3
    for command in ["mode.off", "stop.emergency", "lamp.test"]:
        result = run_as("look", "command", sites, "--address", 1, "--yes", command, status=4)
        assert "read-only" in result.err
    assert sim.keys() == []
    run_as("work", "command", sites, *MEC20_OFF)
    assert len(sim.keys()) == 1


def test_no_password_is_read_only_if_that_has_none(master, sim, sites):
    cli.run("read", sites)
    assert "WATCHSTAND_PASSWORD" in cli.run("command", sites, *MEC20_OFF, status=4).err
    run_as("", "command", sites, *MEC20_OFF, status=4)
    assert sim.keys() == []


def test_nothing_reaches_a_site_without_a_password(all_levels, network, make_modem_list):
    path = make_modem_list()
    site = [path, "--site", "EastWing"]
    lines = [[name, *site] for name in ["read", "watch", "report"]]
    for line in [*lines, ["answer", path], ["command", *site, *MEC20_OFF]]:
        assert "password is needed" in cli.run(*line, status=4).err
    result = run_as("guess", "read", *site, status=4)
    assert "wrong" in result.err and "guess" not in result.err
    assert network.log() == []
    cli.run("check", path)


def test_import_needs_read_write(all_levels, tmp_path):
    sheet, path = tmp_path / "a.csv", tmp_path / "a.ths"
    sheet.write_text("Name\nEast\n")
    cli.run("import", sheet, path, status=4)
    assert "Read/write" in run_as("look", "import", sheet, path, status=4).err
    assert not path.exists()
    run_as("work", "import", sheet, path)


def test_only_master_changes_them(all_levels):
    run_as("work", "passwords", "set", "master", input="mine\n", status=4)
    run_as("work", "passwords", "clear", "all", status=4)
    run_as("work", "passwords", "show-site-password", "on", status=4)
    run_as("boss", "passwords", "clear", "master", status=2)
    run_as("boss", "passwords", "set", "master", input="\n", status=2)
    assert levels_set() == ["read-only", "read-write", "master"]

    run_as("boss", "passwords", "show-site-password", "on")
    status = run_as("boss", "passwords", "clear", "read-only", "--json").objects[0]
    assert (status["set"], status["show_site_password"]) == (["read-write", "master"], True)
    assert "every operator is master" in run_as("boss", "passwords", "clear", "all").out


@pytest.mark.parametrize("line", ["set hunter2", "set master hunter2", "hunter2", "hunter2 x"])
def test_a_password_is_never_an_argument(line):
    assert "hunter2" not in cli.run("passwords", *line.split(), status=2).err
    assert levels_set() == []


@pytest.mark.parametrize("password", ["x" * 257, "x" * 5000, "a\0b"])
def test_odd_passwords_are_not_cut_short(password):
    cli.run("passwords", "set", "master", input=password, status=2)


def test_guesses_slow_down_across_processes(master, unplugged):
    def guess(_):
        return run_as("guess", "read", unplugged, status=4).err

    def turned_away():
        with ThreadPoolExecutor(4) as pool:
            return any("Try again in" in message for message in pool.map(guess, range(4)))

    wait_for(turned_away, "a guess to be turned away", cli.TIMEOUT)


def test_damaged_file_locks(master, home, unplugged):
    path = home / "config" / "watchstand" / "passwords"
    path.write_bytes(path.read_bytes()[:100])
    assert str(path) in run_as("boss", "read", unplugged, status=4).err
    cli.run("passwords", "set", "master", input="new\n", status=4)
    path.unlink()
    cli.run("read", unplugged, status=3)


def test_prompt_does_not_echo(master, sim, sites, tmp_path, terminal):
    keyboard, screen = terminal
    with cli.Running(tmp_path, "command", sites, *MEC20_OFF, stdin=screen) as running:
        wait_for(lambda: "password:" in running.err, "the prompt")
        assert not echoes(screen)
        os.write(keyboard, b"boss\n")
        running.finish()
    assert echoes(screen) and len(sim.keys()) == 1


def test_interrupt_at_the_prompt(tmp_path, terminal):
    with cli.Running(tmp_path, "passwords", "set", "master", stdin=terminal[1]) as running:
        wait_for(lambda: "password:" in running.err, "the prompt")
        running.process.send_signal(signal.SIGINT)
        running.finish(status=1)
    assert echoes(terminal[1]) and levels_set() == []


@pytest.mark.parametrize("again, status", [(b"boss\n", 0), (b"bose\n", 2)])
def test_new_password_is_typed_twice(tmp_path, terminal, again, status):
    keyboard, screen = terminal
    with cli.Running(tmp_path, "passwords", "set", "master", stdin=screen) as running:
        wait_for(lambda: "password:" in running.err, "the prompt")
        os.write(keyboard, b"boss\n")
        wait_for(lambda: "Once more" in running.err, "the second prompt")
        os.write(keyboard, again)
        running.finish(status)
    assert levels_set() == (["master"] if status == 0 else [])


def test_admin_file(tmp_path, home):
    path = tmp_path / "for-etc"
    cli.run("passwords", "admin-file", path, input="boss\n\nlook\n")
    assert path.stat().st_mode & 0o777 == 0o644
    assert levels_set() == []

    # The user's own file has the same format.
    (home / "config" / "watchstand").mkdir(parents=True)
    path.rename(home / "config" / "watchstand" / "passwords")
    assert levels_set() == ["read-only", "master"]
    run_as("boss", "passwords", "clear", "all")
