import csv
import io
import subprocess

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
    ],
)
def test_bad_usage_opens_no_port(unplugged, line, message):
    words = [unplugged if word == "FILE" else word for word in line.split()]
    assert message in cli.run("report", *words, status=2).err


def test_site_not_reached_keeps_the_old_report(unplugged, tmp_path):
    path = tmp_path / "report.txt"
    path.write_text("old")
    cli.run("report", unplugged, "--output", path, status=3)
    assert path.read_text() == "old"
