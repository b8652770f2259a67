"""The operator's guide and the Keyboard Shortcuts window."""

import os
import re
from pathlib import Path

import pyatspi
import pytest

DOCS = Path(os.environ["WS_SOURCE_DIR"]) / "docs"
PAGES = re.findall(r"[\w-]+\.md",
                   (Path(os.environ["WS_BUILD_DIR"]) / "src/app/help/guide-pages.h").read_text())


def headings(page):
    source = re.sub(r"(?s)```.*?```", "", (DOCS / page).read_text())
    return [each.replace("`", "") for each in re.findall(r"(?m)^#+ (.*)", source)]


def anchors(page):
    return [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings(page)]


@pytest.fixture
def app(launch):
    return launch()


@pytest.fixture
def guide(app):
    app.keys("F1")
    return app.dialog("Guide")


def contents(guide):
    return [row.name for row in guide.find("Contents", "list").children()
            if row.node.getRoleName() == "list item" and row.has_state(pyatspi.STATE_VISIBLE)]


def search(guide, words):
    guide.app.keys("ctrl+f")
    guide.app.type(words)
    guide.app.keys("Return")


def wait_for_heading(guide, title):
    """Waits until the heading is within the window."""
    def look():
        heading = guide.find("Page").peek(title, "label")
        box = heading and heading.node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        return box and box.height > 0 and 0 < box.y < 600

    guide.app.wait(look, f"the heading {title!r} to be in view")


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_to_a_page_of_the_guide(page):
    for file, anchor in re.findall(r"\]\(([^/)#]*)#?([^)/]*)\)", (DOCS / page).read_text()):
        assert (file or page) in PAGES, f"Add {file} to src/app/help/meson.build"
        assert not anchor or anchor in anchors(file or page)


def test_every_page_opens_without_its_markdown(app, guide):
    titles = [headings(page)[0] for page in PAGES]
    assert contents(guide) == headings(PAGES[0]) + titles[1:]
    for title, page in zip(titles, PAGES):
        app.keys("ctrl+f", "Tab", "Home", *["Down"] * contents(guide).index(title), "Return")
        wait_for_heading(guide, title)
        texts = guide.find("Page").texts()
        assert set(headings(page)) <= set(texts)
        assert not re.search(r"\*\*|\]\(|\|---", " ".join(texts))


def test_tables_and_code_keep_their_shape(guide):
    search(guide, "USRobotics")
    wait_for_heading(guide, "Bypass wiring")
    texts = guide.find("Page").texts()
    assert "AT Q0 E0 V1 X4 &K0 &D0 &M0 &B0 &H0 &R1 &N4\nAT S0=1\nAT &W0" in texts
    row = texts.index("Carrier detect and DSR")
    assert texts[row + 1:row + 4] == ["1 and 6", "8 and 6", "4"]


def test_search(app, guide):
    search(guide, "usrobotics DIP")
    app.wait(lambda: contents(guide) == ["Troubleshooting and wiring", "Bypass wiring"], "a result")
    search(guide, "<b>(.* &")
    app.wait(lambda: contents(guide) == [], "no result")
    app.keys("Escape")
    app.wait(lambda: "Port 2 pins" in contents(guide), "the contents")


def test_a_link_and_the_way_back(app, guide):
    search(guide, "USRobotics")
    wait_for_heading(guide, "Bypass wiring")
    paragraph = guide.find(re.compile("^A bypass leaves out"), "label")
    box = paragraph.node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
    app.desktop.run("xdotool", "mousemove", "--window", app.desktop.active_window()[0],
                    box.x + 40, box.y + 12, "click", 1)
    wait_for_heading(guide, "CIM bypass")
    app.keys("alt+Left")
    wait_for_heading(guide, "Bypass wiring")


def test_one_guide_that_a_dialog_does_not_block(app, guide):
    app.activate("about")
    app.dialog("About")
    app.activate("help")
    app.wait_for_focus("Guide")
    search(guide, "USRobotics")
    wait_for_heading(guide, "Bypass wiring")
    assert len(app.dialogs()) == 2


def test_exit_closes_the_guide(app, guide):
    app.activate("exit")
    app.wait_for_exit()


def test_shortcuts(app):
    app.keys("ctrl+question")
    shown = " ".join(app.dialog("Keyboard Shortcuts").texts())
    for shortcut in ["F1 Contents", "F2 CIM Properties", "F9 Connect", "F10 Disconnect",
                     "Ctrl + P Print"]:
        assert shortcut in shown
    app.keys("Escape")
    app.wait_for_no_dialog()
