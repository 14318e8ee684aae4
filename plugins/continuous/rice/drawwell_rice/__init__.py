"""The Rice distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    NonNegative,
    Positive,
    Register,
    Univariate,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import scipy_special as special
from drawwell_normal import Normal


class Rice(Continuous):
    """The distance from the origin of a circular normal point whose centre is `nu` away.

    f(x) = x exp(-(x^2 + nu^2) / (2 sigma^2)) I0(x nu / sigma^2) / sigma^2, for x >= 0

    Convention: the `b` of SciPy's `rice` is nu / sigma. At nu = 0 it is the Rayleigh distribution.
    """

    nu: NonNegative = keys(about="The distance of the centre from the origin.")
    sigma: Positive = keys("sigma", "scale", about="The standard deviation on each axis.")

    examples = ({"nu": 2, "sigma": 1},)
    minimum = 0.0

    def _same_as(self) -> Univariate | None:
        """Far from the origin floats are too coarse to integrate on, and the skewness is gone."""
        return Normal(mu=self.mean, sigma=self.std) if self.nu > 1e6 * self.sigma else None

    def _multiplied(self, factor: float) -> Self:
        return type(self)(nu=self.nu * factor, sigma=self.sigma * factor)

    @statistic
    def _excess(self) -> float:
        """(mean - nu) / sigma, where the mean is sigma sqrt(pi / 2) L_1/2(-nu^2 / (2 sigma^2))."""
        ratio = self.nu / self.sigma
        if ratio < 10:
            y = ratio * ratio / 4
            laguerre = (1 + 2 * y) * special.i0e(y) + 2 * y * special.i1e(y)
            return float(math.sqrt(math.pi / 2) * laguerre - ratio)
        k = np.arange(1, 40)  # its asymptotic series, which leaves nu out
        ratios = (k - 0.5) ** 2 / (k + 1) * (2 / ratio / ratio)
        return float(1 + np.cumprod(ratios).sum()) / (2 * ratio)

    @statistic
    def mean(self) -> float:
        return self.nu + self.sigma * self._excess

    @statistic
    def variance(self) -> float:
        spread = 2 - self._excess * (2 * self.nu / self.sigma + self._excess)
        return self.sigma * self.sigma * spread

    def _logpdf(self, x: Floats) -> Floats:
        z, gap = x / self.sigma, (x - self.nu) / self.sigma
        bessel = special.i0e(z * (self.nu / self.sigma))
        return np.log(z * bessel) - math.log(self.sigma) - gap * gap / 2


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("rice", Rice, aliases=["rician"])
