"""The arcsine distribution."""

from typing import Self

import numpy as np

from drawwell.plugin import Continuous, Floats, Real, Register, hookimpl, keys, statistic
from drawwell_beta import Beta


class Arcsine(Continuous):
    """Where something that swings between two limits is found at a random time.

    f(x) = 1 / (pi sqrt((x - min) (max - x))), for min < x < max
    """

    low: Real = keys("min", "a", default=0.0)
    high: Real = keys("max", "b", default=1.0)

    borrowed_keys = {"loc": "min", "scale": "max"}
    examples = ({"min": 2, "max": 5},)

    def _check(self) -> None:
        self._same_as()  # which refuses limits that are out of order

    def _same_as(self) -> Beta:
        return Beta(alpha=0.5, beta=0.5, low=self.low, high=self.high)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(low=self.low * factor, high=self.high * factor)

    def _depth(self, p: Floats) -> Floats:
        """How far from an end a tail of chance p reaches."""
        depth: Floats = (self.high - self.low) * np.sin(np.pi / 2 * p) ** 2
        return depth

    def _quantile(self, p: Floats) -> Floats:
        return self.low + self._depth(p)

    def _cquantile(self, p: Floats) -> Floats:
        return self.high - self._depth(p)

    @statistic
    def median(self) -> float:
        return self.mean


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("arcsine", Arcsine)
