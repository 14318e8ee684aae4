"""From a data file to the times at which arrivals came."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from drawwell.data import Column, Table, TimeUnit
from drawwell.plugin import Floats
from drawwell_fit._arrivals import Record
from drawwell_fit._columns import Survey
from drawwell_fit._files import Choice, picked, weights_in
from drawwell_fit._inputs import length_of
from drawwell_fit._pairing import clock_column, gathered, parts_of, split
from drawwell_fit._rate_tables import check_column, doubts_of_steps, period_column
from drawwell_fit._timestamps import are_packed, joined, stamps, tick_of

_HOUR = np.timedelta64(1, "h")
_DATE = re.compile(r"(?<!\d)\d\d?[-/] ?\d\d?[-/] ?\d+")


def read_record(table: Table, choice: Choice, cycle: str) -> tuple[Record, Sequence[str] | None]:
    """With the labels of `--by`, if that was given."""
    survey = Survey(table)
    key = choice.column or clock_column(survey) or period_column(survey)
    needed, once = split(parts_of(survey, key, "--column"), "column")
    columns = picked(table, needed | {"weights": choice.weights, "by": choice.by}, once)
    parts = gathered(columns, "column")
    if main := parts.get("main"):
        check_column(survey, main)
    cells = joined(parts, choice.unit, main is not None and are_packed(main))
    if cells.kind == "numbers":
        doubts = () if choice.weights else (*doubts_of_steps(survey, cells, cells.numbers()),)
        record = _numbered(cells, choice.unit)
    else:
        # One date alone says nothing of the rates by hour, whichever way round it is.
        is_one_day = cycle == "day" and len(set(_DATE.findall("\n".join(cells.texts)))) == 1
        (moments,) = stamps([cells], choice.dates or ("dmy" if is_one_day else None), utc=False)
        is_dated = moments.dtype.kind == "M"
        record = Record.of(moments) if is_dated else _undated(cells, moments / _HOUR)
        doubts = () if choice.weights else (*doubts_of_steps(survey, cells, record.hours),)
    record = replace(record, warnings=(*record.warnings, *doubts))
    labels = columns["by"].texts if "by" in columns else None
    return replace(record, weights=weights_in(columns.get("weights"))), labels


def _numbered(cells: Column, unit: TimeUnit | None) -> Record:
    x = cells.numbers()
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
