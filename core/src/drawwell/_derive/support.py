"""Where a distribution lives."""

from typing import Literal, NamedTuple

import numpy as np

from drawwell._numerics.arrays import Bools, Floats


class Support(NamedTuple):
    """A closed interval, the points inside it where the cdf is not smooth, and places to look."""

    low: float
    high: float
    kind: Literal["continuous", "whole", "mixed"]
    breakpoints: Floats
    hints: Floats

    @property
    def whole(self) -> bool:
        return self.kind == "whole"

    def end(self, upper: bool) -> float:
        return self.high if upper else self.low

    def contains(self, x: Floats) -> Bools:
        inside: Bools = (self.low <= x) & (x <= self.high) & np.isfinite(x)
        return inside & (x == np.floor(x)) if self.whole else inside

    def within(self, *points: Floats | list[float]) -> Floats:
        """The given points that the support holds, sorted; rounded down if it is whole numbers."""
        x = np.concatenate(points)
        x = np.unique(np.floor(x) if self.whole else x)
        return x[self.contains(x)]
