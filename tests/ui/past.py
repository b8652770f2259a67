"""The journal that the tests of events and trends look at. tests/history/past.h tells its story."""

import os
import sqlite3
import subprocess
from contextlib import closing, contextmanager
from datetime import datetime, timedelta, timezone
from pathlib import Path

PROGRAM = Path(os.environ["WS_BUILD_DIR"]) / "tests" / "history" / "write-past"
ZONE = timezone(timedelta(hours=-8))

# Recent enough for each reading to be kept.
START = (datetime.now(ZONE) - timedelta(days=2)).replace(hour=0, minute=0, second=0, microsecond=0)
DAY = f"{START:%Y-%m-%d}"


def journal_of(home):
    path = home / ".local" / "share" / "watchstand" / "journal.db"
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def write(home, *arguments):
    subprocess.run([PROGRAM, journal_of(home), *arguments], check=True, timeout=120)


def launch_with_past(desktop, launch, home, monkeypatch):
    """The program, with no site list."""
    monkeypatch.setitem(desktop.env, "TZ", "PST8")
    write(home, str(int(START.timestamp())))
    return launch()


def open_view(app, keys, title):
    app.keys(keys)
    return app.dialog(title)


def choose(window, name, row):
    """Takes a row of a drop-down list, counted from 0."""
    box = window.find(name, "combo box")
    window.app.wait(lambda: box.enabled, f"a choice of {name}")
    box.click()
    box.find(role="list item")
    window.app.keys("Home", *["Down"] * row, "Return")
    window.app.wait(lambda: not box.peek(role="list item"), "the list to close")


def type_into(window, name, text):
    window.entry(name).click()
    window.fill(name, text)  # Ctrl+A could be undone by the end of the click
    window.app.keys("Return")


@contextmanager
def unreadable(home):
    """As if a newer release had written it."""
    with closing(sqlite3.connect(journal_of(home), timeout=60, isolation_level=None)) as journal:
        version = journal.execute("PRAGMA user_version").fetchone()[0]
        journal.execute("PRAGMA user_version = 999")
        yield
        journal.execute(f"PRAGMA user_version = {version}")
