"""A private X desktop on which tests drive the real window, through AT-SPI and xdotool.

libatspi connects to one bus for the life of a process, so make one Desktop a process. Each
program that is launched on it has a home folder of its own, and must end without a warning.
"""

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pyatspi
from gi.repository import Gio, GLib

from support.simulator import wait_for

# Every look is to be fresh, and clearCache() has crashed on a tree that was changing.
os.environ["ATSPI_NO_CACHE"] = "1"

PROGRAM = Path(os.environ["WS_BUILD_DIR"]) / "src" / "app" / "watchstand"
APP_ID = "org.watchstand.Watchstand"
APP_PATH = "/org/watchstand/Watchstand"
WINDOW_PATH = f"{APP_PATH}/window/1"
REGISTRY = "/usr/libexec/at-spi2-registryd"
TIMEOUT = int(os.environ.get("WS_UI_TIMEOUT", "60"))
COMPLAINT = re.compile(r"WARNING|CRITICAL|ERROR|runtime error")

# With no service folders, nothing starts on this bus but what is started here.
BUS_CONFIG = """<busconfig>
  <type>session</type>
  <listen>unix:dir={folder}</listen>
  <policy context="default">
    <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
  </policy>
</busconfig>
"""

GTK_SETTINGS = """[Settings]
gtk-enable-animations=false
gtk-cursor-blink=false
gtk-font-name=Cantarell 11
"""

# The program's sound goes to a file, never to this machine's speakers.
ALSA_CONFIG = 'pcm.default {{ type file; slave.pcm {{ type null }} file "{path}" }}\n'

NOTIFICATIONS = "org.freedesktop.Notifications"
DUNST_CONFIG = """[global]
markup = full
origin = bottom-left
offset = 10x40
mouse_left_click = do_action, close_current
"""


def read_line(process):
    line = process.stdout.readline().strip()
    assert line, f"{process.args[0]} did not start"
    return line


class Desktop:
    """Xvfb, a session bus that also carries accessibility, and openbox."""

    def __init__(self, width=1280, height=720):
        self.height = height
        # Not pytest's folder: a socket's path must be short.
        self._folder = Path(tempfile.mkdtemp(prefix="watchstand-desktop-"))
        self._processes = []
        kept = ("PATH", "ASAN_OPTIONS", "LSAN_OPTIONS", "UBSAN_OPTIONS", "G_SLICE")
        self.env = {name: os.environ[name] for name in kept if name in os.environ}
        self.env.update(HOME=str(self._folder), XDG_RUNTIME_DIR=str(self._folder), LC_ALL="C.UTF-8")
        try:
            self._start_display(f"{width}x{height}")
            self._start_bus()
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        for process in reversed(self._processes):
            process.terminate()
            process.communicate(timeout=TIMEOUT)
        shutil.rmtree(self._folder)

    def launch(self, home, *arguments):
        return App(self, Path(home), arguments)

    def run(self, *command):
        """Runs a program on this desktop to its end, and returns what it printed."""
        return subprocess.run(
            [str(word) for word in command],
            env=self.env, check=True, capture_output=True, text=True, timeout=TIMEOUT,
        ).stdout.strip()

    def call(self, name, path, interface, method, arguments):
        flags = Gio.DBusCallFlags.NONE
        reply = self._bus.call_sync(
            name, path, interface, method, arguments, None, flags, TIMEOUT * 1000, None
        )
        return reply.unpack()

    def has_name(self, name):
        bus = "org.freedesktop.DBus"
        return self.call(bus, "/", bus, "NameHasOwner", GLib.Variant("(s)", [name]))[0]

    def active_window(self):
        """The X id and the title of the window that has the keyboard, or two Nones."""
        try:
            window = self.run("xdotool", "getactivewindow")
            return window, self.run("xdotool", "getwindowname", window)
        except subprocess.CalledProcessError:
            return None, None

    def has_given_focus(self):
        """The window manager may call a window active before the X server sends it the keys."""
        with contextlib.suppress(subprocess.CalledProcessError):
            return self.run("xdotool", "getwindowfocus") == self.active_window()[0]
        return False

    def screenshot(self, path):
        self.run("import", "-window", "root", path)

    def _spawn(self, *command):
        process = subprocess.Popen(
            command, env=self.env, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
        )
        self._processes.append(process)
        return process

    def _start_display(self, size):
        screen = ("-screen", "0", f"{size}x24")
        xvfb = self._spawn("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", *screen)
        self.env["DISPLAY"] = ":" + read_line(xvfb)
        ready = self._folder / "openbox-ready"
        self._spawn("openbox", "--sm-disable", "--startup", f"touch {ready}")
        wait_for(ready.exists, "openbox")

    def _start_bus(self):
        config = self._folder / "bus.conf"
        config.write_text(BUS_CONFIG.format(folder=self._folder))
        daemon = self._spawn("dbus-daemon", f"--config-file={config}", "--print-address")
        address = read_line(daemon)
        self.env.update(DBUS_SESSION_BUS_ADDRESS=address, AT_SPI_BUS_ADDRESS=address)
        os.environ["AT_SPI_BUS_ADDRESS"] = address
        flags = Gio.DBusConnectionFlags
        self._bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None
        )
        self._spawn(REGISTRY)
        wait_for(lambda: self.has_name("org.a11y.atspi.Registry"), "the accessibility registry")


