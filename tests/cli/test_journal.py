"""The journal as the command line keeps and shows it. Python's sqlite3 reads it back."""

import contextlib
import resource
import signal
import sqlite3
import subprocess
from pathlib import Path

import pytest

from support import cli
from support.broker import write_settings
from support.simulator import wait_for

EMERGENCY_STOP = ["--address", 1, "--yes", "stop.emergency"]


@pytest.fixture
def journal(home):
    path = home / "data" / "watchstand" / "journal.db"
    path.parent.mkdir(parents=True)
    return path


def connect(journal):
    return contextlib.closing(sqlite3.connect(journal, timeout=60, isolation_level=None))


def values(journal, name):
    with connect(journal) as database:
        rows = database.execute("SELECT value FROM entries WHERE name = ? ORDER BY id", [name])
        return [value for value, in rows]


def keys(sim):
    return [entry for entry in sim.log() if entry["event"] == "key"]


def events(*arguments):
    return cli.run("events", "--json", *arguments).objects


def alarms(*arguments, **options):
    found = cli.run("alarms", "--json", *arguments, **options).objects
    return [(alarm["name"], alarm["state"]) for alarm in found]


def test_an_alarm_that_was_shown_survives_a_kill(sim, sites, journal, tmp_path):
    with cli.Running(tmp_path, "watch", sites, "--json") as watch:
        watch.wait_for_object(address=1, state="normal")
        sim.run("fault 1 overspeed")
        watch.wait_for_object(address=1, state="shutdown")
    assert values(journal, "overspeed") == ["raised"]
    assert journal.stat().st_mode & 0o777 == 0o600

    cli.run("read", sites)
    assert values(journal, "overspeed") == ["raised"]
    assert alarms() == [("overspeed", "unacknowledged")]


def test_a_command_is_recorded_before_it_is_sent(sim, sites, journal, tmp_path):
    sim.run("next-write drop-reply")
    with cli.Running(tmp_path, "command", sites, "--address", 1, "--yes", "mode.off"):
        wait_for(lambda: keys(sim), "the key")
    ordered = events("--kind", "command")[0]
    assert (ordered["name"], ordered["value"]) == ("mode.off", "ordered")
    assert (ordered["controller"], ordered["access"]) == ("Generator 1", "master")
    assert ordered["user"]


def test_two_programs_share_the_alarm_list(sim, sites, journal, tmp_path):
    sim.run("fault 1 battery.low")
    with cli.Running(tmp_path, "watch", sites, "--json") as watch:
        watch.wait_for_object(address=1, state="alarm")
        assert alarms("shelve", "battery.low", "--for", "1s") == [("battery.low", "shelved")]
        wait_for(lambda: "unshelved" in values(journal, "battery.low"), "the end of the shelving")
        assert alarms("acknowledge", "--note", "On my way") == [("battery.low", "acknowledged")]
        assert events("--text", "my WAY")[0]["value"] == "acknowledged"


def test_a_damaged_journal_is_kept(sim, sites, journal):
    journal.write_bytes(b"not a database " * 1000)
    assert "damaged" in cli.run("events", status=1).err
    result = cli.run("command", sites, *EMERGENCY_STOP)
    kept, = journal.parent.glob("journal.db.damaged-*Z")
    assert str(kept) in result.err
    assert kept.read_bytes() == b"not a database " * 1000
    assert len(keys(sim)) == 1
    assert values(journal, "stop.emergency") == ["ordered", "confirmed"]


def test_damage_inside_the_file_is_met_while_watching(sim, sites, journal, tmp_path):
    sim.run("fault 1 battery.low")
    cli.run("read", sites)
    with connect(journal) as database:
        query = "SELECT rootpage FROM sqlite_master WHERE name = 'readings'"
        page, = database.execute(query).fetchone()
    with journal.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)

    with cli.Running(tmp_path, "watch", sites, "--json") as watch:
        wait_for(lambda: "is damaged" in watch.err, "the warning")
        wait_for(lambda: alarms() == [("battery.low", "unacknowledged")], "the alarm")
        sim.run("fault 2 overspeed")
        watch.wait_for_object(address=2, state="shutdown")
    assert values(journal, "overspeed") == ["raised"]


def test_a_full_disk_stops_nothing_and_loses_no_alarm(sim, sites, journal, tmp_path):
    def limit(size):
        resource.prlimit(watch.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    def ignore_the_signal():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)

    # A limit on the size of files stands in for the disk, so the output goes to a pipe.
    with cli.Running(tmp_path, "watch", sites, "--json", preexec_fn=ignore_the_signal,
                     stdout=subprocess.PIPE) as watch:
        watch.process.stdout.readline()
        limit(2000)
        sim.run("fault 1 overspeed")
        assert any(b'"shutdown"' in line for line in watch.process.stdout)
        assert any("Nothing is being recorded" in watch.err for _ in watch.process.stdout)
        assert values(journal, "overspeed") == []

        limit(resource.RLIM_INFINITY)
        assert any(values(journal, "overspeed") for _ in watch.process.stdout)
        wait_for(lambda: len(events("--kind", "journal")) == 2, "the note of it")
        watch.process.stdout.close()


