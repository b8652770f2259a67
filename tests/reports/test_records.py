"""The engine watches a simulated plant on the manual clock, and watchstand-cli reports on the
journal. Every expected figure is worked out from the scenario and docs/simulator.md."""

import csv
import io
import math
import os
import re
import subprocess
import time
from datetime import datetime
from pathlib import Path

import pytest

from support import cli

PAST = Path(os.environ["WS_BUILD_DIR"]) / "tests/reports/report-past"
SCENARIO = (Path(os.environ["WS_SOURCE_DIR"]) / "data/scenarios/monthly-test.scenario").read_text()
PLANT = "".join(line for line in SCENARIO.splitlines(True) if not line.startswith("at "))

MARCH = "2025-03-04T10:00:00-08:00"
DAY = 24 * 3600
KVA = math.sqrt(3) * 480 * 240 / 1000

# The generator's start delay, the crank and the run up to speed; then the switch's warm-up, its
# two moves and its neutral delay. An outage adds the switch's start delay, and a test its warning.
TRANSFER = (1 + 2 + 1) + (1 + 2 * 0.5 + 1) + 1
STEPS = 0.3  # the plant moves in tenths of a second, and each controller acts on the last one

SHORT_RULE = {"minutes": 2, "percent": 30, "transfer_seconds": 10}
START_TEST = ["connect", "wait 10", "selector 2 onload"]
END_TEST = ["selector 2 auto", "wait 90"]
GOOD_TEST = [*START_TEST, "wait 187", *END_TEST]  # three minutes under load


def seconds(stamp):
    return datetime.fromisoformat(stamp).timestamp()


def squeeze(text):
    return " ".join(text.split())


def read_pdf(path):
    return subprocess.run(["pdftotext", "-layout", path, "-"], check=True, capture_output=True,
                          encoding="utf-8").stdout


class Clinic:
    def __init__(self, folder):
        self.folder = folder
        self.generator = {"address": 1, "type": "mec20", "description": "Generator 1",
                          "rating_kw": 400, "power_factor": 0.8}
        self.site = {"name": "Clinic", "test_rule": dict(SHORT_RULE),
                     "controllers": [self.generator, {"address": 2, "type": "tsc800"}]}
        self.other_sites = []

    def live(self, *steps, start=MARCH, scenario=PLANT):
        journal = self.folder / "data/watchstand/journal.db"
        journal.parent.mkdir(parents=True, exist_ok=True)
        when = seconds(start) if isinstance(start, str) else start
        subprocess.run([PAST, journal, str(when), "Clinic", scenario, *steps], check=True)

    def report(self, kind, *words, period=("--month", "2025-03")):
        sites = cli.write_site_list(self.folder / "sites.ths", self.folder / "no-port", self.site,
                                    *self.other_sites)
        return cli.run("report", kind, sites, *period, *words)

    def rows(self, kind="monthly-test", **options):
        return self.report(kind, "--json", **options).objects

    def only_run(self, **options):
        (run,) = self.rows(**options)
        return run

    def text(self, kind="monthly-test", **options):
        return squeeze(self.report(kind, **options).out)


@pytest.fixture
def clinic(tmp_path, monkeypatch):
    for name in ["CONFIG", "DATA", "STATE", "CACHE"]:
        monkeypatch.setenv(f"XDG_{name}_HOME", str(tmp_path / name.lower()))
    monkeypatch.setenv("TZ", "PST8PDT,M3.2.0,M11.1.0")
    return Clinic(tmp_path)


@pytest.fixture
def month(clinic):
    """The sample scenario, under the rule that a list has by default."""
    del clinic.site["test_rule"]
    clinic.live("connect", "wait 2700", scenario=SCENARIO)
    return clinic


def assert_transfer(row, expected):
    assert row["transfer_s_min"] - STEPS <= expected <= row["transfer_s_max"] + STEPS
    assert 0 < row["transfer_s_max"] - row["transfer_s_min"] < 1.5


