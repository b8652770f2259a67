"""Opening, saving, the recent files and unsaved changes."""

import shutil

import pytest

from steps import answer, choose_file, read_json, wait_for_cell

UNSAVED = "Save the site list?"
DIRTY = "• plant.ths – Watchstand"


def edit(app):
    app.activate("site-properties")
    app.dialog("Site Properties").fill("Description", "Edited")
    answer(app, "Site Properties", "OK")
    app.wait_for_title(DIRTY)


def is_edited(path):
    return read_json(path)["sites"][0].get("description") == "Edited"


def open_path(app, path):
    app.activate("open-path", f"b'{path}'")


@pytest.mark.parametrize("contents, problem", [
    ('{\n"format": "watchstand-site-list",\n"version": 1,,\n}', "line 3"),
    ('{"format": "watchstand-site-list", "version": 2}', "newer"),
    (None, "cannot be read"),
])
def test_a_bad_file_is_explained_and_left_alone(launch, tmp_path, contents, problem):
    path = tmp_path / "<bad>&.ths"
    if contents is not None:
        path.write_text(contents)
    app = launch(path)
    assert "<bad>&.ths" in app.dialog("was not opened").wait_for_text(problem)
    answer(app, "was not opened", "Close")
    app.window.find("New Site List")
    assert app.window.peek("Recent site lists") is None
    assert (path.read_text() if path.exists() else None) == contents


@pytest.mark.usefixtures("file_chooser")
def test_a_failed_open_keeps_the_changes_and_the_connection(connected, tmp_path):
    broken = tmp_path / "broken.ths"
    broken.write_text("{")
    edit(connected)
    connected.keys("ctrl+o")
    connected.dialog(UNSAVED).press("Discard")
    choose_file(connected, "Open Site List", broken)
    answer(connected, "was not opened", "Close")
    assert connected.window.name == DIRTY
    assert "Edited" in connected.window.texts()
    wait_for_cell(connected, 1, "State", "Normal")


def test_every_way_out_asks_about_unsaved_changes(opened, site_list):
    edit(opened)
    for leave in (
        lambda: opened.keys("ctrl+n"),
        lambda: opened.keys("ctrl+o"),
        lambda: opened.keys("alt+f", "1"),
        lambda: opened.activate("demo"),
        lambda: opened.keys("ctrl+q"),
        lambda: opened.window.press("Close"),
    ):
        leave()
        answer(opened, UNSAVED, "Cancel")
        assert opened.window.name == DIRTY
    assert not is_edited(site_list)


@pytest.mark.parametrize("button", ["Save", "Discard"])
def test_exit_saves_or_discards(opened, site_list, button):
    edit(opened)
    opened.keys("ctrl+q")
    opened.dialog(UNSAVED).press(button)
    opened.wait_for_exit()
    assert is_edited(site_list) == (button == "Save")


def test_a_failed_save_stops_the_exit_and_loses_nothing(launch, site_list, tmp_path):
    folder = tmp_path / "stick"
    folder.mkdir()
    app = launch(shutil.copy(site_list, folder))
    app.wait_for_title("plant.ths – Watchstand")
    edit(app)
    shutil.rmtree(folder)
    app.keys("ctrl+q")
    app.dialog(UNSAVED).press("Save")
    answer(app, "was not saved", "Close")
    assert app.window.name == DIRTY

    folder.mkdir()
    app.keys("ctrl+s")
    app.wait_for_title("plant.ths – Watchstand")
    assert is_edited(folder / "plant.ths")


@pytest.mark.usefixtures("file_chooser")
def test_the_added_suffix_replaces_no_file_unasked(opened, tmp_path):
    other = tmp_path / "other.ths"
    other.write_text("precious")
    opened.keys("ctrl+shift+s")
    choose_file(opened, "Save Site List", tmp_path / "other")
    dialog = opened.dialog("Replace the file?")
    assert other.read_text() == "precious"
    dialog.press("Replace")
    opened.wait_for_title("other.ths – Watchstand")
    assert read_json(other)["sites"][0]["name"] == "EastWing"


def test_the_recent_four_outlast_the_program(launch, site_list, tmp_path):
    app = launch()
    for name in ("a.ths", "b.ths", "c_1 <&>.ths", "d.ths", "e.ths", "d.ths"):
        open_path(app, shutil.copy(site_list, tmp_path / name))
        app.wait_for_title(f"{name} – Watchstand")
    app.stop()

    app = launch()
    recent = app.window.find("Recent site lists", "list")
    names = [text for text in recent.texts() if text.endswith(".ths")]
    assert names == ["d.ths", "e.ths", "c_1 <&>.ths", "b.ths"]
    recent.find("b.ths", "list item").click()
    app.wait_for_title("b.ths – Watchstand")
    app.keys("alt+f")
    app.window.wait_for_text("4 c_1 <&>.ths")
    app.keys("4")
    app.wait_for_title("c_1 <&>.ths – Watchstand")


def test_a_phone_number_cannot_carry_a_modem_command(launch, site_list):
    site_list.write_text(site_list.read_text().replace('"direct"', '"modem"'))
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    app.activate("site-properties")
    dialog = app.dialog("Site Properties")
    dialog.fill("Phone number", "555;&F")
    dialog.press("OK")
    assert "number" in dialog.find(description="Error").text
    dialog.fill("Phone number", "")
    answer(app, "Site Properties", "OK")


def test_a_save_does_not_undo_another_programs_change(launch, site_list):
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    edit(app)
    changed = site_list.read_text().replace("EastWing", "Renamed")
    site_list.write_text(changed)
    app.activate("save")
    app.dialog("was not saved").wait_for_text("Another program has changed the file")
    answer(app, "was not saved", "Close")
    app.wait_for_title(DIRTY)
    assert site_list.read_text() == changed
