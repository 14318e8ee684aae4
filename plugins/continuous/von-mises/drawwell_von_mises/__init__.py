"""The von Mises distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    NonNegative,
    Real,
    Register,
    Univariate,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import scipy_special as special


class VonMises(Continuous):
    """An angle in radians, scattered about `location`: the circle's counterpart of the normal.

    f(x) = exp(kappa cos(x - location)) / (2 pi I0(kappa)), for x within pi of location

    Convention: draws lie in location +/- pi, where NumPy wraps them to (-pi, pi). The moments are
    those of that real number; Distributions.jl gives the circular variance.
    """

    location: Real = keys("location", "mu", default=0.0, about="The mean direction, in radians.")
    kappa: NonNegative = keys("kappa", "concentration", about="Larger gathers the angles.")

    examples = ({"location": 1.5, "kappa": 4},)
    fit_only_when_named = True
    skewness = 0.0

    def _check(self) -> None:
        require(self.kappa <= 1e100, "kappa", 'is above 1e100. Lower it, or use "normal".')

    def _same_as(self) -> Univariate | None:
        return self._centred

    @statistic
    def _centred(self) -> Univariate | None:
        """The density is integrated about 0, where floats are finest."""
        if not self.location:
            return None
        return type(self)(kappa=self.kappa).transformed(shift=self.location)

    @statistic
    def minimum(self) -> float:
        return self.location - math.pi

    @statistic
    def maximum(self) -> float:
        return self.location + math.pi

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
    def _log_height(self) -> float:
        return -math.log(math.tau * special.i0e(self.kappa))

    @statistic
    def entropy(self) -> float:
        kappa = self.kappa
        if kappa < 1000:
            return float(kappa * (1 - special.i1e(kappa) / special.i0e(kappa))) - self._log_height
        # Hankel's expansion of the same ratio, where 1 - I1 / I0 would cancel.
        series = np.polyval([13 / 32, 25 / 128, 1 / 8, 1 / 8, 1 / 2], 1 / kappa)
        return float(series) - self._log_height

    def _logpdf(self, x: Floats) -> Floats:
        logs: Floats = self._log_height - self.kappa * (2 * np.sin((x - self.location) / 2) ** 2)
        return logs

    def _logcdf(self, x: Floats) -> Floats:
        return self._log_tail(x, upper=False)

    def _logccdf(self, x: Floats) -> Floats:
        return self._log_tail(x, upper=True)

    def _cdf(self, x: Floats) -> Floats:
        return np.exp(self._logcdf(x))

    def _ccdf(self, x: Floats) -> Floats:
        return np.exp(self._logccdf(x))

    def _log_tail(self, x: Floats, upper: bool) -> Floats:
        """By a series at its very end, where the digits of pi that a float lacks would matter."""
        sign = 1 if upper else -1
        end = sign * self.location + math.pi
        lost = math.fsum([sign * self.location, math.pi, -end, math.sin(math.pi)])
        gap = np.maximum((end - sign * x) + lost, 0)
        bend = self.kappa * gap * gap
        near = self._log_height - 2 * self.kappa + np.log(gap) + np.log1p(bend / 6)
        centred = self._centred
        rest = np.nan if centred is None else (centred.logccdf if upper else centred.logcdf)(x)
        return np.where((gap < 1e-4) & (bend < 1e-7), near, rest)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("von mises", VonMises, aliases=["circular normal"])
