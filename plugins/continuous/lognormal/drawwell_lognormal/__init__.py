"""The lognormal distribution."""

import math
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Floats,
    FourMoments,
    Mapped,
    NonNegative,
    Percentiles,
    Positive,
    Real,
    Register,
    Rows,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_ratio, scaled_exp
from drawwell.special import scipy_special as special
from drawwell_normal import Normal


class Lognormal(Mapped, FourMoments):
    """A positive quantity whose logarithm is normal: what a product of many effects tends to.

    f(x) = exp(-(log x - mu)^2 / (2 sigma^2)) / (x sigma sqrt(2 pi)), for x > 0

    Convention: `mu` and `sigma` describe the logarithm; `mean` and `sd` describe the draws. NumPy's
    `mean` is `mu`. With `mean` alone, `sd` is half of it.
    """

    mu: Real = keys(about="The mean of the logarithm.")
    sigma: NonNegative = keys(about="The standard deviation of the logarithm.")

    borrowed_keys = {
        "meanlog": "mu",
        "sdlog": "sigma",
        "median": "mu",
        "s": "sigma",
        "scale": "Which do you mean? For SciPy's scale write median, and for that of the logarithm "
        "write sigma.",
        "location": "Which do you mean? For that of the logarithm write mu, and to move every draw "
        "write shift.",
        "sigma": "For NumPy's mean and sigma, which describe the logarithm, write mu and sigma.",
    }
    examples = ({"mean": 8, "sd": 5}, {"mu": 1, "sigma": 0.5}, {"percentiles": {10: 3.0, 90: 12.0}})

    def _check(self) -> None:
        require(
            abs(self.mu) < 708,
            "mu",
            "is the mean of the logarithm, and must lie between -708 and 708 for floats to hold "
            "the draws. For the mean of the draws, give mean and sd.",
        )

    @classmethod
    def with_mean(cls, mean: Positive, sd: NonNegative | None = None) -> Self:
        cv = 0.5 if sd is None else sd / mean
        spread = math.log1p(cv * cv) if cv < 1e100 else 2 * math.log(cv)
        return cls(mu=math.log(mean) - spread / 2, sigma=math.sqrt(spread) if cv > 1e-100 else cv)

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        require(x > 0, "percentiles", "must be positive, as every draw is. Check them.")
        sigma = float(log_ratio(y, x)) / (special.ndtri(q) - special.ndtri(p))
        return cls(mu=math.log(x) - sigma * special.ndtri(p), sigma=sigma)

    @classmethod
    def _estimate(cls, x: Floats) -> Self:
        logs = np.log(x[x > 0])
        return cls(mu=logs.mean(), sigma=logs.std())

    def _multiplied(self, factor: float) -> Self:
        return type(self)(mu=self.mu + math.log(factor), sigma=self.sigma)

    @statistic
    def median(self) -> float:
        return math.exp(self.mu)

    @statistic
    def mode(self) -> float:
        return float(scaled_exp(-self.sigma * self.sigma, self.median))

    def _four_moments(self) -> tuple[float, float, float, float]:
        spread = self.sigma * self.sigma
        cv = self.sigma * np.sqrt(special.exprel(spread))
        std = scaled_exp(spread, self.median * self.sigma * np.sqrt(special.exprel(-spread)))
        kurtosis = np.expm1(4 * spread) + 2 * np.expm1(3 * spread) + 3 * np.expm1(2 * spread)
        return float(scaled_exp(spread / 2, self.median)), float(std), cv * (3 + cv * cv), kurtosis

    @statistic
    def entropy(self) -> float:
        return self.mu + self._base().entropy

    # Measured from the median, since log(x) - mu would cancel when sigma is small.
    def _base(self) -> Normal:
        return Normal(mu=0, sigma=self.sigma)

    def _forward(self, z: Floats) -> Floats:
        return scaled_exp(z, self.median)

    def _backward(self, x: Floats) -> Floats:
        return log_ratio(x, self.median)

    def _quantile_by_row(self, rows: Rows) -> Any:
        return np.exp(self.mu + self.sigma * rows.quantile(Normal, mu=0, sigma=1))

    def _log_slope(self, x: Floats) -> Floats:
        return -np.log(x)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("lognormal", Lognormal)
