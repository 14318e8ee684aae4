"""Where to probe a univariate distribution, and how finely floats can measure it there."""

from functools import cached_property

import numpy as np

from drawwell._derive.tails import LOG_PROB, PROB
from drawwell._numerics.arrays import EPSILON, Floats
from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Univariate

TOLERANCE = 1e-7
"""Relative, between two of a plugin's functions. Accuracy beyond it takes an outside oracle."""

LEVELS = np.array([0.5, 0.41, 0.31, 0.25, 0.13, 0.06, 0.025, *(0.9 * 10.0 ** -np.arange(2, 16))])
SMALLEST, LARGEST = 1e-290, 1e300  # past these, the steps of a formula underflow or overflow


class Ruler:
    """Works on the core's own scale, on which labels stand at 0, 1, ..."""

    def __init__(self, dist: Univariate) -> None:
        self.dist, self.routes = dist, dist._dw_routes
        self.support = dist._dw_routes.support
        self.listed = isinstance(dist, Finite) or dist._dw_is_point
        self.continuous = self.support.kind == "continuous"

    @cached_property
    def quantiles(self) -> list[Floats]:
        """At `LEVELS`, into the lower tail and into the upper."""
        return [self.routes.inverse(LEVELS.copy(), upper) for upper in (False, True)]

    @cached_property
    def median(self) -> float:
        return float(self.quantiles[False][0])

    @cached_property
    def spread(self) -> float:
        """The interquartile range."""
        low, high = (side[LEVELS == 0.25][0] for side in self.quantiles)
        return float(np.nan_to_num(high - low, posinf=0))

    def size(self, x: Floats) -> Floats:
        """What an error in x is relative to. Inside the support, zero is no special point."""
        crosses = self.support.low < 0 < self.support.high
        return np.clip(np.abs(x), self.spread if crosses else 0, np.finfo(np.float64).max)

    def grain(self, x: Floats) -> Floats:
        """How far rounding alone can move x on its way through a formula."""
        size = self.size(x)
        if self.support.low < 0 < self.support.high:
            size = np.maximum(size, min(abs(self.median), LARGEST))
        return np.maximum(8 * EPSILON * size, SMALLEST)

    def floor(self, upper: bool) -> float:
        """The absolute error of a tail that can only be had by subtracting from 1."""
        exact = any(name in self.routes.given for name in (PROB[upper], *LOG_PROB))
        return 0.0 if exact or self.routes.has_density or self.listed else 8 * EPSILON

    def around(self, x: Floats, reach: Floats, upper: bool) -> tuple[Floats, Floats]:
        """The least and the most that a tail is within `reach` of x."""
        if self.support.whole:
            reach = np.floor(reach)
        near = np.clip(x, -LARGEST, LARGEST)
        low = np.where(x < -LARGEST, -np.inf, near - reach)
        high = np.where(x > LARGEST, np.inf, near + reach)
        before, after = self.routes.prob(np.concatenate([low, high]), upper).reshape(2, -1)
        return (after, before) if upper else (before, after)

    def before(self, x: Floats) -> Floats:
        """The last point below x at which a draw could stand."""
        below = np.nextafter(x, -np.inf)
        return np.floor(below) if self.support.whole else below
