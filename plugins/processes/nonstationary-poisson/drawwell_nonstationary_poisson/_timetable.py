"""Periods and their rates, from a data file."""

import re
from collections.abc import Sequence
from datetime import time
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter

from drawwell import ConfigError
from drawwell.data import Column, Table, TimeUnit
from drawwell.plugin import Floats, NonNegative, load_context

SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "week": 604_800}

_SECOND, _DAY = np.timedelta64(1, "s"), SECONDS["day"]
_END = r"(\d\d?)(?:[:.h]?(\d\d))?(?::00)? ?(?:([ap])\.?m?\.?)?"
_PERIOD = re.compile(rf"([a-z]+\.?,? )?{_END} ?(?:[-\u2013\u2014]|to) ?{_END}")
_CLOCK = re.compile(r"\d:\d|\d ?[aApP]\.?[mM]\b")
_PER = re.compile(r"(?:per|/)[ _]?(sec|min|h|day|week)|(hour|dai|week)ly")
_GAPS = re.compile(r"(?<![a-z])(iat|inter.?arrival|gaps?)(?![a-z])", re.IGNORECASE)
_ENDS = re.compile(r"(?<![a-z])(to|until|end|stop)(time|(?![a-z]))", re.IGNORECASE)
_NEEDED = 'is needed for times of day. Set it to the unit of the model\'s clock, such as "minute".'


class Timetable(NamedTuple):
    """In the model's unit. `cycle` is the day or the week, if the times are those of one."""

    times: list[float]
    rates: list[float]
    cycle: float | None = None
    rate_unit: TimeUnit | None = None


def clock_or_number(value: object, _: object) -> float | str:
    """Checked as one or the other, so that its errors are not those of a union."""
    if isinstance(value, str | time) and _CLOCK.search(str(value)):
        return str(value)
    return TypeAdapter(NonNegative).validate_python(value)


def _rate_unit_named(heading: str) -> TimeUnit | None:
    """That of "calls per hour", "arrivals/min" or "daily"."""
    units: tuple[TimeUnit, ...] = ("second", "minute", "hour", "day", "week")
    found = _PER.search(heading.lower())
    return next(unit for unit in units if unit[0] == (found[1] or found[2])[0]) if found else None


def time_of(text: str, unit: TimeUnit | None) -> float:
    """From midnight, or from Monday's, to a time such as "08:00" or "Tue 8 am"."""
    if unit is None:
        raise ConfigError(_NEEDED, "unit")
    try:
        (moment,) = Table.from_rows([["at"], [text]], "start").columns("at")[0].timestamps()
        return float(moment / _SECOND / SECONDS[unit])
    except (ConfigError, TypeError):
        raise ConfigError('is no time of day. Write a number, or as "08:00".', "start") from None


def timetable(
    table: Table,
    times: str | int,
    rates: str | int,
    unit: TimeUnit | None,
    rate_unit: TimeUnit | None,
    are_points: bool,
) -> Timetable:
    """With `are_points`, each rate is that of a moment. `times` may be two columns: "day+hour"."""
    parts = str(times).split("+") if "+" in str(times) and times not in table.names else [times]
    try:
        *days, clocks, levels = table.columns(*parts, rates)
        if (times, rates) == (1, 2) and clocks.kind == "numbers" and _CLOCK.search(levels.texts[0]):
            clocks, levels = levels, clocks  # only numbers can be the rates
        if _GAPS.search(levels.name):
            raise levels.refusal(0, "is a time between arrivals. Give its reciprocal, the rate.")
        if clocks.kind == "times" and not are_points and (ends := _ends(table.names, clocks.name)):
            *days, clocks, levels, ends_at = table.columns(*parts, rates, ends)
            clocks = clocks.with_texts([*map("{}-{}".format, clocks.texts, ends_at.texts)])
        if days:
            hours = (f"{text}:00" if text.isdecimal() else text for text in clocks.texts)
            clocks = clocks.with_texts([*map("{} {}".format, days[0].texts, hours)])
        found = _read(clocks, levels, unit, are_points)
    except ConfigError as error:  # the reader's "column" and "dates" are no keys here
        (problem,) = error.problems
        raise ConfigError(problem.message, "unit" if problem.path == "unit" else "file") from None
    rate_unit = rate_unit or (_rate_unit_named(levels.name) if unit else None)
    if unit and not rate_unit and len(found.times) > 1 and np.diff(found.times).min() != 1:
        doubt = f"is not set, so the rates are read as arrivals per {unit}."
        load_context().warn("rate_unit", f"{doubt} Set it, to that or another.")
    return found._replace(rate_unit=rate_unit)


def _ends(names: Sequence[str], starts: str) -> str | None:
    """The heading after that of the periods' starts, if it names their ends."""
    return next((b for a, b in pairwise(names) if a == starts and _ENDS.search(b)), None)


