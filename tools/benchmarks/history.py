"""A year of history: how soon it opens, and how much disk it takes."""

import shutil
import sqlite3
import statistics
import tempfile
from contextlib import closing
from pathlib import Path

from benchmarks import PROGRAMS
from benchmarks.harness import Row, running

MINUTE = 60_000_000
HOUR, DAY, WEEK = 60 * MINUTE, 24 * 60 * MINUTE, 7 * 24 * 60 * MINUTE
END = 1_767_571_200_000_000  # as in tests/bench/history.c
WEEKS = 52
CONTROLLER_BITS = 24

# For each table: what a block spans, the end of the recording that is copied, and how long the
# default settings keep it. docs/journal.md gives the format.
TIERS = {
    "readings": (MINUTE, HOUR, 3 * DAY),
    "minutes": (HOUR, DAY, 35 * DAY),
    "hours": (DAY, WEEK, WEEKS * WEEK),
    "run_readings": (MINUTE, WEEK, WEEKS * WEEK),
}
TRENDS = ["minute", "hour", "8-hours", "day", "month", "year"]
PAGES = ["all", "site", "controller", "kind", "time", "text"]


def copy_blocks(database: sqlite3.Connection, table: str) -> None:
    span, copied, kept = TIERS[table]
    first = (END - copied) // span << CONTROLLER_BITS
    for back in range(kept - copied, -1, -copied):
        database.execute(
            f"INSERT INTO {table} SELECT id + 2 * (n - 1) - ?, block FROM week.{table}, copies "
            "WHERE id >= ? ORDER BY 1", [back // span << CONTROLLER_BITS, first])


def make_year(week: Path, path: Path, sites: int) -> None:
    """Copies the week's rows, in the order in which they would have been written."""
    shutil.copy(week, path)
    with closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        database.execute("ATTACH ? AS week", [str(week)])
        for table in [*TIERS, "sites", "controllers", "series", "watched", "entries"]:
            database.execute(f"DELETE FROM main.{table}")
        database.execute("CREATE TEMP TABLE copies (n)")
        database.executemany("INSERT INTO copies VALUES (?)", [[n + 1] for n in range(sites)])
        database.executescript(f"""
            INSERT INTO sites SELECT n, 'Bench-' || n FROM copies;
            INSERT INTO controllers SELECT id + 2 * (n - 1), n, address, type, title
                FROM week.controllers, copies;
            INSERT INTO series SELECT NULL, controller + 2 * (n - 1), number, name, unit, decimals,
                label FROM week.series, copies;
            INSERT INTO watched SELECT id, {END}, {END - WEEKS * WEEK} FROM main.controllers;""")
        for back in range((WEEKS - 1) * WEEK, -1, -WEEK):
            database.execute(
                "INSERT INTO entries SELECT NULL, time - ?1 + n, max(since - ?1, 0), kind, n, "
                "address, name, value, previous, label, severity, text, access, user, note "
                "FROM week.entries, copies ORDER BY 2", [back])
        for table in TIERS:
            copy_blocks(database, table)
        database.commit()


def run(*arguments: object) -> dict[str, float]:
    """The median of each query, in milliseconds."""
    names = [*(f"trend-{n}" for n in TRENDS), *(f"events-{n}" for n in PAGES), "absent-text"]
    with running(PROGRAMS / "bench-history", *arguments) as program:
        if program.popen.wait() != 0:
            program.check_running()
        for name, (_, found) in zip(names, program.notes("found")):
            if (found == 0) != (name == "absent-text"):
                raise RuntimeError(f"{name} found {found}")
        return {name: statistics.median(value for _, value in notes) / 1000
                for name in names if (notes := program.notes(name))}


def judge(what: str, prefix: str, few: dict[str, float], many: dict[str, float]) -> Row:
    names = [name for name in few if name.startswith(prefix)]
    slowest = max(few[name] for name in names)
    ratio = max(many[name] / few[name] for name in names)
    return Row(
        f"{what}, from a year of 20 sites", f"{slowest:.1f} ms for the slowest of {len(names)}",
        f"200 sites: {max(many[name] for name in names):.1f} ms; at worst {ratio:.2f} ×",
        "under 200 ms; at most 3 × at 200", slowest < 200 and ratio <= 3)


def measure_history() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        week, small, large = (Path(folder) / name for name in ["week.db", "20.db", "200.db"])
        run("make", week)
        make_year(week, small, 20)
        make_year(week, large, 200)
        few, many = run("time", small), run("time", large)
        with closing(sqlite3.connect(small)) as database:
            query = "SELECT sum(pgsize) FROM dbstat WHERE name IN ('readings', 'minutes')"
            bounded = database.execute(query).fetchone()[0] / 20e6
        size = small.stat().st_size / 20e6
    return [
        judge("A trend of three points", "trend-", few, many),
        judge("A page of events", "events-", few, many),
        Row("A search of that year for text that is nowhere", f"{few['absent-text']:.0f} ms",
            f"200 sites: {many['absent-text']:.0f} ms", "", None),
        Row("Disk for one of those sites", f"{size:.1f} MB after a year",
            f"{size - bounded:.1f} MB of that is added each year", "", None),
    ]
