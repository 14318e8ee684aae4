"""The trapezoidal distribution."""

import math
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from drawwell.plugin import Continuous, Piecewise, Real, Register, hookimpl, keys, require


class Trapezoidal(Piecewise, Continuous):
    """An estimate with a range of likeliest values: a ramp up, a level top and a ramp down.

    f = 2 / (max + right - left - min) from left to right, and is linear to 0 at min and at max

    Convention: `left` and `right` are in the units of x. SciPy's c and d are shares of the width.
    """

    low: Real = keys("min")
    left: Real = keys(about="Where the level top starts.")
    right: Real = keys(about="Where the level top ends.")
    high: Real = keys("max")

    examples = ({"min": 1, "left": 2, "right": 4, "max": 8},)

    def _check(self) -> None:
        fix = "Keep min, left, right and max in that order."
        require(self.low <= self.left, "left", f"is below min ({self.low:g}). {fix}")
        require(self.left <= self.right, "right", f"is below left ({self.left:g}). {fix}")
        require(self.right <= self.high, "max", f"is below right ({self.right:g}). {fix}")
        require(math.isfinite(self.high - self.low), "max", "is too far from min. Narrow them.")

    def _multiplied(self, factor: float) -> Self:
        return type(self)(**{name: value * factor for name, value in self})

    def _pieces(self) -> tuple[ArrayLike, ArrayLike, ArrayLike]:
        edges = [self.low, self.left, self.right, self.high]
        return edges, np.diff(edges) * [0.5, 1, 0.5], [1, 0, -1]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("trapezoidal", Trapezoidal, aliases=["trapezoid"])