def assert_minutes(row, expected, key="loaded_minutes"):
    assert expected - 0.2 < row[key] <= expected + 0.01
    assert expected - 0.01 <= row[key + "_max"] < expected + 0.2


def assert_seen_at(row, key, offset):
    late = seconds(row[key]) - seconds(MARCH) - offset
    assert -STEPS <= late <= row[key + "_within_s"] + 2 * STEPS < 1.5


def test_outage_and_monthly_test_match_the_scenario(month):
    outage, test = month.rows()
    assert (outage["cause"], outage["result"]) == ("outage", "not-met")
    assert (test["cause"], test["result"], test["month_result"]) == ("test", "passed", "passed")

    # The load leaves after the return delay, the warning and a move; the engine stops after the
    # neutral delay, a move, the post-transfer delay, both coolings, and 1.2 s of running down.
    stopping = 1 + 0.5 + 1 + 30 + 30 + 1.2
    for run, call, start, unloaded in [(outage, 30, 32, 330 + 60 + 1.5), (test, 600, 601, 2521.5)]:
        assert_seen_at(run, "start", start)
        assert_seen_at(run, "stop", unloaded + stopping)
        assert_transfer(run, TRANSFER)
        assert_minutes(run, (unloaded - call - TRANSFER) / 60)
        assert_minutes(run, (unloaded - call - TRANSFER) / 60, "held_minutes")
        assert (run["rating"], run["load_unit"]) == (500, "kVA")
        assert run["load_min"] == run["load_mean"] == run["load_max"] == round(KVA, 1)
        assert run["percent_mean"] == round(KVA / 500 * 100, 1)
        assert run["volts_min"] == run["volts_max"] == 480 and run["hz_min"] == run["hz_max"] == 60
        assert (run["oil_pressure_min"], run["oil_pressure_unit"]) == (410, "kPa")
        assert (run["temperature_max"], run["temperature_unit"]) == (82, "°C")
        assert (run["battery_min"], run["hours_start"], run["cranks"]) == (21.5, 449, 1)
        assert run["complete"] and run["switch_assumed"] and run["alarms"] is None

    logged = month.rows("runs")
    assert [row.items() <= full.items() for row, full in zip(logged, [outage, test])] == [True] * 2

    cut, *alarms = month.rows("outages")
    assert_seen_at(cut, "start", 30)
    assert_seen_at(cut, "end", 330)
    assert_transfer(cut, TRANSFER)
    assert (cut["kind"], cut["minutes"], cut["transferred"]) == ("outage", 5, True)
    assert [(it["name"], it["minutes"]) for it in alarms] == [
        ("source1.voltage.low", 5), ("source1.frequency.low", 5)]


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_pages_of_the_monthly_record(month, paper):
    month.report("monthly-test", "--output", month.folder / "r.pdf", "--paper", paper)
    text = read_pdf(month.folder / "r.pdf")
    lines = [squeeze(line) for line in text.splitlines()]
    assert "Clinic Generator 1 March 2025 Passed 2 0.1%" in lines
    assert "2 31.8 199.5 kVA 39.9 480 60.0 410 kPa 82 °C 21.5 V" in lines
    assert any(line.startswith("2 2025-03-04 10:10:01 PST ±1 s 10:43:0") for line in lines)
    assert "Reviewed by (name) Signature Date" in lines
    for words in ["30 minutes at 30% of the rating or more, transfer within 10 s (the NFPA 110",
                  "assumed, as the site has one generator", "from volts and amps",
                  "does not certify"]:
        assert words in squeeze(text)


