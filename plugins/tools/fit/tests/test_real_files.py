"""Made-up files in the shapes of real ones. Each right answer is arithmetic."""

import tomllib
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

import drawwell as dw

MONDAY = datetime(2025, 3, 17)
# On each of two days, in no order: two arrivals from 09:00 and one at 14:10.
STAMPS = [MONDAY + timedelta(d, minutes=m) for m in (850, 545, 590) for d in (1, 0)]
RATES = [{9: 2, 14: 1}.get(hour, 0) for hour in range(24)]


@pytest.fixture
def best(run):
    def best(text, options):
        lines = text.split("\n") if isinstance(text, str) else text
        return dw.distribution(run(lines, f"{options} --json")["fits"][0]["spec"])

    return best


@pytest.mark.parametrize(
    ("header", "style", "options"),
    [
        ("date,time", "%Y-%m-%d,%H:%M", ""),
        ("date,time", "%d/%m/%Y,%I:%M %p", "--column date"),
        ("time,date", "%H:%M:%S,%y%m%d", "--column time"),
        ("date,vru_entry,vru_exit", "%y%m%d,%H:%M:%S,23:00:00", "--column vru_entry"),
        ("Day,ArrTime", "%Y%m%d,%H%M", ""),
        ("day,time", "%d,%H:%M", "--column time"),
        ("date,hour", "%d-%b-%y,%H", ""),
        ("date,time", "%Y-%m-%d 00:00:00,1899-12-30 %H:%M:%S", ""),
        ("birth date,date,time,talk time", "1950-01-%d,%Y-%m-%d,%H:%M,0:02:35", ""),
        ("out_date,in_date,in_time", "2025-04-01,%Y-%m-%d,%H:%M", "--column in_time"),
        ("a,b,c", "2025-04-01,%Y-%m-%d,%H:%M", "--column b+c"),
        ("year,month,day,time", "%Y,%m,%d,%H:%M", ""),
        ("year,month,day,hour,minute", "%y,%m,%d,%H,%M", ""),
        ("Month,Day of month,Time", "%B,%d,%H:%M", "--column month"),
        ("at", "%Y%m%d%H%M", ""),
        ("at,age", "%Y%m%d%H%M%S,40", ""),
    ],
)
def test_the_date_and_the_time_in_two_columns(best, header, style, options):
    lines = [header, *(stamp.strftime(style) for stamp in STAMPS)]
    options += " --column ArrTime" * ("ArrTime" in header)
    assert list(best(lines, f"--arrivals {options}").rates) == RATES


def test_a_day_is_read_with_its_month(run):
    rows = ["month,day,time", "3,31,09:05", "3,31,14:10", "4,1,09:50", "4,1,14:15"]
    report = run(rows, "--arrivals --json")
    assert (report["days"][9], report["first"]) == (2, None)  # no year, so no dates to show


def test_weekdays_beside_the_times(best):
    week = best("weekday,time\nMon,09:05\nMon,09:45\nTues,09:10", "--arrivals --cycle week")
    assert week.rate([9.5, 33.5]).tolist() == [2, 1]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("hour,rate\n0,3\n1,4\n2,8", "rate"),
        ("hour,calls\n0,3\n1,9\n2,8", "calls"),
        ("period,x\n6AM-7AM,2.36\n7AM-8AM,3\n8AM-9AM,5.5", "x"),
        ("time,arrivals\n00:00,3\n06:00,4\n09:00,8\n17:00,9", "time"),
    ],
)
def test_neither_column_of_a_table_of_rates_is_read_as_arrivals(run, text, column):
    refusal = run(text.split("\n"), f"--arrivals --unit hour --column {column}", status=2)
    assert "nonstationary poisson" in refusal


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("s,e\n12/02/2025 23:00,13/02/2025 00:00\n11/02/2025 10:00,11/02/2025 10:30", 45),
        ("s,e\n9:00,9:30\n12:50,1:00", 20),
        ("s,s month,s day,e,e month,e day\n9:00,3,31,9:30,4,1\n9:00,4,1,9:10,4,1", 740),
    ],
)
def test_a_start_and_an_end_that_explain_each_other(best, text, minutes):
    found = best(text, "--start s --end e --unit minute --family exponential --bootstrap 0")
    assert found.mean == pytest.approx(minutes)


