import csv
import io
import re
import subprocess
from datetime import datetime, timedelta

import pytest

from support import cli


@pytest.fixture
def faulty(sim):
    sim.run("set 1 battery.voltage 23.4")
    sim.run("fault 1 oil-pressure.low.2")
    sim.run("dead 2 on")


def poppler(*command):
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


@pytest.mark.parametrize("kind", [[], ["status"]])
def test_controller_list(faulty, sites, visits, kind):
    lines = cli.run("report", *kind, sites).out.splitlines()
    first, second, third = [line for line in lines if "MEC 20" in line or "TSC 800" in line]
    assert "Generator 1" in first and "Shutdown" in first and "Low Oil 2" in first
    assert "No answer" in second and "Normal" in third
    assert visits() == ["login", "logoff"]


def test_discovered_controller_as_csv(faulty, sim, make_list):
    path = make_list(sim.port, controllers=[])
    out = cli.run("report", path, "--address", 1, "--format", "csv").out
    assert ["23.4", "V"] in [row[1:3] for row in csv.reader(io.StringIO(out))]
    assert "no controller at address 9" in cli.run("report", path, "--address", 9, status=2).err


@pytest.mark.parametrize("paper, size", [("letter", "612 x 792"), ("a4", "(A4)")])
def test_pdf(faulty, sites, tmp_path, paper, size):
    path = tmp_path / "Report.PDF"
    assert cli.run("report", sites, "--address", 1, "--output", path, "--paper", paper).out == ""
    text = poppler("pdftotext", "-layout", path, "-")
    assert "EastWing" in text and "23.4" in text and "Low Oil 2" in text
    assert size in poppler("pdfinfo", path)


def test_pdf_on_standard_output(sites, tmp_path):
    with (tmp_path / "out").open("wb") as out:
        cli.run("report", sites, "--format", "pdf", stdout=out)
    assert "Generator 1" in poppler("pdftotext", tmp_path / "out", "-")


@pytest.mark.parametrize(
    "line, message",
    [
        ("FILE --format doc", "text, csv or pdf"),
        ("FILE --paper a5", "“a5”"),
        ("FILE --json", "use “read”"),
        ("FILE --address 9", "no controller at address 9"),
        ("FILE --output FILE", "would replace the site list"),
        ("FILE --output no/such/folder", "folder that exists"),
        ("weekly FILE", "no report “weekly”"),
        ("FILE --month 2025-03", "is of the present"),
        ("runs FILE --address 1", "whole sites"),
        ("runs FILE --site Nowhere", "no site named “Nowhere”"),
        ("runs FILE --json --format csv", "not both"),
        ("runs FILE --month 2025-13", "such as 2026-01, not “2025-13”"),
        ("runs FILE --month 2025-03 --from 7d", "not both"),
        ("runs FILE --from 03/04/2025", "not “03/04/2025”"),
        ("runs FILE --from 2025-02-30", "not “2025-02-30”"),
        ("runs FILE --to 2025-03-04T25:00", "--to takes a time"),
        ("runs FILE --from 0d", "not “0d”"),
        ("runs FILE --from 99999999999999999999d", "--from takes a time"),
        ("runs FILE --from 1h --to 2h", "must come before"),
        ("outages FILE --from 2999-01-01", "yet to come"),
        ("monthly-test FILE --from 1971-01-01", "ten years at most"),
    ],
)
def test_bad_usage_opens_no_port(unplugged, line, message):
    words = [unplugged if word == "FILE" else word for word in line.split()]
    assert message in cli.run("report", *words, status=2).err


@pytest.mark.parametrize(
    "words, start, end",
    [
        (["--month", "2025-03"], "2025-03-01 00:00:00 PST", "2025-04-01 00:00:00 PDT"),
        (["--to", "2025-03-09"], "2025-03-01 00:00:00 PST", "2025-03-10 00:00:00 PDT"),
        (["--from", "2025-01-05 14:03", "--to", "2025-01-05T14:03:22"],
         "2025-01-05 14:03:00 PST", "2025-01-05 14:03:22 PST"),
        (["--from", "2025-01-05T14:03Z", "--to", "2025-01-06T00:00:00.5+01:00"],
         "2025-01-05 06:03:00 PST", "2025-01-05 15:00:00 PST"),
    ],
)
def test_period_of_a_report_that_opens_no_port(unplugged, monkeypatch, words, start, end):
    monkeypatch.setenv("TZ", "PST8PDT,M3.2.0,M11.1.0")
    out = cli.run("report", "runs", unplugged, *words).out
    assert f"From   {start}" in out and f"Until  {end}" in out
    assert "never seen this generator" in out


def test_span_back_from_now(unplugged, monkeypatch):
    monkeypatch.setenv("TZ", "UTC")
    out = cli.run("report", "outages", unplugged, "--from", "2d").out
    start, end = map(datetime.fromisoformat, re.findall(r"(?:From|Until) +(.*) UTC", out))
    assert end - start == timedelta(days=2)


def test_the_journal_is_not_replaced(unplugged, home):
    journal = home / "data/watchstand/journal.db"
    cli.run("report", "runs", unplugged)
    result = cli.run("report", "runs", unplugged, "--output", journal, status=2)
    assert "would replace the journal" in result.err
    assert journal.read_bytes().startswith(b"SQLite")


def test_site_not_reached_keeps_the_old_report(unplugged, tmp_path):
    path = tmp_path / "report.txt"
    path.write_text("old")
    cli.run("report", unplugged, "--output", path, status=3)
    assert path.read_text() == "old"
