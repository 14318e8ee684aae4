"""The raised cosine distribution."""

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
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import scipy_special as special

_SERIES = [(-1) ** n / math.factorial(2 * n + 3) for n in range(9)]  # (a - sin a) / a^3, in a^2


def _area(angle: Floats) -> Floats:
    """angle - sin(angle), which cancels near 0."""
    series = angle**3 * np.polynomial.polynomial.polyval(angle**2, _SERIES)
    return np.where(angle < 1, series, angle - np.sin(angle))


def _angle(area: Floats) -> Floats:
    """The inverse of `_area` up to pi: two terms of its series, then Newton's method."""
    angle = np.cbrt(6 * area)
    angle += angle**3 / 60
    for _ in range(4):
        angle -= (_area(angle) - area) / (2 * np.sin(angle / 2) ** 2)
    return angle


class Cosine(Continuous):
    """A smooth bell with bounds: one period of a raised cosine.

    f(x) = (1 + cos(pi (x - location) / scale)) / (2 scale), within scale of location

    Convention: `scale` is half the width. SciPy's `cosine` has scale pi.
    """

    location: Real = keys(default=0.0, about="The centre.")
    scale: Positive = keys(about="Half the width.")

    examples = ({"location": 1, "scale": 2},)
    skewness = 0.0
    kurtosis = 1.2 * (90 - math.pi**4) / (math.pi**2 - 6) ** 2

    def _multiplied(self, factor: float) -> Self:
        return type(self)(location=self.location * factor, scale=self.scale * factor)

    @statistic
    def minimum(self) -> float:
        return self.location - self.scale

    @statistic
    def maximum(self) -> float:
        return self.location + self.scale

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
        return self.scale * self.scale * (1 / 3 - 2 / math.pi**2)

    @statistic
    def entropy(self) -> float:
        return math.log(4) + math.log(self.scale) - 1

    # Each tail is measured from its own end, so that an end at 0 keeps its digits.
    def _pdf(self, x: Floats) -> Floats:
        inside = np.minimum(x - self.minimum, self.maximum - x) / self.scale
        sine: Floats = np.sin(np.pi / 2 * inside)
        return sine * sine / self.scale

    def _cdf(self, x: Floats) -> Floats:
        return _area(np.pi * (x - self.minimum) / self.scale) / math.tau

    def _ccdf(self, x: Floats) -> Floats:
        return _area(np.pi * (self.maximum - x) / self.scale) / math.tau

    def _quantile(self, p: Floats) -> Floats:
        return self.minimum + self.scale * (_angle(math.tau * p) / np.pi)

    def _cquantile(self, p: Floats) -> Floats:
        return self.maximum - self.scale * (_angle(math.tau * p) / np.pi)

    def _mgf(self, t: Floats) -> Floats:
        s = self.scale * np.abs(t)
        return np.exp(t * self.location + s) * special.exprel(-2 * s) / (1 + (s / np.pi) ** 2)

    def _cf(self, t: Floats) -> Complexes:
        s = self.scale * np.abs(t) / np.pi
        # sinc(s) / (1 - s^2), written two ways since each is 0 / 0 somewhere.
        wave = np.where(s < 0.5, np.sinc(s) / (1 - s), np.sinc(1 - s) / s) / (1 + s)
        return np.exp(1j * t * self.location) * wave


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("cosine", Cosine, aliases=["raised cosine"])
