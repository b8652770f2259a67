"""The real watchstand-sim, on its pseudo-terminal. mbpoll is the independent master."""

import fcntl
import json
import os
import re
import select
import signal
import subprocess
import termios
from contextlib import contextmanager
from pathlib import Path

import pytest
from support.simulator import PROGRAM, Simulator, StatementError, wait_for

SOURCE = Path(os.environ["WS_SOURCE_DIR"])
SAMPLES = sorted((SOURCE / "data" / "scenarios").iterdir())

# CRCs from pymodbus.
READ_ABOUT = bytes.fromhex("01 03 01 A0 00 10 45 D8")
READ_NAME = bytes.fromhex("01 03 01 50 00 02 C5 E6")
NAME = bytes.fromhex("01 03 04 45 61 73 74 9B F6")
LOG_OFF = bytes.fromhex("01 10 01 81 00 01 02 00 00 A8 81")


def mbpoll(simulator, address, register, *arguments):
    command = ["mbpoll", "-m", "rtu", "-b", "9600", "-P", "none", "-o", "10", "-0", "-1", "-q"]
    command += ["-t", "4:hex", "-a", str(address), "-r", str(register), simulator.port]
    return subprocess.run([*command, *map(str, arguments)], capture_output=True, text=True)


def read(simulator, address, register, count):
    result = mbpoll(simulator, address, register, "-c", count)
    assert result.returncode == 0, result.stderr
    return [int(value, 16) for value in re.findall(r"\]:\s+(0x\w+)", result.stdout)]


def run(*arguments):
    return subprocess.run(
        [PROGRAM, *arguments], stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60
    )


@contextmanager
def host(port):
    fd = os.open(port, os.O_RDWR | os.O_NOCTTY)
    try:
        yield fd
    finally:
        os.close(fd)


def await_bytes(fd):
    assert select.select([fd], [], [], 30)[0], "no reply"


def receive(fd, count):
    reply = b""
    while len(reply) < count:
        await_bytes(fd)
        reply += os.read(fd, 256)
    return reply


def test_mbpoll_logs_in_and_reads(tmp_path):
    with Simulator(tmp_path, "demo\nsteady 1 on\nsteady 3 on\nspeed 20") as simulator:
        assert read(simulator, 1, 0x1A0, 3) == [0xC53A, 0x4349, 0x4D33]
        assert "Illegal function" in mbpoll(simulator, 1, 0x500).stderr
        assert mbpoll(simulator, 1, 0x180, 1, 1, 0x7573, 0x6572, *[0] * 7).returncode == 0
        assert read(simulator, 1, 0x501, 4) == [0x0101, 0x0102, 0x0203, 0]

        mec20 = read(simulator, 1, 0x201, 42)
        assert (mec20[0], mec20[5], mec20[11]) == (3, 0x0202, 274)
        assert b"".join(word.to_bytes(2, "big") for word in mec20[26:34]) == b"Unit Ready      "

        simulator.run("utility fail")
        wait_for(lambda: read(simulator, 3, 0x406, 1) == [29], "the transfer")
        assert read(simulator, 3, 0x415, 4) == [480, 0, 0, 600]
        logins = [entry["outcome"] for entry in simulator.log() if entry["event"] == "login"]
        assert logins == ["done"]


def expect(fd, ending):
    heard = b""
    while not heard.endswith(ending):
        heard += receive(fd, 1)
    return heard


def test_modem_dials_and_answers(tmp_path):
    scenario = "modem\nmodem connect-time 0.1\nmodem ring-time 2\n"
    scenario += "site Other\nphone 1\nbypass on\nsite East\ncim-id 1\nphone 555-0142\nmec20 1"
    with Simulator(tmp_path, scenario) as simulator:
        listed = json.loads(simulator.write_site_list(tmp_path / "a.ths").read_text())
        assert listed["connection"]["method"] == "modem"
        assert [site["phone"] for site in listed["sites"]] == ["1", "555-0142"]
        assert listed["connection"]["bypass"] and "bypass" not in listed["sites"][1]["connection"]

        with host(simulator.port) as fd:
            os.write(fd, b"ATE0DT5550142\r")
            assert expect(fd, b"9600\r\n") == b"ATE0DT5550142\r\r\nCONNECT 9600\r\n"
            os.write(fd, READ_NAME)
            assert receive(fd, len(NAME)) == NAME
        assert wait_for(lambda: simulator.events("hangup"), "the hang-up")[0]["how"] == "dtr"

        with host(simulator.port) as fd:
            os.write(fd, b"ATS0=2+VCID=1\r")
            assert expect(fd, b"OK\r\n") == b"\r\nOK\r\n"
            simulator.run("callout now")
            heard = expect(fd, b"CONNECT 9600\r\n")
            assert re.findall(rb"RING|NMBR = \d+", heard) == [b"RING", b"NMBR = 5550142", b"RING"]
            assert mbpoll(simulator, 1, 0x180, 1, 4, 0x7573, 0x6572, *[0] * 7).returncode == 0
            assert [entry["outcome"] for entry in simulator.events("callout")] == ["done"]
            simulator.run("modem drop")
            expect(fd, b"\r\nNO CARRIER\r\n")


def test_key_is_logged_once(tmp_path):
    with Simulator(tmp_path, "demo\nfixed-modbus on") as simulator, host(simulator.port) as fd:
        os.write(fd, bytes.fromhex("02 10 02 00 00 01 02 08 01 57 60"))
        assert receive(fd, 8) == bytes.fromhex("02 10 02 00 00 01 00 42")
        assert simulator.keys() == [(2, 8)]