@pytest.mark.parametrize("kind", ["runs", "monthly-test", "outages"])
def test_csv_is_one_table_with_no_formula(clinic, kind):
    clinic.generator["description"] = '=HYPERLINK("x")'
    clinic.live("label 1 digital.1 @SUM(1)", "connect", "wait 5", "utility fail", "wait 30",
                "fault 1 digital.1", "wait 5", "acknowledge -2+3", "utility restore", "wait 150")
    text = clinic.report(kind, "--format", "csv", period=["--from", "2025-02-01"]).out
    titles, *rows = csv.reader(io.StringIO(text[1:]), quoting=csv.QUOTE_NONNUMERIC, strict=True)
    assert len(set(titles)) == len(titles) and {len(row) for row in rows} == {len(titles)}
    cells = [cell for row in rows for cell in row]
    assert "'=HYPERLINK(\"x\")" in cells and "'@SUM(1)" in cells and 1.0 in cells
    assert not [cell for cell in cells if str(cell).startswith(tuple("=+-@"))]
    first = next(dict(zip(titles, row)) for row in rows if row[titles.index("Start")])
    assert first["Start"].startswith("2025-03-04 10:00:0") and first["Zone of start"] == "UTC-08:00"


def test_field_fault_20_run_across_the_end_of_summer_time(clinic):
    """From 01:45 summer time to 01:15 winter time is 30 minutes, and before one at 01:20."""
    clinic.live("connect", "wait 10", "mode 1 manual", "wait 1799", "mode 1 off", "wait 301",
                "mode 1 manual", "wait 30", "mode 1 off", "wait 10",
                start="2025-11-02T01:44:50-07:00")
    november = ["--month", "2025-11"]
    assert [run["minutes"] for run in clinic.rows("runs", period=november)] == [30, 0.5]
    text = clinic.text("runs", period=november)
    assert "1 2025-11-02 01:45:00 PDT ±1 s 01:15:00 PST ±1 s" in text
    assert "2 2025-11-02 01:20:00 PST" in text


def test_outage_that_meets_the_rule(clinic):
    clinic.live("connect", "wait 10", "utility fail", "wait 90", "utility restore", "wait 150")
    run = clinic.only_run()
    assert (run["cause"], run["result"]) == ("outage", "passed")


def test_load_test_from_the_generator(clinic):
    clinic.live("connect", "wait 10", "mode 1 test", "wait 187", "mode 1 auto", "wait 90")
    run = clinic.only_run()
    assert (run["cause"], run["result"]) == ("test", "passed")
    assert_transfer(run, TRANSFER)


def test_several_cranks_are_one_run(clinic):
    clinic.live("no-start 1 on", *START_TEST, "wait 15", "no-start 1 off", "wait 192", *END_TEST)
    run = clinic.only_run()
    assert (run["cranks"], run["failed_to_start"], run["result"]) == (2, False, "not-met")
    assert_transfer(run, TRANSFER + 10 + 10)
    assert "the rule allows 10" in run["reasons"]


@pytest.mark.parametrize("starter", ["set 1 engine.speed auto", "set 1 engine.speed 0"])
def test_failed_start(clinic, starter):
    clinic.live("no-start 1 on", starter, *START_TEST, "wait 90")
    run = clinic.only_run()
    assert (run["cranks"], run["failed_to_start"], run["result"]) == (3, True, "not-met")
    assert "Overcrank" in run["alarms"] and run["loaded_minutes_max"] == 0
    assert run["volts_min"] is None and run["battery_min"] == 21.5


def test_shutdown_after_the_minutes_were_done(clinic):
    clinic.live(*START_TEST, "wait 187", "fault 1 oil-pressure.low.2", "wait 30")
    run = clinic.only_run()
    assert run["held_minutes"] > 2 and run["shutdown"] and run["result"] == "not-met"
    assert "Low Oil 2" in run["alarms"]


def test_month_that_passed_still_tells_of_a_shutdown(clinic):
    clinic.live(*GOOD_TEST, "selector 2 onload", "wait 30", "fault 1 overspeed", "wait 30")
    assert [run["result"] for run in clinic.rows()] == ["passed", "not-met"]
    assert "Passed 1 under 0.1% Shutdown or failed start." in clinic.text()


