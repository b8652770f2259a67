"""View > Reports. The demo's past has a test on the 8th of each month: 34 minutes under load at
EastWing, and 22 at Cold Store."""

import csv
import re

import pytest

from past import choose, type_into, unreadable
from steps import lock, log_on, save, set_passwords
from test_printing import name_the_export, pick, poppler, read_pdf
from test_printing import no_real_printers  # noqa: F401

RUNS, MONTHLY_TEST, OUTAGES = range(3)
ALL_SITES = 0
LAST_MONTH, OTHER_DATES = 1, 13


def open_reports(app):
    app.wait(lambda: app.is_enabled("reports"), "a list")
    app.keys("ctrl+r")
    return app.dialog("Reports")


def wait_for_report(window, *patterns):
    """Returns the pages as a screen reader gets them."""
    def look():
        pages = window.peek("Pages")
        text = re.sub(" +", " ", pages.description) if pages else ""
        return all(re.search(each, text) for each in patterns) and text

    return window.app.wait(look, f"a report with {patterns}")


def back_to_reports(app):
    app.wait(lambda: [each.name for each in app.dialogs()] == ["Reports"], "the dialog to close")
    app.wait_for_focus("Reports")


def accept(dialog):
    dialog.press("OK")
    back_to_reports(dialog.app)


def edit_rule(window):
    window.press("Test Rule…")
    return window.app.dialog("Test Rule")


def can_output(window):
    return [window.find(name, "push button").enabled
            for name in ("Print…", "Export PDF…", "Export CSV…")]


