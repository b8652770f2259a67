import signal

from support import cli
from support.simulator import Simulator, wait_for


def test_site_that_is_as_listed(sim, sites):
    result = cli.run("diagnose", sites)
    assert "A CIM answers to ID 1" in result.out and len(result.out.splitlines()) == 1
    assert "9600" in result.err
    assert sim.log() == []


def test_finds_another_cim_id_and_changes_nothing(tmp_path, make_list):
    with Simulator(tmp_path, "site EastWing\ncim-id 2\npacing off") as sim:
        path = make_list(sim.port)
        before = path.read_bytes()
        [finding] = cli.run("diagnose", path, "--json").objects
        assert sim.log() == []
    assert (finding["event"], finding["found"], finding["cim_id"]) == ("diagnosis", True, 2)
    assert "9600 8N1" in finding["connection"]
    assert path.read_bytes() == before


def test_not_found(unplugged):
    assert "no-such-port" in cli.run("diagnose", unplugged, status=3).out
    [finding] = cli.run("diagnose", unplugged, "--json", status=3).objects
    assert finding["found"] is False and "cim_id" not in finding


def test_signal_cancels_it(sim, sites, tmp_path):
    sim.run("silent site on")
    with cli.Running(tmp_path, "diagnose", sites) as running:
        wait_for(lambda: running.err, "the first step")
        running.process.send_signal(signal.SIGINT)
        result = running.finish(status=1)
    assert "cancelled" in result.err and result.out == ""