def test_dip_breaks_the_minutes(clinic):
    clinic.live(*START_TEST, "wait 98", "load 2 180", "wait 2", "load 2 240", "wait 87", *END_TEST)
    run = clinic.only_run()
    assert_minutes(run, 180.5 / 60)
    assert_minutes(run, 1.5, "held_minutes")
    assert (run["percent_min"], run["result"]) == (29.9, "not-met")


def test_current_in_warm_up_and_cooldown_is_no_load(clinic):
    fan = [f"set 1 generator.current.{phase} 240" for phase in "abc"]
    clinic.live("delay 2 warmup 61", *fan, *START_TEST, "wait 156.5", *END_TEST)
    assert_minutes(clinic.only_run(), 1.5)


def test_off_load_test(clinic):
    clinic.live("connect", "wait 10", "selector 2 offload", "wait 187", *END_TEST)
    run = clinic.only_run()
    assert (run["cause"], run["loaded_minutes_max"], run["result"]) == ("test", 0, "not-met")
    assert run["reasons"] == "The generator carried no load. The switch did not transfer the load."


def test_engine_started_beforehand_proves_no_transfer_time(clinic):
    clinic.live("connect", "wait 10", "mode 1 manual", "wait 30", "selector 2 onload", "wait 187",
                "mode 1 auto", *END_TEST)
    run = clinic.only_run()
    assert (run["cause"], run["result"]) == ("unknown", "not-proven")
    assert "running already" in run["reasons"] and "by hand" in run["remarks"]


def test_transfer_time_that_straddles_the_limit(clinic):
    clinic.live("line slow 300", *GOOD_TEST)
    results = []
    for limit in [TRANSFER - 3, TRANSFER, TRANSFER + 3, 0]:
        clinic.site["test_rule"]["transfer_seconds"] = limit
        results.append(clinic.only_run()["result"])
    assert results == ["not-met", "not-proven", "passed", "passed"]


def test_minutes_that_straddle_the_limit(clinic):
    clinic.live(*START_TEST, "wait 126.7", *END_TEST)
    run = clinic.only_run()
    assert run["result"] == "not-proven" and "cannot tell" in run["reasons"]


def test_one_phase_in_us_units(clinic):
    clinic.live("phases 1 1", "phases 2 1", "units 1 us", "set 1 engine.temperature 181",
                *GOOD_TEST)
    run = clinic.only_run()
    assert (run["load_mean"], run["volts_min"], run["volts_max"]) == (240 * 240 / 1000, 240, 240)
    assert (run["oil_pressure_min"], run["oil_pressure_unit"]) == (round(410 / 6.895), "psi")
    assert "59 psi 181 °F" in clinic.text()


def test_failed_sender_and_changed_unit_give_no_figure(clinic):
    clinic.live("sender 1 oil-pressure failed", *START_TEST, "wait 60", "units 1 us", "wait 127",
                *END_TEST)
    run = clinic.only_run()
    assert run["oil_pressure_min"] is None and run["temperature_max"] is None


def test_real_kilowatts_are_judged_against_kilowatts(clinic):
    clinic.live("meter 0.45", *GOOD_TEST)
    run = clinic.only_run()
    assert (run["load_unit"], run["rating"], run["load_mean"]) == ("kW", 400, 108)
    assert (run["percent_mean"], run["result"]) == (27, "not-met")