class Notices:
    """dunst, a real notification daemon, on a desktop."""

    def __init__(self, desktop, folder):
        self._desktop = desktop
        config = Path(folder) / "dunstrc"
        config.write_text(DUNST_CONFIG)
        self._log = Path(folder) / "dunst.txt"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                ["stdbuf", "-oL", "dunst", "-config", config, "-print"], env=desktop.env,
                stdin=subprocess.DEVNULL, stdout=log, stderr=subprocess.DEVNULL,
            )
        wait_for(lambda: desktop.has_name(NOTIFICATIONS), "dunst")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        wait_for(lambda: not self._desktop.has_name(NOTIFICATIONS), "dunst to leave the bus")

    def wait_for_one(self):
        def count():
            return int(self._desktop.run("dunstctl", "count", "displayed"))

        wait_for(count, "a notice", TIMEOUT)

    def click(self):
        """Takes the default action of the notice on top."""
        self.wait_for_one()
        self._desktop.run("dunstctl", "action", "0")

    def close_all(self):
        """Returns the summary and the body of every notice so far, newest first."""
        self._desktop.run("dunstctl", "close-all")
        history = json.loads(self._desktop.run("dunstctl", "history"))["data"][0]
        return [(each["summary"]["data"], each["body"]["data"]) for each in history]

    def urgencies(self):
        return re.findall(r"urgency: (\w+)", self._log.read_text())


def settle(look):
    """The result of look(), or None if a widget went away while it was looking."""
    context = GLib.MainContext.default()
    while context.iteration(False):
        pass
    try:
        return look()
    except (GLib.Error, NotImplementedError):
        return None


