"""What the measures share: the site, and running and watching a program."""

import math
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from support.simulator import Simulator, wait_for

MEC20S, TSC800S = range(1, 6), range(6, 11)
ADDRESSES = [*MEC20S, *TSC800S]
SITE = "\n".join(
    ["site Bench", *(f"mec20 {n}" for n in MEC20S), *(f"tsc800 {n}" for n in TSC800S), ""]
)
MINUTE = 60
PATIENCE = 120


@dataclass
class Row:
    measure: str
    figure: str
    peer: str
    target: str
    met: bool | None  # None for a figure that has no target


class Process:
    """A program under measurement, watched from outside."""

    def __init__(self, popen: "subprocess.Popen[bytes]", output: Path, started: float) -> None:
        self.popen = popen
        self.output = output
        self.started = started
        self._proc = Path(f"/proc/{popen.pid}")

    def text(self) -> str:
        return self.output.read_text(encoding="utf-8", errors="replace")

    def notes(self, kind: str) -> list[tuple[float, int]]:
        """The time and value of each note of this kind: see tests/bench/note.h."""
        found = re.findall(rf"^(\S+) {kind} (\d+)\n", self.text(), re.MULTILINE)
        return [(float(when), int(value)) for when, value in found]

    def times(self, kind: str, value: int) -> list[float]:
        return [when for when, each in self.notes(kind) if each == value]

    def wait_for(self, look: Callable[[], object], what: str) -> None:
        wait_for(lambda: look() or self.popen.poll() is not None, what, PATIENCE)
        self.check_running()

    def check_running(self) -> None:
        if self.popen.poll() is not None:
            raise RuntimeError(f"{self.popen.args!r} ended with status {self.popen.returncode}")

    def cpu_seconds(self) -> float:
        """Of all its threads, from the process's CPU clock: see clock_getcpuclockid(3)."""
        return time.clock_gettime(~self.popen.pid << 3 | 2)

    def main_thread_seconds(self) -> float:
        return int((self._proc / "schedstat").read_text().split()[0]) / 1e9

    def run_for(self, seconds: float) -> "Span":
        start, cpu = time.monotonic(), self.cpu_seconds()
        time.sleep(seconds)
        self.check_running()
        end = time.monotonic()
        return Span(start, end, 100 * (self.cpu_seconds() - cpu) / (end - start))

    def resident_mib(self, kind: str = "Rss") -> float:
        sums = (self._proc / "smaps_rollup").read_text()
        return int(re.findall(rf"^{kind}: +(\d+) kB", sums, re.MULTILINE)[0]) / 1024

    def descriptors(self) -> int:
        """The fewest over half a second, which leaves out attempts that are under way."""
        counts = []
        for _ in range(10):
            counts.append(len(os.listdir(self._proc / "fd")))
            time.sleep(0.05)
        return min(counts)


@dataclass
class Span:
    start: float
    end: float
    cpu_percent: float = 0

    def holds(self, when: float) -> bool:
        return self.start <= when <= self.end

    def gaps(self, times: list[float]) -> list[float]:
        """The intervals that end within the span. Without any, one that is endless."""
        return [b - a for a, b in pairwise(times) if self.holds(b)] or [math.inf]


@contextmanager
def running(*command: object, env: dict[str, str] | None = None) -> Iterator[Process]:
    with tempfile.NamedTemporaryFile(prefix="watchstand-bench-") as output:
        started = time.monotonic()
        words = [str(word) for word in command]
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, env=env) as popen:
            try:
                yield Process(popen, Path(output.name), started)
            finally:
                popen.kill()


@contextmanager
def simulated(scenario: str, *options: object) -> Iterator[tuple[Simulator, Path]]:
    """A simulator and its site list."""
    with tempfile.TemporaryDirectory() as folder, Simulator(folder, scenario, options) as sim:
        yield sim, sim.write_site_list(Path(folder) / "bench.ths")
