"""The normal distribution."""

import math
from typing import Annotated, Any, Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    NonNegative,
    Percentiles,
    Positive,
    Real,
    Register,
    Rows,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import scipy_special as special


class Normal(Continuous):
    """The bell curve: what a sum of many small, independent effects tends to.

    f(x) = exp(-(x - mu)^2 / (2 sigma^2)) / (sigma sqrt(2 pi))

    Convention: `sigma` is the standard deviation, and 0 makes a point mass at `mu`.
    """

    mu: Real = keys("mu", "mean", about="The mean of the draws.")
    sigma: NonNegative = keys("sigma", "sd", about="The standard deviation of the draws.")

    borrowed_keys = {"loc": "mu", "location": "mu", "median": "mu", "scale": "sigma"}
    examples = (
        {"mean": 10, "sd": 2},
        {"mean": -1, "variance": 9},
        {"mean": 0, "precision": 4},
        {"percentiles": {10: 3.0, 90: 12.0}},
    )
    skewness = 0.0
    kurtosis = 0.0

    @classmethod
    def with_variance(cls, mu: Real, variance: NonNegative) -> Self:
        return cls(mu=mu, sigma=math.sqrt(variance))

    @classmethod
    def with_precision(
        cls, mu: Real, precision: Annotated[Positive, keys(about="One over the variance.")]
    ) -> Self:
        return cls(mu=mu, sigma=1 / math.sqrt(precision))

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        sigma = (y - x) / (special.ndtri(q) - special.ndtri(p))
        return cls(mu=x - sigma * special.ndtri(p), sigma=sigma)

    @classmethod
    def _estimate(cls, x: Floats) -> Self:
        return cls(mu=x.mean(), sigma=x.std())

    def _multiplied(self, factor: float) -> Self:
        return type(self)(mu=self.mu * factor, sigma=self.sigma * factor)

    def _plus(self, other: object) -> "Normal | None":
        if type(other) is not Normal:
            return None
        return Normal(mu=self.mu + other.mu, sigma=math.hypot(self.sigma, other.sigma))

    def _negated(self) -> "Normal":
        return Normal(mu=-self.mu, sigma=self.sigma)

    @statistic
    def minimum(self) -> float:
        return -math.inf if self.sigma else self.mu

    @statistic
    def maximum(self) -> float:
        return math.inf if self.sigma else self.mu

    @statistic
    def mean(self) -> float:
        return self.mu

    @statistic
    def mode(self) -> float:
        return self.mu

    @statistic
    def variance(self) -> float:
        return self.sigma * self.sigma

    @statistic
    def std(self) -> float:
        return self.sigma

    @statistic
    def entropy(self) -> float:
        return float(np.log(self.sigma)) + (1 + math.log(math.tau)) / 2

    def _z(self, x: Floats) -> Floats:
        return (x - self.mu) / self.sigma

    def _logpdf(self, x: Floats) -> Floats:
        return -(self._z(x) ** 2 + math.log(math.tau)) / 2 - math.log(self.sigma)

    def _cdf(self, x: Floats) -> Floats:
        return special.ndtr(self._z(x))

    def _ccdf(self, x: Floats) -> Floats:
        return special.ndtr(-self._z(x))

    def _logcdf(self, x: Floats) -> Floats:
        return special.log_ndtr(self._z(x))

    def _logccdf(self, x: Floats) -> Floats:
        return special.log_ndtr(-self._z(x))

    def _quantile(self, p: Floats) -> Floats:
        return self.mu + self.sigma * special.ndtri(p)

    def _cquantile(self, p: Floats) -> Floats:
        return self.mu - self.sigma * special.ndtri(p)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self.mu + self.sigma * special.ndtri_exp(log_p)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self.mu - self.sigma * special.ndtri_exp(log_p)

    def _quantile_by_row(self, rows: Rows) -> Any:
        return self.mu + self.sigma * rows.quantile(Normal, mu=0, sigma=1)

    def _mgf(self, t: Floats) -> Floats:
        return np.exp(t * self.mu + (t * self.sigma) ** 2 / 2)

    def _cf(self, t: Floats) -> Complexes:
        return np.exp(1j * t * self.mu - (t * self.sigma) ** 2 / 2)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("normal", Normal, aliases=["gaussian"])
