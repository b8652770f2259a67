"""TCP, adapters that come and go, and several lines at once."""

import ctypes
import grp
import os
import shutil
import socket
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from support import cli
from support.simulator import Simulator, wait_for

SITE = "site EastWing\nmec20 1\ntsc800 3\nset 1 engine.hours 4321\npacing off\n"

SER2NET_CONFIG = """connection: &site
  accepter: tcp,127.0.0.1,{port}
  connector: serialdev,{device},9600n81,local
  options:
    mdns: false
"""


def tcp(port, **keys):
    return {"method": "tcp", "host": "127.0.0.1", "tcp_port": port, **keys}


def assert_reads_the_site(path):
    generator, switch = cli.run("read", path, "--json").objects
    assert generator["points"]["engine.hours"] == {"value": 4321, "unit": "h", "quality": "good"}
    assert (switch["type"], switch["state"]) == ("tsc800", "normal")


def is_listening(port):
    """Without connecting, which would take the server's only place."""
    return f"0100007F:{port:04X} 00000000:0000 0A" in Path("/proc/net/tcp").read_text()


@contextmanager
def ser2net(folder, device):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    config = folder / "ser2net.yaml"
    config.write_text(SER2NET_CONFIG.format(port=port, device=device))
    program = shutil.which("ser2net") or "/usr/sbin/ser2net"
    away_from_avahi = {"DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/no-bus"}
    with subprocess.Popen([program, "-n", "-u", "-c", config], env=away_from_avahi) as server:
        try:
            wait_for(lambda: is_listening(port), "ser2net")
            yield port
        finally:
            server.kill()


def test_raw_tcp_through_ser2net(tmp_path, make_list):
    with Simulator(tmp_path, SITE) as sim, ser2net(tmp_path, sim.port) as port:
        path = make_list(tmp_path / "unused", password="user", controllers=[], connection=tcp(port))
        assert_reads_the_site(path)
        assert [it["event"] for it in sim.log() if "log" in it["event"]] == ["login", "logoff"]


def test_modbus_tcp(tmp_path):
    with Simulator(tmp_path, SITE, ["--tcp", 0, "--modbus-tcp"]) as sim:
        path = sim.write_site_list(tmp_path / "a.ths")
        assert "modbus-tcp" in path.read_text()
        assert_reads_the_site(path)
        cli.run("command", path, "--address", 1, "--yes", "mode.off")
        assert len(sim.keys()) == 1


def test_nothing_listens(tmp_path, make_list):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        path = make_list(tmp_path / "unused", connection=tcp(closed.getsockname()[1]))
        assert "the connection was refused" in cli.run("read", path, status=3).err


@contextmanager
def riding_out_a_loss(tmp_path, path):
    """Yields a function that waits for the loss. Afterwards the site must come back by itself."""
    with cli.Running(tmp_path, "watch", path, "--json") as watcher:
        watcher.wait_for_object(address=3, state="normal")
        yield lambda: watcher.wait_for_object(event="contact-lost")
        back, _ = watcher.wait_for_object(event="contact-restored")
        watcher.wait_for_object(back, address=3, state="normal")
        watcher.process.terminate()
        objects = watcher.finish().objects
    states = [it["state"] for it in objects[:back] if it.get("address") == 1 and "state" in it]
    assert states[-1] == "offline"


def test_tcp_peer_goes_silent_refuses_twice_then_works(tmp_path):
    with Simulator(tmp_path, SITE, ["--tcp", 0]) as sim:
        connection = tcp(sim.tcp_port, timeout_ms=500)
        path = sim.write_site_list(tmp_path / "a.ths", connection=connection)
        with riding_out_a_loss(tmp_path, path) as wait_for_loss:
            sim.run("tcp silent on")
            sim.run("tcp refuse 2")
            wait_for_loss()
            sim.run("tcp silent off")


def test_adapter_comes_back_under_another_number(tmp_path):
    with Simulator(tmp_path, SITE) as sim:
        before = os.readlink(sim.port)
        with riding_out_a_loss(tmp_path, sim.write_site_list(tmp_path / "a.ths")) as wait_for_loss:
            sim.run("unplug")
            wait_for_loss()
            sim.run("plug")
            assert os.readlink(sim.port) != before


def test_silent_line_does_not_hold_up_the_others(tmp_path):
    with ExitStack() as stack:
        mute = stack.enter_context(Simulator(tmp_path, "site Mute\nmec20 1\nsilent site on"))
        near = stack.enter_context(Simulator(tmp_path, "site Near\nmec20 1\npacing off"))
        far = stack.enter_context(Simulator(tmp_path, SITE, ["--tcp", 0]))
        path = cli.write_site_list(
            tmp_path / "a.ths", near.port,
            {"name": "Mute", "connection": {"port": mute.port, "timeout_ms": 60000}},
            {"name": "Near"},
            {"name": "EastWing", "connection": tcp(far.tcp_port)},
        )
        watcher = stack.enter_context(cli.Running(tmp_path, "watch", path, "--json"))
        index = -1
        for site in ["Near", "EastWing"] * 3:
            index, _ = watcher.wait_for_object(index, site=site, state="normal")
        assert not near.events("logoff") and not far.events("logoff")
        assert watcher.err == ""


def give_up_root():
    """Root without its capabilities is an ordinary user who can still reach the build tree."""
    set_secure_bits, no_root = 28, 1
    if os.geteuid() == 0:
        ctypes.CDLL(None).prctl(set_secure_bits, no_root, 0, 0, 0)


def test_port_without_permission_names_its_group(sim, sites):
    if os.geteuid() == 0:
        os.chown(sim.port, -1, grp.getgrnam("dialout").gr_gid)
    os.chmod(sim.port, 0o060)  # its owner is judged by the first digit alone
    opener = subprocess.run(["test", "-w", sim.port], preexec_fn=give_up_root)
    if opener.returncode == 0 or os.stat(sim.port).st_gid == 0:
        pytest.skip("This user cannot be locked out of a terminal by its group")
    group = grp.getgrgid(os.stat(sim.port).st_gid).gr_name
    message = cli.run("read", sites, status=3, preexec_fn=give_up_root).err
    assert f"belongs to the group “{group}”" in message and "adduser" in message


def test_field_fault_21_dropped_and_refused_connections_leak_no_descriptor(tmp_path):
    def count_when_back(drops):
        wait_for(lambda: watch.out.count('"contact-restored"') == drops * copies, "contact", 120)
        return len(os.listdir(f"/proc/{watch.process.pid}/fd"))

    copies = 10
    with Simulator(tmp_path, "site A\ntsc800 1\n", ["--tcp", 0, "--copies", copies]) as sim:
        sites = sim.write_site_list(tmp_path / "sites.ths")
        with cli.Running(tmp_path, "watch", sites, "--json") as watch:
            for copy in range(1, copies + 1):
                watch.wait_for_object(site=f"A-{copy}", state="normal")
            counts = []
            for drops in range(1, 4):
                sim.run("tcp refuse 1")
                sim.run("tcp drop")
                counts.append(count_when_back(drops))
    # One descriptor lost for each connection would add forty.
    assert counts[-1] - counts[0] < copies
