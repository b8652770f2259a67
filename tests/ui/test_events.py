"""View > Events."""

import fcntl
import os
import uuid
from contextlib import contextmanager

import pyatspi
import pytest

from past import DAY, choose, launch_with_past, open_view, type_into, unreadable, write
from steps import log_on, set_passwords, show_panel

ALL_KINDS, ALARMS = 1, 2
LAST_12_HOURS, BETWEEN_DATES = 2, 6

SHUTDOWN = [f"{DAY} 02:20:00 PST", "Shutdown", "EastWing", "Generator 1", "Low Oil 2"]
ALARM = [f"{DAY} 08:00:00 PST", "Alarm", "Harbour", "<b>Pump</b>", "=1+1"]
CLEARED = [f"{DAY} 02:30:00 PST", "Cleared", "EastWing", "Generator 1", "Low Oil 2"]
ACKNOWLEDGED = [
    f"{DAY} 02:25:00 PST", "Acknowledged", "EastWing", "Generator 1", "Low Oil 2",
    "By alice (Read/write). Note: Topped up the sump",
]


@pytest.fixture
def app(desktop, launch, tmp_path, monkeypatch):
    return launch_with_past(desktop, launch, tmp_path, monkeypatch)


def open_events(app):
    return open_view(app, "ctrl+e", "Events")


def rows(window):
    return window.find("Events", "list").children()


def wait_for_rows(window, expected):
    def look():
        listed = rows(window)
        return len(listed) == len(expected) and [row.texts() for row in listed] == expected

    window.app.wait(look, f"the rows {expected}")


def wait_for_top(window, text):
    """Returns the first row, once it has that text and is in sight."""
    def look():
        row = rows(window)[0]
        box = row.node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        above = window.peek("Time", "label").node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        return text in row.texts() and box.height > 0 and box.y > above.y and row

    return window.app.wait(look, f"{text!r} at the top")


def wait_for_count(window, part):
    window.app.wait(lambda: part in window.find(description="Count").text, f"the count {part!r}")


@contextmanager
def locked(folder):
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
    finally:
        os.close(descriptor)


def test_filters(app):
    events = open_events(app)
    wait_for_top(events, "Lamp test 150")
    choose(events, "Kind", ALARMS)
    wait_for_rows(events, [ALARM, CLEARED, ACKNOWLEDGED, SHUTDOWN])
    choose(events, "Site", 1)
    wait_for_rows(events, [CLEARED, ACKNOWLEDGED, SHUTDOWN])
    choose(events, "Controller", 2)
    events.wait_for_text("No events")
    choose(events, "Site", 0)
    events.fill("Search", " SUMP ")
    wait_for_rows(events, [ACKNOWLEDGED])

    choose(events, "Kind", 0)
    events.fill("Search", "horn")
    events.wait_for_text("No events")
    choose(events, "Kind", ALL_KINDS)
    events.wait_for_text("Signal")
    choose(events, "Period", LAST_12_HOURS)
    events.wait_for_text("No events")

    events.fill("Search", "oil")
    choose(events, "Period", BETWEEN_DATES)
    type_into(events, "Last date", "2026-02-30")
    events.wait_for_text("“2026-02-30” is not a date")
    type_into(events, "Last date", f"{DAY} 02:25")
    events.wait_for_text("The period ends before it starts")
    type_into(events, "First date", f"{DAY} 02:21")
    wait_for_rows(events, [ACKNOWLEDGED])


def test_pages_come_and_news_waits_for_the_reader(app):
    events = open_events(app)
    wait_for_count(events, "The latest 60 events")
    write(app.home, "note", "First news")
    wait_for_top(events, "First news").click()
    app.wait(lambda: events.find("Copy", "push button").enabled, "the row to be selected")
    write(app.home, "note", "Second news")
    events.find("Show 1 New Event", "push button")
    assert "First news" in rows(events)[0].texts()

    count = events.find(description="Count")
    app.wait(lambda: count.text == "158 events" or app.keys("End"), "the last page")
    events.press("Show 1 New Event")
    wait_for_top(events, "Second news")
    wait_for_count(events, "159 events")


