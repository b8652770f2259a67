"""What is published, as docs/forwarding.md promises it."""

import json
from datetime import datetime, timedelta

from support.broker import TIMEOUT, status_topic
from support.simulator import wait_for

STATUS = status_topic("driver")
PUBLISHER = STATUS.rpartition("/")[2]
EVENTS = "watchstand/events"
STATE = "watchstand/sites/East/1/state"
POINTS = "watchstand/sites/East/1/points/"
ALARMS = "watchstand/alarms/East/1/"
SPOOL_EVENTS = 5000


def time_of(body, key="time"):
    return datetime.fromisoformat(body[key])


def leave(driver, name):
    driver.alarm(name, what="acknowledged", announce=False, active=False, acknowledged=True)


def wait_for_spool(tmp_path, text):
    def look():
        return any(text in each.read_text() for each in tmp_path.glob("state/*/mqtt/*.json"))

    wait_for(look, f"{text} to be on the disk", TIMEOUT)


def test_states_and_points(broker, start):
    seen = broker.start().observe()
    driver = start(broker=broker.settings())
    seen.wait_for(STATUS, state="online")
    driver.reading({"battery": 27.44, "steady": 1, "broken": None, "passing": 2})
    state = seen.wait_for(STATE).body
    assert time_of(state, "valid_until") - time_of(state) == timedelta(seconds=90)
    times = {"time": state["time"], "valid_until": state["valid_until"], "publisher": PUBLISHER}
    assert state == {"site": "East", "address": 1, "type": "mec20", "state": "normal",
                     "problem": None, **times}
    held = broker.retained()
    assert held[POINTS + "battery"] == {"value": 27.4, "unit": "V", "quality": "good", **times}
    assert held[POINTS + "broken"] == {"value": None, "unit": "V", "quality": "invalid", **times,
                                       "valid_until": None}

    driver.reading({"battery": 26, "steady": 1, "broken": None})
    seen.wait_for(POINTS + "battery", value=26)
    seen.wait_until_emptied(POINTS + "passing")
    assert len(seen.messages(POINTS + "steady")) == len(seen.messages(STATE)) == 1

    driver.finish()
    held = broker.retained()
    assert held[STATUS]["state"] == "stopped"
    assert (held[STATE]["state"], held[STATE]["valid_until"]) == ("offline", None)
    assert (held[POINTS + "battery"]["value"], held[POINTS + "battery"]["quality"]) == (26, "stale")
    assert "SUBSCRIBE from watchstand" not in broker.log
    assert driver.told("broker") == []


def test_interval_holds_back_all_but_going_stale(broker, start):
    seen = broker.start().observe()
    driver = start(broker=broker.settings(interval_seconds=3600))
    driver.reading({"battery": 1})
    seen.wait_for(POINTS + "battery")
    for volts in range(2, 12):
        driver.reading({"battery": volts})
        seen.catch_up()
    driver.reading({"battery": 11}, stale=True)
    seen.wait_for(STATE, state="offline", problem="No answer.")
    assert [(each["value"], each["quality"]) for each in seen.bodies(POINTS + "battery")] == [
        (1, "good"), (11, "stale")]


def test_crash_leaves_nothing_that_looks_live(broker, start):
    seen = broker.start().observe()
    driver = start(broker=broker.settings())
    driver.reading({"battery": 27}, age=87)
    seen.wait_for(STATE)
    driver.kill()
    seen.wait_for(STATUS, state="lost", time=None)
    wait_for(lambda: list(broker.retained()) == [STATUS], "the readings to expire", TIMEOUT)


def test_names_stay_one_level(broker, start):
    seen = broker.start().observe()
    driver = start(broker=broker.settings(prefix="plant/power"))
    driver.reading({"a/b+": 1}, site="Pump #1/2 é%\t\uffff")
    seen.wait_for("plant/power/sites/Pump %231%2F2 é%25%09%EF%BF%BF/1/points/a%2Fb%2B")
    driver.alarm("#", site="")
    driver.alarm("+", site="-")
    seen.wait_for("plant/power/alarms/-/1/%23", site="")
    seen.wait_for("plant/power/alarms/%2D/1/%2B", site="-")


def test_alarm_list_and_events(broker, start):
    seen = broker.start().observe()
    driver = start(broker=broker.settings())
    driver.alarm("old", what=None, announce=False)
    driver.alarm("theirs", elsewhere=True)
    driver.alarm(shutdown=True)
    row = seen.wait_for(ALARMS + "overspeed").body
    assert row == {
        "site": "East", "address": 1, "controller": "Generator 1", "name": "overspeed",
        "label": "Overspeed", "severity": "shutdown", "state": "unacknowledged", "active": True,
        "count": 1, "raised": None, "changed": None, "shelved_until": None, "note": "",
    }
    driver.alarm(what="cleared", announce=False, active=False)
    leave(driver, "overspeed")
    seen.wait_for(EVENTS, state="normal")
    seen.wait_until_emptied(ALARMS + "overspeed")

    events = seen.bodies(EVENTS)
    assert events[0] == {**row, "id": events[0]["id"], "time": "2026-01-05T14:03:22.000Z",
                         "event": "raised", "announce": True, "publisher": PUBLISHER}
    assert [each["event"] for each in events] == ["raised", "cleared", "acknowledged"]
    assert len({each["id"] for each in events}) == 3
    assert {each.qos for each in seen.messages(EVENTS)} == {1}
    driver.finish()
    assert set(broker.retained()) == {STATUS, ALARMS + "old", ALARMS + "theirs"}


