"""The binomial distribution."""

import math
from typing import Any

import numpy as np

from drawwell.plugin import (
    Complexes,
    Count,
    Discrete,
    Floats,
    Probability,
    Register,
    Rows,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import beta_tail, guess_count, log_beta_density, log_beta_tail
from drawwell.special import scipy_special as special


class Binomial(Discrete):
    """How many of n independent trials succeed.

    P(k) = C(n, k) p^k (1 - p)^(n - k), for k = 0, ..., n
    """

    n: Count = keys("n", "trials", about="The number of trials.")
    p: Probability = keys(about="The chance that one trial succeeds.")

    examples = ({"n": 100, "p": 0.3},)

    def _plus(self, other: object) -> "Binomial | None":
        if type(other) is not Binomial or other.p != self.p:
            return None
        return Binomial(n=self.n + other.n, p=self.p)

    @statistic
    def minimum(self) -> float:
        return self.n if self.p == 1 else 0

    @statistic
    def maximum(self) -> float:
        return self.n if self.p else 0

    @statistic
    def mean(self) -> float:
        return self.n * self.p

    @statistic
    def variance(self) -> float:
        return self.mean * (1 - self.p)

    @statistic
    def skewness(self) -> float:
        return (1 - 2 * self.p) / self.std if self.variance else math.nan

    @statistic
    def kurtosis(self) -> float:
        return (1 - 6 * self.p * (1 - self.p)) / self.variance if self.variance else math.nan

    @statistic
    def modes(self) -> tuple[int, ...]:
        peak = (self.n + 1) * self.p
        top = min(math.floor(peak), self.n)
        return (top - 1, top) if top == peak > 0 and self.p < 1 else (top,)

    def _logpdf(self, k: Floats) -> Floats:
        return log_beta_density(k + 1, self.n - k + 1, self.p) - math.log1p(self.n)

    # At most k of n uniforms are below p just when number k + 1 in order, a beta, is above it.

    def _cdf(self, k: Floats) -> Floats:
        return beta_tail(k + 1, self.n - k, self.p, upper=True)

    def _ccdf(self, k: Floats) -> Floats:
        return beta_tail(k + 1, self.n - k, self.p)

    def _logcdf(self, k: Floats) -> Floats:
        return log_beta_tail(k + 1, self.n - k, self.p, upper=True)

    def _logccdf(self, k: Floats) -> Floats:
        return log_beta_tail(k + 1, self.n - k, self.p)

    def _quantile(self, p: Floats) -> Floats:
        return guess_count(self.cdf, p, (self.mean, self.std, self.skewness))

    def _cquantile(self, p: Floats) -> Floats:
        return guess_count(self.ccdf, p, (self.mean, self.std, self.skewness), upper=True)

    def _quantile_by_row(self, rows: Rows) -> Any:
        return rows.count(self.n * self.p, -self.p)

    def _mgf(self, t: Floats) -> Floats:
        change = self.p * np.expm1(t)
        far = np.logaddexp(math.log1p(-self.p), math.log(self.p) + t)
        return np.asarray(np.exp(self.n * np.where(np.abs(change) < 0.5, np.log1p(change), far)))

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(np.exp(self.n * special.log1p(self.p * np.expm1(1j * t))))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("binomial", Binomial)
