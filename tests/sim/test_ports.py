"""The real watchstand-sim on TCP, and unplugged. mbpoll is the independent Modbus TCP master."""

import json
import os
import resource
import socket
import subprocess
import termios
from contextlib import ExitStack
from pathlib import Path

import pytest
from support.simulator import PROGRAM, Simulator, StatementError, wait_for
from test_program import LOG_OFF, NAME, READ_NAME, host, receive, run

TCP = ["--tcp", "0"]

# CRC from pymodbus.
READ_WHOLE_NAME = bytes.fromhex("01 03 01 50 00 09 84 21")


def connect(port):
    return socket.create_connection(("127.0.0.1", port), timeout=30)


def ask(client, request, count):
    client.sendall(request)
    with client.makefile("rb") as stream:
        return stream.read(count)


def is_served(client):
    return ask(client, READ_NAME, len(NAME)) == NAME


def is_open_and_quiet(client):
    client.setblocking(False)
    try:
        client.recv(1)
    except BlockingIOError:
        return True
    return False


def test_one_client_at_a_time(tmp_path):
    with Simulator(tmp_path, "demo\npacing off", TCP) as simulator:
        assert simulator.port == f"127.0.0.1:{simulator.tcp_port}"
        listed = json.loads(simulator.write_site_list(tmp_path / "a.ths").read_text())
        assert listed["connection"] == {
            "method": "tcp", "host": "127.0.0.1", "tcp_port": simulator.tcp_port, "baud": 9600,
        }
        with connect(simulator.tcp_port) as first, connect(simulator.tcp_port) as second:
            assert second.recv(1) == b""
            assert is_served(first)
        for _ in range(50):
            with connect(simulator.tcp_port) as client:
                assert is_served(client)
                client.sendall(LOG_OFF)
        wait_for(lambda: len(simulator.events("logoff")) == 50, "every client's last words")


def test_mbpoll_through_the_gateway(tmp_path):
    with Simulator(tmp_path, options=[*TCP, "--modbus-tcp"]) as simulator:
        def mbpoll(register):
            command = f"mbpoll -m tcp -p {simulator.tcp_port} -o 10 -0 -1 -t 4:hex -r {register}"
            return subprocess.run([*command.split(), "127.0.0.1"], capture_output=True, text=True)

        assert "0xC53A" in mbpoll(0x1A0).stdout
        assert "Illegal function" in mbpoll(0x500).stderr
        listed = json.loads(simulator.write_site_list(tmp_path / "a.ths").read_text())
        assert listed["connection"]["protocol"] == "modbus-tcp"


def test_silent_connections_stay_dead(tmp_path):
    with Simulator(tmp_path, options=TCP) as simulator, connect(simulator.tcp_port) as before:
        assert is_served(before)
        simulator.run("tcp silent on")
        with connect(simulator.tcp_port) as during:
            simulator.run("")  # answered only after the connection has been seen
            simulator.run("tcp silent off")
            before.sendall(LOG_OFF)
            during.sendall(LOG_OFF)
            with connect(simulator.tcp_port) as after:
                assert is_served(after)
            assert is_open_and_quiet(before) and is_open_and_quiet(during)
            assert simulator.events("logoff") == []


def test_refuse_and_drop(tmp_path):
    with Simulator(tmp_path, "demo\ntcp refuse 2", TCP) as simulator:
        for _ in range(2):
            with connect(simulator.tcp_port) as client:
                assert client.recv(1) == b""
        for statement in ("tcp drop", "at 0.2 tcp drop"):
            with connect(simulator.tcp_port) as client:
                assert is_served(client)
                simulator.run(statement)
                assert client.recv(1) == b""


def test_timed_drop_with_a_request_under_way(tmp_path):
    """At 1200 baud these bytes are on the wire for eight seconds."""
    with Simulator(tmp_path, "demo\nbaud 1200", TCP) as simulator:
        with connect(simulator.tcp_port) as client:
            client.sendall(LOG_OFF + bytes(1000))
            simulator.run("at 0.1 tcp drop")
            assert client.recv(1) == b""
        wait_for(lambda: simulator.events("logoff"), "the request to take effect")


