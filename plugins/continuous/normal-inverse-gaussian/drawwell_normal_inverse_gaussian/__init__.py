"""The normal-inverse Gaussian distribution."""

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
    require,
    statistic,
)
from drawwell.special import scipy_special as special


class NormalInverseGaussian(Continuous):
    """A normal whose variance is inverse Gaussian: skewed, with tails heavier than a normal's.

    f(x) = alpha delta K1(alpha r) exp(delta gamma + beta (x - location)) / (pi r), where delta is
    `scale`, r^2 = delta^2 + (x - location)^2 and gamma^2 = alpha^2 - beta^2

    Convention: `alpha` and `beta` are rates, as in Distributions.jl. The `a` and `b` of SciPy's
    `norminvgauss` are alpha * scale and beta * scale.
    """

    location: Real = keys("location", "mu", default=0.0, about="The centre, when beta is 0.")
    alpha: Positive = keys(about="How fast the tails fall.")
    beta: Real = keys(about="The asymmetry: above 0 it leans right.")
    scale: Positive = keys("scale", "delta", about="The width of the peak.")

    examples = ({"location": 1, "alpha": 2, "beta": -0.5, "scale": 1.5},)
    fit_only_when_named = True

    def _check(self) -> None:
        require(
            abs(self.beta) < self.alpha,
            "beta",
            f"must be smaller in size than alpha, {self.alpha:g}. Reduce it, or raise alpha.",
        )

    def _same_as(self) -> Univariate | None:
        """The density is integrated about 0, where floats are finest."""
        if not self.location:
            return None
        return type(self)(alpha=self.alpha, beta=self.beta, scale=self.scale).transformed(
            shift=self.location
        )

    def _multiplied(self, factor: float) -> Self:
        return type(self)(
            location=self.location * factor,
            alpha=self.alpha / factor,
            beta=self.beta / factor,
            scale=self.scale * factor,
        )

    @statistic
    def _gamma(self) -> float:
        return math.sqrt(self.alpha - self.beta) * math.sqrt(self.alpha + self.beta)

    @statistic
    def mean(self) -> float:
        return self.location + self.scale * (self.beta / self._gamma)

    @statistic
    def variance(self) -> float:
        return self.scale / self._gamma * (self.alpha / self._gamma) ** 2

    @statistic
    def skewness(self) -> float:
        return 3 * self.beta / self.alpha / math.sqrt(self.scale) / math.sqrt(self._gamma)

    @statistic
    def kurtosis(self) -> float:
        return 3 * (1 + 4 * (self.beta / self.alpha) ** 2) / self.scale / self._gamma

    def _logpdf(self, x: Floats) -> Floats:
        z = (x - self.location) / self.scale
        r = np.hypot(1, z)
        # delta gamma + beta x - alpha r, written as a square so that it does not cancel.
        angle = np.arcsinh(z) - math.asinh(self.beta / self._gamma)
        exponent = -2 * self.scale * self._gamma * np.sinh(angle / 2) ** 2
        bessel = special.k1e(self.alpha * self.scale * r)
        logs: Floats = np.log(self.alpha / math.pi * bessel) - np.log(r) + exponent
        return logs

    def _cumulant(self, s: Complexes) -> Complexes:
        root = np.sqrt(self.alpha - self.beta - s) * np.sqrt(self.alpha + self.beta + s)
        values: Complexes = s * (
            self.location + self.scale * (2 * self.beta + s) / (self._gamma + root)
        )
        return values

    def _mgf(self, t: Floats) -> Floats:
        values = np.exp(self._cumulant(t))
        return np.where(np.isnan(values), np.inf, values)

    def _cf(self, t: Floats) -> Complexes:
        return np.exp(self._cumulant(1j * t))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("normal inverse gaussian", NormalInverseGaussian, aliases=["nig"])
