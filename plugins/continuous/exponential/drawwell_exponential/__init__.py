"""The exponential distribution."""

import math
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    Positive,
    Register,
    Rows,
    hookimpl,
    keys,
    statistic,
)


class Exponential(Continuous):
    """Time between events that occur at a constant rate.

    f(x) = lambda exp(-lambda x), for x >= 0

    Convention: `lambda` is a rate. The `scale` of NumPy, SciPy and Distributions.jl is `mean`.
    """

    rate: Positive = keys("lambda", "rate", about="Events for each unit of time: 1 / mean.")

    borrowed_keys = {"scale": "mean", "median": "mean"}
    examples = ({"mean": 10}, {"rate": 0.25})
    upper_tail_first = True
    minimum = 0.0
    mode = 0.0
    skewness = 2.0
    kurtosis = 6.0

    @classmethod
    def with_mean(cls, mean: Positive) -> Self:
        return cls(rate=1 / mean)

    @classmethod
    def _estimate(cls, x: Floats) -> Self:
        return cls(rate=1 / x.mean())

    def _multiplied(self, factor: float) -> Self:
        return type(self)(rate=self.rate / factor)

    @statistic
    def mean(self) -> float:
        return 1 / self.rate

    @statistic
    def variance(self) -> float:
        return self.mean * self.mean

    @statistic
    def entropy(self) -> float:
        return 1 - math.log(self.rate)

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(self.rate) - self.rate * x

    def _logccdf(self, x: Floats) -> Floats:
        return -self.rate * x

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return -log_p / self.rate

    def _quantile_by_row(self, rows: Rows) -> Any:
        return rows.quantile(Exponential, rate=1) / self.rate

    def _mgf(self, t: Floats) -> Floats:
        return np.where(t < self.rate, self.rate / (self.rate - t), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        return self.rate / (self.rate - 1j * t)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("exponential", Exponential)
