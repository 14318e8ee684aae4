"""The generalized normal distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import Floats, LocationScale, Positive, Register, hookimpl, keys, statistic
from drawwell.special import GammaRoot, log1mexp


class GeneralizedNormal(LocationScale):
    """A symmetric peak whose `shape` runs from the Laplace (1) past the normal (2) to the uniform.

    f(x) = exp(-|z|^shape) / (2 scale Gamma(1 + 1 / shape)), where z = (x - location) / scale

    Convention: at shape 2 the standard deviation is scale / sqrt(2).
    """

    shape: Positive = keys("shape", "beta", "p", about="The exponent: larger is flatter.")

    examples = ({"location": 1, "scale": 2, "shape": 1.5},)
    symmetric = True
    skewness = 0.0

    def _breakpoints(self) -> list[float]:
        return [self.location]

    def _multiplied(self, factor: float) -> Self:
        location, scale = self.location * factor, self.scale * factor
        return type(self)(location=location, scale=scale, shape=self.shape)

    @statistic
    def _size(self) -> GammaRoot:
        """The distribution of |z|."""
        return GammaRoot(shape=1 / self.shape, power=self.shape)

    @statistic
    def mean(self) -> float:
        return self.location

    @statistic
    def median(self) -> float:
        return self.location

    @statistic
    def mode(self) -> float:
        return self.location

    @statistic
    def variance(self) -> float:
        return float(np.exp(self._size.log_moment(2) + 2 * math.log(self.scale)))

    @statistic
    def kurtosis(self) -> float:
        return float(np.exp(self._size.log_moment(4) - 2 * self._size.log_moment(2)) - 3)

    @statistic
    def entropy(self) -> float:
        return 1 / self.shape + math.lgamma(1 + 1 / self.shape) + math.log(2 * self.scale)

    def _logpdf(self, z: Floats) -> Floats:
        return -(np.abs(z) ** self.shape) - math.lgamma(1 + 1 / self.shape) - math.log(2)

    def _logcdf(self, z: Floats) -> Floats:
        tail = self._size.log_tail(np.abs(z), upper=True) - math.log(2)
        return np.where(z < 0, tail, log1mexp(tail))

    def _invlogcdf(self, log_p: Floats) -> Floats:
        tail = np.minimum(log_p, log1mexp(log_p))
        size = self._size.log_tail_inverse(np.minimum(tail + math.log(2), 0), upper=True)
        return np.where(tail == log_p, -size, size)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register(
        "generalized normal",
        GeneralizedNormal,
        aliases=["generalised normal", "generalized gaussian", "exponential power"],
    )
