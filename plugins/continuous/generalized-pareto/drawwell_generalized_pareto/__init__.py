"""The generalized Pareto distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    FourMoments,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import BoxCox


class GeneralizedPareto(Continuous, FourMoments):
    """How far a value exceeds a high threshold, whatever its tail.

    P(X > x) = (1 + shape z)^(-1 / shape), where z = (x - location) / scale >= 0

    Convention: a positive `shape` gives a heavy tail, 0 the exponential, a negative one a bound.
    """

    location: Real = keys(default=0.0, about="The threshold: the least possible value.")
    scale: Positive = keys(about="One over the density at the threshold.")
    shape: Real = keys(about="Above 0 the tail is heavy, and below 0 it ends.")

    borrowed_keys = {"c": "shape"}
    examples = ({"location": 1, "scale": 2, "shape": 0.2},)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(
            location=self.location * factor, scale=self.scale * factor, shape=self.shape
        )

    @statistic
    def _map(self) -> BoxCox:
        return BoxCox(self.location, self.scale, self.shape)

    @statistic
    def minimum(self) -> float:
        return self.location

    @statistic
    def maximum(self) -> float:
        return float(self._map.forward(np.array([np.inf]))[0])

    @statistic
    def mode(self) -> float:
        return self.maximum if self.shape < -1 else self.location

    @statistic
    def entropy(self) -> float:
        return math.log(self.scale) + self.shape + 1

    def _four_moments(self) -> tuple[float, float, float, float]:
        s = self.shape
        mean = self.location + self.scale / (1 - s) if s < 1 else math.inf
        if 2 * s >= 1:
            return mean, math.inf, math.nan, math.nan
        root = math.sqrt(1 - 2 * s)
        skewness = 2 * (1 + s) / (1 - 3 * s) * root if 3 * s < 1 else math.inf
        if 4 * s >= 1:
            return mean, self.scale / (1 - s) / root, skewness, math.inf
        kurtosis = 3 * (1 - 2 * s) / (1 - 3 * s) * (2 * s * s + s + 3) / (1 - 4 * s) - 3
        return mean, self.scale / (1 - s) / root, skewness, kurtosis

    def _logpdf(self, x: Floats) -> Floats:
        fall = np.zeros_like(x) if self.shape == -1 else (1 + self.shape) * self._map.backward(x)
        return -math.log(self.scale) - fall

    def _logccdf(self, x: Floats) -> Floats:
        return -self._map.backward(x)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self._map.forward(-log_p)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("generalized pareto", GeneralizedPareto, aliases=["gpd", "generalised pareto"])