def test_rows_are_copied_and_lead_to_their_trend(app):
    events = open_events(app)
    choose(events, "Kind", ALARMS)
    wait_for_top(events, "=1+1").click()
    app.keys("shift+Down", "ctrl+c", "End", "Return")
    chart = app.dialog("Trends").find("Trend")
    app.wait(lambda: "Shutdown: Low Oil 2" in chart.description, "the cursor on the shutdown")
    assert chart.description.splitlines()[:2] == [
        f"Cursor at {DAY} 02:20:00 PST.", "Oil pressure (EastWing, Generator 1): 0 kPa."
    ]

    app.activate("events")
    app.dialog("Events")
    app.keys("ctrl+f", "ctrl+v")
    assert app.wait(lambda: events.entry("Search").text, "the rows to be pasted").splitlines() == [
        f"{DAY} 08:00:00 PST\tAlarm\tHarbour\t<b>Pump</b>\t'=1+1\t\t\t",
        "\t".join(CLEARED) + "\t\t\t",
    ]


def test_a_journal_that_cannot_be_read_is_an_error(app):
    with unreadable(app.home):
        events = open_events(app)
        events.wait_for_text("The journal cannot be read")
        events.wait_for_text("written by a newer release")
    events.press("Try Again")
    first = wait_for_top(events, "Lamp test 150")

    with unreadable(app.home):
        first.click()
        app.keys("End")
        events.wait_for_text("events may be missing here")


def test_a_command_is_listed_until_the_demo_takes_over(connected):
    show_panel(connected, 1)
    events = open_events(connected)
    events.wait_for_text("Connected.")
    connected.activate("command-mec20", "'horn.silence'")
    events.wait_for_text("“Silence Horn” was confirmed")
    events.wait_for_text("(Master).")

    connected.activate("trends")
    connected.dialog("Trends")
    connected.activate("demo")
    connected.wait_for_no_dialog()
    open_events(connected).wait_for_text("Demo: simulated equipment")


def test_locking_closes_both_windows(launch, tmp_path):
    set_passwords(tmp_path)
    app = launch()
    log_on(app, "look", "Read-only")
    open_events(app)
    app.activate("trends")
    app.dialog("Trends").wait_for_text("No values yet")
    app.activate("lock")
    app.wait_for_no_dialog()
    assert not app.is_enabled("events") and not app.is_enabled("trends")


def test_each_view_opens_from_the_others_and_all_close_with_the_demo(launch):
    app = launch("--demo")
    app.wait_for_link("Connected to EastWing")
    events = open_events(app)
    assert events.wait_for_text("Utility normal").startswith("Utility normal")
    for keys, title in [("ctrl+t", "Trends"), ("ctrl+r", "Reports"), ("F7", "Alarms"),
                        ("ctrl+e", "Events")]:
        open_view(app, keys, title)
    app.activate("leave-demo")
    app.wait_for_no_dialog()


def test_only_the_journal_of_a_demo_that_was_killed_is_deleted(desktop, launch, tmp_path):
    cache = tmp_path / ".cache/watchstand"
    killed = desktop.launch(tmp_path, "--demo")
    try:
        [abandoned] = killed.wait(lambda: list(cache.glob("*/demo.db")), "the demo's journal")
        with pytest.raises(BlockingIOError), locked(abandoned.parent):
            pass
    finally:
        killed._end()

    in_use, foreign = cache / str(uuid.uuid4()), cache / "other"
    for folder in (in_use, foreign):
        folder.mkdir()
        (folder / "demo.db").touch()
    with locked(in_use):
        app = launch()
        app.wait(lambda: not abandoned.parent.exists(), "the folder to go")
        app.stop()
    assert set(cache.iterdir()) == {in_use, foreign}