def test_no_rating_or_no_switch_never_passes(clinic):
    clinic.live(*GOOD_TEST)
    assert clinic.only_run()["result"] == "passed"

    clinic.site["controllers"].append({"address": 7, "type": "mec20"})
    run, unseen = clinic.rows()
    assert run["result"] == "not-proven" and "no transfer switch" in run["reasons"]
    assert (unseen["month_result"], unseen["watched_percent"]) == ("no-run", 0)
    assert "never seen this generator" in clinic.text()

    clinic.generator["transfer_switch"] = 7
    assert clinic.rows()[0]["result"] == "not-proven"
    assert "address 7, which has no transfer switch" in clinic.text()

    clinic.generator["transfer_switch"] = 2
    assert clinic.rows()[0]["result"] == "passed"
    del clinic.generator["rating_kw"]
    run = clinic.rows()[0]
    assert run["result"] == "not-proven" and "no rating" in run["reasons"]


def test_site_that_lists_no_controllers(clinic):
    clinic.live(*GOOD_TEST)
    clinic.site["controllers"] = []
    clinic.other_sites = [{"name": "Depot"}]
    run = clinic.only_run()
    assert (run["switch_address"], run["result"]) == (2, "not-proven")
    assert "Depot ----- ? Neither the site list nor the journal has a generator" in clinic.text()
    assert clinic.report("runs", "--site", "depot", "--json").objects == []


def test_dual_prime_has_no_utility(clinic):
    clinic.live("dual-prime 2 source1", "connect", "wait 10", "utility fail", "wait 187",
                "utility restore", "wait 200")
    run = clinic.only_run()
    assert (run["cause"], run["result"]) == ("unknown", "not-proven")
    assert "outage" not in [row["kind"] for row in clinic.rows("outages")]


@pytest.mark.parametrize(
    "steps, reason",
    [
        (["silent 1 on", "wait 20", "silent 1 off"], "generator was not watched for"),
        (["silent 2 on", "wait 20", "silent 2 off"], "switch was not watched"),
        (["dead 1 on", "wait 20", "dead 1 off"], "generator was not watched for"),
        (["disconnect", "wait 5", "connect"], "generator was not watched for"),
        (["skip 3600"], "not watched for 1 h 0 min"),
        (["skip -60"], ""),
    ],
)
def test_gap_is_incomplete_even_after_enough_minutes(clinic, steps, reason):
    clinic.live(*START_TEST, "wait 187", *steps, "wait 30", *END_TEST)
    run = clinic.only_run()
    assert (run["result"], run["complete"]) == ("incomplete", False) and reason in run["reasons"]


def test_run_found_going_and_left_going(clinic):
    clinic.live("utility fail", "wait 30", "connect", "wait 180", "disconnect", "wait 5",
                "utility restore", "wait 200", "skip 5000000", "connect", "wait 10")
    run = clinic.only_run()
    assert (run["cause"], run["result"], run["minutes"]) == ("outage", "incomplete", 3)
    assert run["stop"] is run["start_within_s"] is run["transfer_s_max"] is None
    assert run["loaded_minutes_max"] is None
    assert "before 2025-03-04 10:00:3" in clinic.text() and "after 10:03:" in clinic.text()
    assert not clinic.rows("outages")[0]["complete"]
    assert clinic.rows("runs", period=["--month", "2025-04"]) == []


def test_run_still_going(clinic):
    # It is watched until after the report is made, however slow the machine.
    clinic.live(*START_TEST, "wait 900", start=int(time.time()) - 200)
    (run,) = [row for row in clinic.rows(period=["--from", "1h"]) if row["start"]]
    assert (run["result"], run["reasons"]) == ("incomplete", "The run is still going on.")


def test_run_across_the_end_of_a_local_month_counts_once(clinic):
    clinic.live(*GOOD_TEST, start="2025-03-31T23:58:30-07:00")
    rows = clinic.rows(period=["--from", "2025-02-20", "--to", "2025-04-02"])
    assert [(row["month"], row["month_result"]) for row in rows] == [
        ("2025-02", "no-run"), ("2025-03", "passed"), ("2025-04", "no-run")]
    assert "counts for March 2025" in clinic.text(period=["--month", "2025-04"])
    for name in ["2025-03", "2025-04"]:
        assert_minutes(clinic.only_run(kind="runs", period=["--month", name]), 180.5 / 60)