def _read(times: Column, rates: Column, unit: TimeUnit | None, are_points: bool) -> Timetable:
    if ((levels := rates.numbers()) < 0).any():
        raise rates.refusal(int(np.argmax(levels < 0)), "is a negative rate. Correct it.")
    if times.kind in ("numbers", "durations"):
        if times.kind == "numbers" and any(re.fullmatch(r"0\d\d\d", text) for text in times.texts):
            times = times.with_texts([f"{t.zfill(4)[:2]}:{t[-2:]}" for t in times.texts])
        else:
            order = _order(times, starts := times.numbers(unit))
            return Timetable(starts[order].tolist(), levels[order].tolist())
    if unit is None:
        raise ConfigError(_NEEDED, "unit")
    starts, ends, cycle = _seconds(times)
    if cycle:
        starts, ends = starts % cycle, None if ends is None else ends - starts // cycle * cycle
    order = _order(times, starts)
    starts, levels = starts[order], levels[order]
    if ends is not None:
        ends = ends[order]
        following = np.append(starts[1:], starts[0] + (cycle or np.inf))
        if (overlaps := ends > following).any():
            raise times.refusal(int(order[np.argmax(overlaps)]), "overlaps the next. Correct one.")
    elif not are_points:
        ends = _even_ends(times, starts, levels, cycle)
    changes = {} if ends is None else dict.fromkeys((ends % (cycle or np.inf)).tolist(), 0.0)
    changes |= dict(zip(starts.tolist(), levels.tolist(), strict=True))
    scale = SECONDS[unit]
    return Timetable(
        [at / scale for at in sorted(changes)],
        [changes[at] for at in sorted(changes)],
        cycle and cycle / scale,
    )


def _order(times: Column, starts: Floats) -> NDArray[np.intp]:
    order = np.argsort(starts, kind="stable")
    if (repeats := np.diff(starts[order]) == 0).any():
        fix = "Give each time once, with the day of the week or the date if they differ."
        raise times.refusal(int(order[1:][np.argmax(repeats)]), f"is there twice. {fix}")
    return order


def _seconds(times: Column) -> tuple[Floats, Floats | None, int | None]:
    """Each period's start, its end if that is written, and the cycle that they imply."""
    texts = (t.lower().replace("noon", "12pm").replace("midnight", "12am") for t in times.texts)
    matches = [_PERIOD.fullmatch(text) for text in texts]
    periods = [_bounds(found) for found in matches if found]
    if periods and len(periods) < len(matches):
        fault = "is no period, as others are. Write it as 08:00-09:00."
        raise times.refusal(matches.index(None), fault)
    moments = (times.with_texts([start for start, _ in periods]) if periods else times).timestamps()
    if moments.dtype.kind == "M":
        return (moments - moments.min().astype("M8[D]")) / _SECOND, None, None
    starts = moments / _SECOND
    cycle = (
        7 * _DAY
        if any(re.match(r"(mo|tu|we|th|fr|sa|su)", t.lower()) for t in times.texts)
        else _DAY
    )
    if not periods:
        return starts, None, cycle
    ends = times.with_texts([end for _, end in periods]).timestamps() / _SECOND
    ends += 60 * (ends % 300 == 240)  # 08:59 is the last minute of its period
    lengths = (ends - starts - 1) % _DAY + 1
    has_no_half = np.array([end[-1].isdigit() for _, end in periods])
    if (doubtful := has_no_half & (lengths > _DAY / 2) & (ends > 0) & (ends < starts % _DAY)).any():
        fix = "Write the hours from 0 to 24, or add am and pm."
        raise times.refusal(int(np.argmax(doubtful)), f"ends before it starts. {fix}")
    return starts, starts + lengths, cycle


def _bounds(period: re.Match[str]) -> Sequence[str]:
    day, hour, minute, half, last_hour, last_minute, last_half = period.groups("")
    if last_half and not half:  # 8-9am, or 11-1pm
        is_same_half = int(hour) % 12 <= int(last_hour) % 12
        half = last_half if is_same_half else "p" if last_half == "a" else "a"
    return f"{day}{hour}:{minute or '00'}{half}", f"{last_hour}:{last_minute or '00'}{last_half}"


def _even_ends(times: Column, starts: Floats, rates: Floats, cycle: int | None) -> Floats | None:
    """Where the periods of each day are equally long, so is its last, and the night has none."""
    steps = np.diff(starts)
    within = steps[np.diff(starts // _DAY) == 0] if steps.min(initial=_DAY) < _DAY else steps
    if len(within) < (2 if cycle != 7 * _DAY else 1) or np.ptp(within):
        return None
    ends: Floats = starts + within[0]
    if rates[-1] and ends[-1] != starts[0] + (cycle or 0) and within[0] < _DAY:
        last = times.texts[-1]
        load_context().warn(
            "times",
            f'the last period, from "{last}", is taken to be as long as the others, with no '
            "arrivals after it. To confirm that, add a row for its end with a rate of 0.",
        )
    return ends
