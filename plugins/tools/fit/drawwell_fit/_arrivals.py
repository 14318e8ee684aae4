"""The rate of arrivals through the day, or through the week."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell import ConfigError
from drawwell.data import Table, TimeUnit
from drawwell.plugin import Floats, require
from drawwell.special import scipy_special as special
from drawwell_fit._calendar import MOST_DAYS, open_days, without_strays
from drawwell_fit._inputs import checked_weights, column_of, length_of, moments

Cycle: TypeAlias = Literal["day", "week"]
Width: TypeAlias = float | str | timedelta | np.timedelta64 | None

_SECOND, _DAY = np.timedelta64(1, "s"), 86_400
_THURSDAY = 3  # which the first day of 1970 was


@dataclass(frozen=True)
class Arrivals:
    """`spec` is the sampler table. Its time 0 is midnight, Monday's in a week's cycle."""

    spec: dict[str, Any]
    unit: TimeUnit
    arrivals: tuple[int, ...]
    """How many came in each bin of the cycle."""
    days: tuple[int, ...]
    """On how many days each bin was observed."""
    loglikelihood: float
    aic: float
    bic: float
    warnings: tuple[str, ...] = ()
    first: str | None = None
    """The first date of the record, if it has dates."""
    last: str | None = None

    def as_dict(self) -> dict[str, Any]:
        """What `drawwell fit --arrivals --json` prints."""
        fit = {name: getattr(self, name) for name in ("spec", "loglikelihood", "aic", "bic")}
        by_bin = {name: list(getattr(self, name)) for name in ("arrivals", "days", "warnings")}
        record = {"size": sum(self.arrivals), "first": self.first, "last": self.last}
        return {"fits": [fit], "unit": self.unit, **record, **by_bin}


@dataclass(frozen=True)
class Record:
    """`hours` count from a midnight: the start of 1970 with dates, and a Monday's with weekdays."""

    hours: Floats
    calendar: Literal["dates", "weekdays"] | None = None
    warnings: tuple[str, ...] = ()
    weights: Floats | None = None

    @classmethod
    def of(cls, stamps: NDArray[np.datetime64]) -> Self:
        """Dates that were written with no year lie in the first years of the calendar."""
        hours = (stamps - np.datetime64("1970-01-01")) / np.timedelta64(1, "h")
        return cls(hours, "dates" if stamps.max() > np.datetime64("0200") else None)

    def name(self, day: int) -> str:
        if self.calendar == "dates":
            return str(np.datetime64(int(day), "D"))
        return f"day {day - int(self.hours.min() // 24) + 1:,}"


def fit_arrivals(
    timestamps: Iterable[date | np.datetime64],
    unit: TimeUnit = "hour",
    *,
    cycle: Cycle = "day",
    bin: Width = None,
    weights: ArrayLike | None = None,
) -> Arrivals:
    """A `nonstationary poisson` table, from the moments at which arrivals came.

    Parameters
    ----------
    timestamps
        The moment of each arrival, or only its date.
    unit
        The unit of time in the result.
    cycle
        Whether the rates repeat each "day" or each "week".
    bin
        How long each rate holds: a number of `unit`s, a timedelta, or text such as "15min".
    weights
        How many arrivals each timestamp stands for.

    Returns
    -------
    Arrivals
        The table, as `spec`, with the counts behind it.

    Examples
    --------
    >>> moments = np.arange("2026-01-05", "2026-01-07", 20, dtype="datetime64[m]")
    >>> fit_arrivals(moments).spec["rates"][0]
    3.0
    """
    given: Any = timestamps if hasattr(timestamps, "__array__") else np.fromiter(timestamps, object)
    record = Record.of(moments(column_of(given, "timestamps"), "timestamps"))
    if weights is not None:
        counts, size = checked_weights(column_of(weights, "weights")), len(record.hours)
        require(len(counts) == size, "weights", f"has {len(counts)} entries. Give {size}.")
        record = replace(record, weights=counts)
    return binned(record, unit, cycle, bin)


