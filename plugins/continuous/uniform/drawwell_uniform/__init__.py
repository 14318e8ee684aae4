"""The continuous uniform distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    Real,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)


class Uniform(Continuous):
    """Every value between two bounds is as likely as any other.

    f(x) = 1 / (max - min), for min <= x <= max

    Convention: `mean` alone spans from 0.5 to 1.5 times it. Equal bounds make a point mass.
    """

    low: Real = keys("min", "a")
    high: Real = keys("max", "b")

    borrowed_keys = {"loc": "min", "scale": "max"}
    examples = ({"min": 2, "max": 5}, {"mean": 4})
    skewness = 0.0
    kurtosis = -1.2

    def _check(self) -> None:
        require(self.low <= self.high, "max", f"is below min ({self.low:g}). Swap them.")
        require(math.isfinite(self._width), "max", "is too far from min for a float. Narrow them.")

    @classmethod
    def with_mean(cls, mean: Real) -> Self:
        low, high = sorted((0.5 * mean, 1.5 * mean))
        return cls(low=low, high=high)

    @classmethod
    def _estimate(cls, x: Floats) -> Self:
        return cls(low=x[0], high=x[-1])

    def _multiplied(self, factor: float) -> Self:
        return type(self)(low=self.low * factor, high=self.high * factor)

    @statistic
    def _width(self) -> float:
        return self.high - self.low

    @statistic
    def minimum(self) -> float:
        return self.low

    @statistic
    def maximum(self) -> float:
        return self.high

    @statistic
    def mean(self) -> float:
        return self.low + self._width / 2

    @statistic
    def mode(self) -> float:
        return self.mean

    @statistic
    def variance(self) -> float:
        return self._width * self._width / 12

    @statistic
    def entropy(self) -> float:
        return float(np.log(self._width))

    def _pdf(self, x: Floats) -> Floats:
        return np.full_like(x, 1 / self._width)

    def _cdf(self, x: Floats) -> Floats:
        return (x - self.low) / self._width

    def _ccdf(self, x: Floats) -> Floats:
        return (self.high - x) / self._width

    def _quantile(self, p: Floats) -> Floats:
        return self.low + p * self._width

    def _cquantile(self, p: Floats) -> Floats:
        return self.high - p * self._width

    def _mgf(self, t: Floats) -> Floats:
        span = np.abs(t) * self._width
        return np.asarray(np.exp(np.maximum(t * self.low, t * self.high)) * -np.expm1(-span) / span)

    def _cf(self, t: Floats) -> Complexes:
        return np.exp(1j * t * self.mean) * np.sinc(t * self._width / math.tau)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("uniform", Uniform)
