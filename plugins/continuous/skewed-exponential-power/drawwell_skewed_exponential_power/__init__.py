"""The skewed exponential power distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Floats,
    LocationScale,
    Positive,
    Probability,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import GammaRoot, log1mexp


class SkewedExponentialPower(LocationScale):
    """A peak with exponential power tails, stretched so that the mass below `location` is `skew`.

    f(x) = exp(-|z / (2 a)|^shape / shape) / (2 scale shape^(1 / shape) Gamma(1 + 1 / shape)),
    where z = (x - location) / scale, and a is skew for z < 0 and 1 - skew for z > 0

    Convention: that of Distributions.jl, whose p and alpha are `shape` and `skew`. Shape 2 with
    skew 0.5 is the normal whose standard deviation is `scale`; skew 0 or 1 leaves one half.
    """

    shape: Positive = keys("shape", "p", about="The exponent: larger is flatter.")
    skew: Probability = keys("skew", "alpha", about="The mass below location.")

    examples = ({"location": 1, "scale": 2, "shape": 1.5, "skew": 0.3},)

    def _breakpoints(self) -> list[float]:
        return [self.location]

    def _multiplied(self, factor: float) -> Self:
        location, scale = self.location * factor, self.scale * factor
        return type(self)(location=location, scale=scale, shape=self.shape, skew=self.skew)

    @statistic
    def _size(self) -> GammaRoot:
        """The distribution of |z / (2 a)|, which is the same on both sides."""
        return GammaRoot(shape=1 / self.shape, power=self.shape, divisor=self.shape)

    def _moment(self, order: int) -> np.float64:
        """That of z, in units of 2 sqrt(mean(size^2)), so that small shapes do not overflow."""
        sides = (1 - self.skew) ** (order + 1) - (-self.skew) ** (order + 1)
        logs = self._size.log_moment(order) - order / 2 * self._size.log_moment(2)
        return np.float64(sides and sides * np.exp(logs))

    @statistic
    def _spread(self) -> np.float64:
        """The variance in those units."""
        return self._moment(2) - self._moment(1) ** 2

    @statistic
    def minimum(self) -> float:
        return -math.inf if self.skew else self.location

    @statistic
    def maximum(self) -> float:
        return math.inf if self.skew < 1 else self.location

    @statistic
    def mean(self) -> float:
        lean = 2 * self.scale * (1 - 2 * self.skew)
        return self.location + float(lean and lean * np.exp(self._size.log_moment(1)))

    @statistic
    def mode(self) -> float:
        return self.location

    @statistic
    def variance(self) -> float:
        return float(self._spread * np.exp(self._size.log_moment(2) + 2 * math.log(2 * self.scale)))

    @statistic
    def skewness(self) -> float:
        m1, m2, m3 = map(self._moment, (1, 2, 3))
        return float((m3 - 3 * m1 * m2 + 2 * m1**3) / self._spread**1.5)

    @statistic
    def kurtosis(self) -> float:
        m1, m2, m3, m4 = map(self._moment, (1, 2, 3, 4))
        if m4 == math.inf:
            return math.inf
        return float((m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / self._spread**2 - 3)

    @statistic
    def entropy(self) -> float:
        return 1 / self.shape - float(self._logpdf(np.zeros(1))[0]) + math.log(self.scale)

    def _logpdf(self, z: Floats) -> Floats:
        return self._size.log_density(_sizes(z, self.skew, 1 - self.skew)) - math.log(2)

    def _logcdf(self, z: Floats) -> Floats:
        return self._log_below(z, self.skew, 1 - self.skew)

    def _logccdf(self, z: Floats) -> Floats:
        return self._log_below(-z, 1 - self.skew, self.skew)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self._point(log_p, self.skew, 1 - self.skew)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return -self._point(log_p, 1 - self.skew, self.skew)

    def _log_below(self, z: Floats, left: float, right: float) -> Floats:
        """The log cdf of the distribution that has these masses on the two sides of 0."""
        beyond = self._size.log_tail(_sizes(z, left, right), upper=True)
        outer = np.log(np.where(z < 0, left, right)) + beyond
        inner = np.logaddexp(np.log(left), np.log(right) + log1mexp(beyond))
        return np.where(z < 0, outer, np.where(inner < -0.5, inner, log1mexp(outer)))

    def _point(self, log_p: Floats, left: float, right: float) -> Floats:
        """The inverse of `_log_below`."""
        below = log_p < np.log(left)
        past = np.log1p(-(np.exp(log_p) - left) / right)
        beyond = np.where(log_p < -0.5, past, log1mexp(log_p) - np.log(right))
        beyond = np.minimum(np.where(below, log_p - np.log(left), beyond), 0)
        size = self._size.log_tail_inverse(beyond, upper=True)
        z: Floats = 2 * np.where(below, -left, right) * size
        return z


def _sizes(z: Floats, left: float, right: float) -> Floats:
    return np.where(z == 0, 0.0, z / np.where(z < 0, -2 * left, 2 * right))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("skewed exponential power", SkewedExponentialPower, aliases=["skew exponential power"])
