"""import, on files that Python's csv module writes."""

import csv
import json
import zipfile

import pytest

from support import cli

ROWS = [
    ["Name", "Password", "Description", "Phone"],
    ["East", "0042", 'Hôpital; "Est",\tN', "055-0100"],
    ["West", "", "", "9,555 0101"],
]
SITES = [
    {"name": "East", "password": "0042", "description": 'Hôpital; "Est", N', "phone": "055-0100"},
    {"name": "West", "password": "user", "phone": "9,555 0101"},
]


@pytest.fixture
def sheet(tmp_path):
    def write(rows=ROWS, encoding="utf-8", **dialect):
        path = tmp_path / "sites.csv"
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, **dialect).writerows(rows)
        return path

    return write


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_new_list(sheet, tmp_path, encoding, delimiter):
    path = tmp_path / "new.ths"
    result = cli.run("import", sheet(encoding=encoding, delimiter=delimiter), path)
    assert "Imported 2 sites" in result.out
    assert "directly on /dev/ttyUSB0" in result.err
    assert json.loads(path.read_text())["sites"] == SITES
    assert path.stat().st_mode & 0o777 == 0o600


def test_connection_of_a_new_list(sheet, tmp_path):
    path = tmp_path / "new.ths"
    result = cli.run("import", sheet(), path, "--modem", "--port", "/dev/modem", "--json")
    assert result.objects[0]["imported"] == 2
    assert "ttyUSB0" not in result.err
    connection = json.loads(path.read_text())["connection"]
    assert (connection["method"], connection["port"]) == ("modem", "/dev/modem")


def test_adds_to_a_list(sheet, make_list):
    path = make_list("/dev/mine", colour="red")
    before = json.loads(path.read_text())
    assert "has a connection" in cli.run("import", sheet(), path, "--modem", status=2).err
    cli.run("import", sheet(), path)
    after = json.loads(path.read_text())
    assert after["sites"] == before["sites"] + SITES
    assert after["connection"]["port"] == "/dev/mine"


def test_bad_rows_change_nothing(sheet, make_list, tmp_path):
    path = make_list("/dev/mine")
    before = path.read_bytes()
    bad = sheet(ROWS + [[], ["eastwing"], ["South", "", "", "6.05E+09"]])
    result = cli.run("import", bad, path, "--json", status=2)
    assert [problem["row"] for problem in result.objects[0]["problems"]] == [5, 6]
    assert result.objects[0]["imported"] == 0
    assert "sites.csv, row 5: " in result.err and "Nothing was imported" in result.err
    assert path.read_bytes() == before

    cli.run("import", bad, tmp_path / "new.ths", status=2)
    assert not (tmp_path / "new.ths").exists()


def test_swapped_arguments_change_nothing(sheet, make_list):
    files = [make_list("/dev/mine"), sheet()]
    before = [file.read_bytes() for file in files]
    cli.run("import", *files, status=2)
    assert [file.read_bytes() for file in files] == before


def test_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "sites.xlsx", "w") as book:
        book.writestr("[Content_Types].xml", "<Types/>")
    result = cli.run("import", tmp_path / "sites.xlsx", tmp_path / "new.ths", status=2)
    assert "save it as CSV" in result.err