class Widget:
    """A widget on the screen. Its searches wait, and see only what is shown."""

    def __init__(self, app, node):
        self.app = app
        self.node = node

    @property
    def name(self):
        return self.node.name

    @property
    def description(self):
        return self.node.description

    @property
    def text(self):
        text = self.node.queryText()
        return text.getText(0, text.characterCount)

    def is_called(self, name):
        """`name` is a whole name or a compiled pattern."""
        # GTK 4.8 gives the name of a widget with a mnemonic twice, once with the underscore.
        found = self.node.name.replace("_", "")
        if isinstance(name, re.Pattern):
            return name.search(found) is not None
        name = name.replace("_", "")
        return found in (name, f"{name} {name}")

    def has_state(self, state):
        return self.node.getState().contains(state)

    @property
    def enabled(self):
        return self.has_state(pyatspi.STATE_SENSITIVE)

    def children(self):
        nodes = (self.node.getChildAtIndex(i) for i in range(self.node.childCount))
        return [Widget(self.app, node) for node in nodes if node is not None]

    def walk(self):
        for child in self.children():
            if child._is_shown():
                yield child
                yield from child.walk()

    def peek(self, name=None, role=None, description=None):
        """The first match now, or None."""
        def matches(widget):
            return (
                (name is None or widget.is_called(name))
                and role in (None, widget.node.getRoleName())
                and description in (None, widget.node.description)
            )

        return next(filter(matches, self.walk()), None)

    def find(self, name=None, role=None, description=None):
        what = f"a widget with name {name!r}, role {role!r} and description {description!r}"
        return self.app.wait(lambda: self.peek(name, role, description), what)

    def texts(self):
        return [each.text for each in self.walk() if each.node.getRoleName() == "label"]

    def wait_for_text(self, part):
        """Returns the whole of the first label that holds `part`."""
        return self.app.wait(
            lambda: next((text for text in self.texts() if part in text), None), f"text {part!r}"
        )

    def press(self, name):
        """Presses the button of that name, once it is enabled."""
        button = self.find(name, "push button")
        self.app.wait(lambda: button.enabled, f"{name} to be enabled")
        button.node.queryAction().doAction(0)

    def entry(self, name):
        def look():
            named = (each for each in self.walk() if each.is_called(name))
            return next((each for each in named if each.has_state(pyatspi.STATE_EDITABLE)), None)

        return self.app.wait(look, f"the entry {name}")

    def fill(self, name, text):
        self.entry(name).node.queryEditableText().setTextContents(text)

    def toggle(self, name):
        """Flips the switch of that name."""
        self.find(name, "check box").node.queryAction().doAction(0)

    def click(self, button=1, times=1):
        """A real click in the middle of the widget, whose window must be the active one."""
        def placed():
            box = self.node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
            window = self.app.desktop.active_window()[0]
            in_sight = box.width > 0 and 0 <= box.y < self.app.desktop.height
            return window and in_sight and (window, box)

        window, box = self.app.wait(placed, "the widget to be laid out")
        self.app.desktop.run(
            "xdotool", "mousemove", "--window", window, box.x + box.width // 2,
            box.y + box.height // 2, "click", "--repeat", times, "--delay", "1", button,
        )

    def dump(self, depth=0):
        """What is on the screen, without the nameless boxes that hold it."""
        role = self.node.getRoleName()
        shown = [child for child in self.children() if child._is_shown()]
        if role in ("panel", "filler", "separator", "scroll bar", "scroll pane") and depth > 1:
            return "".join(child.dump(depth) for child in shown)
        line = f"{'  ' * depth}{role} {self.name!r} {self.description!r}\n"
        return line + "".join(child.dump(depth + 1) for child in shown)

    def _is_shown(self):
        return self.has_state(pyatspi.STATE_VISIBLE)