def test_expired_readings_fall_back_on_the_trend(clinic):
    clinic.live(*START_TEST, "wait 247", *END_TEST, "expire readings")
    run = clinic.only_run()
    assert run["thinned"] and "thinned trend" in clinic.text()
    assert (run["loaded_minutes"], run["result"], run["load_min"]) == (3, "passed", round(KVA, 1))
    assert run["loaded_minutes_max"] >= 4 and (run["volts_min"], run["battery_min"]) == (480, 21.5)


def test_an_hour_does_not_stand_for_a_run(clinic):
    clinic.live(*GOOD_TEST, "expire minutes")
    run = clinic.only_run()
    assert run["thinned"] and run["result"] in ["incomplete", "not-proven"]
    assert run["load_mean"] is run["volts_min"] is run["battery_min"] is None


def test_alarms_and_an_outage_too_short_to_transfer(clinic):
    clinic.live("connect", "wait 5", "fault 1 digital.1", "wait 55", "acknowledge Fuel ordered",
                "wait 5", "fault 1 overspeed", "wait 5", "utility fail", "wait 30",
                "utility restore", "clear 1 digital.1", "wait 60")
    rows = {row["name"]: row for row in clinic.rows("outages")}
    fuel, shutdown, outage = rows["digital.1"], rows["overspeed"], rows["source1.available"]
    assert (fuel["minutes"], fuel["user"], fuel["note"]) == (1.6, "operator", "Fuel ordered")
    assert (shutdown["kind"], shutdown["end"], shutdown["acknowledged"]) == ("shutdown", None, None)
    assert (outage["minutes"], outage["transferred"]) == (0.5, False)
    later = clinic.rows("outages", period=["--month", "2025-04"])
    assert "overspeed" in [row["name"] for row in later] and "digital.1" not in str(later)


def test_two_tests_that_were_dialled_late_and_left_early_stay_apart(clinic):
    clinic.live(*START_TEST, "wait 187", "disconnect", *END_TEST, f"skip {30 * DAY}",
                "selector 2 onload", "wait 20", "connect", "wait 187", *END_TEST)
    march, april = clinic.rows(period=["--from", "2025-03-01", "--to", "2025-04-30"])
    assert (march["reasons"], march["stop"]) == ("The stop was not seen.", None)
    assert april["month"] == "2025-04" and april["reasons"].startswith("The start was not seen.")
    assert march["minutes"] < 5 and april["minutes"] < 5


def test_two_outages_with_a_week_unwatched_between_stay_apart(clinic):
    clinic.live("connect", "wait 5", "utility fail", "wait 60", "disconnect", "utility restore",
                "wait 200", f"skip {7 * DAY}", "utility fail", "wait 20", "connect", "wait 120",
                "utility restore", "wait 10")
    outages = [row for row in clinic.rows("outages") if row["kind"] == "outage"]
    assert [(round(row["minutes"]), row["complete"]) for row in outages] == [(1, False), (2, False)]


def test_second_generator_is_not_credited_with_the_transfer_of_the_first(clinic):
    clinic.generator["transfer_switch"] = 2
    clinic.site["controllers"].append({**clinic.generator, "address": 3})
    clinic.live(*GOOD_TEST, "no-start 3 on", "selector 2 onload", "wait 15", "no-start 3 off",
                "wait 187", *END_TEST,
                scenario=PLANT + "mec20 3\ndelay 3 cooldown 30\nload 2 480\n")
    *others, late = clinic.rows()
    assert [run["result"] for run in others] == ["passed"] * 3
    assert (late["cranks"], late["result"], late["transfer_s_max"]) == (2, "not-proven", None)
    assert "before this generator was running" in late["reasons"]


