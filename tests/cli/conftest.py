import pytest

from support import cli
from support.simulator import Simulator

SCENARIO = """
site EastWing
password s3cret
mec20 1
mec20 2
tsc800 3
pacing off
"""

CONTROLLERS = [
    {"address": 1, "type": "mec20", "description": "Generator 1"},
    {"address": 2, "type": "mec20"},
    {"address": 3, "type": "tsc800"},
]


@pytest.fixture
def sim(tmp_path):
    with Simulator(tmp_path, SCENARIO) as simulator:
        yield simulator


@pytest.fixture
def make_list(tmp_path):
    """Writes a list with the simulator's site. Keywords replace that site's keys."""

    def make(port, *others, **keys):
        site = {"name": "EastWing", "password": "s3cret", "controllers": CONTROLLERS, **keys}
        return cli.write_site_list(tmp_path / "sites.ths", port, site, *others)

    return make


@pytest.fixture
def sites(sim, make_list):
    return make_list(sim.port)


@pytest.fixture
def unplugged(tmp_path, make_list):
    """A list whose port is missing, so that any attempt to connect ends with status 3."""
    return make_list(tmp_path / "no-such-port")


@pytest.fixture
def visits(sim):
    """Returns the simulator's logins and logoffs so far."""
    return lambda: [entry["event"] for entry in sim.log() if entry["event"].startswith("log")]
