"""The real window under Xvfb.

The desktop is imported where it is used: it needs packages that may not be installed yet.
"""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import TYPE_CHECKING

from benchmarks import PROGRAMS, WINDOW
from benchmarks.harness import SITE, Process, Row, Span, running, simulated
from support.simulator import wait_for

if TYPE_CHECKING:
    from support.desktop import Desktop


@contextmanager
def window(env: dict[str, str], *command: object) -> Iterator[Process]:
    """A program that has drawn its first frame. Both get the renderer that Watchstand picks."""
    with tempfile.TemporaryDirectory() as home:
        env = {**env, "HOME": home, "GSETTINGS_BACKEND": "keyfile", "GSK_RENDERER": "cairo",
               "GDK_DEBUG": "gl-disable", "LD_PRELOAD": str(PROGRAMS / "libbench-window-probe.so")}
        with running(*command, env=env) as program:
            program.wait_for(lambda: program.notes("frame"), "the first frame")
            yield program


def start_ms(env: dict[str, str], *command: object) -> float:
    with window(env, *command) as program:
        return 1000 * (program.notes("frame")[0][0] - program.started)


def longest_stall_ms(program: Process, span: Span) -> float:
    stalls = (busy / 1000 for when, busy in program.notes("busy") if span.holds(when))
    return max(stalls, default=1)  # the probe notes none that is shorter


def judge_view(name: str, program: Process, opened: float, changes: bool) -> list[Row]:
    program.run_for(2)
    span = program.run_for(15)
    frames = sum(span.holds(when) for when, _ in program.notes("frame"))
    if changes and frames == 0:
        raise RuntimeError(f"The window showing {name} drew nothing")
    stall = longest_stall_ms(program, Span(opened, span.end))
    return [
        Row(f"Window showing {name}: CPU", f"{span.cpu_percent:.1f}% of a core; {frames} frames",
            "", "under 3%", span.cpu_percent < 3),
        Row(f"Window showing {name}: longest stall",
            f"{stall:.0f} ms; {longest_stall_ms(program, span):.0f} ms once it is up", "",
            "at most 50 ms", stall <= 50),
    ]


def activate(desktop: "Desktop", action: str, address: int | None = None) -> None:
    from gi.repository import GLib
    from support.desktop import APP_ID, WINDOW_PATH

    parameters = [] if address is None else [GLib.Variant("u", address)]
    arguments = GLib.Variant("(sava{sv})", (action, parameters, {}))
    desktop.call(APP_ID, WINDOW_PATH, "org.gtk.Actions", "Activate", arguments)


def measure_window() -> list[Row]:
    from support.desktop import APP_ID, Desktop

    def connect() -> bool:
        activate(desktop, "connect-again")
        return bool(sim.events("login"))

    with Desktop() as desktop, simulated(SITE + "utility fail") as (sim, sites):
        empty, ours = [], []
        for _ in range(22):
            empty.append(start_ms(desktop.env, PROGRAMS / "bench-empty-window"))
            ours.append(start_ms(desktop.env, WINDOW, sites))
            wait_for(lambda: not desktop.has_name(APP_ID), "the window to leave the bus")
        with window(desktop.env, PROGRAMS / "bench-empty-window") as program:
            program.run_for(3)
            empty_mib = program.resident_mib()
        with window(desktop.env, WINDOW, sites) as program:
            program.wait_for(connect, "the login")
            opened = time.monotonic()
            program.run_for(6)
            views = judge_view("the list", program, opened, changes=False)
            opened = time.monotonic()
            activate(desktop, "show", 1)
            views += judge_view("a running MEC 20", program, opened, changes=True)
            mib = program.resident_mib()

    # The first start of each only fills the caches.
    empty_ms, ms = median(empty[1:]), median(ours[1:])
    return [
        Row("Start to first frame", f"{ms:.0f} ms, {ms / empty_ms:.2f} ×",
            f"empty GTK window: {empty_ms:.0f} ms", "at most 2 ×", ms <= 2 * empty_ms),
        Row("Memory with one site", f"{mib:.1f} MiB, {mib / empty_mib:.2f} ×",
            f"empty GTK window: {empty_mib:.1f} MiB", "at most 2 ×", mib <= 2 * empty_mib),
        *views,
    ]


def measure_fleet_view() -> list[Row]:
    from support.desktop import Desktop

    count = 1000
    site = "site Bench\nmec20 1\ntsc800 2\n"

    def watch_all() -> bool:
        activate(desktop, "watch-all")
        return bool(sim.events("login"))

    with Desktop() as desktop, simulated(site, "--tcp", 0, "--copies", count) as (sim, sites):
        with window(desktop.env, WINDOW, sites) as program:
            program.wait_for(watch_all, "the first login")
            opened = time.monotonic()
            activate(desktop, "show-fleet")
            program.wait_for(lambda: len(sim.events("login")) >= count, "every login")
            program.run_for(5)  # for the fault labels
            start, main_thread = time.monotonic(), program.main_thread_seconds()
            sim.run("utility fail")
            span = program.run_for(15)
            main_share = (program.main_thread_seconds() - main_thread) / (span.end - start)
            frames = sum(span.holds(when) for when, _ in program.notes("frame"))
            if frames == 0:
                raise RuntimeError("The fleet view drew nothing")
            stall = longest_stall_ms(program, Span(opened, span.end))
            return [
                Row(f"Fleet view of {count:,} sites: CPU and memory",
                    f"{span.cpu_percent:.1f}% of a core, {100 * main_share:.1f}% in the main loop; "
                    f"{frames} frames; {program.resident_mib():.0f} MiB", "", "", None),
                Row(f"Fleet view of {count:,} sites: longest stall",
                    f"{stall:.0f} ms; {longest_stall_ms(program, span):.0f} ms once it is up", "",
                    "at most 50 ms", stall <= 50),
            ]
