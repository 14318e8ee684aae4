"""The Frechet distribution."""

import math
from typing import Annotated, Self

import numpy as np

from drawwell.plugin import (
    ByHazard,
    Floats,
    FourMoments,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import PowerMoments, log_ratio, scaled_exp


class Frechet(ByHazard, FourMoments):
    """The largest of many heavy-tailed values.

    P(X <= x) = exp(-((x - m) / s)^-alpha), for x > m

    Convention: `mean` includes the shift `m`, and `rate` is 1 / mean. Both need alpha above 1.
    """

    alpha: Positive = keys("alpha", "shape", about="The power of the tail: smaller is heavier.")
    scale: Positive = keys("s", "scale", about="The scale, in the units of the draws.")
    location: Real = keys("m", "location", default=0.0, about="The least possible value.")

    examples = ({"alpha": 5, "s": 4}, {"alpha": 3, "mean": 7.5, "m": 1}, {"alpha": 2.5, "rate": 2})
    decreasing = True

    @classmethod
    def with_mean(cls, alpha: Positive, mean: Real, location: Real = 0.0) -> Self:
        require(alpha > 1, "alpha", "must be above 1 for the mean to exist. Raise it, or give s.")
        require(mean > location, "mean", f"must be above m ({location:g}). Raise it, or lower m.")
        scale = (mean - location) / math.gamma((alpha - 1) / alpha)
        return cls(alpha=alpha, scale=scale, location=location)

    @classmethod
    def with_rate(
        cls,
        alpha: Positive,
        rate: Annotated[Positive, keys(about="One over the mean.")],
        location: Real = 0.0,
    ) -> Self:
        require(
            1 / rate > location, "rate", f"puts the mean at or below m ({location:g}). Lower it."
        )
        return cls.with_mean(alpha=alpha, mean=1 / rate, location=location)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(
            alpha=self.alpha, scale=self.scale * factor, location=self.location * factor
        )

    def _four_moments(self) -> tuple[float, float, float, float]:
        mean, std, skewness, kurtosis = PowerMoments(-1 / self.alpha, [1]).times(self.scale)
        return self.location + mean, std, skewness, kurtosis

    @statistic
    def mode(self) -> float:
        return float(self._forward(np.log1p([1 / self.alpha]))[0])

    @statistic
    def entropy(self) -> float:
        return 1 + np.euler_gamma * (1 + 1 / self.alpha) + float(log_ratio(self.scale, self.alpha))

    def _forward(self, z: Floats) -> Floats:
        return self.location + scaled_exp(-z / self.alpha, self.scale)

    def _backward(self, x: Floats) -> Floats:
        return -self.alpha * log_ratio(x - self.location, self.scale)

    def _log_slope(self, x: Floats) -> Floats:
        return log_ratio(self.alpha, x - self.location)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("frechet", Frechet, aliases=["inverse weibull"])
