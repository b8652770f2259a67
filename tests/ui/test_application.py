"""The command line, the ways to end, and the settings."""

import signal
import subprocess

import pytest

from support.desktop import PROGRAM

from steps import sessions


def run(*arguments, env=None):
    command = [PROGRAM, *arguments]
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=60)


def test_help_and_version_need_no_display(tmp_path):
    env = {"HOME": str(tmp_path), "LC_ALL": "C.UTF-8"}
    usage = run("--help", env=env)
    assert usage.returncode == 0 and "--demo" in usage.stdout and "[FILE.ths]" in usage.stdout
    version = run("--version", env=env)
    assert version.returncode == 0 and version.stdout.startswith("watchstand ")
    too_many = run("a.ths", "b.ths", env=env)
    assert too_many.returncode == 2 and "one site list at a time" in too_many.stderr


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT, "Exit"])
def test_ending_logs_off(connected, simulator, how):
    if how == "Exit":
        connected.choose("alt+f", "Exit")
        connected.wait_for_exit()
    else:
        connected.keys("F9")
        connected.dialog("Connect To")
        connected.stop(how)
    assert sessions(simulator) == ["login", "logoff"]


def test_a_second_start_opens_its_file_in_the_first_window(launch, site_list):
    app = launch()
    assert run(site_list, env=app.env).returncode == 0
    app.wait_for_title("plant.ths – Watchstand")


def test_the_appearance_is_applied_and_kept(launch, desktop, tmp_path):
    def is_dark():
        desktop.screenshot(tmp_path / "screen.png")
        mean = desktop.run("identify", "-format", "%[fx:mean]", tmp_path / "screen.png")
        return float(mean) < 0.5

    app = launch()
    app.wait(lambda: not is_dark(), "a light window")
    app.choose("alt+t", "Appearance", "Dark")
    app.wait(is_dark, "a dark window")
    app.stop()
    assert "appearance='dark'" in (tmp_path / ".config/glib-2.0/settings/keyfile").read_text()


def test_about_gives_the_version(launch):
    app = launch()
    app.choose("alt+h", "About Watchstand")
    app.dialog("About").wait_for_text(run("--version").stdout.split()[1])
