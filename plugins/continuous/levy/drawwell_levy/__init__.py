"""The Levy distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import Complexes, Floats, LocationScale, Register, hookimpl, statistic
from drawwell.special import scipy_special as special


class Levy(LocationScale):
    """The time at which a Brownian motion first reaches a level. Its mean is infinite.

    f(x) = exp(-1 / (2 z)) / (scale sqrt(2 pi z^3)), where z = (x - location) / scale, for z > 0
    """

    examples = ({"location": 1, "scale": 2},)
    mean = math.inf
    variance = math.inf
    skewness = math.nan
    kurtosis = math.nan

    def _multiplied(self, factor: float) -> Self:
        return type(self)(location=self.location * factor, scale=self.scale * factor)

    def _plus(self, other: object) -> "Levy | None":
        if type(other) is not Levy:
            return None
        root = math.sqrt(self.scale) + math.sqrt(other.scale)
        return Levy(location=self.location + other.location, scale=root * root)

    @statistic
    def minimum(self) -> float:
        return self.location

    @statistic
    def mode(self) -> float:
        return self.location + self.scale / 3

    @statistic
    def entropy(self) -> float:
        return (1 + 3 * np.euler_gamma + math.log(16 * math.pi)) / 2 + math.log(self.scale)

    def _logpdf(self, z: Floats) -> Floats:
        logs: Floats = -(1 / z + 3 * np.log(z) + math.log(math.tau)) / 2
        return logs

    # z is one over the square of a standard normal.

    def _cdf(self, z: Floats) -> Floats:
        return special.erfc(np.sqrt(0.5 / z))

    def _ccdf(self, z: Floats) -> Floats:
        return special.erf(np.sqrt(0.5 / z))

    def _logcdf(self, z: Floats) -> Floats:
        early = math.log(2) + special.log_ndtr(-1 / np.sqrt(z))
        return np.where(z < 1, early, np.log1p(-self._ccdf(z)))

    def _quantile(self, p: Floats) -> Floats:
        return 0.5 / special.erfcinv(p) ** 2

    def _cquantile(self, p: Floats) -> Floats:
        return 0.5 / special.erfinv(p) ** 2

    def _invlogcdf(self, log_p: Floats) -> Floats:
        early = 1 / special.ndtri_exp(log_p - math.log(2)) ** 2
        return np.where(log_p < -1, early, self._cquantile(-np.expm1(log_p)))

    def _mgf(self, t: Floats) -> Floats:
        return np.where(t < 0, np.exp(self.location * t - np.sqrt(-2 * self.scale * t)), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        values: Complexes = np.exp(1j * self.location * t - np.sqrt(-2j * self.scale * t))
        return values


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("levy", Levy)
