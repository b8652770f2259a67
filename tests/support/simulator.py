"""Runs the real watchstand-sim for a test. docs/simulator.md gives the statements."""

import json
import os
import select
import subprocess
import time
from pathlib import Path

PROGRAM = Path(os.environ["WS_BUILD_DIR"]) / "src" / "sim" / "watchstand-sim"
TIMEOUT = 60


def wait_for(predicate, what, timeout=30):
    """Returns the first true result of predicate(); fails the test if none comes in time."""
    deadline = time.monotonic() + timeout
    while not (result := predicate()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Gave up after {timeout} s of waiting for {what}")
        time.sleep(0.05)
    return result


def _value_of(name, options):
    return options[options.index(name) + 1] if name in options else None


class StatementError(Exception):
    """The simulator refused a statement."""


class Simulator:
    """Serves `scenario` (text; the demo site if None) on `port` from the moment it is made.

    `port` is a link that goes with the simulator, so a program that outlives it cannot open
    whichever terminal gets the number next. With "--tcp" in `options` it is "127.0.0.1:PORT".
    """

    def __init__(self, tmp_path, scenario=None, options=()):
        self._folder = self._new_folder(Path(tmp_path))
        self._log = self._folder / "log.jsonl"
        self._site_list = Path(_value_of("--site-list", options) or self._folder / "sites.ths")
        command = [PROGRAM, "--log", self._log, "--site-list", self._site_list]
        command += map(str, options)
        if "--tcp" not in options and "--link" not in options:
            command += ["--link", self._folder / "port"]
        if scenario is not None:
            path = self._folder / "test.scenario"
            path.write_text(scenario, encoding="utf-8")
            command.append(path)
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
        )
        try:
            self.first_line = self._read_line()
        except AssertionError:
            self._end()
            raise
        self.port = self._read_site_list()["connection"].get("port", self.first_line)

    @property
    def tcp_port(self):
        return int(self.first_line.rpartition(":")[2])

    @property
    def tcp_ports(self):
        """With "--copies", the port of each copy in turn."""
        sites = self._read_site_list()["sites"]
        return list(dict.fromkeys(site["connection"]["tcp_port"] for site in sites))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def run(self, statement):
        """Returns once the statement has been carried out."""
        assert "\n" not in statement, "one statement at a time"
        self.process.stdin.write(statement.encode() + b"\n")
        answer = self._read_line()
        if answer != "ok":
            raise StatementError(f"{statement}: {answer}")

    def log(self):
        """Every entry of the log so far, oldest first."""
        whole_lines = self._log.read_bytes().split(b"\n")[:-1]
        return [json.loads(line) for line in whole_lines]

    def events(self, name):
        """The log's entries of one kind, such as "at", "dial" or "callout"."""
        return [entry for entry in self.log() if entry["event"] == name]

    def keys(self):
        """(address, key code) of each key write received, whether or not it took effect."""
        return [(entry["address"], entry["key"]) for entry in self.events("key")]

    def write_site_list(self, path, **site_overrides):
        """Writes a matching list. Overrides go to the first site; None leaves a key out."""
        document = self._read_site_list()
        del document["written_by_watchstand_sim"]
        site = {**document["sites"][0], **site_overrides}
        document["sites"][0] = {key: value for key, value in site.items() if value is not None}
        Path(path).write_text(json.dumps(document, indent=2) + "\n", encoding="utf-8")
        return Path(path)

    def stop(self):
        """Ends the simulator, which takes its port away. May be called again."""
        status = self._end()
        assert status == 0, f"watchstand-sim ended with status {status}"

    def _end(self):
        self.process.terminate()
        try:
            return self.process.wait(TIMEOUT)
        except subprocess.TimeoutExpired:
            self.process.kill()
            return self.process.wait()
        finally:
            self.process.stdin.close()
            self.process.stdout.close()

    def _read_site_list(self):
        return json.loads(self._site_list.read_text(encoding="utf-8"))

    def _read_line(self):
        ready, _, _ = select.select([self.process.stdout], [], [], TIMEOUT)
        line = self.process.stdout.readline() if ready else b""
        assert line, "watchstand-sim gave no answer; see its standard error"
        return line.decode().rstrip("\n")

    @staticmethod
    def _new_folder(parent):
        folder = parent / f"simulator-{len(list(parent.glob('simulator-*'))) + 1}"
        folder.mkdir(parents=True)
        return folder