def test_copies_are_independent(tmp_path):
    scenario = "site Farm\nmec20 1\ncopy 3 tcp refuse 1\nat 0 copy 1 line stray before"
    with Simulator(tmp_path, scenario, [*TCP, "--copies", 3]) as simulator:
        listed = json.loads(simulator.write_site_list(tmp_path / "a.ths").read_text())
        assert [site["name"] for site in listed["sites"]] == ["Farm-1", "Farm-2", "Farm-3"]
        assert simulator.tcp_ports[0] == simulator.tcp_port
        simulator.run("site Farm")
        with ExitStack() as stack:
            one, two, three = (stack.enter_context(connect(it)) for it in simulator.tcp_ports)
            assert three.recv(1) == b""
            assert ask(one, READ_WHOLE_NAME, 24).startswith(b"\0\x01\x03\x12Farm-1\0")
            assert ask(two, READ_WHOLE_NAME, 23).startswith(b"\x01\x03\x12Farm-2\0")
            simulator.run("copy 1 tcp drop")
            assert one.recv(1) == b""
            assert len(ask(two, LOG_OFF, 8)) == 8
            (logoff,) = simulator.events("logoff")
            assert (logoff["copy"], logoff["site"]) == (2, "Farm-2")
            simulator.run("tcp drop")
            assert two.recv(1) == b""
        with pytest.raises(StatementError, match="from 1 to 3"):
            simulator.run("copy 4 utility fail")


def test_descriptor_limit_is_raised(tmp_path):
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (64, limits[1]))
    try:
        simulator = Simulator(tmp_path, options=[*TCP, "--copies", 100])
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    with simulator, ExitStack() as stack:
        clients = [stack.enter_context(connect(port)) for port in simulator.tcp_ports]
        for client in clients:
            client.sendall(READ_NAME)
        assert [ask(client, b"", len(NAME)) for client in clients] == [NAME] * 100


def test_descriptor_limit_too_low():
    result = subprocess.run(
        [PROGRAM, *TCP, "--copies", "100"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64)),
        stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60,
    )
    assert result.returncode == 1 and "ulimit -n" in result.stderr


def test_port_in_use(tmp_path):
    with Simulator(tmp_path, options=TCP) as simulator:
        result = run("--tcp", str(simulator.tcp_port))
    assert result.returncode == 1 and f"port {simulator.tcp_port}" in result.stderr


@pytest.mark.parametrize(
    ("options", "scenario", "message"),
    [
        ("--tcp 65536", "demo", "from 0 to 65535"),
        ("--tcp 65535 --copies 2", "demo", "from 0 to 65534"),
        ("--tcp 0 --copies 0", "demo", "--copies"),
        ("--tcp 0 --link port", "demo", "no link"),
        ("--copies 2", "demo", "--tcp 0"),
        ("--modbus-tcp", "demo", "--tcp 0"),
        ("--tcp 0", "modem\ndemo", "modem"),
        ("--tcp 0 --copies 10", "site Sixteen-letters!", "Sixteen-letters!-10"),
        ("", "demo\nat 5 tcp drop", "--tcp"),
        ("", "demo\nat 5 unplug", "--link"),
    ],
)
def test_bad_usage(tmp_path, options, scenario, message):
    path = tmp_path / "a.scenario"
    path.write_text(scenario)
    result = run(path, *options.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_unplug_and_plug(tmp_path):
    with Simulator(tmp_path) as simulator:
        link = Path(simulator.port)
        with host(link) as fd:
            simulator.run("unplug")
            assert not link.is_symlink()
            with pytest.raises(OSError):
                os.write(fd, READ_NAME)
        last = simulator.first_line
        for _ in range(3):
            simulator.run("unplug")
            simulator.run("plug")
            assert os.readlink(link) != last
            last = os.readlink(link)
            with host(link) as fd:
                simulator.run("plug")
                os.write(fd, READ_NAME)
                assert receive(fd, len(NAME)) == NAME
        with pytest.raises(StatementError, match="--tcp"):
            simulator.run("tcp drop")
    assert not link.is_symlink()


def test_speed_is_read_from_the_terminal(tmp_path):
    def exchange(fd, speed, request, reply):
        settings = termios.tcgetattr(fd)
        settings[4:6] = speed, speed
        termios.tcsetattr(fd, termios.TCSANOW, settings)
        os.write(fd, request)
        assert receive(fd, len(request + reply)) == request + reply

    scenario = "demo\nbaud 4800\nline match-speed on\nline echo on"
    with Simulator(tmp_path, scenario) as simulator, host(simulator.port) as fd:
        exchange(fd, termios.B9600, LOG_OFF, b"")
        exchange(fd, termios.B4800, READ_NAME, NAME)
        assert simulator.events("logoff") == []
