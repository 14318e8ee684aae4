"""Rates from a file, in other units, and from another start."""

import numpy as np
import pytest

import drawwell as dw

HOURS = np.array([1, 10.5, 11.5, 12.5, 13.5, 24 + 11.5])
RATES = [0, 3, 15, 21, 0, 15]


@pytest.fixture
def make(tmp_path):
    def make(text, **keys):
        (tmp_path / "rates.csv").write_text(text, encoding="utf-8")
        return dw.distribution("nonstationary poisson", file=tmp_path / "rates.csv", **keys)

    return make


@pytest.mark.parametrize(
    "periods",
    [
        ("10AM-11AM", "11AM-12PM", "12PM-1PM"),
        ("10-11am", "11-12pm", "12 - 1 p.m."),
        ("10:00-10:59", "11:00-11:59", "12:00-12:59"),
        ("1000-1100", "1100-1200", "1200-1300"),
        ("10\u201311", "11\u201312", "12\u201313"),
        ("10 am to 11 am", "11 am to noon", "noon to 1 pm"),
    ],
)
def test_periods_as_people_write_them(make, periods):
    rows = [f"{period},{rate}" for period, rate in zip(periods, (3, 15, 21), strict=True)]
    for order in (rows, rows[::-1]):
        text = "\n".join(["period,calls per hour", *order])
        assert make(text, unit="minute").rate(60 * HOURS) * 60 == pytest.approx(RATES)


def test_starts_and_ends_in_two_columns(make):
    text = "From,To,per hour\n10:00,11:00,3\n11:00,13:00,15"
    assert make(text, rates=3, unit="hour").rate(HOURS).tolist() == [0, 3, 15, 15, 0, 15]


@pytest.mark.parametrize("times", [("10:00", "11:00", "12:00"), ("10-11am", "11-12pm", "12-1pm")])
def test_the_rates_may_come_first(make, times):
    text = "calls per hour,period\n3,{}\n15,{}\n0,{}".format(*times)
    assert make(text, unit="hour").rate([9, 10.5, 11.5, 12.5]).tolist() == [0, 3, 15, 0]


def test_mean_gaps_are_not_taken_for_rates(make):
    with pytest.raises(dw.ConfigError, match="reciprocal"):
        make("t,mean_iat\n0,15\n60,12")


def test_the_last_of_even_periods_ends_and_the_last_shift_wraps(make):
    with pytest.warns(dw.ConfigWarning, match='from "12:00", is taken to be as long'):
        assert make("t,r\n10:00,3\n11:00,15\n12:00,21", unit="hour").rate(HOURS).tolist() == RATES
    units = {"unit": "hour", "rate_unit": "hour"}
    assert make("t,r\n06:00,3\n14:00,5\n20:00,1", **units).rate([2, 7]).tolist() == [1, 3]
    night = make("t,r\n10PM-6AM,1\n8AM-10PM,5", **units)
    assert night.rate([2, 7, 9, 23]).tolist() == [1, 0, 5, 1]


def test_a_week_dates_and_plain_numbers(make):
    week = "day,hour,r\nMon,8,2\nMon,9,4\nTue,8,6\nTue,9,0"
    rates = make(week, times="day+hour", rates="r", unit="hour").rate([9.5, 11, 32.5, 168 + 8.5])
    assert rates.tolist() == [4, 0, 6, 2]
    dated = make("at,r\n2025-03-03 23:00,2\n2025-03-04 00:00,0", unit="hour")
    assert (dated.times, dated.cycle) == ((23, 24), None)
    plain = dw.distribution("nonstationary poisson", times=[0, 8], rates=[1, 12], cycle=24)
    assert make("t,r\n0,1\n8,12", cycle=24) == plain
    assert make("hour,r\n0,60\n8,120", unit="minute", rate_unit="hour").times == (0, 480)


@pytest.mark.parametrize("interpolate", [False, True])
@pytest.mark.parametrize("cycle", [None, 24])
@pytest.mark.parametrize(("start", "hours"), [(1, 1), (8, 8), ("09:30", 9.5), (44, 44)])
def test_a_start_only_moves_the_clock(start, hours, cycle, interpolate):
    keys = {"times": [2, 8, 18], "rates": [1, 12, 4], "cycle": cycle, "interpolate": interpolate}
    t = np.linspace(0.01, 60, 97)
    late = dw.distribution("nonstationary poisson", **keys, start=start, unit="hour")
    assert late.rate(t) == pytest.approx(dw.distribution("nhpp", **keys).rate(t + hours))


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        ("t,r\n8-9,1", {}, "unit: is needed"),
        ("t,r\n0,1", {"rate_unit": "hour"}, "unit: is needed"),
        ("t,r\n8-10,1\n9-11,2", {"unit": "hour"}, "row 2.*overlaps"),
        ("t,r\n11-12,1\n12-1,2\n1-2,1", {"unit": "hour"}, "row 3.*am and pm"),
        ("t,r\n8,1\n8,2", {}, "row 3.*twice"),
        ("t,r\n8,1\n9,-2", {}, "row 3.*negative"),
        ("t,r\n8,1", {"start": -1}, "start: must be"),
        ("t,r\n8,1", {"start": "25:61", "unit": "hour"}, "start: is no time"),
    ],
)
def test_refusals(make, text, keys, words):
    with pytest.raises(dw.ConfigError, match=words):
        make(text, **keys)


def test_a_doubtful_unit_of_the_rates_is_pointed_out(make):
    with pytest.warns(dw.ConfigWarning, match="arrivals per minute"):
        make("t,r\n8-9,1\n9-10,2", unit="minute")