def test_transfer_that_goes_through_after_the_utility_is_back(clinic):
    clinic.live("connect", "wait 10", "utility fail", "wait 6.7", "utility restore", "wait 200")
    outage = clinic.rows("outages")[0]
    assert outage["transferred"] and clinic.only_run()["loaded_minutes"] >= 0.9
    assert_transfer(outage, TRANSFER)


@pytest.mark.parametrize("call", ["utility fail", "selector 2 onload"])
def test_flicker_is_not_credited_with_a_later_transfer(clinic, call):
    clinic.live("connect", "wait 10", "utility fail", "wait 3", "utility restore", "wait 5", call,
                "wait 60")
    assert clinic.rows("outages")[0]["transferred"] is False


def test_rule_of_any_load_needs_no_rating(clinic):
    del clinic.generator["rating_kw"]
    clinic.site["test_rule"]["percent"] = 0
    clinic.live(*GOOD_TEST)
    run = clinic.only_run()
    assert run["result"] == "passed"
    assert_minutes(run, 180.5 / 60, "held_minutes")


def test_lost_reply_spoils_no_test(clinic):
    clinic.live(*START_TEST, "wait 60", "silent 1 on", "wait 0.5", "silent 1 off", "wait 127",
                *END_TEST)
    assert clinic.only_run()["result"] == "passed"


def test_sites_that_take_turns_on_a_line(clinic):
    clinic.site["test_rule"]["transfer_seconds"] = 15
    clinic.live("connect", "neighbour 2", "wait 20", *GOOD_TEST[1:],
                scenario="site Clinic\nsite Neighbour2\nmec20 1\n" + PLANT)
    run = clinic.only_run()
    assert run["result"] == "passed"
    assert run["transfer_s_min"] < TRANSFER < run["transfer_s_max"]
    assert run["transfer_s_max"] - run["transfer_s_min"] > 1.5


def test_switch_that_is_read_first_on_a_crowded_line(clinic):
    """A round takes longer than the transfer, so one sweep shows both that and the start."""
    neighbours = range(2, 16)
    clinic.generator["address"] = 3
    clinic.site["test_rule"]["transfer_seconds"] = 60
    scenario = "".join(["site Clinic\ntsc800 2\nmec20 3\ndelay 3 cooldown 0\n",
                        *(f"site Neighbour{n}\nmec20 1\n" for n in neighbours), "site Clinic\n"])
    clinic.live("connect", *(f"neighbour {n}" for n in neighbours), "delay 2 neutral 1",
                "delay 2 warmup 1", "wait 46", "selector 2 onload", "wait 187", "selector 2 auto",
                "wait 153", scenario=scenario)
    assert clinic.only_run()["result"] == "passed"


def test_csv_has_no_formula_where_semicolons_part_the_cells(clinic):
    clinic.generator["description"] = 'a;=1+1;"@x; b'
    clinic.live(*GOOD_TEST)
    text = clinic.report("runs", "--format", "csv").out
    assert list(csv.reader(io.StringIO(text)))[1][3] == "a;'=1+1;'\"@x; b"


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_each_page_says_whose_runs_it_holds(clinic, paper):
    clinic.live("connect", "wait 5", *["mode 1 manual", "wait 5", "mode 1 off", "wait 5"] * 40)
    clinic.other_sites = [{"name": f"Depot {n}", "controllers": [clinic.generator]}
                          for n in range(20)]
    clinic.report("runs", "--output", clinic.folder / "r.pdf", "--paper", paper)
    pages = [squeeze(page) for page in read_pdf(clinic.folder / "r.pdf").split("\f")[:-1]]
    continued = [page for page in pages[1:] if "started by hand" in page]
    whole = " ".join(pages)
    assert continued and whole.index(" 10 It was started by hand") < whole.index(" 11 2025-03-04")
    for page in continued:
        assert "Clinic: Generator 1 (MEC 20 at address 1), continued" in page
    for page in pages:
        assert len(re.findall(r"Depot \d+: ", page)) == page.count("No run was seen")