@pytest.mark.usefixtures("file_chooser")
def test_what_is_shown_is_printed_and_exported(launch):
    app = launch("--demo")
    window = open_reports(app)
    wait_for_report(window, "Monthly Test Record", "SIMULATED", "EastWing")
    choose(window, "Site", ALL_SITES)
    choose(window, "Period", LAST_MONTH)
    shown = wait_for_report(window, r"EastWing Generator 1 \w+ \d+ Passed", "Cold Store",
                            r"\A(?!(.|\n)*Month not over)")
    assert re.search(r"Cold Store Chiller generator \w+ \d+ Not met", shown)
    made = re.search(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", shown)[0]

    app.keys("ctrl+p")
    dialog = app.dialog("Print")
    dialog.find("Print to File").click()
    dialog.press("Print")
    printed = app.home / "output.pdf"
    app.wait(lambda: printed.exists() and printed.read_bytes().endswith(b"%%EOF\n"), "the file")
    back_to_reports(app)
    window.press("Export PDF…")
    name_the_export(app, app.home / "record.pdf")
    window.wait_for_text("Saved record.pdf.")
    pages = int(window.wait_for_text(" pages, ").split()[0])
    for path in printed, app.home / "record.pdf":
        text = read_pdf(path)
        assert text.count(made) >= pages and text.count("SIMULATED") == pages
        assert "Chiller generator" in text
        assert re.search(rf"Pages: +{pages}\n", poppler("pdfinfo", path))

    back_to_reports(app)
    choose(window, "Report", RUNS)
    wait_for_report(window, "Generator Run Log")
    window.press("Export CSV…")
    name_the_export(app, app.home / "runs.csv", "CSV")
    window.wait_for_text("Saved runs.csv.")
    with (app.home / "runs.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["Site"] for row in rows} >= {"EastWing", "Data Centre", "Cold Store"}
    assert {row["Simulated"] for row in rows} == {"Yes"}

    back_to_reports(app)
    other = app.home / "sites.csv"
    other.write_text('\ufeff"Site","Phone"\r\n', encoding="utf-8")
    window.press("Export CSV…")
    name_the_export(app, other, "CSV")
    app.wait(lambda: next((button for each in app.dialogs()
                           if (button := each.peek("Replace", "push button"))), None),
             "GTK's question").node.queryAction().doAction(0)
    app.dialog("The CSV file was not saved").wait_for_text("another kind of file")
    assert "Phone" in other.read_text(encoding="utf-8")


def test_the_verdict_follows_the_rule_and_bad_dates_leave_nothing_to_print(launch):
    app = launch("--demo")
    window = open_reports(app)
    choose(window, "Period", LAST_MONTH)
    wait_for_report(window, r"Generator 1 \w+ \d+ Passed", r"\A(?!(.|\n)*Month not over)")
    dialog = edit_rule(window)
    pick(dialog, "alt+r", "Rule", 1, "CSA C282")
    accept(dialog)
    wait_for_report(window, r"Generator 1 \w+ \d+ Not met", "60 minutes at 30%")

    choose(window, "Report", OUTAGES)
    choose(window, "Period", OTHER_DATES)
    wait_for_report(window, "Outages and Alarms")
    for day, problem in ("2020-02-30", "is not a date"), ("2020-02-03", "comes before the first"):
        type_into(window, "Last day", day)
        window.wait_for_text(problem)
        assert not window.peek("Pages") and not any(can_output(window))
    type_into(window, "First day", "2020-02-01")
    wait_for_report(window, "From 2020-02-01 00:00:00", "Until 2020-02-04 00:00:00")
    assert all(can_output(window))

    app.activate("leave-demo")
    app.wait_for_no_dialog()


def test_ratings_and_rules_go_into_the_list(opened):
    window = open_reports(opened)
    assert "SIMULATED" not in wait_for_report(window, "Generator 2")
    window.wait_for_text("2 generators have no rating")
    window.press("Controller Properties…")
    dialog = opened.dialog("MEC 20 Properties")
    dialog.fill("Rating", "312.5")
    accept(dialog)
    wait_for_report(window, "312.5 kVA")
    window.wait_for_text("Generator 2 (MEC 20 at address 2) at EastWing has no rating")

    dialog = edit_rule(window)
    dialog.fill("Minutes under load", "0")
    dialog.press("OK")
    dialog.wait_for_text("from 1 to 1440")
    dialog.fill("Minutes under load", "45")
    dialog.wait_for_text("Own figures")
    accept(dialog)
    wait_for_report(window, "45 minutes at 30%")

    dialog = edit_rule(window)
    pick(dialog, "alt+a", "Applies to", 1, "Only EastWing")
    dialog.fill("Least load", "50")
    accept(dialog)
    wait_for_report(window, "45 minutes at 50%")
    opened.keys("Escape")
    opened.wait_for_no_dialog()
    saved = save(opened)
    assert saved["test_rule"] == {"minutes": 45, "percent": 30, "transfer_seconds": 10}
    assert saved["sites"][0]["test_rule"] == {"minutes": 45, "percent": 50, "transfer_seconds": 10}
    assert saved["sites"][0]["controllers"][0]["rating_kva"] == 312.5

    window = open_reports(opened)
    dialog = edit_rule(window)
    pick(dialog, "alt+a", "Applies to", 0, "The whole list")
    accept(dialog)
    wait_for_report(window, "45 minutes at 30%")

    with unreadable(opened.home):
        window.press("Refresh")
        window.wait_for_text("The journal cannot be read")
        assert not window.peek("Pages") and not any(can_output(window))
    window.press("Try Again")
    wait_for_report(window, "45 minutes at 30%")


def test_read_only_edits_nothing_and_chooses_no_file(launch, site_list, tmp_path):
    set_passwords(tmp_path)
    app = launch(site_list)
    log_on(app, "look", "Read-only")
    window = open_reports(app)
    wait_for_report(window, "Monthly Test Record")
    for name in "Test Rule…", "Controller Properties…":
        assert not window.find(name, "push button").enabled
    window.press("Export CSV…")
    message = window.wait_for_text("Saved ")
    [path] = tmp_path.glob("EastWing-monthly-test-*.csv")
    assert message == f"Saved {path.name} in {tmp_path}."

    window.press("Print…")
    assert app.dialog("Print").peek("Print to File") is None
    lock(app)
    assert not app.is_enabled("reports")