def binned(
    record: Record, unit: TimeUnit, cycle: Cycle, bin: Width, group: NDArray[Any] | None = None
) -> Arrivals:
    """The record runs from the first arrival's bin to the last one's.

    With the rows of a `group`, only those are counted, but over the time of the whole record.
    """
    _check(record, cycle)
    per_unit = round(length_of(unit) / _SECOND)
    width = _width(record, bin, per_unit)
    per_day, period = _DAY // width, 7 if cycle == "week" else 1
    # A spreadsheet's 09:00 may be 08:59:59.9999.
    slots = np.floor((record.hours + 1e-7) * (3600 / width)).astype(np.int64)
    first, last = (record.name(slot // per_day) for slot in (slots.min(), slots.max()))
    require(
        np.ptp(slots) < per_day * MOST_DAYS,
        "timestamps",
        f"span over 100 years, from {first} to {last}. Correct one of those, or the unit.",
    )
    warnings = list(record.warnings)
    kept, gaps = without_strays(slots // per_day, record.name, warnings.append)
    weights = np.ones(len(slots)) if record.weights is None else record.weights
    own = weights if group is None else weights * np.isin(np.arange(len(slots)), group)
    slots, weights, own = slots[kept], weights[kept], own[kept]
    start, stop = int(slots.min()), int(slots.max())
    days = np.arange(start // per_day, stop // per_day + 1)
    shift = _THURSDAY * (record.calendar == "dates")
    kinds, places = (days + shift) % period, slots // per_day - days[0]
    everyone, totals = (np.bincount(places, each).astype(np.float64) for each in (weights, own))
    watched = open_days(days, kinds, everyone, np.bincount(places) > 0, gaps, warnings.append)
    exposure = np.repeat(np.bincount(kinds[watched], minlength=period)[:, None], per_day, axis=1)
    before, after = np.s_[kinds[0], : start % per_day], np.s_[kinds[-1], stop % per_day + 1 :]
    exposure[before] -= 1
    exposure[after] -= 1
    arrivals = np.bincount((slots + shift * per_day) % exposure.size, own, exposure.size)
    means = arrivals.reshape(exposure.shape) / np.maximum(exposure, 1)
    expected = means.sum(axis=1)[kinds] * watched
    expected[0] -= means[before].sum()
    expected[-1] -= means[after].sum()
    warnings += _doubts(totals, expected, np.count_nonzero(exposure == 0) * width / 3600, cycle)
    rates = means.ravel() / (width / per_unit)
    spec = {
        "distribution": "nonstationary poisson",
        "times": [_plain(index * width / per_unit) for index in range(len(rates))],
        "rates": rates.tolist(),
        "cycle": _plain(period * _DAY / per_unit),
    }
    loglikelihood = float(np.sum(special.xlogy(arrivals, rates) - arrivals))
    estimated = int(np.count_nonzero(exposure))
    return Arrivals(
        spec,
        unit,
        tuple(map(round, arrivals.tolist())),
        tuple(exposure.ravel().tolist()),
        loglikelihood,
        2 * estimated - 2 * loglikelihood,
        estimated * float(np.log(max(arrivals.sum(), 1))) - 2 * loglikelihood,
        tuple(warnings),
        *((first, last) if record.calendar == "dates" else (None, None)),
    )


def _plain(number: float) -> float:
    return int(number) if number.is_integer() else number


def _check(record: Record, cycle: Cycle) -> None:
    require(cycle in ("day", "week"), "cycle", f"cannot be {cycle!r}. Choose day or week.")
    size = len(record.hours) if record.weights is None else record.weights.sum()
    require(size > 1, "timestamps", "has under two arrivals. Record more.")
    require(np.abs(record.hours).max() < 1e12, "timestamps", "span over 100 years. Check the unit.")
    fix = "Give whole dates, or use the cycle of a day."
    require(record.calendar or cycle == "day", "cycle", f"needs the days of the week. {fix}")


def _width(record: Record, bin: Width, per_unit: int) -> int:
    """In seconds. Dates alone fill whole days, and so do counts the periods that they are of."""
    seconds = np.unique(np.rint(record.hours % 24 * 3600).astype(np.int64))
    grid = int(np.gcd.reduce(seconds, initial=_DAY))
    finest = grid if grid == _DAY or record.weights is not None else 1
    if bin is None:
        return int(np.lcm(3600, finest)) if finest > 3600 else 3600
    try:
        if isinstance(bin, timedelta | np.timedelta64):
            width = float(np.timedelta64(bin) / _SECOND)
        else:
            (cell,) = Table.from_rows([["bin"], [bin]], "bin", decimal=".").columns("bin")
            width = cell.numbers("second")[0] * (per_unit if cell.kind == "numbers" else 1)
    except ConfigError:
        width = 0
    require(
        width >= 60 and abs(width - round(width)) < 0.01 and _DAY % round(width) == 0,
        "bin",
        f'cannot be "{bin}". Give a minute or more that divides a day, such as 15min or 2h.',
    )
    fix = f"Use a multiple of {finest / 3600:g}h."
    require(round(width) % finest == 0, "bin", f"is finer than the times that were recorded. {fix}")
    return round(width)


def _doubts(totals: Floats, means: Floats, unseen: float, cycle: Cycle) -> Iterator[str]:
    if unseen:
        yield (
            f"the record leaves out {unseen:g} hours of the {cycle}, whose rates are set to 0. "
            f"If arrivals come then too, record whole {cycle}s."
        )
    # Pearson's test of the days' totals, whose variance is their mean if the model is right.
    totals, means = totals[means >= 5], means[means >= 5]
    if (freedom := len(totals) - (7 if cycle == "week" else 1)) > 0:
        excess = np.sum((totals - means) ** 2 / means)
        if special.chdtrc(freedom, excess) < 0.001:
            fix = "If the day of the week matters, add --cycle week."
            yield (
                f"the days differ: their totals have {excess / freedom:.1f} times the variance "
                f"that this model gives. {fix if cycle == 'day' else 'Fit each season on its own.'}"
            )
