"""The scripts in tools/. Package tools are stand-ins, so nothing is installed."""

import json
import os
import subprocess
from pathlib import Path

import pytest

TOOLS = Path(os.environ["WS_SOURCE_DIR"]) / "tools"


def run(tool, *arguments, **options):
    return subprocess.run([TOOLS / tool, *arguments], capture_output=True, text=True, **options)


@pytest.mark.parametrize(
    "programs, status, last_line",
    [
        ([("OK", "1..2\nok 1 /a\nok 2 /b"), ("OK", "...\n3 passed in 0.10s")], 0, "5 passed, 0"),
        ([("OK", "1..2\nok 1 /a\nok 2 /b # SKIP root")], 0, "1 passed, 0"),
        ([("FAIL", "1..3\nnot ok 1 /a\nnot ok 2 /b\nok 3 /c")], 1, "1 passed, 2"),
        ([("FAIL", "2 failed, 4 passed, 1 warning, 1 error in 61.0s (0:01:01)")], 1, "4 passed, 3"),
        ([("ERROR", "1..9\nok 1 /a\nBail out!")], 1, "1 passed, 1"),
        ([("TIMEOUT", "..."), ("OK", "")], 1, "1 passed, 1"),
        ([("OK", "1..1\nok 1 /a")], 125, "1 passed, 1"),
        ([], 0, "0 passed, 1"),
    ],
)
def test_count(tmp_path, programs, status, last_line):
    log = tmp_path / "testlog.json"
    entries = [{"name": "it", "result": result, "stdout": out} for result, out in programs]
    log.write_text("".join(json.dumps(entry) + "\n" for entry in entries))
    done = run("count-tests", log, str(status))
    assert done.stdout.splitlines()[-1] == last_line + " failed"
    assert (done.returncode == 0) == last_line.endswith(", 0")
    for result, out in programs:
        assert result == "OK" or out.splitlines()[0] in done.stdout


@pytest.fixture
def install(tmp_path):
    """Runs install-packages as the user `uid`. Returns its result and the commands that it gave."""

    def attempt(uid, installed):
        calls = tmp_path / "calls"
        calls.touch()
        states = "".join(f"{package} installed\n" for package in installed)
        for name, body in {
            "id": f"echo {uid}",
            "dpkg-query": f"echo '{states}mypy config-files'",
            "sudo": 'echo "sudo $*" >>"$CALLS"',
            "apt-get": 'echo "$DEBIAN_FRONTEND apt-get $*" >>"$CALLS"',
        }.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
            (tmp_path / name).chmod(0o755)
        environment = {"PATH": f"{tmp_path}:/usr/bin:/bin", "CALLS": str(calls)}
        done = run("install-packages", "lint", env=environment, check=True)
        return done, calls.read_text().splitlines()

    return attempt


@pytest.mark.parametrize("uid", [0, 1000])
def test_installs_only_what_is_missing(install, uid):
    present = ["clang-format", "clang-tidy", "flake8", "libmodbus-dev"]
    done, (update, command) = install(uid, present)
    assert "mypy shellcheck" in done.stderr
    assert update.endswith(" update")
    assert command.endswith(" install --no-install-recommends mypy shellcheck")
    assert "noninteractive" in command and command.startswith("sudo") == (uid != 0)


def test_installs_nothing_when_all_is_there(install):
    present = ["clang-format", "clang-tidy", "flake8", "mypy", "shellcheck", "libmodbus-dev"]
    done, calls = install(1000, present)
    assert (done.stderr, calls) == ("", [])


@pytest.mark.parametrize(
    "folder, header, allowed",
    [
        ("watch", '"model/point.h"', True),
        ("app", "<adwaita.h>", True),
        ("model", '"watch/event.h"', False),
        ("model", '"../watch/event.h"', False),
        ("cli", "<gtk/gtk.h>", False),
        ("sim", '"devices/catalog.h"', False),
    ],
)
def test_layers(tmp_path, folder, header, allowed):
    (tmp_path / folder).mkdir()
    (tmp_path / folder / "a.c").write_text(f"\n#include {header}\n")
    done = run("check-includes", tmp_path)
    assert (done.returncode == 0) == allowed
    assert ("a.c:2" in done.stderr) != allowed
