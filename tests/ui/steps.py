"""What an operator does in more than one test."""

import ctypes
import ctypes.util
import json
import sqlite3
from contextlib import closing

SODIUM = ctypes.CDLL(ctypes.util.find_library("sodium"))
SODIUM.sodium_init()

PASSWORDS = {"read_only": "look", "read_write": "work", "master": "boss"}
CONTROLLERS = [
    {"address": 1, "type": "mec20", "description": "Generator 1"},
    {"address": 2, "type": "mec20", "description": "Generator 2"},
    {"address": 3, "type": "tsc800", "description": "Transfer switch"},
]


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def sessions(simulator):
    return [entry["event"] for entry in simulator.log() if entry["event"] in ("login", "logoff")]


def start_connecting(app):
    app.wait(lambda: app.is_enabled("connect"), "Connect to be offered")
    app.wait(lambda: app.dialogs() or app.activate("connect"), "Connect To")
    app.dialog("Connect To").press("Connect")


def connect(app):
    start_connecting(app)
    app.wait_for_link("Connected to EastWing")
    app.wait_for_no_dialog()


def answer(app, title, button):
    app.dialog(title).press(button)
    app.wait_for_no_dialog()


def wait_for_cell(app, address, column, text):
    def look():
        row = app.window.peek(f"Controller {address}", "list item")
        cell = row and row.peek(description=column)
        return cell and text in cell.text

    app.wait(look, f"{text!r} under {column} for controller {address}")


def listed_addresses(app):
    rows = app.window.find("Controllers", "list")
    return [int(each.text) for each in rows.walk() if each.description == "Address"]


def show_panel(app, address):
    """Presses the controller's button once it has been read, and returns its view."""
    wait_for_cell(app, address, "State", "Normal")
    app.window.find(f"Controller {address}", "push button").click()
    return app.window.find("Controller view")


def wait_for_value(view, name, text):
    """A panel gives each value to screen readers as a description."""
    def look():
        return any(each.is_called(name) and text in each.description for each in view.walk())

    view.app.wait(look, f"{name} to read {text!r}")


def choose_file(app, title, path):
    app.dialog(title)
    if title.startswith("Open"):
        app.keys("ctrl+l")
    app.keys("ctrl+a")
    app.type(str(path))
    dialog = app.dialog(title)
    button = dialog.find(title.split()[0], "push button")
    app.wait(lambda: dialog.peek(role="text") and button.enabled, "the name to be taken")
    app.keys("Return")


def save(app, name="plant.ths"):
    app.keys("ctrl+s")
    app.window.wait_for_text(f"Saved {name}.")
    app.wait_for_title(f"{name} – Watchstand")
    return read_json(app.home / name)


def hash_of(password):
    """As cheap as libsodium allows."""
    stored = ctypes.create_string_buffer(128)
    sizes = ctypes.c_ulonglong(len(password)), ctypes.c_ulonglong(1), ctypes.c_size_t(8192)
    assert SODIUM.crypto_pwhash_str(stored, password.encode(), *sizes) == 0
    return stored.value.decode()


def password_file(home):
    path = home / ".config" / "watchstand" / "passwords"
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def set_passwords(home, show=False, **changes):
    hashes = {level: word and hash_of(word) for level, word in {**PASSWORDS, **changes}.items()}
    header = {"format": "watchstand-passwords", "version": 1}
    password_file(home).write_text(json.dumps({**header, **hashes, "show_site_password": show}))


def recorded(app, columns, **wanted):
    """Those columns of the journal's entries that have the `wanted` values, oldest first."""
    path = app.home / ".local/share/watchstand/journal.db"
    tests = [
        "site = (SELECT id FROM sites WHERE name = ?)" if name == "site" else f"{name} = ?"
        for name in wanted
    ]
    query = f"SELECT {columns} FROM entries WHERE {' AND '.join(tests)} ORDER BY id"
    with closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True, timeout=60)) as journal:
        return journal.execute(query, list(wanted.values())).fetchall()


def logon_screen(app):
    return app.window.find("Logon screen")


def submit(app, password):
    screen = logon_screen(app)
    screen.fill("Password", password)
    screen.press("Log On")


def log_on(app, password, level):
    submit(app, password)
    wait_for_level(app, level)


def wait_for_level(app, level):
    app.wait(lambda: not app.window.peek("Logon screen"), "the logon screen to go")
    app.window.wait_for_text(f"Access: {level}")


def lock(app):
    app.activate("lock")
    logon_screen(app).wait_for_text("Locked")
    app.wait_for_no_dialog()