def test_one_failure_gives_an_exponential(best):
    found = best("hours,failed\n50,1\n100,0\n100,0", "--event failed --bootstrap 0")
    assert (found.mean, found.std) == pytest.approx((250, 250), rel=1e-5)


def test_a_mistyped_year_in_a_record_of_one_day(run):
    report = run([STAMPS[0].replace(year=2024), *STAMPS[::2]], "--arrivals --json")
    assert report["fits"][0]["spec"]["rates"] == RATES
    assert "2024" in report["warnings"][0]


def test_a_date_that_is_written_once_a_day(best):
    text = "date,time\n2025-03-17,9:05\n,9:50\n,14:10\n2025-03-18,9:05\n,9:50\n,14:10"
    assert list(best(text, "--arrivals").rates) == RATES


def test_a_mistyped_year_dilutes_nothing(run):
    stamps = [MONDAY + timedelta(d, minutes=m) for d in range(5) for m in (545, 590, 850)]
    report = run([stamps[0].replace(year=2024), *stamps], "--arrivals --json")
    assert report["fits"][0]["spec"]["rates"] == RATES
    assert "between 2024-03-17 and 2025-03-17" in report["warnings"][0]
    assert "from 2025-03-17 to 2025-03-21" in run(stamps, "--arrivals")


def test_weeks_bins_dates_alone_and_counts(best, run):
    days = [MONDAY + timedelta(d) for d in range(2, 23)]
    counts = [(day, (20, 0, 6)[max(day.weekday() - 4, 0)]) for day in days]
    each = [day for day, count in counts for _ in range(count)]
    weekly = "--arrivals --cycle week --unit day"
    assert best([day.date() for day in each], weekly).rates == (20, 20, 20, 20, 20, 0, 6)
    table = ["date,calls", *(f"{day.date()},{count}" for day, count in counts)]
    assert best(table, f"{weekly} --weights calls").rates == (20, 20, 20, 20, 20, 0, 6)
    assert "--weights" in run(table, "--arrivals", status=2)
    halves = best(STAMPS, "--arrivals --bin 30min --unit minute")
    assert halves.rate([550, 580, 610]) * 30 == pytest.approx([1, 1, 0])
    assert "Tue 09:00" in run(STAMPS, "--arrivals --cycle week")


def test_a_group_of_arrivals_is_observed_as_long_as_the_whole(run):
    lines = ["at,kind", *(f"{stamp},a" for stamp in STAMPS), f"{STAMPS[2]},b", f"{STAMPS[4]},b"]
    groups = run(lines, "--arrivals --by kind --json")["groups"]
    assert groups["b"]["fits"][0]["spec"]["rates"][9] == 1


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("period,rate\n8AM-9AM,3\n9AM-10AM,15", "--arrivals", "nonstationary poisson"),
        ("hour,rate\n8,3\n9,15\n10,4", "--arrivals --column hour --unit hour", "table of rates"),
        ("from,n\n08:00,3\n09:00,15\n10:00,4", "--arrivals", "table of rates"),
        ("t\n14:10\n9:05\n14:40\n9:20\n14:55\n9:50", "--arrivals", "in no order"),
        ("a,b,t\n2025-03-01,2025-03-02,9:00", "--arrivals --column t", '"a+t"'),
        ("t\n9:05\n9:50", "--arrivals --cycle week", "days of the week"),
        ("t\n9:05\n9:50", "--arrivals --bin 7min", "divides a day"),
        ("talk\n2:35\n0:45", "", "(h:mm) or (m:ss)"),
        ("at\n2025-03-01\n2025-03-02", "", "--arrivals"),
        ("a,b\n2025-03-02,2025-03-01", "--start a --end b", "swap"),
        ("a,b\n1,2", "--start a", "needs --end"),
        ("a,b\n3,2", "--lower a --upper b", "above its upper"),
        ("a,b\n3,1", "--censored b --event b", "does not go with"),
        ("t,s\n1,1\n2,2", "--censored s", "--event"),
        ("t,s\n1,1\n2,0\n3,", "--event s", "row 4"),
        ("t,n\n1,1\n2,-1", "--weights n", "negative"),
        ("t,n\n1,1", "--where n>1", "COLUMN=VALUE"),
        ("t\n1", "-o data.csv", "is the data file"),
    ],
)
def test_refusals(run, text, options, words):
    assert words in run(text.split("\n"), options, status=2)


