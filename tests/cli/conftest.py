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

MODEM_SCENARIO = """
modem
modem connect-time 0.1
modem ring-time 0.5
pacing off
site EastWing
password s3cret
phone 555-0101
mec20 1
site Pump
cim-id 1
phone 555-0102
mec20 4
tsc800 5
"""

CONTROLLERS = [
    {"address": 1, "type": "mec20", "description": "Generator 1"},
    {"address": 2, "type": "mec20"},
    {"address": 3, "type": "tsc800"},
]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Keeps the tests from the passwords and the logs of whoever runs them."""
    folder = tmp_path / "home"
    for name in ["CONFIG", "DATA", "STATE", "CACHE"]:
        monkeypatch.setenv(f"XDG_{name}_HOME", str(folder / name.lower()))
    monkeypatch.delenv("WATCHSTAND_PASSWORD", raising=False)
    return folder


@pytest.fixture
def network(tmp_path):
    """A modem, and two sites that it can call."""
    with Simulator(tmp_path, MODEM_SCENARIO) as simulator:
        yield simulator


@pytest.fixture
def make_modem_list(network, tmp_path):
    """Writes a list of the two sites. Keywords go to the connection."""

    def make(**connection):
        east = {"name": "EastWing", "password": "s3cret", "phone": "555-0101"}
        pump = {"name": "Pump", "phone": "(555) 0102"}
        path = tmp_path / "modem.ths"
        return cli.write_site_list(path, network.port, east, pump, method="modem", **connection)

    return make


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
