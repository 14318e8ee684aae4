"""The bounded Pareto distribution."""

import math
from typing import Annotated, Self

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    FourMoments,
    Positive,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_ratio, scaled_exp
from drawwell.special import scipy_special as special
from drawwell_bounded_pareto._moments import four_moments

_RANGE = 23999.0  # max / min when only the mean is given, as in the mjqm simulator


class BoundedPareto(Continuous, FourMoments):
    """A power law between two bounds: heavy-tailed, yet with every moment finite.

    P(X <= x) = (1 - (l / x)^alpha) / (1 - (l / h)^alpha), for l <= x <= h

    Convention: from `mean`, or `rate` (1 / mean), h is 23999 l and the mean is exact at any alpha.
    """

    alpha: Positive = keys("alpha", "shape", about="The power of the tail: smaller is heavier.")
    low: Positive = keys("l", "min", about="The least possible value.")
    high: Positive = keys("h", "max", about="The greatest possible value.")

    examples = (
        {"alpha": 1.5, "l": 1, "h": 100},
        {"alpha": 2.1, "mean": 5},
        {"alpha": 3, "rate": 2},
    )

    def _check(self) -> None:
        require(self.low <= self.high, "h", f"is below the lower bound, {self.low:g}. Swap them.")

    @classmethod
    def with_mean(cls, alpha: Positive, mean: Positive) -> Self:
        low = mean / cls(alpha=alpha, low=1, high=_RANGE).mean
        return cls(alpha=alpha, low=low, high=_RANGE * low)

    @classmethod
    def with_rate(
        cls, alpha: Positive, rate: Annotated[Positive, keys(about="One over the mean.")]
    ) -> Self:
        return cls.with_mean(alpha=alpha, mean=1 / rate)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(alpha=self.alpha, low=self.low * factor, high=self.high * factor)

    @statistic
    def _span(self) -> float:
        return float(log_ratio(self.high, self.low))

    def _area(self, width: Floats | float) -> Floats:
        """The integral of exp(-alpha y) from 0 to `width`, where y is log(x / l)."""
        return np.asarray(width * special.exprel(-self.alpha * width))

    @statistic
    def minimum(self) -> float:
        return self.low

    @statistic
    def maximum(self) -> float:
        return self.high

    @statistic
    def mode(self) -> float:
        return self.low

    def _four_moments(self) -> tuple[float, float, float, float]:
        return four_moments(self.alpha, self._span, self.low)

    @statistic
    def entropy(self) -> float:
        fall = self.alpha * self._span
        share = special.gammainc(2, fall) / fall / -math.expm1(-fall) if fall > 1e-17 else 0.5
        mean_y = self._span * share
        return float(np.log(self.low) + np.log(self._area(self._span)) + (self.alpha + 1) * mean_y)

    def _logpdf(self, x: Floats) -> Floats:
        return -self.alpha * log_ratio(x, self.low) - np.log(x) - np.log(self._area(self._span))

    def _cdf(self, x: Floats) -> Floats:
        return self._area(log_ratio(x, self.low)) / self._area(self._span)

    def _logccdf(self, x: Floats) -> Floats:
        rest = self._area(log_ratio(self.high, x)) / self._area(self._span)
        far, below = np.log(rest) - self.alpha * log_ratio(x, self.low), self._cdf(x)
        return np.where(below < 0.5, np.log1p(-below), far)

    def _quantile(self, p: Floats) -> Floats:
        return scaled_exp(-np.log1p(p * np.expm1(-self.alpha * self._span)) / self.alpha, self.low)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        fall = self.alpha * self._span
        if fall < 1:
            return scaled_exp(-np.log1p(np.exp(log_p) * np.expm1(fall)) / self.alpha, self.high)
        unbounded = np.logaddexp(-fall, log_p + np.log1p(-np.exp(-fall)))
        return scaled_exp(-unbounded / self.alpha, self.low)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("bounded pareto", BoundedPareto, aliases=["truncated pareto"])
