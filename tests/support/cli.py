"""Runs the real watchstand-cli for a test."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from support.simulator import wait_for

PROGRAM = Path(os.environ["WS_BUILD_DIR"]) / "src" / "cli" / "watchstand-cli"
TIMEOUT = 120


def parse_lines(text):
    """The objects on the lines that are complete."""
    return [json.loads(line) for line in text.split("\n")[:-1]]


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def objects(self):
        return parse_lines(self.out)


def _command_line(arguments):
    return [PROGRAM, *map(str, arguments)]


def run(*arguments, status=0, **options):
    """Runs to the end, with no terminal, and checks the exit status. Options go to subprocess."""
    stdin = None if "input" in options else subprocess.DEVNULL
    options = {"stdin": stdin, "stdout": subprocess.PIPE, **options}
    done = subprocess.run(
        _command_line(arguments),
        stderr=subprocess.PIPE,
        encoding="utf-8",
        timeout=TIMEOUT,
        **options,
    )
    return _check(Result(done.returncode, done.stdout or "", done.stderr), status)


def _check(result, status):
    assert result.status == status, f"status {result.status}, not {status}: {result.err}"
    assert "CRITICAL" not in result.err and "WARNING" not in result.err, result.err
    return result


class Running:
    """The program in the background. Its output goes to files, so it never waits for the test."""

    def __init__(self, tmp_path, *arguments, **options):
        self._out = Path(tmp_path) / "cli.out"
        self._err = Path(tmp_path) / "cli.err"
        with self._out.open("w") as out, self._err.open("w") as err:
            options = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err, **options}
            self.process = subprocess.Popen(_command_line(arguments), **options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    @property
    def out(self):
        return self._out.read_text(encoding="utf-8", errors="replace")

    @property
    def err(self):
        return self._err.read_text(encoding="utf-8", errors="replace")

    def wait_for_object(self, after=-1, **keys):
        """The index and the value of the first JSON line, past index `after`, with these keys."""

        def find():
            for index, found in enumerate(parse_lines(self.out)):
                if index > after and keys.items() <= found.items():
                    return index, found

        return wait_for(find, f"a line with {keys}", TIMEOUT)

    def finish(self, status=0):
        """Waits for the end, and checks the exit status."""
        return _check(Result(self.process.wait(TIMEOUT), self.out, self.err), status)


def write_site_list(path, port, *sites, **connection):
    document = {
        "format": "watchstand-site-list",
        "version": 1,
        "connection": {"method": "direct", "port": str(port), **connection},
        "sites": list(sites),
    }
    Path(path).write_text(json.dumps(document, indent=2), encoding="utf-8")
    return Path(path)