def test_broker_away_and_back(broker, start):
    seen = broker.start().keep_events()
    driver = start(broker=broker.settings())
    driver.alarm("first")
    seen.wait_for(ALARMS + "first")
    broker.stop()
    driver.wait_for_trouble("broker", "was lost")
    for name in "abc":
        driver.alarm(name)
    leave(driver, "first")
    driver.reading({"battery": 25})

    seen = broker.start().keep_events()
    driver.wait_for_recovery("broker")
    seen.wait_for(POINTS + "battery", value=25)
    seen.catch_up()
    assert [(each["name"], each["event"]) for each in seen.bodies(EVENTS)][-4:] == [
        ("a", "raised"), ("b", "raised"), ("c", "raised"), ("first", "acknowledged")]
    before = set(broker.retained())
    assert before == {STATUS, STATE, POINTS + "battery", *(ALARMS + name for name in "abc")}

    broker.stop()
    broker.forget()
    broker.start()
    wait_for(lambda: set(broker.retained()) == before, "all to be published again", TIMEOUT)


def test_restart_while_the_broker_is_away(broker, start, tmp_path):
    seen = broker.start().keep_events()
    driver = start(broker=broker.settings())
    driver.alarm("leaves", what=None, announce=False)
    seen.wait_for(ALARMS + "leaves")
    broker.stop()
    driver.alarm("stays")
    wait_for_spool(tmp_path, "stays")
    driver.kill()

    driver = start(broker=broker.settings())
    driver.alarm("stays", what=None, announce=False)
    driver.alarm("later")
    seen = broker.start().keep_events()
    seen.wait_for(EVENTS, name="later")
    assert [each["name"] for each in seen.bodies(EVENTS)] == ["stays", "later"]
    expected = {STATUS, ALARMS + "stays", ALARMS + "later"}
    wait_for(lambda: set(broker.retained()) == expected, "the list to be right", TIMEOUT)
    driver.finish()

    start(broker=broker.settings()).alarm("last")
    seen.wait_for(EVENTS, name="last")
    assert [each["name"] for each in seen.bodies(EVENTS)] == ["stays", "later", "last"]


def test_spool_is_bounded(broker, start, tmp_path):
    broker.start().keep_events()
    broker.stop()
    driver = start(broker=broker.settings())
    for number in range(SPOOL_EVENTS + 12):
        driver.alarm(label=str(number))
    driver.wait_for_trouble("broker", "the oldest are being dropped")
    driver.finish()

    broker.start()
    start(broker=broker.settings())
    last = str(SPOOL_EVENTS + 11)
    seen = broker.keep_events()
    seen.wait_for(EVENTS, label=last)
    first, gap, *rest = seen.bodies(EVENTS)
    assert (first["label"], gap["event"], gap["count"]) == ("0", "dropped", 12)
    assert [int(each["label"]) for each in rest] == list(range(13, SPOOL_EVENTS + 12))


def test_two_programs_at_once(broker, start, tmp_path):
    seen = broker.start().keep_events()
    first = start(broker=broker.settings())
    seen.wait_for(STATUS, state="online")
    second = start(broker=broker.settings())
    seen.wait_for(STATUS + ".2", state="online")
    second.kill()
    seen.wait_for(STATUS + ".2", state="lost")
    assert [each["state"] for each in seen.bodies(STATUS)] == ["online"]
    assert first.told("broker") == []

    broker.stop()
    third = start(broker=broker.settings())
    third.alarm("orphan")
    wait_for_spool(tmp_path, "orphan")
    third.kill()
    broker.start().keep_events().wait_for(EVENTS, name="orphan", publisher=PUBLISHER + ".2")


def test_changing_the_settings(broker, start):
    seen = broker.start().observe()
    driver = start(broker=broker.settings())
    driver.alarm()
    seen.wait_for(ALARMS + "overspeed")
    driver.configure(broker=broker.settings(), retention={"reading_days": 9})
    driver.alarm(what=None, announce=False)
    driver.configure(broker=broker.settings(prefix="new"))
    driver.alarm(what=None, announce=False)
    seen.wait_for("new/alarms/East/1/overspeed")
    seen.wait_until_emptied(ALARMS + "overspeed")
    assert [each["state"] for each in seen.bodies(STATUS)] == ["online", "stopped"]

    driver.configure(broker=broker.settings(enabled=False))
    driver.alarm("unheard")
    seen.wait_for(f"new/status/{PUBLISHER}", state="stopped")
    driver.finish()
    seen.catch_up()
    assert "unheard" not in json.dumps([each.body for each in seen.messages()])


def test_damaged_spool_is_kept(broker, start, tmp_path):
    spool = tmp_path / "state" / "watchstand" / "mqtt" / f"{PUBLISHER}.json"
    spool.parent.mkdir(parents=True)
    spool.write_text('{"format": "watchstand-mq')
    seen = broker.start().observe()
    driver = start(broker=broker.settings())
    driver.alarm()
    seen.wait_for(EVENTS)
    driver.wait_for_trouble("broker", f"kept as {spool}.damaged")
    assert spool.with_suffix(".json.damaged").read_text() == '{"format": "watchstand-mq'


def test_publishes_though_it_cannot_spool(broker, start, tmp_path):
    (tmp_path / "state").write_text("a file in the place of the folder")
    seen = broker.start().observe()
    driver = start(broker=broker.settings())
    driver.alarm()
    seen.wait_for(EVENTS)
    driver.wait_for_trouble("broker", "would not survive a restart")
