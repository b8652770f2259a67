"""The front panels as an operator reaches them: by keyboard, by mouse and by screen reader."""

import contextlib
import os
import subprocess
from pathlib import Path

import pyatspi
import pytest

from support.desktop import COMPLAINT, Desktop, Widget, settle
from support.simulator import wait_for

GALLERY = Path(os.environ["WS_BUILD_DIR"]) / "tests" / "panels" / "panel-gallery"


@pytest.fixture(scope="module")
def desktop():
    with Desktop() as made:
        yield made


class Gallery:
    def __init__(self, desktop, process, output):
        self.desktop = desktop
        self._process = process
        self._output = output

    def wait(self, look, what):
        return wait_for(lambda: settle(look), what, 60)

    def find(self, name):
        def look():
            for root in Widget(self, pyatspi.Registry.getDesktop(0)).children():
                if settle(root.node.get_process_id) == self._process.pid:
                    return next((each for each in root.walk() if each.node.name == name), None)
            return None

        return self.wait(look, name)

    def move_focus(self, key, name):
        self.desktop.run("xdotool", "key", key)
        self.wait_for_focus(name)

    def wait_for_focus(self, name):
        widget = self.find(name)
        self.wait(lambda: widget.has_state(pyatspi.STATE_FOCUSED), f"focus on {name}")

    def commands_up_to(self, last):
        self.wait(lambda: last in self._output.read_text().split(), last)
        return self._output.read_text().split()


@pytest.fixture
def show(desktop, tmp_path):
    output, log = tmp_path / "commands.txt", tmp_path / "stderr.txt"
    env = {**desktop.env, "GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable",
           "GSETTINGS_BACKEND": "memory"}

    with contextlib.ExitStack() as stack:
        def start(scene):
            process = stack.enter_context(subprocess.Popen(
                [GALLERY, scene], env=env, stdout=stack.enter_context(output.open("w")),
                stderr=stack.enter_context(log.open("w")),
            ))
            stack.callback(process.terminate)
            wait_for(lambda: desktop.active_window()[1] == scene, "the window", 60)
            return Gallery(desktop, process, output)

        yield start
    assert not COMPLAINT.search(log.read_text())


def test_tab_goes_through_the_keys_in_reading_order(show):
    panel = show("mec-ready")
    panel.wait_for_focus("Exit")
    for name in ["Decrement", "Increment", "Enter", "Silence", "Lamp Test", "Reset", "Run", "Off",
                 "Auto", "Load Test", "Emergency Stop"]:
        panel.move_focus("Tab", name)
    panel.move_focus("shift+Tab", "Load Test")


def test_arrows_go_to_the_neighbouring_key(show):
    panel = show("tsc-normal")
    panel.wait_for_focus("Previous")
    for key, name in [("Right", "Decrement"), ("Down", "Lamp Test"), ("Tab", "No Test"),
                      ("Down", "Off-load Test"), ("Down", "On-load Test"), ("Up", "Off-load Test")]:
        panel.move_focus(key, name)


@pytest.mark.parametrize("key", ["space", "Return"])
def test_a_held_key_commands_once(show, desktop, key):
    panel = show("mec-ready")
    panel.wait_for_focus("Exit")
    # X starts to repeat a key after 660 ms.
    desktop.run("xdotool", "keydown", key, "sleep", "1.3", "keyup", key)
    panel.move_focus("Tab", "Decrement")
    desktop.run("xdotool", "key", key)
    assert panel.commands_up_to("key.decrement") == ["key.escape", "key.decrement"]


def test_moving_on_abandons_a_press(show, desktop):
    panel = show("mec-ready")
    panel.wait_for_focus("Exit")
    desktop.run("xdotool", "keydown", "space", "key", "Tab", "keyup", "space")
    desktop.run("xdotool", "key", "Tab", "space")
    assert panel.commands_up_to("key.increment") == ["key.increment"]


def test_mouse_and_screen_reader_press_keys(show):
    panel = show("mec-ready")
    panel.find("Run").click()
    panel.commands_up_to("mode.manual")
    assert panel.find("Reset").node.getRoleName() == "push button"
    panel.find("Reset").node.queryAction().doAction(0)
    assert panel.commands_up_to("fault.reset") == ["mode.manual", "fault.reset"]


@pytest.mark.parametrize("scene, expected", [
    ("mec-shutdown", {
        "Display": "*** SHUTDOWN ***\nLow Oil Press 2", "Shutdown lamp": "on", "Ready lamp": "off",
        "State": "Shutdown", "battery.voltage": "27.4 V", "Low Oil Press 2": "Active shutdown",
    }),
    ("tsc-stale", {
        "Display": "Last known: Util Failed\nGen Running", "No Test lamp": "unknown",
        "Mimic": "Utility: Unknown. Generator: Unknown. Position unknown.",
        "load.frequency": "Last known: 60.0 Hz",
    }),
])
def test_a_screen_reader_is_told_the_state(show, scene, expected):
    panel = show(scene)
    assert {name: panel.find(name).description for name in expected} == expected
