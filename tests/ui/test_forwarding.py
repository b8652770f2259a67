"""Tools > Recording and Forwarding."""

import sqlite3
from contextlib import closing

import pytest

from support.broker import (
    HOST, PASSWORD, USER, Broker, make_certificate, status_topic, write_settings,
)

from steps import connect, log_on, logon_screen, read_json, set_passwords

TITLE = "Recording and Forwarding"
SCRIPT = """#!/bin/sh
[ "$1" = "two words" ] || { echo "who is <$1>?" >&2; exit 2; }
echo "$WATCHSTAND_EVENT $WATCHSTAND_ALARM" >> "$0.runs"
"""


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as stopped:
        yield stopped


def open_dialog(app):
    app.activate("forwarding")
    return app.dialog(TITLE)


def turn_to(dialog, page):
    dialog.find(page, "page tab").click()


def wait_for_label(dialog, description, part):
    def look():
        label = dialog.peek(description=description)
        return label and part in label.text

    dialog.app.wait(look, f"{part!r} in the {description}")


def dump_journal(home):
    with closing(sqlite3.connect(home / ".local/share/watchstand/journal.db")) as journal:
        return "\n".join(journal.iterdump())


def test_setting_it_all_up(broker, launch, site_list, simulator, tmp_path):
    certificate = make_certificate(tmp_path, "ours")
    seen = broker.start(certificate).observe()
    script, runs = tmp_path / "tell", tmp_path / "tell.runs"
    script.write_text(SCRIPT)
    script.chmod(0o755)
    path = write_settings(tmp_path / ".config", later={"key": 1})
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    dialog = open_dialog(app)
    dialog.fill("Single readings", "40")

    turn_to(dialog, "Program")
    result = "Result of the program’s test"
    dialog.fill("Path", str(script))
    for arguments, words in [
        ("#ops", "cannot be told apart"),
        ("two words", "status 2. It said: “who is <two>?”"),
        ("'two words' $HOME", "ended with status 0"),
    ]:
        dialog.fill("Arguments", arguments)
        dialog.press("Test Program")
        wait_for_label(dialog, result, words)
    dialog.toggle("Run a program")

    turn_to(dialog, "MQTT")
    result = "Result of the broker’s test"
    for name, text in [("Host", HOST), ("Port", str(broker.tls_port)), ("User", USER),
                       ("CA file", f"{certificate}.ca")]:
        dialog.fill(name, text)
    dialog.press("Test Broker")
    wait_for_label(dialog, result, "refused the user name or the password")
    dialog.fill("Password", PASSWORD)
    dialog.press("Test Broker")
    wait_for_label(dialog, result, "took a message on “watchstand/test”")
    seen.wait_for("watchstand/test", event="test")
    dialog.toggle("Publish to a broker")

    dialog.press("OK")
    wait_for_label(dialog, "Error", "Minutes must be kept at least as long")
    dialog.fill("Single readings", "7")
    dialog.press("OK")
    app.wait_for_no_dialog()
    seen.wait_for(status_topic("watchstand"), state="online")
    saved = read_json(path)
    assert path.stat().st_mode & 0o777 == 0o600
    assert (saved["later"], saved["retention"]["reading_days"]) == ({"key": 1}, 7)
    assert saved["program"]["arguments"] == ["two words", "$HOME"]

    connect(app)
    simulator.run("fault 1 overspeed")
    seen.wait_for("watchstand/events", event="raised", name="overspeed")
    app.wait(lambda: "raised overspeed" in runs.read_text(), "the program")

    # Opening it and pressing OK changes nothing.
    open_dialog(app).press("OK")
    app.wait_for_no_dialog()
    app.stop()
    seen.wait_for(status_topic("watchstand"), state="stopped")
    assert read_json(path) == saved
    journal = dump_journal(tmp_path)
    assert journal.count("Recording and forwarding changed") == 1
    assert "retention.reading_days: 3 → 7" in journal and "broker.password" in journal
    assert "hunter2" not in journal and "two words" not in journal


def test_file_from_a_newer_release(launch, tmp_path):
    app = launch()
    dialog = open_dialog(app)
    dialog.fill("Hours", "99")
    path = write_settings(tmp_path / ".config", version=2)
    before = path.read_text()
    dialog.press("OK")
    message = app.dialog("Not Saved")
    message.wait_for_text("newer Watchstand")
    message.press("Close")
    dialog = app.dialog(TITLE)
    assert dialog.entry("Hours").text == "99"
    dialog.press("Cancel")
    app.wait_for_no_dialog()

    app.activate("forwarding")
    app.dialog("Cannot Be Read").wait_for_text("newer Watchstand")
    assert path.read_text() == before


def wait_for_no_trouble(app):
    app.wait(lambda: not app.window.peek("Trouble"), "the banner to go")


def test_unreadable_settings_are_told_until_they_are_saved(launch, tmp_path):
    path = write_settings(tmp_path / ".config")
    path.write_text("{")
    app = launch()
    text = app.window.find("Trouble").wait_for_text("No alarm is being forwarded")
    assert "records.json" in text
    path.unlink()
    open_dialog(app).press("OK")
    wait_for_no_trouble(app)


def test_a_failing_program_is_told_until_it_works(launch, site_list, simulator, tmp_path):
    script = tmp_path / "tell"
    script.write_text('#!/bin/sh\n[ -e "$0.mended" ] || { echo "<b>no</b> mail" >&2; exit 3; }\n')
    script.chmod(0o755)
    write_settings(tmp_path / ".config", program={"enabled": True, "path": str(script)})
    app = launch(site_list)
    app.wait_for_title("plant.ths – Watchstand")
    connect(app)
    simulator.run("fault 1 battery.low")
    assert "<b>no</b> mail" in app.window.find("Trouble").wait_for_text("status 3")
    (tmp_path / "tell.mended").touch()
    simulator.run("fault 2 battery.low")
    wait_for_no_trouble(app)


def test_an_absent_broker_is_told_while_locked_until_it_comes(broker, launch, tmp_path):
    set_passwords(tmp_path)
    write_settings(tmp_path / ".config", broker=broker.settings())
    app = launch()
    logon_screen(app)
    app.window.find("Trouble").wait_for_text(HOST)
    broker.start()
    wait_for_no_trouble(app)


def test_only_for_master_and_not_in_the_demo(launch, tmp_path):
    set_passwords(tmp_path)
    app = launch()
    log_on(app, "work", "Read/write")
    assert not app.is_enabled("forwarding")
    app.activate("lock")
    log_on(app, "boss", "Master")
    open_dialog(app)
    app.activate("lock")
    logon_screen(app)
    app.wait_for_no_dialog()
    log_on(app, "boss", "Master")
    app.activate("demo")
    app.wait(lambda: app.is_enabled("leave-demo"), "the demo")
    assert not app.is_enabled("forwarding")
