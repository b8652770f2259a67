"""The operator's program."""

import json
import os
import re
from pathlib import Path

import pytest

from support.simulator import wait_for

NASTY = "$(touch /nonexistent/x) `id`; 'a' \"b\" * é"
AT_ONCE, WAITING = 4, 200  # docs/forwarding.md


@pytest.fixture
def script(tmp_path):
    """The settings for a script, in which $HERE is the test's folder."""
    def write(body, name="program", **keys):
        path = tmp_path / name
        path.write_text(f"#!/bin/sh\nHERE='{tmp_path}'\n{body}\n")
        path.chmod(0o755)
        return {"enabled": True, "path": str(path), "timeout_seconds": 600, **keys}

    return write


def lines(path):
    return path.read_text().splitlines() if path.exists() else []


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_what_it_is_given(start, tmp_path, monkeypatch):
    monkeypatch.setenv("WATCHSTAND_PASSWORD", "boss")
    monkeypatch.setenv("TZ", "PST8")
    report = tmp_path / "report"
    code = f"""if True:
        import json, os, signal, sys
        print("this must not reach our own output")
        json.dump({{
            "open": [fd for fd in range(100) if os.path.exists(f"/proc/self/fd/{{fd}}")],
            "blocked": list(signal.pthread_sigmask(signal.SIG_BLOCK, [])),
            "input": sys.stdin.read(), "arguments": sys.argv[1:], "env": dict(os.environ),
        }}, open("{report}.new", "w"))
        os.rename("{report}.new", "{report}")"""
    driver = start(program={"enabled": True, "path": "/usr/bin/python3",
                            "arguments": ["-c", code, NASTY, "", "$HOME"]})
    driver.alarm(label=NASTY, shutdown=True)
    wait_for(report.exists, "the report")
    driver.finish()

    seen = json.loads(report.read_text())
    assert (seen["open"], seen["blocked"], seen["input"]) == ([0, 1, 2], [], "")
    assert seen["arguments"] == [NASTY, "", "$HOME"]
    assert seen["env"]["PATH"] == os.environ["PATH"]
    facts = {name: value for name, value in seen["env"].items() if name.startswith("WATCHSTAND")}
    assert facts == {
        "WATCHSTAND_EVENT": "raised",
        "WATCHSTAND_SUMMARY": f"East, Generator 1: {NASTY} (Shutdown)",
        "WATCHSTAND_TIME": "2026-01-05T14:03:22.000Z",
        "WATCHSTAND_LOCAL_TIME": "2026-01-05 06:03:22 -08:00",
        "WATCHSTAND_SITE": "East",
        "WATCHSTAND_ADDRESS": "1",
        "WATCHSTAND_CONTROLLER": "Generator 1",
        "WATCHSTAND_ALARM": "overspeed",
        "WATCHSTAND_LABEL": NASTY,
        "WATCHSTAND_SEVERITY": "shutdown",
        "WATCHSTAND_SKIPPED": "0",
    }
    assert set(re.findall(r"^\| `(WATCHSTAND_\w+)`", read_docs(), re.M)) == set(facts)
    assert driver.told("program") == []


def test_only_for_what_is_announced_here(start, script, tmp_path):
    program = script('echo "$WATCHSTAND_ALARM $WATCHSTAND_EVENT" >> "$HERE/runs"')
    driver = start(program={**program, "enabled": False})
    driver.alarm("while-off")
    driver.sync()
    driver.configure(program=program)
    driver.alarm("chatter", announce=False)
    driver.alarm("theirs", elsewhere=True)
    driver.alarm("back", what="unshelved")
    wait_for(lambda: lines(tmp_path / "runs"), "a run")
    driver.finish()
    assert lines(tmp_path / "runs") == ["back unshelved"]


@pytest.mark.parametrize("body, words", [
    (r"printf 'first\nno route \033[2J\377\n\n' >&2; exit 3",
     "ended with status 3. It said: “no route �[2J�”"),
    ("yes noise | head -n 100000 >&2; echo last >&2; exit 1", "status 1. It said: “last”"),
    ("kill -KILL $$", "was ended by a signal: Killed."),
])
def test_failure_and_recovery(start, script, body, words):
    driver = start(program=script(f'[ "$WATCHSTAND_ALARM" = good ] && exit 0\n{body}'))
    driver.alarm()
    assert "East, Generator 1: Overspeed" in driver.wait_for_trouble("program", words)
    driver.alarm("good")
    driver.wait_for_recovery("program")


@pytest.mark.parametrize("mode, text, words", [
    (None, "", "was not found"),
    (0o644, "#!/bin/sh\n", "chmod +x"),
    (0o755, "#!/bin/sh\r\n", "the #! line"),
])
def test_cannot_start(start, tmp_path, mode, text, words):
    path = tmp_path / "program"
    if mode:
        path.write_text(text)
        path.chmod(mode)
    driver = start(program={"enabled": True, "path": str(path)})
    driver.alarm()
    assert str(path) in driver.wait_for_trouble("program", words)


