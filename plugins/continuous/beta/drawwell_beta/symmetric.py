"""What the smoothing kernels' plugins share: each is a beta with equal shapes."""

import math
from typing import ClassVar, Self

from drawwell.plugin import Continuous, Positive, Real, keys, require, statistic
from drawwell_beta import Beta


class SymmetricBeta(Continuous):
    """A base for densities that are proportional to (1 - z^2)^power, for |z| <= 1."""

    location: Real = keys(default=0.0, about="The centre.")
    scale: Positive = keys(about="Half the width.")
    _power: ClassVar[float]

    skewness = 0.0

    def _check(self) -> None:
        low, high = self.location - self.scale, self.location + self.scale
        require(low < high, "scale", "is lost in rounding beside this location. Make it larger.")
        require(high - low < math.inf, "scale", "is too large. Use larger units.")

    def _same_as(self) -> Beta:
        low, high = self.location - self.scale, self.location + self.scale
        return Beta(alpha=self._power + 1, beta=self._power + 1, low=low, high=high)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(location=self.location * factor, scale=self.scale * factor)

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
        return self.scale * self.scale / (2 * self._power + 3)
