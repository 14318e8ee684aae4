"""From a data file to the times at which arrivals came."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from drawwell import ConfigError
from drawwell.data import Column, Table
from drawwell.plugin import Floats
from drawwell_fit._arrivals import Record
from drawwell_fit._columns import Survey
from drawwell_fit._files import Choice, picked, tick_of, weights_in
from drawwell_fit._inputs import length_of
from drawwell_fit._moments import are_packed, clock_column, joined, stamps, with_partner
from drawwell_fit._words import LASTING, words_of

_HOUR = np.timedelta64(1, "h")
_CLOCK = r"\d\d?(?:[:.h]?\d\d)?(?: ?[ap]\.?m?\.?)?"
_PERIOD = re.compile(rf"{_CLOCK} ?(?:[-\u2013\u2014]|to) ?{_CLOCK}", re.IGNORECASE)
_DATE = re.compile(r"(?<!\d)\d\d?[-/] ?\d\d?[-/] ?\d+")
_TALLY = re.compile(r"\b(rates?|counts?|arrivals|calls|volume|offered|patients|visits|n|total)\b")
_OF_ONE_ARRIVAL = re.compile(rf"{LASTING.pattern}|\b(id|age|service|minutes|seconds)\b")
_USUAL_PERIODS = (0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 24)  # hours


def read_record(table: Table, choice: Choice, cycle: str) -> tuple[Record, Sequence[str] | None]:
    """With the labels of `--by`, if that was given."""
    survey = Survey(table)
    key = choice.column or clock_column(survey) or _period_column(survey)
    *day, time = with_partner(survey, key, "--column")
    required = {"column": time, "weights": choice.weights, "by": choice.by}
    columns = picked(table, required, {"day": day[0] if day else None})
    if _PERIOD.fullmatch(columns["column"].texts[0]):
        raise _table_of_rates(survey, columns["column"], "periods", may_be_counts=False)
    cells = joined(
        columns.get("day"), columns["column"], choice.unit, are_packed(columns["column"])
    )
    if cells.kind == "numbers":
        record = _numbered(survey, cells, choice)
    else:
        # One date alone says nothing of the rates by hour, whichever way round it is.
        is_one_day = cycle == "day" and len(set(_DATE.findall("\n".join(cells.texts)))) == 1
        moments = stamps(cells, choice.dates or ("dmy" if is_one_day else None))
        is_dated = moments.dtype.kind == "M"
        record = Record.of(moments) if is_dated else _undated(cells, moments / _HOUR)
        record = _checked(record, survey, cells, choice)
    labels = columns["by"].texts if "by" in columns else None
    return replace(record, weights=weights_in(columns.get("weights"))), labels


def _period_column(survey: Survey) -> int | None:
    return next((i for i, c in survey.columns.items() if _PERIOD.fullmatch(c.texts[0])), None)


def _numbered(survey: Survey, cells: Column, choice: Choice) -> Record:
    x, unit = cells.numbers(), choice.unit
    _checked(Record(x), survey, cells, choice)
    tick = tick_of(x)
    if tick is not None and tick < _HOUR:
        doubt = "the numbers are read as Unix times, so the hours are those of UTC."
        return Record(x * (tick / _HOUR), "dates", (f"{doubt} For local ones, write them out.",))
    if tick is not None and unit is None:
        doubt = "the numbers are read as a spreadsheet's dates, which count days."
        fix = "If they count something else, add its --unit."
        return Record((x - 25_569) * 24, "dates", (f"{doubt} {fix}",))
    if unit is None:
        raise cells.refusal(
            0,
            "is a number, not a date and time. If each row is one arrival, so long after a "
            "midnight, add its --unit.",
        )
    return Record(cells.numbers(unit) * (length_of(unit) / _HOUR))


def _undated(cells: Column, hours: Floats) -> Record:
    """A new day, or week, starts wherever the times fall back by hours."""
    period, name = (168, "week") if hours.max() > 24 else (24, "day")
    steps = np.diff(hours)
    if len(steps) > 4 and np.mean(steps <= 0) > 0.8 and np.mean(steps < 0) > 0.5:  # newest first
        return replace(turned := _undated(cells, hours[::-1]), hours=turned.hours[::-1])
    if len(steps) > 4 and np.mean(steps < 0) > 0.35 and np.mean(steps < -2) > 0.1:
        raise cells.refusal(
            int(np.argmax(steps < -2)) + 1,
            "has no date, and the times are in no order, so the days cannot be told apart. "
            "Add a column of dates, or sort the rows if they are of one day.",
        )
    periods = np.cumsum(np.diff(hours, prepend=0) < -2)
    doubt = (
        f"the times have no dates, so a new {name} is taken to start wherever they fall back. "
        f"That gives {periods[-1] + 1:,} {name}s. If it is wrong, add a column of dates."
    )
    doubts = (doubt,) * bool(periods[-1])
    return Record(hours + period * periods, "weekdays" if name == "week" else None, doubts)


def _checked(record: Record, survey: Survey, cells: Column, choice: Choice) -> Record:
    """Rows at even steps with numbers beside them are periods, and not single arrivals."""
    beside = [c for c in survey.columns.values() if c.kind == "numbers" and c.name != cells.name]
    steps = np.abs(np.diff(record.hours)).round(5)
    if choice.weights or not beside or len(steps) < 2 or not np.median(steps):
        return record
    even = np.mean(steps == np.median(steps))
    headings = [words_of(column.name) for column in beside]
    is_period = cells.kind == "numbers" or np.median(steps) in _USUAL_PERIODS
    may_be_rates = is_period and not all(map(_OF_ONE_ARRIVAL.search, headings))
    if (even == 1 and may_be_rates) or (even > 0.7 and any(map(_TALLY.search, headings))):
        raise _table_of_rates(survey, cells, "even steps", may_be_counts=True)
    if even > 0.7 and len(steps) > 10:
        doubt = "most rows are evenly spaced, but each is read as one arrival."
        fix = "If a column counts the arrivals in each period, name it with --weights."
        return replace(record, warnings=(*record.warnings, f"{doubt} {fix}"))
    return record


def _table_of_rates(survey: Survey, cells: Column, sign: str, may_be_counts: bool) -> ConfigError:
    beside = [c for c in survey.columns.values() if c.kind == "numbers" and c.name != cells.name]
    named = [c for c in beside if _TALLY.search(words_of(c.name))] or beside
    rates = (named[0].name if named else "") or "COLUMN"
    counts = f' If "{rates}" counts the arrivals of single days, add --weights "{rates}".'
    return cells.refusal(
        0,
        f"starts a column of {sign}, so this is a table of rates or counts, and no list of "
        f"arrivals.{counts * may_be_counts} Rates need no fit: put them in a config as "
        f'distribution = "nonstationary poisson", with file, times = "{cells.name}", '
        f'rates = "{rates}", unit and rate_unit.',
    )
