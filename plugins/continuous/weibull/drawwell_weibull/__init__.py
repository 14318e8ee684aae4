"""The Weibull distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    ByHazard,
    Floats,
    FourMoments,
    Percentiles,
    Positive,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import PowerMoments, find_root, log_ratio, scaled_exp


class Weibull(ByHazard, FourMoments):
    """Time to failure, with a hazard that rises (shape > 1) or falls as a power of age.

    P(X > x) = exp(-(x / scale)^shape), for x >= 0

    Convention: `scale` is in the units of x, as in R and SciPy. It is not a rate.
    """

    shape: Positive = keys(about="Above 1 the hazard rises with age, and below 1 it falls.")
    scale: Positive = keys(about="The time by which 63.2% have failed.")

    borrowed_keys = {"c": "shape", "k": "shape"} | dict.fromkeys(
        ("a", "alpha", "beta", "lambda", "rate"),
        "Libraries disagree on it. Write shape and scale, as in exp(-(x / scale)^shape).",
    )
    examples = (
        {"shape": 1.5, "scale": 10},
        {"shape": 0.7, "mean": 10},
        {"mean": 10, "sd": 3},
        {"percentiles": {10: 3.0, 90: 12.0}},
    )

    @classmethod
    def with_mean(cls, shape: Positive, mean: Positive) -> Self:
        scale = float(scaled_exp(-math.lgamma(1 + 1 / shape), mean))
        require(scale > 1e-305, "shape", "is too small for a scale that a float holds. Raise it.")
        return cls(shape=shape, scale=scale)

    @classmethod
    def with_mean_and_sd(cls, mean: Positive, sd: Positive) -> Self:
        wanted = float(log_ratio(sd, mean))
        power = find_root(lambda t: PowerMoments(t, [1]).log_cv - wanted, 1e-300, 100)
        require(power > 0, "sd", "must lie between 1e-299 and 1e29 times the mean. Change it.")
        return cls.with_mean(shape=1 / power, mean=mean)

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        require(x > 0, "percentiles", "must be positive, as every draw is. Check them.")
        low, high = np.log(-np.log1p([-p, -q]))
        shape = (high - low) / log_ratio(y, x)
        return cls(shape=shape, scale=float(scaled_exp(-low / shape, x)))

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)

    def _four_moments(self) -> tuple[float, float, float, float]:
        return PowerMoments(1 / self.shape, [1]).times(self.scale)

    @statistic
    def mode(self) -> float:
        if self.shape <= 1:
            return 0.0
        return self.scale * math.exp(math.log((self.shape - 1) / self.shape) / self.shape)

    @statistic
    def entropy(self) -> float:
        return 1 + np.euler_gamma * (1 - 1 / self.shape) + float(log_ratio(self.scale, self.shape))

    def _forward(self, z: Floats) -> Floats:
        return scaled_exp(z / self.shape, self.scale)

    def _backward(self, x: Floats) -> Floats:
        return self.shape * log_ratio(x, self.scale)

    def _logpdf(self, x: Floats) -> Floats:
        rise = 0 if self.shape == 1 else (self.shape - 1) * log_ratio(x, self.scale)
        return log_ratio(self.shape, self.scale) + rise - np.exp(self._backward(x))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("weibull", Weibull)
