"""Observations, in the shape that a likelihood needs."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from drawwell.plugin import Bools, Floats

_THINNED = 256
_MOST_LISTED = 2_000_000


class Tally(NamedTuple):
    """Distinct values in rising order, and how often each was seen."""

    values: Floats
    counts: Floats

    @classmethod
    def of(cls, x: Floats, weights: Floats | None = None) -> Self:
        if weights is None:
            values, counts = np.unique(x, return_counts=True)
            return cls(values, counts.astype(np.float64))
        values, places = np.unique(x, return_inverse=True)
        return cls(values, np.bincount(places, weights).astype(np.float64))

    def thinned(self) -> Self:
        """Runs of neighbours, each stood for by its middle. They shorten to one at both ends."""
        size = len(self.values)
        if size <= 2 * _THINNED:
            return self
        near = np.geomspace(1, size / 8, _THINNED // 8)
        cuts = np.concatenate([near, np.linspace(0, size, _THINNED * 3 // 4), size - near])
        edges = np.unique(np.rint(cuts).astype(int))
        middles = self.values[(edges[:-1] + edges[1:] - 1) // 2]
        return type(self)(middles, np.add.reduceat(self.counts, edges[:-1]))

    def only(self, kept: Bools) -> Self:
        return type(self)(self.values[kept], self.counts[kept])


class Spans(NamedTuple):
    """Distinct intervals, open at the low end, which may be -inf, and how often each was seen."""

    lows: Floats
    highs: Floats
    counts: Floats

    @classmethod
    def of(cls, lows: Floats, highs: Floats, weights: Floats) -> Self:
        ends, places = np.unique([lows, highs], axis=1, return_inverse=True)
        return cls(ends[0], ends[1], np.bincount(places.ravel(), weights).astype(np.float64))


def middles(lows: Floats, highs: Floats) -> Floats:
    """A value to stand for each interval. One with no low end is taken to start at 0, if it can."""
    lows = np.where(np.isfinite(lows), lows, np.minimum(highs, 0))
    return np.where(np.isfinite(highs) & (lows < highs), (lows + highs) / 2, lows)


@dataclass(frozen=True)
class Sample:
    """`exact` values were seen in full. Each true value in `cut` lies above the one recorded."""

    exact: Tally
    cut: Tally
    between: Spans = field(default_factory=lambda: Spans(*np.empty((3, 0))))

    @classmethod
    def of(cls, x: Floats, censored: Bools | None = None) -> Self:
        if censored is None:
            return cls(Tally.of(x), Tally.of(x[:0]))
        return cls(Tally.of(x[~censored]), Tally.of(x[censored]))

    @cached_property
    def counts(self) -> Floats:
        """Those of `exact`, `cut` and `between`, in that order."""
        return np.concatenate([self.exact.counts, self.cut.counts, self.between.counts])

    @cached_property
    def ended(self) -> Tally:
        """The values that were not cut short, with its middle for each interval."""
        lows, highs, counts = self.between
        if not len(counts):
            return self.exact
        return Tally.of(*np.concatenate([self.exact, [middles(lows, highs), counts]], axis=1))

    @cached_property
    def recorded(self) -> Tally:
        """Every value, cut short or not."""
        if not self.censored:
            return self.exact
        return Tally.of(*np.concatenate([self.ended, self.cut], axis=1))

    def at(self, ranks: ArrayLike) -> Floats:
        """The recorded values at these places in their order, from 0."""
        values, counts = self.recorded
        return values[np.searchsorted(np.cumsum(counts)[:-1], ranks, "right")]

    @cached_property
    def is_listable(self) -> bool:
        """Whether the weights count values, and few enough to write out."""
        return self.size <= _MOST_LISTED and not (self.counts % 1).any()

    @cached_property
    def ordered(self) -> Floats:
        """Every recorded value or, if they cannot be listed, many of their quantiles."""
        if self.is_listable:
            return np.repeat(self.recorded.values, self.recorded.counts.astype(int))
        return self.at(np.linspace(0, self.size, 10_000))

    @cached_property
    def size(self) -> int:
        return round(float(self.counts.sum()))

    @property
    def censored(self) -> bool:
        return len(self.cut.values) > 0 or self.has_intervals

    @property
    def has_intervals(self) -> bool:
        return len(self.between.counts) > 0

    @cached_property
    def whole(self) -> bool:
        """Past 2^53 every float is a whole number, which then means nothing."""
        x = self.recorded.values
        return not self.has_intervals and bool(((x == np.rint(x)) & (np.abs(x) < 2.0**53)).all())

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation of the recorded values."""
        x, counts = self.recorded
        mean = float(np.average(x, weights=counts))
        return mean, math.sqrt(np.average((x - mean) ** 2, weights=counts))

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """What a support must reach. A value that was cut short may lie below it."""
        least = float(np.concatenate([self.exact.values[:1], self.between.highs]).min())
        lows = (self.exact.values[-1:], self.cut.values[-1:], self.between.lows)
        return least, max(least, float(np.concatenate(lows).max()))

    @cached_property
    def spacings(self) -> tuple[float, float]:
        """From each extreme to the nearest other value."""
        (low, high), x = self.extremes, self.recorded.values
        below, above = x[x < high], x[x > low]
        return (
            float(above[0] - low) if len(above) else self.spread,
            float(high - below[-1]) if len(below) else self.spread,
        )

    @cached_property
    def median(self) -> float:
        return float(self.at(self.size // 2))

    @cached_property
    def spread(self) -> float:
        """The interquartile range, or the range if most values are equal."""
        x, quarter = self.recorded.values, self.size // 4
        low, high = self.at([quarter, self.size - 1 - quarter])
        return float(high - low) or float(x[-1] - x[0]) or 1.0

    @cached_property
    def step(self) -> float:
        """The grid that tied values were rounded to, or 0 if there is no sign of one."""
        values = self.recorded.values
        if not 1 < len(values) < self.size:
            return 0.0
        gaps = np.diff(values)
        multiples = gaps / gaps.min()
        return float(gaps.min()) if np.abs(multiples - np.rint(multiples)).mean() < 0.05 else 0.0

    @cached_property
    def zero_limit(self) -> float:
        """Where the least value is 0, the size below which a value was recorded as that."""
        return self.spacings[0] / 2 if self.exact.values[:1].tolist() == [0] else 0.0

    @cached_property
    def thinned(self) -> "Sample":
        exact, cut = self.exact.thinned(), self.cut.thinned()
        return self if exact is self.exact and cut is self.cut else Sample(exact, cut, self.between)

    @cached_property
    def turnbull(self) -> tuple[Floats, Floats]:
        """The upper bounds, and Turnbull's self-consistent estimate of the cdf at each."""
        exact, cut = self.exact.values, self.cut.values
        lows = np.concatenate([np.nextafter(exact, -np.inf), cut, self.between.lows])
        highs = np.concatenate([exact, np.full(len(cut), np.inf), self.between.highs])
        tops = np.unique(highs)
        first, last = np.searchsorted(tops, lows, "right"), np.searchsorted(tops, highs, "right")
        masses, n = np.full(len(tops), 1 / len(tops)), len(tops) + 1
        for _ in range(300):
            below = np.append(0, np.cumsum(masses))
            pulls = self.counts / self.counts.sum() / (below[last] - below[first])
            masses *= np.cumsum(np.bincount(first, pulls, n) - np.bincount(last, pulls, n))[:-1]
        return tops, np.cumsum(masses)
