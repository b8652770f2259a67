"""Many sites over TCP, watched from the command line."""

import math
import re
import time
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from statistics import mean

from benchmarks import CLI
from benchmarks.harness import SITE, Row, Span, running, simulated


@dataclass
class Fleet:
    worst_sweep_ms: float
    cpu_percent: float
    mib: float
    own_mib: float  # without the pages of libraries, whose number varies from run to run


def watch_fleet(count: int) -> Fleet:
    last_controller = re.compile(r'"time": ?"([^"]+)", ?"site": ?"([^"]+)", ?"address": ?10,'
                                 r' ?"type": ?"tsc800", ?"state": ?"normal"')
    with simulated(SITE, "--tcp", 0, "--copies", count) as (_, sites):
        with running(CLI, "watch", sites, "--json") as cli:
            cli.run_for(10)  # for the logins and the fault labels
            start = time.time()
            cpu = cli.run_for(18).cpu_percent
            span, mib = Span(start, time.time()), cli.resident_mib()
            own_mib = cli.resident_mib("Anonymous")
            cli.popen.kill()
            reads = defaultdict(list)
            for when, site in last_controller.findall(cli.text()):
                reads[site].append(datetime.fromisoformat(when).timestamp())
    worst = max(mean(span.gaps(times)) for times in reads.values()) if reads else math.inf
    return Fleet(1000 * worst if len(reads) == count else math.inf, cpu, mib, own_mib)


def measure_fleet() -> list[Row]:
    one, twenty, all_ = watch_fleet(1), watch_fleet(20), watch_fleet(200)
    slower = all_.worst_sweep_ms / one.worst_sweep_ms
    cpu = all_.cpu_percent / twenty.cpu_percent
    added, added_by_20 = all_.own_mib - one.own_mib, twenty.own_mib - one.own_mib
    return [
        Row("200 sites over TCP: the slowest sweep",
            f"{all_.worst_sweep_ms:,.0f} ms, {slower:.3f} ×",
            f"one site: {one.worst_sweep_ms:,.0f} ms", "at most 1.10 ×", slower <= 1.10),
        Row("200 sites: CPU", f"{all_.cpu_percent:.1f}% of a core, {cpu:.1f} ×",
            f"20 sites: {twenty.cpu_percent:.1f}%", "at most 11 ×", cpu <= 11),
        Row("200 sites: memory added to that of one",
            f"{added:.1f} MiB, {added / added_by_20:.1f} ×", f"20 sites: {added_by_20:.2f} MiB",
            "at most 11 ×", added <= 11 * added_by_20),
        Row("200 sites: memory", f"{all_.mib:.1f} MiB", f"one site: {one.mib:.1f} MiB",
            "under 100 MiB", all_.mib < 100),
    ]