@pytest.mark.parametrize(
    "flags", ["1 0", "TRUE FALSE", "T F", "yes no", "F S", "2 1", "x ", "dead alive", "1.0 0.0"]
)
def test_a_flag_for_the_event(best, flags):
    seen, cut = flags.split(" ")
    text = f"hours,status\n5,{seen}\n10,{cut}\n25,{cut}"
    assert best(text, "--event status --family exponential --bootstrap 0").mean == pytest.approx(40)


@pytest.mark.parametrize(
    ("heading", "given", "other"), [("failed", "censored", "event"), ("cens", "event", "censored")]
)
def test_a_heading_that_says_the_opposite(run, heading, given, other):
    lines, quick = [f"t,{heading}", "5,1", "7,0"], "--family exponential --bootstrap 0"
    run(lines, f"--{given} {heading} {quick}")
    assert f"use --{other}" in run.errors
    run(lines, f"--{other} {heading} {quick}")
    assert "instead" not in run.errors


@pytest.mark.parametrize(
    "text",
    [
        "in,out\n2025-03-30T01:50+01:00,2025-03-30T03:10+02:00\n2025-03-31 09:00,2025-03-31 09:10",
        "in,out\n23:50,0:10\n9:00,9:10",
        "date,in,out\n14/03/2025,11:50 PM,12:10 AM\n15/03/2025,9:00 AM,9:10 AM",
        "in,out\n2025-03-14 23:50,00:10\n2025-03-15 09:00,09:10",
        "in_date,in,out_date,out\n2025-03-14,23:50,2025-03-15,0:10\n2025-03-15,9:00,2025-03-15,9:10",
        "in,out\n0950,1010\n1155,1205",
        "in,out\n1741944600,1741945800\n1741946600,1741947200",
        "in,out\n5,25\n30,40",
    ],
)
def test_durations_from_a_start_and_an_end(best, text):
    options = "--start in --end out --unit minute --family exponential --bootstrap 0"
    assert best(text, options).mean == pytest.approx(15)


def test_a_few_ends_before_their_starts_are_skipped_aloud(best, run):
    lines = ["a,b,n", "9,2,1", *["1,3,1", "1,5,3"] * 15]
    options = "--start a --end b --weights n --family exponential --bootstrap 0"
    assert best(lines, options).mean == pytest.approx(3.5)


def test_each_group_has_a_table(run):
    lines = ["ward,site,days", "a,x,1.5", "A,x,2.5", "b,x,8.5", "b,x,11.5", "b,y,99", "c,z,oops"]
    run(
        lines, "--by ward --where site=x --column days --family exponential --bootstrap 0 -o m.toml"
    )
    means = {name: s.distribution.mean for name, s in dw.load("m.toml").items()}
    assert means == pytest.approx({"days.a": 2, "days.b": 10})


def test_a_whole_table(run):
    rng = np.random.default_rng(1)
    z = rng.multivariate_normal([0, 0, 0], [[1, 0.6, 0.7], [0.6, 1, 0.2], [0.7, 0.2, 1]], 600)
    columns = {
        "Patient ID": rng.permutation(600),
        "admitted": [(MONDAY + timedelta(int(d))).date() for d in rng.integers(0, 9, 600)],
        "stay.days": np.exp(z[:, 0]).round(4),
        "seed": np.where(rng.random(600) < 0.1, "", (50 + 8 * z[:, 1]).round(2).astype(str)),
        "ward": np.array(["rehab", "None", "acute"])[np.digitize(z[:, 2], [-0.5, 1])],
        "noise": rng.normal(size=600).round(4),
    }
    lines = [",".join(map(str, row)) for row in (columns, *zip(*columns.values(), strict=True))]
    text = run(lines, "--every-column --family normal --family lognormal --bootstrap 0 -o m.toml")
    config = tomllib.loads(Path("m.toml").read_text("utf-8"))
    assert list(config) == ["stay_days", "seed_", "ward", "noise"]
    assert "admitted is left out" in text
    assert config["ward"]["values"] == ["rehab", "None", "acute"]
    assert "correlate" not in config["noise"]
    asked = 6 / np.pi * np.arcsin(np.array([0.7, 0.2]) / 2)  # before ties weaken them
    assert list(config["ward"]["correlate"].values()) == pytest.approx(asked, abs=0.07)
