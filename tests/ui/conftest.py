from contextlib import ExitStack

import pytest

from support.desktop import Desktop
from support.simulator import Simulator

from steps import CONTROLLERS, connect


def pytest_configure(config):
    # pyatspi itself calls what libatspi has deprecated.
    config.addinivalue_line("filterwarnings", "ignore:Atspi:DeprecationWarning")


@pytest.fixture(scope="session")
def desktop():
    with Desktop() as running:
        yield running


@pytest.fixture
def simulator(tmp_path):
    """The demo site, on a line that is not slowed to the speed of a wire."""
    with Simulator(tmp_path) as running:
        running.run("pacing off")
        yield running


@pytest.fixture
def launch(desktop, simulator, tmp_path):
    """Starts the program. It ends before the simulator, and so never outlives its port."""
    with ExitStack() as programs:
        yield lambda *arguments: programs.enter_context(desktop.launch(tmp_path, *arguments))


@pytest.fixture
def file_chooser(desktop, monkeypatch):
    """GTK's own file chooser leaks, from stacks that no suppression could tell from ours."""
    options = desktop.env.get("ASAN_OPTIONS", "")
    monkeypatch.setitem(desktop.env, "ASAN_OPTIONS", f"{options}:detect_leaks=0")


@pytest.fixture
def site_list(simulator, tmp_path):
    return simulator.write_site_list(tmp_path / "plant.ths", controllers=CONTROLLERS)


@pytest.fixture
def opened(launch, site_list):
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    return app


@pytest.fixture
def connected(opened):
    connect(opened)
    return opened
