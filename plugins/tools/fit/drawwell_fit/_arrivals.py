"""The rate of arrivals in each hour of the day."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, TypeAlias

import numpy as np

from drawwell import ConfigError
from drawwell.plugin import Floats, require
from drawwell.special import scipy_special as special
from drawwell_fit._timestamps import hours_of

Unit: TypeAlias = Literal["second", "minute", "hour", "day"]
PER_HOUR: dict[Unit, float] = {"second": 3600, "minute": 60, "hour": 1, "day": 1 / 24}

_MOST_DAYS = 36_525
_BUSY = 12  # arrivals a day, at which chance leaves one day in 160,000 empty


@dataclass(frozen=True)
class Arrivals:
    """`spec` is the sampler table. Its time 0 is midnight, and its times are in `unit`s."""

    spec: dict[str, Any]
    unit: Unit
    arrivals: tuple[int, ...]
    """How many came in each hour of the day."""
    days: tuple[int, ...]
    """On how many days each hour was observed."""
    loglikelihood: float
    aic: float
    bic: float
    warnings: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        """What `drawwell fit --arrivals --json` prints."""
        fit = {name: getattr(self, name) for name in ("spec", "loglikelihood", "aic", "bic")}
        by_hour = {name: list(getattr(self, name)) for name in ("arrivals", "days", "warnings")}
        return {"fits": [fit], "unit": self.unit, "size": sum(self.arrivals), **by_hour}


def fit_arrivals(timestamps: Iterable[datetime | np.datetime64], unit: Unit = "hour") -> Arrivals:
    """A `nonstationary poisson` table by hour of day, from the moments at which arrivals came.

    Parameters
    ----------
    timestamps
        The moment of each arrival.
    unit
        The unit of time in the result.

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
    require(unit in PER_HOUR, "unit", f"cannot be {unit!r}. Choose {', '.join(PER_HOUR)}.")
    hours = []
    for number, stamp in enumerate(timestamps, 1):
        moment = stamp.astype("M8[us]").item() if isinstance(stamp, np.datetime64) else stamp
        if not isinstance(moment, datetime) or moment != moment:  # pandas' NaT is a datetime
            message = f"has {stamp!r} as entry {number}. Pass datetimes or numpy.datetime64s."
            raise ConfigError(message, "timestamps")
        hours.append(hours_of(moment))
    return by_hour(np.array(hours), unit)


def by_hour(hours: Floats, unit: Unit, assumed: Iterable[str] = ()) -> Arrivals:
    """From hours since a midnight. The record runs from the first one's hour to the last one's."""
    require(len(hours) > 1, "timestamps", "has under two arrivals. Record more.")
    slots = np.floor(hours + 1e-7)  # a spreadsheet's 09:00 may be 08:59:59.9999
    slots -= 24 * (slots.min() // 24)
    require(
        slots.max() < 24 * _MOST_DAYS,
        "timestamps",
        "span over 100 years. Correct the earliest or the latest, or the unit.",
    )
    require(
        (hours % 24).any(),
        "timestamps",
        "are all at midnight, and so show no time of day. Choose a column that has the times.",
    )
    days = int(slots.max()) // 24 + 1
    seen = np.bincount(slots.astype(int), minlength=24 * days).reshape(days, 24)
    every = np.arange(24 * days).reshape(days, 24)
    watched = (slots.min() <= every) & (every <= slots.max())
    warnings = list(assumed)
    empty = ~seen.any(axis=1)
    if empty.any() and np.median(seen[~empty].sum(axis=1)) >= _BUSY:
        watched[empty] = False
        warnings.append(
            f"{empty.sum():,} of the {days:,} days had no arrivals, and were left out as closed or "
            "not recorded. The rates are those of an open day."
        )
    arrivals, exposure = seen.sum(axis=0), watched.sum(axis=0)
    hourly = arrivals / np.maximum(exposure, 1)
    warnings += _doubts(seen.astype(np.float64), watched * hourly, exposure)
    per_hour = PER_HOUR[unit]
    spec = {
        "distribution": "nonstationary poisson",
        "times": [hour * per_hour for hour in range(24)],
        "rates": (hourly / per_hour).tolist(),
        "cycle": 24 * per_hour,
    }
    loglikelihood = float(np.sum(special.xlogy(arrivals, hourly / per_hour) - arrivals))
    estimated = int(np.count_nonzero(exposure))
    return Arrivals(
        spec,
        unit,
        tuple(arrivals.tolist()),
        tuple(exposure.tolist()),
        loglikelihood,
        aic=2 * estimated - 2 * loglikelihood,
        bic=estimated * float(np.log(len(hours))) - 2 * loglikelihood,
        warnings=tuple(warnings),
    )


def _doubts(seen: Floats, expected: Floats, exposure: Floats) -> Iterator[str]:
    if unseen := np.count_nonzero(exposure == 0):
        yield (
            f"the record leaves out {unseen} hours of the day, whose rates are set to 0. "
            "If arrivals come then too, record whole days."
        )
    # Pearson's test of the days' totals, whose variance is their mean if the model is right.
    totals, means = seen.sum(axis=1), expected.sum(axis=1)
    totals, means = totals[means >= 5], means[means >= 5]
    if len(totals) > 1:
        excess = np.sum((totals - means) ** 2 / means)
        if special.chdtrc(len(totals) - 1, excess) < 0.001:
            yield (
                f"the days differ: their totals have {excess / (len(totals) - 1):.1f} times the "
                "variance that this model gives. Fit each kind of day on its own, such as "
                "weekdays and weekends."
            )
