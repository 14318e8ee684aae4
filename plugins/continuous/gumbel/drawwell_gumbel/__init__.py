"""The Gumbel distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    ByHazard,
    Complexes,
    Floats,
    Percentiles,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import scipy_special as special

_ZETA_3 = 1.2020569031595942  # Apery's constant


class Gumbel(ByHazard):
    """The largest of many light-tailed values: a year's highest flood.

    P(X <= x) = exp(-exp(-(x - location) / scale))

    Convention: this is the distribution of maxima, SciPy's `gumbel_r`. For minima, multiply by -1.
    """

    location: Real = keys(default=0.0, about="The most likely value.")
    scale: Positive = keys(about="The standard deviation times sqrt(6) / pi.")

    examples = ({"location": 3, "scale": 0.8}, {"percentiles": {10: 3.0, 90: 12.0}})
    decreasing = True
    skewness = 12 * math.sqrt(6) * _ZETA_3 / math.pi**3
    kurtosis = 2.4

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        low, high = -np.log(-np.log([p, q]))
        scale = (y - x) / (high - low)
        return cls(location=x - scale * low, scale=scale)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(location=self.location * factor, scale=self.scale * factor)

    @statistic
    def mean(self) -> float:
        return self.location + np.euler_gamma * self.scale

    @statistic
    def mode(self) -> float:
        return self.location

    @statistic
    def variance(self) -> float:
        return self.scale * self.scale * math.pi**2 / 6

    @statistic
    def entropy(self) -> float:
        return math.log(self.scale) + np.euler_gamma + 1

    def _forward(self, z: Floats) -> Floats:
        return self.location - self.scale * z

    def _backward(self, x: Floats) -> Floats:
        return (self.location - x) / self.scale

    def _log_slope(self, x: Floats) -> Floats:
        return np.full_like(x, -math.log(self.scale))

    def _mgf(self, t: Floats) -> Floats:
        rest = 1 - self.scale * t
        return np.where(rest > 0, np.exp(t * self.location + special.gammaln(rest)), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(
            np.exp(1j * t * self.location + special.loggamma(1 - 1j * self.scale * t))
        )


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("gumbel", Gumbel)
