"""The engine against pymodbus. Every register is a literal, worked out from sections 8 to 18 of
the CIM protocol, and so is every value expected."""

import struct

import pytest
from peer import Peer, TcpPeer

from support import cli


def at(start, *values):
    return dict(enumerate(values, start))


def text(start, raw, size=16, padding=b" "):
    return at(start, *struct.unpack(f">{size // 2}H", raw.ljust(size, padding)))


def cim(*slaves):
    return {
        **text(0x150, b"PEER", 18, b"\0"),
        **at(0x180, *[0] * 11),
        **at(0x1A0, 0xC53A, 0x4349, 0x4D33, 0, 0, 0, 0, 7, 3, 0, 1, 0, 3, 0, 1, 0),
        **at(0x500, 0, *slaves, *[0] * (10 - len(slaves))),
    }


BLANK_LABELS = dict.fromkeys([*range(0x22D, 0x28D), *range(0x300, 0x388)], 0x2020)

# Running in AUTO; three phases, °C and kPa.
MEC20 = {
    **at(0x200, 0, 0x0003),
    **at(0x202, 0x0000, 0x0100, 0x0207),
    **at(0x205, 0x1100, 0x0207, 0x012C, 0x0000, 0x0000, 0x0005),
    **at(0x20B, 0xE000, 0x0112, 0x0709, 0x0001, 0x1170, 0x0055, 0x019E),
    **at(0x212, 0x01DF, 0x01E1, 0x01E6, 0x01E2, 0x0065, 0x0066, 0x006A, 0x0067, 0x0259),
    **text(0x21B, b"UNIT RUNNING"),
    **text(0x223, b"  480V  60.1Hz"),
    **at(0x22B, 0x407F, 0x0001),
    **BLANK_LABELS,
}

# On the utility; three phases. The stopped generator's low voltage and frequency are invisible.
TSC800 = {
    **at(0x400, 0, 0x0003),
    **at(0x402, 0x0001, 0x0100, 0x0304),
    **at(0x405, 0x00A0, 0x0020, 0x0000, 0x0050, 0x000F, 0x030E, 0x0316),
    **at(0x40C, 0x8000, 0x0257, 0x0259, 0x025A, 0x0256, 1, 2, 3, 4, 0x0255, 777, 888, 0x0254),
    **text(0x419, b"Util Normal"),
    **text(0x421, b"Gen Auto"),
}


@pytest.fixture
def read(tmp_path):
    """Reads one controller, which is discovered through `slave`, its entry in the RTU list."""

    def run(slave, registers):
        units = {1: cim(slave)}
        units.setdefault(slave & 0xFF, {}).update(registers)
        with Peer(units) as peer:
            path = cli.write_site_list(tmp_path / "a.ths", peer.port, {"name": "Peer"})
            [reading] = cli.run("read", path, "--json").objects
        return reading

    return run


def good(reading, *prefixes):
    """The good points whose names begin so: a value, or a value and its unit."""
    return {
        name: (point["value"], point["unit"]) if "unit" in point else point["value"]
        for name, point in reading["points"].items()
        if name.startswith(prefixes) and point["quality"] == "good"
    }


def alarms(reading):
    return {it["name"]: (it["label"], it["severity"]) for it in reading["alarms"]}


def test_modbus_tcp(tmp_path):
    with TcpPeer({1: cim(0x0102), 2: MEC20}) as peer:
        tcp = {"method": "tcp", "host": "127.0.0.1", "tcp_port": peer.port}
        site = {"name": "Peer", "connection": {**tcp, "protocol": "modbus-tcp"}}
        path = cli.write_site_list(tmp_path / "a.ths", tmp_path / "unused", site)
        [reading] = cli.run("read", path, "--json").objects
    assert reading["address"] == 2
    assert good(reading, "battery", "engine.hours", "mode") == {
        "battery.voltage": (27.4, "V"),
        "engine.hours": (70000, "h"),
        "mode": "auto",
    }


