"""The negative binomial distribution."""

import math
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Discrete,
    Floats,
    NonNegative,
    Positive,
    Probability,
    Register,
    Rows,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import beta_tail, guess_count, log_beta_density, log_beta_tail
from drawwell.special import scipy_special as special


class NegativeBinomial(Discrete):
    """The failures before success number r: a count that varies more than a Poisson.

    P(k) = Gamma(r + k) p^r (1 - p)^k / (Gamma(r) k!), for k = 0, 1, ...

    Convention: `p` is the chance of a success, the successes are not counted, and r need not be
    whole, all as in NumPy, SciPy and R. For the number of trials, add `shift = r`. Given a
    `mean` below r / 1000, r is adjusted slightly, so that rounding p does not move the mean.
    """

    r: Positive = keys("r", "n", "size", about="The number of successes to wait for.")
    p: Probability = keys(about="The chance that one trial succeeds.")

    borrowed_keys = {"mu": "mean"}
    examples = ({"r": 2.5, "p": 0.3}, {"mean": 12, "sd": 5}, {"r": 4, "mean": 10})
    minimum = 0

    @classmethod
    def with_sd(cls, mean: Positive, sd: Positive) -> Self:
        p = mean / sd / sd
        require(
            p < 1,
            "sd",
            f"must be above the square root of the mean, {math.sqrt(mean):.6g}. Raise it, "
            "or use a poisson or a binomial.",
        )
        return cls(r=mean * p / (1 - p), p=p)

    @classmethod
    def with_mean(cls, r: Positive, mean: NonNegative) -> Self:
        p = r / (r + mean)
        if mean and 1 - p < 1e-3:  # a p so near 1 has lost digits of the mean, and r makes up
            p = min(p, math.nextafter(1, 0))
            r = mean * p / (1 - p)
        return cls(r=r, p=p)

    def _check(self) -> None:
        require(self.p > 0, "p", "is 0, so no success would ever come. Give a chance above 0.")
        require(self.mean < math.inf, "p", "is so small that the mean overflows. Make it larger.")

    def _plus(self, other: object) -> "NegativeBinomial | None":
        if type(other) is not NegativeBinomial or other.p != self.p:
            return None
        return NegativeBinomial(r=self.r + other.r, p=self.p)

    @statistic
    def maximum(self) -> float:
        return math.inf if self.p < 1 else 0

    @statistic
    def mean(self) -> float:
        return self.r * (1 - self.p) / self.p

    @statistic
    def variance(self) -> float:
        return self.mean / self.p

    @statistic
    def skewness(self) -> float:
        return (2 - self.p) / math.sqrt(self.r * (1 - self.p)) if self.mean else math.nan

    @statistic
    def kurtosis(self) -> float:
        return 6 / self.r + self.p / self.mean if self.mean else math.nan

    @statistic
    def modes(self) -> tuple[int, ...]:
        peak = max(self.r - 1, 0) * (1 - self.p) / self.p
        top = math.floor(peak)
        return (top - 1, top) if top == peak > 0 else (top,)

    def _logpdf(self, k: Floats) -> Floats:
        return log_beta_density(self.r, k + 1, self.p) + math.log(self.p) - np.log(self.r + k)

    def _cdf(self, k: Floats) -> Floats:
        return beta_tail(self.r, k + 1, self.p)

    def _ccdf(self, k: Floats) -> Floats:
        return beta_tail(self.r, k + 1, self.p, upper=True)

    def _logcdf(self, k: Floats) -> Floats:
        return log_beta_tail(self.r, k + 1, self.p)

    def _logccdf(self, k: Floats) -> Floats:
        return log_beta_tail(self.r, k + 1, self.p, upper=True)

    def _quantile(self, p: Floats) -> Floats:
        return guess_count(self.cdf, p, (self.mean, self.std, self.skewness))

    def _cquantile(self, p: Floats) -> Floats:
        return guess_count(self.ccdf, p, (self.mean, self.std, self.skewness), upper=True)

    def _quantile_by_row(self, rows: Rows) -> Any:
        odds = (1 - self.p) / self.p
        return rows.count(self.r * odds, odds)

    def _mgf(self, t: Floats) -> Floats:
        growth = (1 - self.p) / self.p * np.expm1(t)
        return np.exp(-self.r * np.log1p(-np.minimum(growth, 1)))

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(np.exp(-self.r * special.log1p((self.p - 1) / self.p * np.expm1(1j * t))))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("negative binomial", NegativeBinomial, aliases=["neg binomial", "nbinom"])
