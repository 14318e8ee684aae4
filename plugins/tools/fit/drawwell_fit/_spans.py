"""Durations, from a file's columns of starts and ends."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell.data import Column, TimeUnit
from drawwell.plugin import Floats, load_context
from drawwell_fit._inputs import length_of
from drawwell_fit._timestamps import DateOrder, are_packed, joined, stamps, tick_of

IN_SECONDS = "so the fit is in seconds. For another unit, add --unit."

_HOUR = np.timedelta64(3600, "s")
_FEW_FAULTS = 0.05


def durations(
    starts: Mapping[str, Column],
    ends: Mapping[str, Column],
    unit: TimeUnit | None,
    order: DateOrder | None,
) -> tuple[Floats, TimeUnit | None]:
    """With their unit, if it is known. A row that ends before it starts gives NaN."""
    packed = are_packed(*(parts["main"] for parts in (starts, ends) if "main" in parts))
    start, end = (joined(parts, None, packed) for parts in (starts, ends))
    if {start.kind, end.kind} == {"numbers"}:
        first = start.numbers(unit)
        x = end.numbers(unit) - first
        if unit and (tick := tick_of(first)) is not None:
            x = x * (tick / length_of(unit))
        return _without_early(x, start, end), unit
    if unit is None:
        load_context().warn("--start", f"there is no --unit, {IN_SECONDS}")
    unit = unit or "second"
    if "durations" in (start.kind, end.kind):
        x = end.numbers(unit) - start.numbers(unit)
    else:
        share_a_date = "day" in starts and "day" in ends
        share_a_date = share_a_date and starts["day"].texts == ends["day"].texts
        began, ended = stamps([start, end], order, utc=True)
        x = _spans(began, ended, share_a_date) / length_of(unit)
    return _without_early(x, start, end), unit


def _spans(start: NDArray[Any], end: NDArray[Any], share_a_date: bool) -> NDArray[Any]:
    """An end with no date of its own may lie past midnight, unless that is far too late."""
    if start.dtype.kind == end.dtype.kind == "M" and not share_a_date:
        return np.asarray(end - start)
    clocks = [m - m.astype("M8[D]") if m.dtype.kind == "M" else m for m in (start, end)]
    spans: NDArray[Any] = end - start if start.dtype == end.dtype else clocks[1] - clocks[0]
    back, turn = spans < 0 * _HOUR, 24 * _HOUR
    if 0 < back.mean() <= 0.5 and np.min(clocks) >= _HOUR and np.max(clocks) < 13 * _HOUR:
        doubt = "no hour is 0 or over 12, so an end before its start is taken to be 12 hours on."
        load_context().warn("--end", f"{doubt} To be sure, write the hours from 0 to 24.")
        turn = 12 * _HOUR
    spans[back & (spans + turn <= max(2 * spans.max(), turn * 2 // 3))] += turn
    return spans


def _without_early(x: Floats, start: Column, end: Column) -> Floats:
    if len(early := np.flatnonzero(x < 0)):
        fault = f'is before its start, "{start.texts[early[0]]}"'
        fault += f", and so are {len(early) - 1:,} more." if len(early) > 1 else "."
        if len(early) > _FEW_FAULTS * len(x):
            raise end.refusal(early[0], f"{fault} Correct that, or swap --start and --end.")
        skipped = end.refusal(early[0], f"{fault} Such rows are skipped. Correct them.")
        load_context().warn("file", skipped.problems[0].message)
    return np.where(x < 0, np.nan, x)
