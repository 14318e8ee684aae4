"""The nonstationary Poisson process."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from pydantic import WrapValidator

from drawwell.data import ColumnKey, DecimalMark, Table, TimeUnit
from drawwell.plugin import (
    DataFile,
    Floats,
    ListOf,
    NonNegative,
    PiecewiseClock,
    Positive,
    Process,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_exponential import Exponential
from drawwell_nonstationary_poisson._timetable import SECONDS, clock_or_number, time_of, timetable

_WORK = Exponential(rate=1)
_Start: TypeAlias = Annotated[
    NonNegative | str,
    WrapValidator(clock_or_number),
    keys(about='The time in the table at which the run starts: a number, or as "08:00".'),
]
_Unit: TypeAlias = Annotated[TimeUnit | None, keys(about="The unit of the model's clock.")]
_RateUnit: TypeAlias = Annotated[TimeUnit | None, keys(about="The rates are per this unit.")]


class NonstationaryPoisson(Process):
    """Gaps between arrivals whose rate varies with the time, from time 0.

    Arrival n comes when the integral of the rate reaches the sum of n unit exponentials

    Convention: `rates[i]` holds from `times[i]` to the next time, or with `interpolate` moves in a
    straight line to the next rate. With a `cycle` the last period wraps round to the first. Without
    one the rate is 0 before the first time, and the last rate holds for good. With `file`,
    `times` and `rates` are headings, and times of day repeat daily.
    """

    times: ListOf[NonNegative] = keys(about="When each period starts.")
    rates: ListOf[NonNegative] = keys(about="The arrival rate from each time on.")
    cycle: Positive | None = keys(
        "cycle", "period", default=None, about="The time until it repeats."
    )
    interpolate: bool = keys(default=False, about="Whether the rate moves in straight lines.")

    added_keys = ("file", "sheet", "decimal", "unit", "rate_unit", "start")
    examples = (
        {"times": [0, 8, 18], "rates": [1, 12, 4], "cycle": 24},
        {"times": [0, 10], "rates": [0, 5], "interpolate": True},
    )

    def _check(self) -> None:
        times, n = self.times, len(self.times)
        require(len(self.rates) == n, "rates", f"has {len(self.rates)} for {n} times. Give {n}.")
        for earlier, later in pairwise(times):
            require(earlier < later, "times", f"has {later:g} after {earlier:g}. List them rising.")
        require(
            times[-1] < (self.cycle or math.inf),
            "times",
            f"reaches {times[-1]:g}, but each is a period's start, inside the cycle. "
            "Remove that time and its rate, or lengthen the cycle.",
        )
        arrivals = max(self.rates) * (self.cycle or times[-1])
        require(arrivals < 1e300, "rates", "times the periods overflow. Use smaller ones.")

    @classmethod
    def with_lists(
        cls,
        times: ListOf[NonNegative],
        rates: ListOf[NonNegative],
        cycle: Positive | None = None,
        interpolate: bool = False,
        unit: _Unit = None,
        rate_unit: _RateUnit = None,
        start: _Start = 0,
    ) -> Self:
        if rate_unit:
            require(unit, "unit", "is needed with rate_unit. Set it to that of the model's clock.")
            rates = tuple(rate * SECONDS[unit or rate_unit] / SECONDS[rate_unit] for rate in rates)
        whole = cls(times=times, rates=rates, cycle=cycle, interpolate=interpolate)
        return whole._from(time_of(start, unit) if isinstance(start, str) else start)

    @classmethod
    def with_file(
        cls,
        file: DataFile,
        times: Annotated[ColumnKey, keys(about="The column of periods, or of their starts.")] = 1,
        rates: Annotated[ColumnKey, keys(about="The column of rates.")] = 2,
        cycle: Positive | None = None,
        interpolate: bool = False,
        unit: _Unit = None,
        rate_unit: _RateUnit = None,
        start: _Start = 0,
        decimal: DecimalMark | None = None,
        sheet: Annotated[ColumnKey | None, keys(about="A workbook's sheet.")] = None,
    ) -> Self:
        found = timetable(
            Table.read(file, decimal=decimal, sheet=sheet),
            times,
            rates,
            unit,
            rate_unit,
            interpolate,
        )
        cycle, rate_unit = cycle or found.cycle, found.rate_unit
        return cls.with_lists(found.times, found.rates, cycle, interpolate, unit, rate_unit, start)

    def _from(self, start: float) -> Self:
        """The same rates, on a clock that reads 0 at `start`."""
        if not (start := start % (self.cycle or math.inf)):
            return self
        pairs = zip(self.times, self.rates, strict=True)
        if self.cycle:
            moved = {(time - start) % self.cycle: rate for time, rate in pairs}
        else:
            moved = {time - start: rate for time, rate in pairs if time >= start}
        if not self.cycle and start > self.times[0]:
            moved.setdefault(0, float(self.rate(start)))
        times, rates = zip(*sorted(moved.items()), strict=True)
        return type(self)(times=times, rates=rates, cycle=self.cycle, interpolate=self.interpolate)

    @statistic
    def _clock(self) -> PiecewiseClock:
        starts, rates, cycle = list(self.times), list(self.rates), self.cycle
        ends = [*rates[1:], rates[0] if cycle else rates[-1]] if self.interpolate else rates
        if not starts[0]:
            return PiecewiseClock(starts, rates, ends, cycle)
        if not cycle:
            return PiecewiseClock([0, *starts], [0, *rates], [0, *ends])
        share = starts[0] / (starts[0] + cycle - starts[-1])  # of the last period, after time 0
        at_zero = ends[-1] + (rates[-1] - ends[-1]) * share
        return PiecewiseClock(
            [0, *starts], [at_zero, *rates], [ends[-1], *ends[:-1], at_zero], cycle
        )

    def rate(self, t: ArrayLike) -> Any:
        """The rate of arrivals at time t."""
        return self._clock.rate(t)

    def cumulative_rate(self, t: ArrayLike) -> Any:
        """The mean number of arrivals from time 0 to t."""
        return self._clock.work(t)

    @statistic
    def mean(self) -> float:
        """The mean gap in the long run."""
        rate = self.cumulative_rate(self.cycle) / self.cycle if self.cycle else self.rates[-1]
        return 1 / rate if rate else math.inf

    def _thinned(self, share: float) -> Self:
        rates = tuple(share * rate for rate in self.rates)
        return type(self)(
            times=self.times, rates=rates, cycle=self.cycle, interpolate=self.interpolate
        )

    def _start(self, source: Source) -> Sequence[float]:
        return list(PiecewiseClock.start)

    def _steps(self, place: Sequence[float], source: Source, n: int) -> tuple[Floats, Any]:
        return self._clock.advance(place, source.draw(_WORK, n))

    def _status(self, place: Sequence[float]) -> Mapping[str, float]:
        time = self._clock.time(place)
        return {"time": time, "rate": self.rate(time) if time < math.inf else 0.0}

    def _check_memory(self, place: Any) -> None:
        self._clock.time(place)

    def _expected(self) -> Mapping[str, Any]:
        return {"mean": (self.mean, self._settled_mean)} if self.mean < math.inf else {}

    def _settled_mean(self, gaps: Floats) -> float:
        """Over whole cycles, or after the last change, wherever on the clock these gaps begin."""
        times = np.cumsum(gaps)
        if self.cycle:
            span = times[-1] // self.cycle * self.cycle
            count = np.count_nonzero(times <= span)
            return float(span / count) if count else math.nan
        late = gaps[1:][times[:-1] >= self.times[-1]]
        return float(late.mean()) if len(late) else math.nan


@hookimpl
def drawwell_distributions(register: Register) -> None:
    aliases = ["nonhomogeneous poisson", "inhomogeneous poisson", "nhpp"]
    register("nonstationary poisson", NonstationaryPoisson, aliases=aliases)
