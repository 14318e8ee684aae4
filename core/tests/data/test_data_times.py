"""Durations and timestamps, as people, spreadsheets and databases write them."""

import sys
from datetime import datetime

import numpy as np
import pytest

import drawwell as dw


def column(read, *cells, heading="took"):
    return read(f"id\t{heading}\n" + "".join(f"a\t{cell}\n" for cell in cells)).columns(2)[0]


@pytest.mark.parametrize(
    ("cell", "seconds"),
    [
        ("0:02:35", 155),
        ("26:00:00", 93_600),
        ("00:00:01,5", 1.5),
        ("2:35.5", 155.5),
        ("1 days 04:00:00", 100_800),
        ("1 day, 4:00:00", 100_800),
        ("-1 days +23:00:00", -3600),
        ("+01 04:00:00.000000", 100_800),
        ("1.04:00:00", 100_800),
        ("P1DT4H", 100_800),
        ("PT2M35S", 155),
        ("3 days", 259_200),
        ("1h 30m", 5400),
        ("1h30", 5400),
        ("2 hrs, 5 mins", 7500),
        ("1,5 h", 5400),
        ("250 ms", 0.25),
    ],
)
def test_durations(read, cell, seconds):
    assert column(read, cell).numbers("minute") == pytest.approx([seconds / 60])


def test_durations_need_their_unit_and_two_parts_need_a_name(read):
    with pytest.raises(dw.ConfigError, match=r"row 2.*is a duration. Set unit"):
        column(read, "0:02:35").numbers()
    with pytest.raises(dw.ConfigError, match=r"row 3.*add \(h:mm\) or \(m:ss\)"):
        column(read, "1:02:35", "2:35").numbers("second")
    assert column(read, "2:35", heading="took (m:ss)").numbers("second") == [155]
    assert column(read, "2:35", heading="took (hh:mm)").numbers("minute") == [155]
    with pytest.raises(dw.ConfigError, match=r"row 4.*not a duration"):
        column(read, "5 min", "0", "12").numbers("second")


@pytest.mark.parametrize(
    ("heading", "hours"),
    [("Wait (min)", 0.5), ("stay_days", 720), ("t [s]", 1 / 120), ("x", 30), ("km per day", 30)],
)
def test_plain_numbers_are_converted_from_the_unit_of_their_heading(read, heading, hours):
    assert column(read, 30, heading=heading).numbers("hour") == pytest.approx([hours])


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "2025-03-14 13:20",
            "2025-03-14T13:20:00.000Z",
            "2025-03-14 13:20:00+01",
            "2025-03-14 13.20",
        ),
        *("14-MAR-25 01.20.00.000000 PM", "14-MAR-25 01.20.00.000000000 PM EUROPE/PARIS"),
        *(
            "14MAR2025:13:20:00",
            "14MAR25:13:20",
            "14mar2025 13:20:00",
            "14/Mar/2025:13:20:00 +0100",
        ),
        *("Mar 14 2025  1:20PM", "Mar 14 2025 1:20:00:000PM", "Fri Mar 14 13:20:00 CET 2025"),
        *("Friday, March 14th, 2025 at 1:20 p.m.", "Fri, 14 Mar 2025 13:20:00 GMT"),
        *("3/14/2025 1:20:00 PM", "3/14/25 1:20p", "14.03.2025, 13:20 Uhr", "14/03/2025 1320"),
        *("20250314132000", "202503141320", "20250314T132000Z", "20250314 13:20"),
        *(
            "2025-03-14-13.20.00.000000",
            "2025/3/14 13:20",
            "2025-03-14 01:20 PM",
            "2025-03-14 13h20",
        ),
    ],
)
def test_timestamps(read, cell):
    assert column(read, cell).timestamps().tolist() == [datetime(2025, 3, 14, 13, 20)]


def test_midnight_noon_offsets_and_times_without_a_date(read):
    cells = "3/14/25 12:05 AM", "3/14/25 12 pm", "3/13/25 24:00", "3/14/25"
    hours = column(read, *cells).timestamps() - np.datetime64("2025-03-14")
    assert (hours / np.timedelta64(1, "m")).tolist() == [5, 720, 0, 0]
    spring = column(read, "2025-03-30 01:30+01:00", "30.03.2025 03:30 +0200")
    assert np.diff(spring.timestamps(utc=True)) == np.timedelta64(1, "h")
    undated = column(read, "9:30", "Tue 1 am").timestamps()
    assert (undated / np.timedelta64(1, "h")).tolist() == [9.5, 25]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("01/02/2025 09:00", "day or the month first"),
        ("2025-02-30 09:00", "not a date"),
        ("2025-03-01 25:00", "not a date or a time"),
        ("2025-03-01 9:75", "not a date or a time"),
        ("2025-03-01 late", "not a date or a time"),
        ("10:00", "no full date"),
    ],
)
def test_timestamps_that_are_refused(read, cell, words):
    with pytest.raises(dw.ConfigError, match=f"row 3.*{words}"):
        column(read, "2025-03-01 09:00", cell).timestamps()


def test_only_names_of_months_need_the_optional_package(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "dateutil", None)
    assert len(column(read, "14/03/2025 9:30").timestamps()) == 1
    with pytest.raises(dw.ConfigError, match=r" install .*python-dateutil"):
        column(read, "14 March 2025").timestamps()