@pytest.mark.parametrize("leaves", ["before the reply", "with the reply unread"])
def test_next_host_gets_no_stale_bytes(tmp_path, leaves):
    with Simulator(tmp_path) as simulator:
        for _ in range(5):
            with host(simulator.port) as fd:
                fcntl.ioctl(fd, termios.TIOCEXCL)
                os.write(fd, READ_ABOUT)
                if leaves == "with the reply unread":
                    await_bytes(fd)
            simulator.run("")  # answered only after the close has been seen
            with host(simulator.port) as fd:
                os.write(fd, READ_NAME)
                assert receive(fd, len(NAME)) == NAME


def test_last_words_take_effect(tmp_path):
    with Simulator(tmp_path) as simulator:
        with host(simulator.port) as fd:
            os.write(fd, LOG_OFF)
        assert wait_for(simulator.log, "the logoff")[0]["event"] == "logoff"


def test_passer_by_does_not_disturb_the_host(tmp_path):
    with Simulator(tmp_path) as simulator, host(simulator.port) as fd:
        os.write(fd, READ_NAME)
        with host(simulator.port):
            pass
        assert receive(fd, len(NAME)) == NAME


def test_sleeps_with_no_host_and_no_input(tmp_path):
    """A busy loop never waits, so its count of voluntary switches would stand still."""

    def waits():
        status = Path(f"/proc/{simulator.process.pid}/status").read_text()
        return int(re.search(r"^voluntary_ctxt_switches:\s+(\d+)", status, re.M)[1])

    with Simulator(tmp_path) as simulator:
        with host(simulator.port):
            simulator.process.stdin.close()
        before = waits()
        wait_for(lambda: waits() >= before + 8, "the simulator to sleep")
        assert read(simulator, 1, 0x1A0, 1) == [0xC53A]


def test_bad_statement_is_answered(tmp_path):
    with Simulator(tmp_path) as simulator:
        with pytest.raises(StatementError, match="error: .*no fault “gremlins”"):
            simulator.run("fault 1 gremlins")
        with pytest.raises(StatementError, match="too long"):
            simulator.run("x" * 10000)
        simulator.run("utility fail\r")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_link_lasts_until_the_signal(tmp_path, number):
    link = tmp_path / "port"
    link.symlink_to("/dev/pts/gone")
    with Simulator(tmp_path, options=["--link", link]) as simulator:
        assert (simulator.port, os.readlink(link)) == (str(link), simulator.first_line)
        assert run("--link", link).returncode == 2
        simulator.process.send_signal(number)
        assert simulator.process.wait(60) == 0
    assert not link.is_symlink()


@pytest.mark.parametrize("option", ["--link", "--site-list"])
def test_other_files_are_left_alone(tmp_path, option):
    path = tmp_path / "mine.ths"
    path.write_text("{}")
    result = run(option, path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "mine.ths" in result.stderr
    assert path.read_text() == "{}"


def test_site_list_is_replaced_only_while_unchanged(tmp_path):
    path = tmp_path / "sites.ths"
    for name in ("First", "Second"):
        scenario = f"site {name}\npassword x\ncim-id 9\nbaud 19200\ntsc800 4"
        with Simulator(tmp_path, scenario, ["--site-list", path]) as simulator:
            document = json.loads(path.read_text())
    site = document["sites"][0]
    assert document["connection"] == {"method": "direct", "port": simulator.port, "baud": 19200}
    assert (site["name"], site["password"], site["cim_id"]) == ("Second", "x", 9)
    assert site["controllers"] == [{"address": 4, "type": "tsc800"}]
    assert path.stat().st_mode & 0o777 == 0o600

    path.write_text(path.read_text().replace("Second", "Edited"))
    assert run("--site-list", path).returncode == 2
    assert "Edited" in path.read_text()


def test_log_that_cannot_be_written_ends_the_run(tmp_path):
    simulator = Simulator(tmp_path, options=["--log", "/dev/full"])
    with pytest.raises(AssertionError, match="status 1"), simulator:
        with host(simulator.port) as fd:
            os.write(fd, LOG_OFF)
        simulator.process.wait(60)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "saved.txt"
    path.write_bytes("site\tCafé\r\nmec20 7\r\nat 1 utility fail".encode(encoding))
    assert run("--check", path).stdout == "Site Café, CIM ID 1\n    7  MEC 20\n1 timed statement\n"


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (b"demo\nutility vanish\n", "Line 2"),
        (b"", "no site"),
        (b"\x7fELF\0\0", "not a text file"),
        (b"#" * (2**20 + 1), "too large"),
        (None, "cannot be read"),
    ],
    ids=["statement", "empty", "binary", "huge", "missing"],
)
def test_bad_file(tmp_path, contents, message):
    path = tmp_path / "bad.scenario"
    if contents is not None:
        path.write_bytes(contents)
    result = run(path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "bad.scenario" in result.stderr and message in result.stderr


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_samples(sample):
    assert run("--check", sample).returncode == 0


def test_usage():
    assert run("--version").stdout.startswith("watchstand-sim ")
    assert run("--frobnicate").returncode == 2
    assert run("one", "two").returncode == 2


def test_every_statement_is_documented():
    manual = (SOURCE / "docs" / "simulator.md").read_text()
    listed = run("--help").stdout.split("standard input:\n")[1]
    statements = {line.split()[0] for line in listed.splitlines() if line}
    assert len(statements) > 30
    assert [name for name in statements if not re.search(f"`{name}[ `]", manual)] == []
