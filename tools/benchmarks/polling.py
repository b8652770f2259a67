"""The engine on one serial line, beside libmodbus."""

import math
import random
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from statistics import mean, median

from benchmarks import PROGRAMS
from benchmarks.harness import (
    ADDRESSES, MEC20S, MINUTE, SITE, Process, Row, Span, running, simulated,
)
from support.simulator import Simulator


@contextmanager
def polling(how: str, extra: str = "") -> Iterator[tuple[Simulator, Process]]:
    """The site on a simulator of its own, once each controller has been tried twice."""
    with simulated(SITE + extra) as (sim, sites):
        by_peer = how in ("merged", "blocks")
        program, target = ("bench-libmodbus", sim.port) if by_peer else ("bench-engine", sites)
        with running(PROGRAMS / program, target, how) as poller:
            def tried_twice() -> bool:
                if by_peer:
                    return len(poller.times("(?:read|failed)", ADDRESSES[-1])) >= 2
                return bool(poller.times("sweep", 2))

            poller.wait_for(tried_twice, "two sweeps")
            yield sim, poller


def together(*jobs: Callable[[], float]) -> list[float]:
    with ThreadPoolExecutor(len(jobs)) as pool:
        return [each.result() for each in [pool.submit(job) for job in jobs]]


def floor_ms(addresses: Iterable[int]) -> float:
    """One read of each: the request, the reply, and the CIM's three factory delays."""
    characters = [8 + 5 + 2 * (42 if address in MEC20S else 40) for address in addresses]
    return sum(count * 10 / 9.6 + 20 + 30 + 30 for count in characters)


def sweep_ms(how: str, addresses: list[int], statement: str = "") -> float:
    """The mean time between reads of the worst served of `addresses`, over a minute."""
    with polling(how) as (sim, poller):
        if statement:
            sim.run(statement)
        span = poller.run_for(MINUTE)
        return 1000 * max(mean(span.gaps(poller.times("read", each))) for each in addresses)


def measure_sweep() -> list[Row]:
    floor = floor_ms(ADDRESSES)
    ours, merged, blocks = together(
        lambda: sweep_ms("plain", ADDRESSES),
        lambda: sweep_ms("merged", ADDRESSES),
        lambda: sweep_ms("blocks", ADDRESSES),
    )
    return [Row(
        "Sweep of every live value", f"{ours:,.0f} ms, {ours / floor:.3f} × the floor",
        f"libmodbus: {merged:,.0f} ms merged, {blocks:,.0f} ms by the manual's blocks",
        f"at most 1.02 × {floor:,.0f} ms", ours <= 1.02 * floor,
    )]


def raise_alarms(sim: Simulator, addresses: list[int]) -> list[tuple[float, int]]:
    """Raises and clears an alarm on each for a minute. Returns when and where each was raised."""
    changes = []
    for address in addresses:
        name = "battery.low" if address in MEC20S else "source1.frequency.high"
        when = random.uniform(0, 3)
        while when < MINUTE - 4:
            changes += [(when, "fault", address, name), (when + 3.5, "clear", address, name)]
            when += random.uniform(7, 9)
    raised, start = [], time.monotonic()
    for when, verb, address, name in sorted(changes):
        time.sleep(max(start + when - time.monotonic(), 0))
        if verb == "fault":
            raised.append((time.monotonic(), address))
        sim.run(f"{verb} {address} {name}")
    return raised


def measure_focus() -> list[Row]:
    with ThreadPoolExecutor() as pool, polling("focus") as (sim, poller):
        peer = pool.submit(sweep_ms, "merged", [1])
        start = time.monotonic()
        raised = raise_alarms(sim, ADDRESSES[1:])
        span = Span(start, time.monotonic())
        refresh = 1000 * mean(span.gaps(poller.times("read", 1)))
        gap = max(max(span.gaps(poller.times("read", each))) for each in ADDRESSES[1:])
        delays = [
            min((seen for seen in poller.times("alarm", address) if seen > when), default=math.inf)
            - when for when, address in raised
        ]
    ratio = peer.result() / refresh
    # Chance rarely finds the worst moment, which is just after the CIM has taken its values for a
    # reply. The alarm then waits for the rest of that reply, and for a whole gap.
    bound = gap + 0.030 + (5 + 2 * 42) * 10 / 9600
    return [
        Row("Refresh of the panel in view", f"every {refresh:.0f} ms, {ratio:.2f} × as often",
            f"libmodbus merged: {peer.result():,.0f} ms", "at least 4 ×", ratio >= 4),
        Row("New alarm on another controller meanwhile",
            f"{bound:.2f} s at worst; the slowest of {len(delays)} took {max(delays):.2f} s", "",
            "at most 3 s", max(*delays, bound) <= 3),
    ]


def measure_key() -> list[Row]:
    with polling("keys", "steady 1 on") as (_, poller):
        poller.run_for(MINUTE)
        presses = poller.notes("press")
        delays = sorted(value / 1e6 for _, value in poller.notes("lcd"))
    # The next press waits for new text, so one that brings none stops the run.
    if not delays or time.monotonic() - presses[-1][0] > 5:
        raise RuntimeError("A key press brought no new text")
    p95 = delays[math.ceil(0.95 * len(delays)) - 1]
    return [Row(
        "Key press to new LCD text",
        f"{p95:.3f} s at the 95th percentile of {len(delays)}; median {median(delays):.3f} s", "",
        "at most 0.55 s", p95 <= 0.55,
    )]


def measure_dead() -> list[Row]:
    others = [each for each in ADDRESSES if each != 3]
    ours, peer = together(
        lambda: sweep_ms("plain", others, "silent 3 on") / floor_ms(others),
        lambda: sweep_ms("merged", others, "silent 3 on") / floor_ms(others),
    )
    return [Row(
        "One controller dead: the other nine", f"{ours:.3f} × their floor",
        f"libmodbus merged: {peer:.3f} ×", "at most 1.10 ×", ours <= 1.10,
    )]


def count_read(how: str, fault: str) -> int:
    with polling(how, fault) as (_, poller):
        return len({address for _, address in poller.notes("read")})


def measure_bad_lines() -> list[Row]:
    rows = []
    for name, fault in ("local echo", "line echo on"), ("a leading zero byte", "line stray before"):
        ours, peer = count_read("plain", fault), count_read("merged", fault)
        rows.append(Row(f"Controllers read with {name}", f"{ours} of 10",
                        f"libmodbus: {peer} of 10", "10", ours == 10))
    return rows