def test_mec20_three_phases_metric(read):
    reading = read(0x0101, MEC20)
    assert (reading["address"], reading["type"], reading["state"]) == (1, "mec20", "normal")
    assert reading["alarms"] == []
    assert good(reading, "") == {
        "version.protocol": "1.0",
        "version.software": "2.7",
        "callout.required": False,
        "lamp.shutdown": False,
        "lamp.alarm": False,
        "lamp.speed-signal": True,
        "lamp.ready": False,
        "lamp.emergency-stop": False,
        "horn": False,
        "remote-start": True,
        "mode": "auto",
        "status": "running",
        "status.timer": (300, "s"),
        "configuration.writes": 5,
        "phases": 3,
        "battery.voltage": (27.4, "V"),
        "engine.speed": (1801, "rpm"),
        "engine.hours": (70000, "h"),
        "engine.temperature": (85, "°C"),
        "engine.oil-pressure": (414, "kPa"),
        "generator.voltage.ab": (479, "V"),
        "generator.voltage.bc": (481, "V"),
        "generator.voltage.ca": (486, "V"),
        "generator.voltage.average": (482, "V"),
        "generator.current.a": (101, "A"),
        "generator.current.b": (102, "A"),
        "generator.current.c": (106, "A"),
        "generator.current.average": (103, "A"),
        "generator.frequency": (60.1, "Hz"),
        "display.line1": "UNIT RUNNING",
        "display.line2": "  480V  60.1Hz",
        "display.valid": True,
    }


def test_mec20_one_phase_us_units_at_address_255(read):
    changes = {0x20B: 0x0000, 0x210: 0xFFF2, 0x211: 0x003C}
    changes |= at(0x212, 0x00F1, 0x0079, 0x0078, 0x00F1, 0x0309, 0x0028, 0x002C, 0x002A, 0x01F3)
    reading = read(0x01FF, MEC20 | changes)
    assert reading["address"] == 255
    assert good(reading, "generator", "engine.temperature", "engine.oil", "phases") == {
        "phases": 1,
        "engine.temperature": (-14, "°F"),
        "engine.oil-pressure": (60, "psi"),
        "generator.voltage.ab": (241, "V"),
        "generator.voltage.an": (121, "V"),
        "generator.voltage.bn": (120, "V"),
        "generator.current.a": (40, "A"),
        "generator.current.b": (44, "A"),
        "generator.current.average": (42, "A"),
        "generator.frequency": (49.9, "Hz"),
    }


def test_mec20_failed_sender_and_mixed_units(read):
    points = read(0x0102, MEC20 | {0x20B: 0xA000, 0x210: 0x270F})["points"]
    assert points["engine.temperature"] == {"value": None, "unit": "°C", "quality": "invalid"}
    assert points["engine.oil-pressure"] == {"value": 414, "unit": "psi", "quality": "good"}


def test_mec20_faults_on_both_sides_of_bit_16(read):
    # Faults 2, 10, 15, 16, 17, 24 and 28 are active. Of them 2, 16 and 24 are shutdowns.
    changes = at(0x205, 0xE200, 0x0209, 0, 0x1103, 0x8404) | at(0x22B, 0x0004, 0x0101)
    changes |= text(0x310, b"Overspeed") | text(0x350, b"Low Batt")
    changes |= text(0x378, b"Low Oil 1") | text(0x380, b"Low Oil 2")
    changes |= text(0x22D, b"Low Fuel") | text(0x265, b"Sixteen letters!")
    changes |= text(0x285, b'\x1b[2J\x07"Door\\\n')
    reading = read(0x0102, MEC20 | changes)

    assert reading["state"] == "shutdown"
    assert good(reading, "status", "horn", "callout") == {
        "status": "shutdown",
        "status.timer": (0, "s"),
        "horn": True,
        "callout.required": True,
    }
    assert alarms(reading) == {
        "overspeed": ("Overspeed", "shutdown"),
        "battery.low": ("Low Batt", "alarm"),
        "oil-pressure.low.1": ("Low Oil 1", "alarm"),
        "oil-pressure.low.2": ("Low Oil 2", "shutdown"),
        "digital.1": ("Low Fuel", "alarm"),
        "digital.8": ("Sixteen letters!", "shutdown"),
        "digital.12": ('\ufffd[2J\ufffd"Door\\\ufffd', "alarm"),
    }


def test_mec20_state_follows_the_summary_not_the_class(read):
    reading = read(0x0102, MEC20 | {0x205: 0x2000, 0x209: 0x0004} | text(0x310, b"Overspeed"))
    assert reading["state"] == "alarm"
    assert alarms(reading) == {"overspeed": ("Overspeed", "shutdown")}


def test_undefined_codes(read):
    mec20 = good(read(0x0102, MEC20 | {0x206: 0x040A}), "mode", "status")
    assert (mec20["mode"], mec20["status"]) == ("unknown-4", "unknown-10")
    tsc800 = good(read(0x0202, TSC800 | {0x406: 0x085F}), "")
    assert (tsc800["mode"], tsc800["status"]) == ("unknown-8", "unknown-95")
    assert "source1.status" not in tsc800