def test_a_locked_journal_does_not_stop_an_emergency_stop(sim, sites, journal, tmp_path):
    cli.run("events")
    with connect(journal) as database:
        database.execute("BEGIN IMMEDIATE")
        with cli.Running(tmp_path, "command", sites, *EMERGENCY_STOP) as command:
            wait_for(lambda: keys(sim), "the key")
            database.execute("ROLLBACK")
            command.finish()
    assert len(keys(sim)) == 1
    assert values(journal, "stop.emergency") == ["ordered", "confirmed"]


def test_entries_that_are_lost_at_the_end_are_told(sim, sites, journal):
    sim.run("fault 1 battery.low")
    cli.run("read", sites)
    with connect(journal) as database:
        database.execute("BEGIN IMMEDIATE")
        assert "never reached the journal" in cli.run("read", sites).err


def test_a_start_on_a_full_disk_keeps_the_alarm_list(sim, sites, journal, home, tmp_path):
    def no_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    sim.run("fault 1 battery.low")
    cli.run("read", sites)
    ran = tmp_path / "ran"
    write_settings(home / "config",
                   program={"enabled": True, "path": "/bin/touch", "arguments": [str(ran)]})
    assert "Nothing is being recorded" in cli.run("read", sites, preexec_fn=no_room).err
    assert not ran.exists()
    sim.run("fault 2 battery.low")
    cli.run("read", sites, preexec_fn=no_room)
    assert ran.exists()


def test_a_journal_of_version_1_opens_whole(unplugged, journal):
    """Its scenario pinned the battery at 26.4 V, and ran the engine for 9 s."""
    with connect(journal) as database:
        database.executescript((Path(__file__).parent / "journal-1.sql").read_text("utf-8"))
        stored = [text for text, in database.execute("SELECT text FROM entries ORDER BY time, id")]
    assert [event["message"] for event in events()] == stored
    assert alarms() == [("mode.not-auto", "unacknowledged"), ("battery.low", "acknowledged")]
    found = cli.run("report", "runs", unplugged, "--json", "--from", "2026-12-20",
                    "--to", "2026-12-22").objects
    assert [(run["battery_min"], run["minutes"]) for run in found] == [(26.4, 0.2)]


def test_a_newer_journal_is_left_alone(sim, sites, journal):
    cli.run("events")
    with connect(journal) as database:
        database.execute("PRAGMA user_version = 99")
    before = journal.read_bytes()
    assert "newer release" in cli.run("read", sites).err
    assert journal.read_bytes() == before
    assert not list(journal.parent.glob("*damaged*"))


def test_logons_are_recorded_and_passwords_are_not(sim, sites, journal, monkeypatch):
    cli.run("passwords", "set", "master", input="Tr0ub4dor\n")
    monkeypatch.setenv("WATCHSTAND_PASSWORD", "wr0ng-guess")
    cli.run("command", sites, "--address", 1, "horn.silence", status=4)
    monkeypatch.setenv("WATCHSTAND_PASSWORD", "Tr0ub4dor")
    cli.run("command", sites, "--address", 1, "horn.silence")

    found = events("--kind", "logon,setting")
    assert [event["value"] for event in found] == ["confirmed", "refused", "accepted"]
    stored = b"".join(path.read_bytes() for path in journal.parent.glob("journal.db*"))
    assert b"horn.silence" in stored
    assert not any(secret in stored for secret in [b"Tr0ub4dor", b"wr0ng-guess", b"s3cret"])


def test_events_are_filtered(sim, sites):
    assert "no such events" in cli.run("events").out
    sim.run(r"label 2 digital.1 =1+1\x1b[2J")
    sim.run("fault 2 digital.1")
    cli.run("read", sites)

    assert [event["address"] for event in events("--kind", "mode")] == [1, 2, 3]
    assert [event["address"] for event in events("--kind", "mode", "--limit", 2)] == [2, 3]
    assert {event["address"] for event in events("--site", "eastwing", "--address", 3)} == {3}
    assert events("--site", "Elsewhere") == events("--to", "1h") == []
    assert events("--from", "1h") == events()
    table = cli.run("events", "--text", "=1+1").out
    assert "=1+1" in table and "\x1b" not in table and len(table.splitlines()) == 2
    assert "transfer" in cli.run("events", "--kind", "transfers", status=2).err


@pytest.mark.parametrize("arguments", [["ack"], ["shelve", "x"], ["shelve", "--for", "1h"],
                                       ["shelve", "x", "--for", "31d"], ["remove"]])
def test_bad_alarm_orders_are_refused(arguments):
    assert cli.run("alarms", *arguments, status=2).err
