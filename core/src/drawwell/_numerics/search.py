"""One parameter for one target, with no bracket to start from."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from drawwell._numerics.arrays import Floats, between
from drawwell._numerics.roots import Inverter

_EXPONENTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1000)
_CLOSE = 1e-9


def outwards(start: float, low: float, high: float) -> Iterator[float]:
    """Places to try in [low, high]: around `start`, ever further, then with the other sign."""
    size = abs(start) or 1.0
    near = [size * 2.0 ** (side * exponent) for exponent in _EXPONENTS for side in (1, -1)]
    sign = -1 if start < 0 else 1
    places = [start, *(sign * x for x in near[:16]), 0.0, *(-sign * x for x in (size, *near[:16]))]
    if math.isfinite(high - low):
        places = [low, high, *np.linspace(low, high, 9).tolist(), *places]
    places += [low, high, *(side * x for x in near[16:] for side in (sign, -sign))]
    return (x for x in dict.fromkeys(places) if low <= x <= high and math.isfinite(x))


def scaled(start: float, direction: int) -> Iterator[float]:
    """`start`, then places ever further above it, or below it, within the range of floats."""
    sizes = (start * 2.0 ** (direction * exponent) for exponent in (0, *_EXPONENTS))
    return (min(max(size, 1e-300), 1e300) for size in sizes)


@dataclass
class Search:
    """`function` gives NaN where its argument is not allowed. `tried` keeps every value seen."""

    function: Callable[[float], float]
    target: float
    whole: bool = False
    tried: dict[float, float] = field(default_factory=dict)

    def value(self, x: float) -> float:
        if x not in self.tried:
            self.tried[x] = self.function(x)
        return self.tried[x]

    @property
    def allowed(self) -> list[tuple[float, float]]:
        return sorted((x, y) for x, y in self.tried.items() if not math.isnan(y))

    def root(self, places: Iterator[float]) -> float:
        """Where the function meets the target; NaN if it does nowhere, or only jumps across it."""
        for x in self._with_edges(places):
            x = float(round(x)) if self.whole else x
            if self.value(x) == self.target:
                return x
            if crossing := self.crossing():
                return self._narrowed(*crossing)
        return math.nan

    def crossing(self) -> tuple[float, float] | None:
        """Two neighbours among the places tried, with the target between their values."""
        for (a, at_a), (b, at_b) in pairwise(self.allowed):
            if (at_a < self.target) != (at_b < self.target):
                return a, b
        return None

    def _with_edges(self, places: Iterator[float]) -> Iterator[float]:
        """The places, and then ever nearer to each edge of what is allowed."""
        yield from places
        seen = sorted(self.tried)
        for good, bad in [*pairwise(seen), *pairwise(reversed(seen))]:
            if math.isnan(self.tried[good]) or not math.isnan(self.tried[bad]):
                continue
            for _ in range(56):
                middle = float(between(*np.sort([[good], [bad]], axis=0))[0])
                middle = float(round(middle)) if self.whole else middle
                if middle in (good, bad):
                    break
                yield middle
                good, bad = (good, middle) if math.isnan(self.tried[middle]) else (middle, bad)

    def _narrowed(self, low: float, high: float) -> float:
        sign = 1 if self.tried[low] < self.tried[high] else -1
        ends = np.array([self.tried[low], self.tried[high]])
        scale = abs(self.target) or float(np.abs(ends).min())

        def rising(points: Floats) -> Floats:
            return np.array([sign * self.value(float(x)) / scale for x in points])

        with np.errstate(all="ignore"):
            inverter = Inverter(rising, np.array([low, high]), sign * ends / scale)
            level = np.array([sign * self.target / scale])
            x = float(inverter.first_reaching(level, whole=self.whole)[0])
        return x if abs(self.value(x) - self.target) <= _CLOSE * scale else math.nan
