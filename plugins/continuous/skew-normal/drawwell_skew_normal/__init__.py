"""The skew normal distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    Positive,
    Real,
    Register,
    Univariate,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import find_root
from drawwell.special import scipy_special as special


class SkewNormal(Continuous):
    """Azzalini's normal with a lean: to the right for a positive `shape`, and none at 0.

    f(x) = 2 phi(z) Phi(shape z) / scale, where z = (x - location) / scale

    Convention: `location` and `scale` are the mean and standard deviation only when `shape` is 0.
    """

    location: Real = keys(default=0.0, about="The mean, when the shape is 0.")
    scale: Positive = keys(about="The standard deviation, when the shape is 0.")
    shape: Real = keys("shape", "alpha", about="Above 0 it leans right, and below 0 left.")

    borrowed_keys = {"a": "shape"}
    examples = ({"location": 10, "scale": 2, "shape": 4},)

    def _same_as(self) -> Univariate | None:
        """The density is integrated about 0, where floats are finest."""
        if not self.location:
            return None
        return type(self)(scale=self.scale, shape=self.shape).transformed(shift=self.location)

    def _multiplied(self, factor: float) -> Self:
        location, scale = self.location * factor, self.scale * factor
        return type(self)(location=location, scale=scale, shape=self.shape)

    @statistic
    def _delta(self) -> float:
        return self.shape / math.hypot(1, self.shape)

    @statistic
    def _lean(self) -> float:
        """The mean of z."""
        return self._delta * math.sqrt(2 / math.pi)

    @statistic
    def mean(self) -> float:
        return self.location + self.scale * self._lean

    @statistic
    def variance(self) -> float:
        return self.std * self.std

    @statistic
    def std(self) -> float:
        return self.scale * math.sqrt(1 - self._lean**2)

    @statistic
    def skewness(self) -> float:
        return (2 - math.pi / 2) * (self._lean / math.sqrt(1 - self._lean**2)) ** 3

    @statistic
    def kurtosis(self) -> float:
        return 2 * (math.pi - 3) * (self._lean**2 / (1 - self._lean**2)) ** 2

    @statistic
    def mode(self) -> float:
        size = abs(self.shape)

        def slope(z: float) -> float:
            mills = special.erfcx(-size * z / math.sqrt(2)) * math.sqrt(math.pi / 2)
            return float(size / mills - z)

        return self.location + self.scale * math.copysign(find_root(slope, 0, 1), self.shape)

    def _breakpoints(self) -> tuple[float, ...]:
        """A large shape makes a cliff at the location."""
        return (self.location,) if abs(self.shape) > 100 else ()

    def _logpdf(self, x: Floats) -> Floats:
        z = (x - self.location) / self.scale
        height = math.log(2 / math.pi) / 2 - math.log(self.scale)
        return height - z * z / 2 + special.log_ndtr(self.shape * z)

    def _mgf(self, t: Floats) -> Floats:
        s = self.scale * t
        return 2 * np.exp(self.location * t + s * s / 2 + special.log_ndtr(self._delta * s))

    def _cf(self, t: Floats) -> Complexes:
        s = self.scale * t / math.sqrt(2)
        damping = np.exp(-((s / math.hypot(1, self.shape)) ** 2))
        odd = 2 / math.sqrt(math.pi) * damping * special.dawsn(self._delta * s)
        values: Complexes = np.exp(1j * self.location * t) * (np.exp(-s * s) + 1j * odd)
        return values


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("skew normal", SkewNormal)
