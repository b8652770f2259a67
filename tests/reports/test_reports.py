"""Reports of the made-up readings in sample.c, read back by Poppler and Python's csv module."""

import csv
import io
import os
import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest

SAMPLE = Path(os.environ["WS_BUILD_DIR"]) / "tests/reports/report-sample"


def sample(*arguments, env=None, check=True, **options):
    env = {**os.environ, "TZ": "PST8PDT,M3.2.0,M11.1.0", **(env or {})}
    result = subprocess.run([SAMPLE, *arguments], env=env, capture_output=True, encoding="utf-8",
                            **options)
    assert not check or (result.returncode, result.stderr) == (0, "")
    return result


def poppler(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def squeeze(text):
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def csv_rows(scene, **options):
    text = sample(scene, "csv", **options).stdout
    assert text.startswith("\ufeff")
    return list(csv.reader(io.StringIO(text[1:]), quoting=csv.QUOTE_NONNUMERIC, strict=True))


@pytest.fixture
def pdf(tmp_path):
    return tmp_path / "report.pdf"


@pytest.fixture
def pages(pdf):
    def read(scene, paper="letter"):
        sample(scene, paper, pdf)
        text = poppler("pdftotext", "-layout", pdf, "-")
        return [squeeze(page) for page in text.split("\f")[:-1]]
    return read


@pytest.fixture(params=["text", "pdf"])
def lines(request, pages):
    """The report's lines, without the signs and frames that only plain text has."""
    def read(scene):
        if request.param == "pdf":
            return sum(pages(scene), [])
        return [line.strip("!?| ") for line in squeeze(sample(scene, "text").stdout)]
    return read


@pytest.fixture(scope="module")
def locales(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locales")

    def build(name):
        if not (folder / name).exists():
            subprocess.run(["localedef", "-i", name, "-f", "UTF-8", folder / name], check=True)
        return {"LOCPATH": str(folder), "LC_ALL": name}
    return build


def test_a_controller(lines):
    report = lines("1")
    for line in ["Generator 1 (MEC 20 at address 1)", "EastWing", "State Shutdown", "Mode Auto",
                 "Status Shut down", "Last read 2026-01-05 06:03:22 PST (UTC-08:00)",
                 "Low Oil 2 <b>", "=SHUTDOWN=", "Battery voltage 27.4 V",
                 "Engine temperature -12 °C", "Oil pressure — No value", "Horn Yes"]:
        assert line in report
    assert report.index("Low Oil 2 Shutdown") < report.index("Weak Battery Alarm")
    assert not re.search("(?i)stale|simulated|overspeed|9999", " ".join(report))


def test_only_a_live_controller_is_free_of_faults(lines):
    assert "No active faults." in lines("3")
    assert "No active faults." not in lines("3-disconnected")


@pytest.mark.parametrize("scene, state, age",
                         [("4", "No answer", "5 min"), ("2-disconnected", "Not connected", "3 h")])
def test_old_values_give_their_age(lines, scene, state, age):
    report = lines(scene)
    assert f"State {state}" in report
    assert f"Mode Auto (stale, {age} old)" in report
    for value in ["Weak Battery Alarm", "Battery voltage 27.4 V", "Horn Yes"]:
        assert f"{value} Stale, {age} old" in report
    assert f"Stale, {age} old" in report[report.index("Display"):report.index("=SHUTDOWN=")]


def test_a_controller_that_was_never_read(lines):
    report = lines("5")
    assert "State Not read" in report
    assert "Faults" not in report


def test_the_list():
    stale = " (stale, 5 min old)"
    assert csv_rows("list")[2:] == [
        ["Address", "Type", "Description", "State", "Mode", "Status", "Faults"],
        [1, "MEC 20", "Generator 1", "Shutdown", "Auto", "Shut down", "Low Oil 2, Weak Battery"],
        [2, "MEC 20", '<b>R&D</b> "50%s", \ufffd[2J', "Alarm", "Auto", "Shut down", "Weak Battery"],
        [3, "MEC 20", "'=1+1", "Normal", "Auto", "Shut down", "None"],
        [4, "MEC 20", "Silent", "No answer", "Auto" + stale, "Shut down" + stale,
         "Weak Battery (last known)"],
        [5, "MEC 20", "Spare", "Not read", "—", "—", "—"],
        [9, "MEC 20", "", "Normal", "Auto", "Shut down", "None"],
    ]


def test_a_disconnected_list_has_nothing_live():
    for row in csv_rows("list-disconnected")[3:]:
        assert row[3] == "Not connected"
        assert row[4] in ["Auto (stale, 3 h old)", "—"]
        assert row[6] == "—" or row[6].endswith("(last known)")


def test_text_is_never_markup(lines):
    assert '<b>R&D</b> "50%s", \ufffd[2J (MEC 20 at address 2)' in " ".join(lines("2"))


@pytest.mark.parametrize("form", ["text", "csv"])
def test_simulated_values_say_so(form):
    assert "SIMULATED" in sample("1-simulated", form).stdout


def test_plain_text_flags_abnormal_rows():
    rows = sample("list", "text").stdout.splitlines()[-6:]
    assert [row[:3].strip() for row in rows] == ["!!", "!", "", "?", "?", ""]
    assert len({row.index("MEC 20") for row in rows}) == 1


@pytest.mark.parametrize("zone, time", [("UTC0", "14:03:22 UTC"),
                                        ("<+0545>-5:45", "19:48:22 UTC+05:45")])
def test_the_time_has_its_zone(zone, time):
    assert csv_rows("1", env={"TZ": zone})[0][2] == "2026-01-05 " + time


def test_csv_keeps_formulas_as_text():
    rows = csv_rows("formulas")
    assert rows[0][0] == "'=Title"
    assert [row[1] for row in rows[2:]] == [
        "'=A1", "'+A1", "'-A1", "'@A1", "' =A1", "' =A1", "'＝A1", "A=1"]


def test_csv_numbers_are_numbers_in_any_locale(locales):
    german = locales("de_DE")
    rows = csv_rows("1", env=german)
    assert ["Battery voltage", 27.4, "V", ""] in rows
    assert ["Engine temperature", -12, "°C", ""] in rows
    assert "27,4" in sample("1", "text", env=german).stdout


@pytest.mark.parametrize("paper", ["letter", "A4"])
def test_a_long_table_loses_nothing(pages, paper):
    report = pages("long", paper)
    assert len(report) > 3
    for number, page in enumerate(report, 1):
        assert page[0] == "EastWing 2026-01-05 06:03:22 PST (UTC-08:00)"
        assert page[1] == "SIMULATED"
        assert page.count("Row Remark") == 1
        assert page[-1].endswith(f"Page {number} of {len(report)}")
    text = "\n".join(sum(report, []))
    assert re.findall(r"(?m)^(\d+) ", text) == [str(row) for row in range(1, 151)]
    assert re.findall(r"word(\d+)", text) == [str(word) for word in range(1000)]
    assert text.count("Q") == 300


@pytest.mark.parametrize("scene", ["long", "list", "2"])
def test_text_stays_within_the_margins(pdf, scene):
    sample(scene, "letter", pdf)
    words = poppler("pdftotext", "-bbox", pdf, "-")
    assert 550 < max(map(float, re.findall(r'xMax="(.*?)"', words))) < 612 - 44
    assert 730 < max(map(float, re.findall(r'yMax="(.*?)"', words))) < 792 - 44


def test_no_page_ends_with_a_heading(pages):
    assert {page[-2] for page in pages("sections")} == {"cell"}


@pytest.mark.parametrize("locale, paper, expected", [
    ("en_CA", "default", "letter"), ("de_DE", "default", "A4"),
    ("en_CA", "a4", "A4"), ("de_DE", "Letter", "letter")])
def test_paper(pdf, locales, locale, paper, expected):
    sample("1", paper, pdf, env=locales(locale))
    assert f"pts ({expected})" in poppler("pdfinfo", pdf)


def test_an_unknown_paper_is_refused(pdf):
    assert "“letter” or “a4”" in sample("1", "a5", pdf, check=False).stderr
    assert not pdf.exists()


def test_a_full_disk_leaves_the_old_file(pdf):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    sample("1", "a4", pdf)
    old = pdf.read_bytes()
    result = sample("list", "a4", pdf, check=False, preexec_fn=limit_files)
    assert result.returncode == 1
    assert "could not be saved" in result.stderr
    assert list(pdf.parent.iterdir()) == [pdf]
    assert pdf.read_bytes() == old