@pytest.mark.parametrize(
    "slave, registers", [(0x0102, MEC20 | {0x201: 2}), (0x0202, TSC800 | {0x401: 2})]
)
def test_valid_bit_clear(read, slave, registers):
    reading = read(slave, registers)
    assert reading["state"] == "offline" and reading["problem"]
    assert good(reading, "") == {}


def test_tsc800_three_phases(read):
    reading = read(0x0203, TSC800)
    assert (reading["address"], reading["type"], reading["state"]) == (3, "tsc800", "normal")
    assert good(reading, "") == {
        "version.protocol": "1.0",
        "version.software": "3.4",
        "callout.required": False,
        "dual-prime": False,
        "prime-source": "source1",
        "transfer.failed": False,
        "mode": "auto",
        "status": "source1-normal-source2-auto",
        "status.timer": (0, "s"),
        "clock.day": "wednesday",
        "clock.time": "14:03:22",
        "phases": 3,
        "source1.status": "normal",
        "source1.available": True,
        "source1.pretransfer": False,
        "source1.transfer": True,
        "source1.voltage.ab": (599, "V"),
        "source1.voltage.bc": (601, "V"),
        "source1.voltage.ca": (602, "V"),
        "source1.frequency": (59.8, "Hz"),
        "source2.status": "auto",
        "source2.available": False,
        "source2.start": False,
        "source2.pretransfer": False,
        "source2.transfer": False,
        "source2.voltage.ab": (1, "V"),
        "source2.voltage.bc": (2, "V"),
        "source2.voltage.ca": (3, "V"),
        "source2.frequency": (0.4, "Hz"),
        "load.source": "source1",
        "load.voltage.ab": (597, "V"),
        "load.frequency": (59.6, "Hz"),
        "display.line1": "Util Normal",
        "display.line2": "Gen Auto",
        "display.valid": True,
    }


def test_tsc800_one_phase_on_the_generator(read):
    # Source 1 is under voltage and under frequency, but only the first is visible.
    changes = at(0x405, 0x0450, 0x001D, 0, 0x0005, 0x00F1)
    changes |= at(0x40C, 0x0000, 11, 5, 6, 0, 0x00EF, 0x0077, 0x0078, 0x025A)
    reading = read(0x0203, TSC800 | changes)

    assert reading["state"] == "alarm"
    assert [(it["name"], it["severity"]) for it in reading["alarms"]] == [
        ("source1.voltage.low", "alarm")
    ]
    assert good(reading, "source1.s", "source1.v", "source2.s", "source2.v", "load.source") == {
        "source1.status": "failed",
        "source1.voltage.ab": (11, "V"),
        "source1.voltage.an": (5, "V"),
        "source1.voltage.bn": (6, "V"),
        "source2.status": "running",
        "source2.start": True,
        "source2.voltage.ab": (239, "V"),
        "source2.voltage.an": (119, "V"),
        "source2.voltage.bn": (120, "V"),
        "load.source": "source2",
    }


def test_tsc800_shows_only_visible_faults(read):
    assert read(0x0203, TSC800)["alarms"] == []
    visible = read(0x0203, TSC800 | {0x409: 0x00FF})
    assert set(alarms(visible)) == {"source2.voltage.low", "source2.frequency.low"}


def test_tsc800_failed_transfer_in_dual_prime(read):
    reading = read(0x0203, TSC800 | at(0x405, 0x7800, 0x0508))
    assert reading["state"] == "shutdown"
    assert [it["name"] for it in reading["alarms"]] == ["transfer.failed"]
    points = good(reading, "")
    assert (points["mode"], points["status"]) == ("manual-onload-test", "transfer-failed")
    assert (points["prime-source"], points["load.source"]) == ("source2", "none")
    assert points["dual-prime"] and points["source1.start"]


def test_login_key_and_logoff_on_the_wire(tmp_path):
    with Peer({1: cim(0x0105), 5: MEC20}) as peer:
        path = cli.write_site_list(tmp_path / "a.ths", peer.port, {"name": "Peer"})
        cli.run("command", path, "--address", 5, "--yes", "mode.auto")
    login, key, logoff = peer.writes
    assert login == (1, 0x180, [1, 1, 0x7573, 0x6572, 0, 0, 0, 0, 0, 0, 0])
    assert key == (5, 0x200, [0x0A01])
    assert logoff[:2] == (1, 0x180) and logoff[2][1] == 0
