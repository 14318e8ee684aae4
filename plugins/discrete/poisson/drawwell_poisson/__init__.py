"""The Poisson distribution."""

import math
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Discrete,
    Floats,
    NonNegative,
    Register,
    Rows,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import gamma_tail, guess_count, log_gamma_density, log_gamma_tail


class Poisson(Discrete):
    """How many events fall in a period, when they occur independently at a constant rate.

    P(k) = lambda^k exp(-lambda) / k!, for k = 0, 1, ...
    """

    rate: NonNegative = keys("lambda", "rate", "mean", "mu", about="The mean number of events.")

    examples = ({"mean": 30}, {"lambda": 0.7})
    minimum = 0

    def _plus(self, other: object) -> "Poisson | None":
        if type(other) is not Poisson:
            return None
        return Poisson(rate=self.rate + other.rate)

    @classmethod
    def _estimate(cls, x: Floats) -> Self:
        return cls(rate=x.mean())

    @statistic
    def maximum(self) -> float:
        return math.inf if self.rate else 0

    @statistic
    def mean(self) -> float:
        return self.rate

    @statistic
    def variance(self) -> float:
        return self.rate

    @statistic
    def skewness(self) -> float:
        return 1 / self.std if self.rate else math.nan

    @statistic
    def kurtosis(self) -> float:
        return 1 / self.rate if self.rate else math.nan

    @statistic
    def modes(self) -> tuple[int, ...]:
        top = math.floor(self.rate)
        return (top - 1, top) if top == self.rate > 0 else (top,)

    def _logpdf(self, k: Floats) -> Floats:
        return log_gamma_density(k + 1, self.rate)

    # There are at most k events just when event k + 1, whose time is a gamma, comes too late.

    def _cdf(self, k: Floats) -> Floats:
        return gamma_tail(k + 1, self.rate, upper=True)

    def _ccdf(self, k: Floats) -> Floats:
        return gamma_tail(k + 1, self.rate)

    def _logcdf(self, k: Floats) -> Floats:
        return log_gamma_tail(k + 1, self.rate, upper=True)

    def _logccdf(self, k: Floats) -> Floats:
        return log_gamma_tail(k + 1, self.rate)

    def _quantile(self, p: Floats) -> Floats:
        return guess_count(self.cdf, p, (self.mean, self.std, self.skewness))

    def _cquantile(self, p: Floats) -> Floats:
        return guess_count(self.ccdf, p, (self.mean, self.std, self.skewness), upper=True)

    def _quantile_by_row(self, rows: Rows) -> Any:
        return rows.count(self.rate)

    def _mgf(self, t: Floats) -> Floats:
        return np.exp(self.rate * np.expm1(t))

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(np.exp(self.rate * np.expm1(1j * t)))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("poisson", Poisson)
