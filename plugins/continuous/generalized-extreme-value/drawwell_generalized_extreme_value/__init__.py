"""The generalized extreme value distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Floats,
    FourMoments,
    Mapped,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import BoxCox, PowerMoments
from drawwell_gumbel import Gumbel


class GeneralizedExtremeValue(Mapped, FourMoments):
    """The largest of many values, whatever their tail: Gumbel, Frechet and reversed Weibull in one.

    P(X <= x) = exp(-(1 + shape z)^(-1 / shape)), where z = (x - location) / scale

    Convention: a positive `shape` gives a heavy tail, and 0 the Gumbel. SciPy's c is -shape.
    """

    location: Real = keys(default=0.0, about="The value with 1 / e of the draws below.")
    scale: Positive = keys(about="Stretches the draws about the location.")
    shape: Real = keys(about="Above 0 the upper tail is heavy, and below 0 it ends.")

    borrowed_keys = {"c": "SciPy's c is -shape. Write shape, with the other sign."}
    examples = ({"location": 3, "scale": 0.8, "shape": 0.1},)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(
            location=self.location * factor, scale=self.scale * factor, shape=self.shape
        )

    def _base(self) -> Gumbel:
        return Gumbel(scale=1)

    def _same_as(self) -> Gumbel | None:
        return None if self.shape else Gumbel(location=self.location, scale=self.scale)

    @statistic
    def _map(self) -> BoxCox:
        return BoxCox(self.location, self.scale, self.shape)

    def _four_moments(self) -> tuple[float, float, float, float]:
        """X is location + scale (V^-shape - 1) / shape, for an exponential V."""
        if abs(self.shape) < 1e-100:
            limit = Gumbel(location=self.location, scale=self.scale)
            return limit.mean, limit.std, limit.skewness, limit.kurtosis
        power = PowerMoments(-self.shape, [1])
        _, std, skewness, kurtosis = power.times(self.scale / abs(self.shape))
        mean = self._forward(np.array([power.log_mean / self.shape]))[0]
        return mean, std, skewness if self.shape > 0 else -skewness, kurtosis

    @statistic
    def mode(self) -> float:
        return float(self._forward(-np.log1p([max(self.shape, -1)]))[0])

    @statistic
    def entropy(self) -> float:
        return math.log(self.scale) + np.euler_gamma * (1 + self.shape) + 1

    def _forward(self, z: Floats) -> Floats:
        return self._map.forward(z)

    def _backward(self, x: Floats) -> Floats:
        return self._map.backward(x)

    def _logpdf(self, x: Floats) -> Floats:
        z = self._backward(x)
        fall = 0 if self.shape == -1 else (1 + self.shape) * z
        return -math.log(self.scale) - fall - np.exp(-z)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register(
        "generalized extreme value",
        GeneralizedExtremeValue,
        aliases=["gev", "generalised extreme value"],
    )
