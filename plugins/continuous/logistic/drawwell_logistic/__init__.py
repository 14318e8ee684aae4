"""The logistic distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Floats,
    LocationScale,
    Percentiles,
    Register,
    hookimpl,
    statistic,
)
from drawwell.special import log1mexp
from drawwell.special import scipy_special as special


class Logistic(LocationScale):
    """A bell with exponential tails, whose cdf is the logistic curve.

    P(X <= x) = 1 / (1 + exp(-(x - location) / scale))

    Convention: the standard deviation is `scale` times pi / sqrt(3).
    """

    examples = ({"location": 1, "scale": 2}, {"percentiles": {10: 3.0, 90: 12.0}})
    symmetric = True
    skewness = 0.0
    kurtosis = 1.2

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        scale = (y - x) / (special.logit(q) - special.logit(p))
        return cls(location=x - scale * special.logit(p), scale=scale)

    @statistic
    def mean(self) -> float:
        return self.location

    @statistic
    def mode(self) -> float:
        return self.location

    @statistic
    def variance(self) -> float:
        return self.scale * self.scale * math.pi**2 / 3

    @statistic
    def entropy(self) -> float:
        return 2 + math.log(self.scale)

    def _logpdf(self, z: Floats) -> Floats:
        return special.log_expit(z) + special.log_expit(-z)

    def _logcdf(self, z: Floats) -> Floats:
        return special.log_expit(z)

    def _quantile(self, p: Floats) -> Floats:
        return special.logit(p)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return log_p - log1mexp(log_p)

    def _mgf(self, t: Floats) -> Floats:
        s = self.scale * t
        return np.where(np.abs(s) < 1, np.exp(t * self.location) / np.sinc(s), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        s = np.pi * self.scale * np.abs(t)
        return np.exp(1j * t * self.location - s) / special.exprel(-2 * s)  # s / sinh(s)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("logistic", Logistic)