def test_time_limit_ends_the_whole_group(start, script, tmp_path):
    driver = start(program=script(
        'trap "" TERM; echo stuck >&2; sleep 600 & echo $$ $! > "$HERE/pids"; wait',
        timeout_seconds=3))
    driver.alarm()
    driver.wait_for_trouble("program", "at its time limit of 3 s. It said: “stuck”")
    parent, child = (tmp_path / "pids").read_text().split()
    wait_for(lambda: not is_running(parent) and not is_running(child), "both to end")


def test_child_left_to_deliver_is_let_be(start, script, tmp_path):
    os.mkfifo(tmp_path / "gate")
    driver = start(program=script('(read x < "$HERE/gate"; touch "$HERE/delivered") &\nexit 4'))
    driver.alarm()
    driver.wait_for_trouble("program", "status 4")
    (tmp_path / "gate").write_text("go\n")
    wait_for((tmp_path / "delivered").exists, "the delivery")


HELD = """echo "$WATCHSTAND_EVENT $WATCHSTAND_ALARM $WATCHSTAND_SKIPPED $WATCHSTAND_SEVERITY" \\
  >> "$HERE/runs"
until [ -e "$HERE/go" ]; do sleep 0.1; done"""


def fill_the_runners(driver, runs):
    for number in range(AT_ONCE):
        driver.alarm(f"a{number}")
    wait_for(lambda: len(lines(runs)) == AT_ONCE, "the first runs")


def test_flood(start, script, tmp_path):
    runs = tmp_path / "runs"
    driver = start(program=script(HELD))
    fill_the_runners(driver, runs)
    for number in range(AT_ONCE, AT_ONCE + WAITING + 50):
        driver.alarm(f"a{number}", shutdown=number == AT_ONCE + WAITING + 20)
    driver.sync()
    driver.wait_for_trouble("program", "faster than")
    assert len(lines(runs)) == AT_ONCE

    (tmp_path / "go").touch()
    expected = [f"raised a{number} 0 alarm" for number in range(AT_ONCE + WAITING)]
    expected.append("overflow  50 shutdown")
    wait_for(lambda: len(lines(runs)) >= len(expected), "every run", 120)
    driver.finish()
    assert sorted(lines(runs)) == sorted(expected)
    assert None not in driver.told("program")


def test_entering_the_demo_drops_no_run(start, script, tmp_path):
    driver = start(program=script(HELD))
    fill_the_runners(driver, tmp_path / "runs")
    driver.alarm("real")
    driver.call("suspend")
    driver.alarm("simulated")
    driver.sync()
    (tmp_path / "go").touch()
    wait_for(lambda: len(lines(tmp_path / "runs")) > AT_ONCE, "the run that waited")
    driver.finish()
    assert lines(tmp_path / "runs")[AT_ONCE:] == ["raised real 0 alarm"]


def test_ending_tells_what_was_not_done(start, script, tmp_path):
    driver = start(program=script(HELD))
    fill_the_runners(driver, tmp_path / "runs")
    for name in "xyz":
        driver.alarm(name)
    driver.finish()
    *stopped, last = driver.told("program")
    assert ["stopped before it had finished" in each for each in stopped] == [True] * AT_ONCE
    assert "for 3 alarms" in last


def read_docs():
    return (Path(os.environ["WS_SOURCE_DIR"]) / "docs" / "forwarding.md").read_text()


def test_mail_script_of_the_docs(start, script, tmp_path, monkeypatch):
    path = tmp_path / "alarm-mail"
    path.write_text(re.search(r"```sh\n(.*?)```", read_docs(), re.S)[1])
    path.chmod(0o755)
    script('printf "%s\\n" "$@" > "$HERE/words"; cat > "$HERE/body"\n'
           'echo "relay refused" >&2; exit 75', name="mail")
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setenv("TZ", "UTC0")
    recipients = ["a@example.org", "b@example.org"]
    driver = start(program={"enabled": True, "path": str(path), "arguments": recipients})
    driver.alarm(label=NASTY)
    driver.wait_for_trouble("program", "status 75. It said: “relay refused”")

    subject = f"Watchstand: East, Generator 1: {NASTY} (Alarm)"
    assert lines(tmp_path / "words") == ["-s", subject, "--", *recipients]
    assert lines(tmp_path / "body") == [
        f"Alarm:      {NASTY}", "Severity:   alarm", "Site:       East",
        "Controller: Generator 1", "Time:       2026-01-05 14:03:22 +00:00",
    ]
