import json
import os
import subprocess
from pathlib import Path

import pytest

from support.broker import TIMEOUT, Broker, write_settings
from support.cli import parse_lines
from support.simulator import wait_for

DRIVER = Path(os.environ["WS_BUILD_DIR"]) / "tests" / "forward" / "driver"


class Driver:
    """driver.c, which makes the engine's calls."""

    def __init__(self, out):
        self._out = out
        self._calls = 0
        with out.open("w") as file:
            self.process = subprocess.Popen(
                [DRIVER], stdin=subprocess.PIPE, stdout=file, bufsize=0,
                env={**os.environ, "G_DEBUG": "fatal-warnings"},
            )

    def call(self, call, **keys):
        self.process.stdin.write(json.dumps({"call": call, **keys}).encode() + b"\n")

    def sync(self):
        """Returns once each call so far has returned."""
        self._calls += 1
        self.call("sync", number=self._calls)
        wait_for(lambda: self._calls in self.told("done"), "the calls to return", TIMEOUT)

    def configure(self, **sections):
        write_settings(os.environ["XDG_CONFIG_HOME"], **sections)
        self.call("configure")
        self.sync()

    def alarm(self, name="overspeed", **changes):
        """Raises it, unless told otherwise. The time is 2026-01-05T14:03:22Z."""
        self.call("alarm", **{"site": "East", "name": name, "label": "Overspeed", "active": True,
                              "what": "raised", "announce": True, "time": 1767621802, **changes})

    def reading(self, volts, site="East", **keys):
        self.call("reading", site=site, volts=volts, **keys)

    def told(self, what):
        """Each trouble of that kind so far. Any other output is a failure."""
        return [line[what] for line in parse_lines(self._out.read_text()) if what in line]

    def wait_for_trouble(self, what, part):
        def look():
            return next((each for each in self.told(what) if each and part in each), None)

        try:
            return wait_for(look, repr(part), TIMEOUT)
        except AssertionError as error:
            raise AssertionError(f"{error}: {self.told(what)}") from None

    def wait_for_recovery(self, what):
        wait_for(lambda: self.told(what)[-1:] == [None], f"the {what} to recover", TIMEOUT)

    def finish(self):
        self.process.stdin.close()
        assert self.process.wait(TIMEOUT) == 0

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    for name in "config", "data", "state":
        monkeypatch.setenv(f"XDG_{name.upper()}_HOME", str(tmp_path / name))


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as stopped:
        yield stopped


@pytest.fixture
def start(tmp_path):
    """Starts a driver with these settings. Unless it was killed, it must end well."""
    drivers = []

    def start_one(**sections):
        drivers.append(Driver(tmp_path / f"driver-{len(drivers)}.out"))
        drivers[-1].configure(**sections)
        return drivers[-1]

    yield start_one
    try:
        for driver in drivers:
            if driver.process.returncode is None:
                driver.finish()
    finally:
        for driver in drivers:
            driver.kill()
