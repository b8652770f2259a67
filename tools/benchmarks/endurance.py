"""Long runs with faults: wrong values, and leaks."""

import os
import re
import socket
from contextlib import ExitStack

from benchmarks import CLI, PROGRAMS
from benchmarks.harness import Row, running, simulated
from support.cli import write_site_list


def measure_soak() -> list[Row]:
    # Without the two caches of freed blocks, which malloc would count as in use.
    env = {**os.environ, "G_SLICE": "always-malloc",
           "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    with running("nice", PROGRAMS / "bench-soak", 1_000_000, "line random 10", env=env) as soak:
        if soak.popen.wait() != 0:
            soak.check_running()
        requests, mishaps, checked, wrong, early, late = (
            soak.notes(kind)[0][1]
            for kind in ("requests", "mishaps", "checked", "wrong", "heap-early", "heap-late")
        )
    return [
        Row("A million requests with faults",
            f"{wrong:,} wrong of {checked:,} values; {mishaps:,} faults in {requests:,} requests",
            "", "no wrong value", wrong == 0 and mishaps > 0 and checked > requests),
        Row("Heap over those requests", f"{early / 1024:.0f} KiB early, {late / 1024:.0f} KiB late",
            "", "flat: within 16 KiB", late - early <= 16 * 1024),
    ]


def measure_descriptors() -> list[Row]:
    copies, absent, cycles = 40, 10, 10
    with ExitStack() as stack:
        small = "site Bench\ntsc800 1\n"
        sim, sites = stack.enter_context(simulated(small, "--tcp", 0, "--copies", copies))
        ports = sim.tcp_ports
        for _ in range(absent):
            unlistening = stack.enter_context(socket.socket())
            unlistening.bind(("127.0.0.1", 0))
            ports.append(unlistening.getsockname()[1])
        write_site_list(sites, sites.parent / "unused", *(
            {"name": f"Bench-{n}",
             "connection": {"method": "tcp", "host": "127.0.0.1", "tcp_port": port}}
            for n, port in enumerate(ports, 1)
        ))
        cli = stack.enter_context(running(CLI, "watch", sites, "--keep-trying"))
        cli.wait_for(lambda: len(set(re.findall(r"(Bench-\d+) +1 ", cli.text()))) == copies, "all")
        early = cli.descriptors()
        for cycle in range(1, cycles + 1):
            sim.run("tcp refuse 1")
            sim.run("tcp drop")
            cli.wait_for(lambda: cli.text().count("contact again") >= cycle * copies, "contact")
        late = cli.descriptors()
    return [Row(
        f"Descriptors over {copies * cycles} dropped and {copies * cycles} refused connections",
        f"{early} before, {late} after", "", "flat", late <= early,
    )]
