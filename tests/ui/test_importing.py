"""Import Sites, and the files of the original program."""

import pytest

from steps import answer, choose_file, read_json, save

pytestmark = pytest.mark.usefixtures("file_chooser")

SHEET = (
    "Standby sites\r\n"
    "Phone;NAME;Password;Description;Fuel\r\n"
    "0555 0101;Clinic;0042;Café <b>&</b> ward;diesel\r\n"
    "\r\n"
    ";Depot;;;gas\r\n"
)
REFUSAL = "Nothing was imported"


def choose_sheet(app, contents):
    path = app.home / "sheet.csv"
    path.write_bytes(contents)
    choose_file(app, "Open Sites to Import", path)


def import_sheet(app, contents):
    app.activate("import-sites")
    choose_sheet(app, contents)


def test_sites_are_shown_and_then_join_the_list(opened):
    opened.choose("alt+f", "Import Sites…")
    choose_sheet(opened, SHEET.encode("cp1252"))
    preview = opened.dialog("Import 2 sites?")
    preview.wait_for_text("The column “Fuel” is left out")
    preview.wait_for_text("1 site has no password")
    assert {"Clinic", "Café <b>&</b> ward", "0555 0101", "Depot"} <= set(preview.texts())
    assert "0042" not in " ".join(preview.texts())
    answer(opened, "Import 2 sites?", "Cancel")
    assert opened.window.name == "plant.ths – Watchstand"

    import_sheet(opened, SHEET.encode("utf-16"))
    answer(opened, "Import 2 sites?", "Import")
    opened.window.wait_for_text("Imported 2 sites.")
    sites = save(opened)["sites"]
    assert [site["name"] for site in sites] == ["EastWing", "Clinic", "Depot"]
    assert (sites[1]["password"], sites[1]["phone"]) == ("0042", "0555 0101")


def test_a_bad_file_imports_nothing(opened):
    import_sheet(opened, f"name\nGood\neastwing\n{'x' * 40}\n".encode())
    problems = opened.dialog(REFUSAL)
    assert [text for text in problems.texts() if text.startswith("Row ")] == ["Row 3", "Row 4"]
    assert problems.peek("Import", "push button") is None
    answer(opened, REFUSAL, "Close")

    import_sheet(opened, b"PK\x03\x04\x00\x00")
    opened.dialog(REFUSAL).wait_for_text("save it as CSV")
    answer(opened, REFUSAL, "Close")
    assert opened.window.name == "plant.ths – Watchstand"


def test_an_import_into_no_list_asks_for_the_connection(launch, simulator, site_list):
    password = read_json(site_list)["sites"][0].get("password", "user")
    others = "".join(f"Site{number},x\n" for number in range(149))
    app = launch()
    import_sheet(app, f"name,password\nEastWing,{password}\n{others}".encode())
    app.dialog("Import 150 sites?").press("Import")
    answer(app, "Connect Using", "Cancel")

    app.window.press("Connect Now")
    answer(app, "Connect Using", "Cancel")
    app.keys("F9")
    app.dialog("Connect To").press("Connect")
    dialog = app.dialog("Connect Using")
    dialog.fill("Port", simulator.port)
    dialog.press("OK")
    app.dialog("Connect To").press("Connect")
    app.wait_for_link("Connected to EastWing")


@pytest.mark.parametrize("button, next_dialog", [
    ("Enter the Sites…", "Connect Using"), ("Import Sites…", "Open Sites to Import"),
])
def test_a_file_of_the_original_program_offers_ways_on(launch, tmp_path, button, next_dialog):
    old = tmp_path / "PLANT.THS"
    old.write_bytes(b"\x01\x00\x00\x00\x08EastWing\x00\xff\xff")
    app = launch(old)
    message = app.dialog("was not opened")
    message.wait_for_text("original THS 2000")
    message.press(button)
    app.dialog(next_dialog)
