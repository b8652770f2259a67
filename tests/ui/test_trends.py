"""View > Trends."""

import re
from datetime import datetime, timedelta

import pyatspi
import pytest

from past import DAY, choose, launch_with_past, open_view, type_into, unreadable
from steps import show_panel

BATTERY = "Battery voltage (EastWing, Generator 1)"


@pytest.fixture
def app(desktop, launch, tmp_path, monkeypatch):
    return launch_with_past(desktop, launch, tmp_path, monkeypatch)


def open_trends(app):
    """With the pointer out of the way, where it sets no cursor."""
    app.desktop.run("xdotool", "mousemove", 0, 0)
    window = open_view(app, "ctrl+t", "Trends")
    return window, window.find("Trend", "image")


def wait_for_words(chart, part):
    return chart.app.wait(
        lambda: part in (words := chart.description) and words, f"the trend to say {part!r}"
    )


def get_period(chart):
    times = re.match(r"From (.{19}) \w+ to (.{19})", chart.description)
    return times and [datetime.fromisoformat(time) for time in times.groups()]


def wait_for_period(chart, suits, what):
    return chart.app.wait(lambda: (period := get_period(chart)) and suits(*period) and period, what)


def wait_for_span(chart, **span):
    return wait_for_period(chart, lambda start, end: end - start == timedelta(**span), str(span))


def at_cursor(window):
    return [each.text for each in window.find("Legend").walk() if each.description == "At cursor"]


def use_pointer(chart, fraction, *commands):
    box = chart.node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
    window = chart.app.desktop.active_window()[0]
    x, y = box.x + int(box.width * fraction), box.y + box.height // 2
    chart.app.desktop.run("xdotool", "mousemove", "--window", window, x - 1, y)
    chart.app.desktop.run("xdotool", "mousemove", "--window", window, x, y, *commands)


def test_points_of_several_sites_are_read_by_the_cursor(app):
    trends, chart = open_trends(app)
    wait_for_words(chart, f"{BATTERY}: no data.")
    type_into(trends, "Go to date", DAY)
    assert wait_for_words(chart, f"{BATTERY}: 19.2 to 28.2 V, with 2 gaps.").splitlines()[::3] == [
        f"From {DAY} 00:00:00 PST to {datetime.fromisoformat(DAY) + timedelta(days=1)} PST.",
        "1 alarm is marked.",
    ]

    choose(trends, "Site", 1)
    trends.wait_for_text("<b>Pump</b>")
    trends.find("Battery voltage", "check box").click()
    wait_for_words(chart, "Battery voltage (Harbour, <b>Pump</b>): 13.4 V.")
    trends.press("Remove Engine speed")
    app.wait(lambda: "Engine speed" not in chart.description, "the point to go")

    for fraction, values in [(0.25, ["27.0 V", "13.4 V"]), (0.8, ["no data", "no data"])]:
        use_pointer(chart, fraction, "click", 1)
        app.wait(lambda: at_cursor(trends) == values, f"{values} at the cursor")
    app.keys("ctrl+Left")
    wait_for_words(chart, f"Alarm: =1+1 (Harbour, <b>Pump</b>), {DAY} 08:00:00 PST")

    # Steps of 14 min 24 s, through the gap from 06:00 to 07:00 and its one reading.
    app.keys(*["Left"] * 5)
    app.wait(lambda: at_cursor(trends) == ["no data", "13.4 V"], "one point in its gap")
    app.keys("ctrl+Left")
    wait_for_words(chart, "Shutdown: Low Oil 2")


def test_zooming_panning_and_following(app):
    trends, chart = open_trends(app)
    follow = trends.find("Follow")
    wait_for_span(chart, hours=1)
    app.keys("minus")
    present = wait_for_span(chart, hours=2)[1]
    app.keys("Page_Up")
    wait_for_period(chart, lambda _, end: end < present - timedelta(hours=1), "an earlier time")
    assert not follow.has_state(pyatspi.STATE_PRESSED)
    app.keys("End", *["plus"] * 8)
    present = wait_for_span(chart, minutes=1)[1]
    assert follow.has_state(pyatspi.STATE_PRESSED)
    wait_for_period(chart, lambda _, end: end > present, "the view to move on by itself")

    trends.find("Year").click()
    wait_for_span(chart, days=365)
    wait_for_words(chart, f"{BATTERY}: 19.2 to 28.2 V")
    trends.find("Calendar").click()
    trends.press("Today")
    wait_for_span(chart, days=1)
    trends.find("1 h").click()
    type_into(trends, "Go to date", "soon")
    trends.wait_for_text("“soon” is not a date")
    type_into(trends, "Go to date", f"{DAY} 06:30")
    wait_for_words(chart, f"Cursor at {DAY} 06:30:00 PST.\n{BATTERY}: 25.5 V.")

    use_pointer(chart, 0.3, "mousedown", 1)
    use_pointer(chart, 0.8, "mouseup", 1)
    app.keys("Escape")
    six = datetime.fromisoformat(f"{DAY} 06:00")
    wait_for_period(chart, lambda start, _: 25 < (six - start).seconds / 60 < 45, "the drag")
    use_pointer(chart, 0.5, "click", 4)
    app.keys("Escape")
    wait_for_period(chart, lambda start, end: end - start < timedelta(hours=1), "the wheel")


def test_a_journal_that_cannot_be_read_is_an_error(app):
    with unreadable(app.home):
        trends = open_view(app, "ctrl+t", "Trends")
        trends.wait_for_text("The journal cannot be read")
    chart = trends.find("Trend", "image")
    wait_for_words(chart, f"{BATTERY}: no data.")

    with unreadable(app.home):
        trends.wait_for_text("written by a newer release")
        assert trends.peek("Trend", "image") is None


def test_field_fault_17_a_silent_device_leaves_a_gap_in_its_trend(connected, simulator):
    battery = "Battery voltage (EastWing, Generator 2)"
    show_panel(connected, 2)
    connected.activate("trends")
    chart = connected.dialog("Trends").find("Trend", "image")
    connected.desktop.run("xdotool", "mousemove", 0, 0)
    simulator.run("set 2 battery.voltage 26.5")
    wait_for_words(chart, "26.5")

    simulator.run("silent 2 on")
    wait_for_words(chart, "1 alarm is marked.")
    simulator.run("set 2 battery.voltage 25.1")
    simulator.run("silent 2 off")
    words = wait_for_words(chart, f"{battery}: 25.1")
    assert re.search(rf"{re.escape(battery)}: 25.1 to .* V, with 1 gap\.", words)
    connected.keys("ctrl+Left")
    assert f"{battery}: no data." in wait_for_words(chart, "Alarm: Contact lost")