class App:
    """The running program."""

    def __init__(self, desktop, home, arguments):
        self.desktop = desktop
        self.home = home
        self._root = None
        settings = home / ".config" / "gtk-4.0" / "settings.ini"
        settings.parent.mkdir(parents=True, exist_ok=True)
        settings.write_text(GTK_SETTINGS)
        (home / ".local" / "share").mkdir(parents=True, exist_ok=True)
        self.env = {**desktop.env, "HOME": str(home), "GSETTINGS_BACKEND": "keyfile"}
        self.sound = home / "sound.raw"
        alsa = home / "alsa.conf"
        alsa.write_text(ALSA_CONFIG.format(path=self.sound))
        self.env.update(CANBERRA_DRIVER="alsa", ALSA_CONFIG_PATH=str(alsa))
        self._log = home / "stderr.txt"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [PROGRAM, *arguments], env=self.env, cwd=home, stdin=subprocess.DEVNULL, stderr=log
            )
        try:
            self._root = self.wait(self._find_root, "the program")
            self.window = self.wait(self._root.children, "its window")[0]
            self.wait(desktop.has_given_focus, "the window to have the keyboard")
        except BaseException:
            self._end()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def wait(self, look, what):
        """Returns the first true result of look(). A failure shows what was on the screen."""
        def look_while_running():
            assert self.process.poll() is None, f"The program ended before {what}"
            return settle(look)

        try:
            return wait_for(look_while_running, what, TIMEOUT)
        except AssertionError as error:
            screen = self._root and settle(self._root.dump)
            raise AssertionError(f"{error}\n{self._log.read_text()}\n{screen}") from None

    def dialogs(self):
        return [each for each in self._root.children()[1:] if each.has_state(pyatspi.STATE_VISIBLE)]

    def dialog(self, title):
        """Waits for a dialog whose title holds `title` to be up and to have the keyboard."""
        found = self.wait(
            lambda: next((each for each in self.dialogs() if title in each.name), None),
            f"the dialog {title!r}",
        )
        self.wait_for_focus(title)
        return found

    def wait_for_no_dialog(self):
        def has_focus():
            if "Watchstand" in (self.desktop.active_window()[1] or ""):
                return True
            # When a dialog and its question close together, the focus may not come back.
            with contextlib.suppress(subprocess.CalledProcessError):
                self.desktop.run("xdotool", "search", "--onlyvisible", "--name", "Watchstand$",
                                 "windowactivate")
            return False

        self.wait(lambda: not self.dialogs(), "the dialogs to close")
        self.wait(has_focus, "focus on the main window")

    def wait_for_focus(self, title):
        self.wait(lambda: title in (self.desktop.active_window()[1] or ""), f"focus on {title!r}")

    def wait_for_title(self, title):
        self.wait(lambda: self.window.name == title, f"the title {title!r}")

    def wait_for_link(self, text):
        label = self.window.find(description="Connection state")
        self.wait(lambda: label.text == text, f"the connection state {text!r}")

    def wait_for_status(self, description, part):
        """Returns the text of the label with that description, once it holds `part`."""
        def look():
            label = self.window.peek(description=description)
            return label and part in label.text and label.text

        return self.wait(look, f"{part!r} in the {description}")

    def keys(self, *keys):
        self.desktop.run("xdotool", "key", *keys)

    def choose(self, mnemonic, *items):
        """Opens a menu with its key, then goes to each item with the arrow keys and takes it."""
        def focused():
            rows = (each for each in self.window.walk() if "menu item" in each.node.getRoleName())
            return [each for each in rows if each.has_state(pyatspi.STATE_FOCUSED)][-1:]

        def moved_from(row):
            return self.wait(lambda: [now for now in focused() if now.node != row], "the menu")[0]

        self.keys(mnemonic)
        row = None
        for item in items:
            row = moved_from(row and row.node)
            first = row.node
            while not row.is_called(item):
                self.keys("Down")
                row = moved_from(row.node)
                assert row.node != first, f"The menu has no item {item!r} that can be chosen"
            self.keys("Return")

    def type(self, text):
        self.desktop.run("xdotool", "type", "--", text)

    def activate(self, action, parameter=None, path=WINDOW_PATH):
        """Activates an action over D-Bus, as any program could. `parameter` is GVariant text."""
        parameters = [] if parameter is None else [GLib.Variant.parse(None, parameter)]
        arguments = GLib.Variant("(sava{sv})", (action, parameters, {}))
        self.desktop.call(APP_ID, path, "org.gtk.Actions", "Activate", arguments)

    def is_enabled(self, action):
        name = GLib.Variant("(s)", [action])
        return self.desktop.call(APP_ID, WINDOW_PATH, "org.gtk.Actions", "Describe", name)[0][0]

    def wait_for_exit(self):
        """The program must end by itself, with success and without a warning."""
        try:
            self.process.wait(TIMEOUT)
        finally:
            self._end()
        log = self._log.read_text()
        assert self.process.returncode == 0, f"Exit status {self.process.returncode}\n{log}"
        assert not COMPLAINT.search(log), log

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.wait_for_exit()

    def _end(self):
        self.process.kill()
        self.process.wait()
        wait_for(lambda: not self.desktop.has_name(APP_ID), "the program to leave the bus")

    def _find_root(self):
        for root in Widget(self, pyatspi.Registry.getDesktop(0)).children():
            if settle(root.node.get_process_id) == self.process.pid:
                return root
        return None
