"""What needs no site: usage, check and ports."""

import os
import re
from pathlib import Path

import pytest

from support import cli

SUBCOMMANDS = ["check", "ports", "read", "watch", "command"]
SUBCOMMANDS += ["answer", "report", "import", "passwords", "diagnose"]
VERSION_1 = Path(os.environ["WS_SOURCE_DIR"]) / "tests" / "sites" / "version-1.ths"


def test_version():
    assert re.fullmatch(r"watchstand-cli \d+\.\d+\.\d+\n", cli.run("--version").out)


def test_help_names_every_subcommand():
    overview = cli.run("--help").out
    for name in SUBCOMMANDS:
        assert f"\n  {name} " in overview
        own = cli.run(name, "-h").out
        assert own.startswith(f"Usage: watchstand-cli {name}")
        assert ("--sweeps" in own) == (name == "watch")


@pytest.mark.parametrize(
    "line, message",
    [
        ("", "check, ports, read, watch, command"),
        ("reed FILE", "no subcommand “reed”"),
        ("read", "missing"),
        ("read FILE FILE", "too many"),
        ("read FILE --fast", "--fast"),
        ("read FILE --site", "--site"),
        ("read FILE --yes", "--yes does not apply"),
        ("read FILE --site West", "no site named “West”. Choose one of these: EastWing"),
        ("watch FILE --site West", "no site named “West”"),
        ("watch FILE --sweeps 0", "whole number"),
        ("watch FILE --sweeps=-1", "whole number"),
        ("command FILE mode.off", "--address"),
        ("command FILE --address 1", "missing"),
        ("command FILE --address 256 mode.off", "from 1 to 255"),
        ("command FILE --address 0x1 mode.off", "whole number"),
        ("command FILE --address 1 --address 2 mode.off", "given twice"),
        ("command FILE --address 010 mode.off", "no controller at address 10. Use one of these: 1"),
        ("command FILE --address 1 mode.of", "mode.off, mode.auto"),
        ("command FILE --address 3 mode.off", "test.onload"),
        ("command FILE --address 1 mode.off now", "takes no value"),
        ("command FILE --address 1 -- mode.off -5", "“-5”"),
    ],
)
def test_bad_usage_opens_no_port(unplugged, line, message):
    result = cli.run(*[unplugged if word == "FILE" else word for word in line.split()], status=2)
    assert message in result.err
    assert result.out == ""


def test_site_must_be_named_among_several(tmp_path, make_list):
    path = make_list(tmp_path / "port", {"name": "West"})
    assert "--site: EastWing, West" in cli.run("read", path, status=2).err


@pytest.mark.parametrize("subcommand", ["read", "watch"])
def test_list_without_sites(tmp_path, subcommand):
    path = cli.write_site_list(tmp_path / "a.ths", tmp_path / "port")
    assert "no sites" in cli.run(subcommand, path, status=2).err


def test_check_summarises_without_passwords():
    result = cli.run("check", VERSION_1)
    assert "has 7 sites" in result.out
    assert re.search(r"EastWing .*14400 7E2 RS-485 +1: MEC 20, 255: TSC 800 +Hôpital", result.out)
    (remark,) = result.err.splitlines()
    assert "Auto-answer is on, but has no effect" in remark

    as_json = cli.run("--json", "check", VERSION_1)
    [summary] = as_json.objects
    assert [site["name"] for site in summary["sites"]][:2] == ["EastWing", "Pump"]
    assert summary["sites"][0]["phone"] == "055-0100"
    assert "s3cret" not in result.out + as_json.out


def test_check_points_out_a_misspelt_key(tmp_path, make_list):
    result = cli.run("check", make_list(tmp_path / "port", pasword="hunter2"))
    assert "spelling of: pasword" in result.err
    assert "hunter2" not in result.out + result.err


def test_check_says_which_code_page_it_assumed(tmp_path):
    path = tmp_path / "notepad.ths"
    path.write_text(VERSION_1.read_text("utf-8"), "cp1252", newline="\r\n")
    result = cli.run("check", path)
    assert "Hôpital “Est”" in result.out
    assert "Windows-1252" in result.err


def test_text_cannot_steer_the_terminal(tmp_path, make_list):
    text = "a\x1b[2J\x9b\u202e\rb"
    path = make_list(text, description=text, **{text: 1})
    for result in cli.run("check", path), cli.run("read", path, "--site", text, status=2):
        assert "a\ufffd[2J\ufffd\ufffd\ufffdb" in result.err
        assert not re.search("[\x1b\x9b\u202e\r]", result.out + result.err)


def test_names_work_without_a_locale(tmp_path, make_list):
    path = make_list(tmp_path / "port", name="Île")
    result = cli.run("read", path, "--site", "Île", status=3, env={**os.environ, "LC_ALL": "C"})
    assert "?" not in result.err


@pytest.mark.parametrize(
    "contents, message",
    [
        (b'{"format": "watchstand-site-list",\n"version": 1\n"sites": []}', "a.ths, line 3"),
        (b'{"format": "watchstand-site-list", "version": 1, "sites": [{}]}', "sites[0].name"),
        (b'{"format": "watchstand-site-list", "version": 2}', "Upgrade Watchstand"),
        (b"\x01\x00\x00\x00\xff\xff\x04site\x04user", "original THS 2000"),
        (b" " * (16 * 1024 * 1024 + 1), "16 MiB"),
    ],
    ids=["syntax", "value", "newer", "original", "large"],
)
def test_bad_file(tmp_path, contents, message):
    path = tmp_path / "a.ths"
    path.write_bytes(contents)
    for words in ["check"], ["read"], ["watch"], ["command", "--address=1"]:
        operands = [path, "mode.off"] if "command" in words else [path]
        assert message in cli.run(*words, *operands, status=2).err
    assert path.read_bytes() == contents


def test_too_many_sites(tmp_path):
    sites = [{"name": f"s{number}"} for number in range(10001)]
    path = cli.write_site_list(tmp_path / "a.ths", "port", *sites)
    assert "10,000 sites" in cli.run("check", path, status=2).err


def test_missing_file(tmp_path):
    assert "No such file" in cli.run("check", tmp_path / "a.ths", status=2).err


def test_ports_agree_in_both_forms():
    ports = cli.run("ports", "--json").objects
    table = cli.run("ports").out
    assert len(table.splitlines()) == 1 + len(ports)
    assert ("No serial ports" in table) == (not ports)
    for port in ports:
        assert port["port"] in table and port["device"].startswith("/dev/")


def test_write_error_is_a_failure():
    with open("/dev/full", "w") as full:
        assert "No space left" in cli.run("check", VERSION_1, stdout=full, status=1).err
