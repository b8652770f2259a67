import os
import re
import signal
import subprocess

import pytest

from support import cli
from support.simulator import Simulator


def test_each_controller_once(sim, sites, visits):
    sim.run("set 1 battery.voltage 27.4")
    sim.run("fault 2 oil-pressure.low.2")
    sim.run("label 2 oil-pressure.low.2 Low Oil 2")
    result = cli.run("read", sites, "--json")

    first, second, third = result.objects
    assert list(first) == ["time", "site", "address", "type", "state", "points", "alarms"]
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", first["time"])
    assert [(it["site"], it["address"], it["type"], it["state"]) for it in result.objects] == [
        ("EastWing", 1, "mec20", "normal"),
        ("EastWing", 2, "mec20", "shutdown"),
        ("EastWing", 3, "tsc800", "normal"),
    ]
    assert '"battery.voltage":{"value":27.4,"unit":"V","quality":"good"}' in result.out
    assert first["points"]["mode"] == {"value": "auto", "quality": "good"}
    assert first["points"]["lamp.ready"]["value"] is True
    assert first["alarms"] == []
    assert second["alarms"] == [
        {"name": "oil-pressure.low.2", "label": "Low Oil 2", "severity": "shutdown"}
    ]
    assert result.err == ""
    assert visits() == ["login", "logoff"]
    assert sim.keys() == []


def test_table(sim, sites):
    sim.run("set 1 battery.voltage 27.4")
    sim.run("fault 2 overspeed")
    table = cli.run("--site", "eastwing", "read", sites).out
    assert "EastWing, MEC 20 at address 1 (Generator 1): Normal\n" in table
    assert re.search(r"27\.4 V +battery\.voltage\n", table)
    assert re.search(r"address 2: Shutdown\n  Shutdown .* overspeed\n", table)


def test_json_ignores_the_locale(sim, sites, tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de"], check=True)
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de"}
    # glibc's newlocale() leaks its copy of LOCPATH.
    german["ASAN_OPTIONS"] = german.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
    sim.run("set 1 battery.voltage 27.4")
    assert "27,4 V" in cli.run("read", sites, env=german).out
    assert '"value":27.4,' in cli.run("read", sites, "--json", env=german).out


def test_controllers_are_discovered(sim, make_list):
    path = make_list(sim.port, controllers=[])
    before = path.read_bytes()
    found = cli.run("read", path, "--json").objects
    assert [(it["address"], it["type"]) for it in found] == [
        (1, "mec20"),
        (2, "mec20"),
        (3, "tsc800"),
    ]
    assert path.read_bytes() == before


@pytest.mark.parametrize("words", [["read"], ["watch", "--sweeps", 1]])
def test_site_without_controllers(tmp_path, words):
    with Simulator(tmp_path, "site Bare") as bare:
        result = cli.run(*words, bare.write_site_list(tmp_path / "a.ths"), "--json")
    assert result.out == ""
    assert "lists no controllers" in result.err


def test_offline_controller_does_not_fail_the_site(sim, sites):
    sim.run("silent 2 on")
    first, second, third = cli.run("read", sites, "--json").objects
    assert (first["state"], second["state"], third["state"]) == ("normal", "offline", "normal")
    assert second["problem"] and "problem" not in first
    assert all(point["quality"] != "good" for point in second["points"].values())


def test_trace_hides_the_password(sites):
    result = cli.run("read", sites, "--json", "--trace")
    assert len(result.objects) == 3
    digits = result.err.replace(" ", "").lower()
    assert "01030500" in digits, "the request for the RTU list"
    for secret in "s3cret", b"s3c".hex(), b"S3C".hex():
        assert secret not in digits


@pytest.mark.parametrize("manner", ["exception", "silence", "reply"])
def test_wrong_password(sim, make_list, manner):
    sim.run(f"wrong-password {manner}")
    result = cli.run("read", make_list(sim.port, password="hunter2"), status=4)
    assert "EastWing" in result.err and "password" in result.err
    assert "hunter2" not in result.err
    assert result.out == ""


def test_wrong_site_name(sim, make_list):
    result = cli.run("read", make_list(sim.port, name="WestWing"), status=3)
    assert "WestWing" in result.err and "EastWing" in result.err
    assert result.out == ""


def test_silent_line(sim, sites):
    sim.run("silent site on")
    result = cli.run("read", sites, status=3)
    assert "EastWing" in result.err and "3.0" in result.err
    assert result.out == ""


def test_reading_that_expires_during_the_sweep(sim, tmp_path):
    """Values expire after 15 s, and the silent controller takes longer than that to give up on."""
    sim.run("silent 2 on")
    controllers = [{"address": address, "type": "mec20"} for address in [1, 2]]
    site = {"name": "EastWing", "password": "s3cret", "controllers": controllers}
    path = cli.write_site_list(tmp_path / "a.ths", sim.port, site, timeout_ms=8500)
    found = cli.run("read", path, "--json").objects
    assert [(line["address"], line["state"]) for line in found] == [(1, "normal"), (2, "offline")]


def test_missing_port(unplugged):
    assert "no-such-port" in cli.run("read", unplugged, status=3).err


def test_busy_port(sim, sites, tmp_path):
    with cli.Running(tmp_path, "watch", sites, "--json") as holder:
        holder.wait_for_object(address=3)
        result = cli.run("read", sites, status=3)
        assert sim.port in result.err and "in use" in result.err
        holder.process.terminate()
        assert "contact-lost" not in holder.finish().out


def test_family_without_a_driver(tmp_path, make_list):
    path = make_list(tmp_path / "port", family="comap", controllers=[])
    assert "no driver" in cli.run("read", path, status=1).err


def test_interrupted(sim, sites, tmp_path):
    sim.run("silent site on")
    with cli.Running(tmp_path, "read", sites, "--trace") as reader:
        cli.wait_for(lambda: reader.err, "the first frame")
        reader.process.send_signal(signal.SIGINT)
        assert "Interrupted" in reader.finish(status=1).err


def test_closed_output_does_not_become_the_port(sites, visits):
    result = cli.run("read", sites, status=1, preexec_fn=lambda: os.close(1))
    assert "could not be written" in result.err
    assert visits() == ["login", "logoff"]
