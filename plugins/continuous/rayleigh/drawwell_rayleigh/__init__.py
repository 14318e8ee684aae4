"""The Rayleigh distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    Positive,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import scipy_special as special
from drawwell_weibull import Weibull


class Rayleigh(Continuous):
    """The length of a vector with two independent normal components: wind speeds, wave heights.

    P(X > x) = exp(-x^2 / (2 scale^2)), for x >= 0

    Convention: `scale` is the standard deviation of each component, and the mode.
    """

    scale: Positive = keys("scale", "sigma", about="The most likely value.")

    examples = ({"scale": 5}, {"mean": 7})

    @classmethod
    def with_mean(cls, mean: Positive) -> Self:
        return cls(scale=mean / math.sqrt(math.pi / 2))

    def _multiplied(self, factor: float) -> Self:
        return type(self)(scale=self.scale * factor)

    def _same_as(self) -> Weibull:
        return Weibull(shape=2, scale=math.sqrt(2) * self.scale)

    @statistic
    def mode(self) -> float:
        return self.scale

    def _mgf(self, t: Floats) -> Floats:
        s = self.scale * t / math.sqrt(2)
        return np.where(
            s > -8, 1 + math.sqrt(math.pi) * s * special.erfcx(-s), _far_transform(s * s)
        )

    def _cf(self, t: Floats) -> Complexes:
        s = self.scale * t / math.sqrt(2)
        return 1 + 1j * math.sqrt(math.pi) * s * special.wofz(s + 0j)


def _far_transform(square: Floats) -> Floats:
    """1 - sqrt(pi) s erfcx(s) for a large s, where it cancels, from s^2 (DLMF 7.12.1)."""
    ratios = -np.arange(1.0, 40.0, 2)[:, None] / (2 * square)
    return np.asarray(-np.cumprod(ratios, axis=0).sum(axis=0))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("rayleigh", Rayleigh)
