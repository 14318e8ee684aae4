"""The Lindley distribution."""

import math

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
from drawwell.special import log1pmx
from drawwell.special import scipy_special as special

_NEWTON_STEPS = 5  # from a start within 20%, the error is squared each time


class Lindley(Continuous):
    """A waiting time of one exponential stage, or of two with the chance 1 / (1 + theta).

    f(x) = theta^2 (1 + x) exp(-theta x) / (1 + theta), for x >= 0
    """

    theta: Positive = keys(about="The rate of a stage.")

    examples = ({"theta": 0.5},)
    minimum = 0.0

    @statistic
    def _single(self) -> float:
        """The chance of one stage."""
        return self.theta / (1 + self.theta)

    def _cumulant(self, order: int) -> float:
        """That of theta x, read off the logarithm of `_mgf`."""
        return math.factorial(order - 1) * (2 - self._single**order)

    @statistic
    def mean(self) -> float:
        return self._cumulant(1) / self.theta

    @statistic
    def variance(self) -> float:
        return self._cumulant(2) / self.theta / self.theta

    @statistic
    def mode(self) -> float:
        return max(1 - self.theta, 0) / self.theta

    @statistic
    def skewness(self) -> float:
        return self._cumulant(3) / math.pow(self._cumulant(2), 1.5)

    @statistic
    def kurtosis(self) -> float:
        return self._cumulant(4) / self._cumulant(2) ** 2

    @statistic
    def entropy(self) -> float:
        theta = self.theta  # both of these are exp(theta) E1(theta)
        scaled = np.exp(theta) * special.exp1(theta) if theta < 500 else special.hyperu(1, 1, theta)
        return 1 - float(scaled) / (1 + theta) - math.log(theta) - math.log(self._single)

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(self.theta) + math.log(self._single) + np.log1p(x) - self.theta * x

    def _logccdf(self, x: Floats) -> Floats:
        v = self._single * x
        return log1pmx(v) - self.theta * v

    def _invlogccdf(self, log_p: Floats) -> Floats:
        # Lambert's W solves this, but loses half its digits at small p. Newton's method starts
        # from the root of the quadratic in which -v^2 / (2 + 2 v) stands for log1pmx(v).
        theta, hazard = self.theta, -log_p
        gap = theta - hazard
        root = np.hypot(gap, np.sqrt(hazard) * 2 * math.sqrt(theta + 0.5))
        v: Floats = np.where(
            gap > 0, 2 * hazard / (root + gap), (root / 2 - gap / 2) / (theta + 0.5)
        )
        for _ in range(_NEWTON_STEPS):
            v -= (theta * v - log1pmx(v) - hazard) / (theta + v / (1 + v))
        return v / self._single

    def _mgf(self, t: Floats) -> Floats:
        u = t / self.theta
        return np.where(u < 1, (1 - self._single * u) / (1 - u) / (1 - u), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        u = 1j * t / self.theta
        values: Complexes = (1 - self._single * u) / (1 - u) / (1 - u)
        return values


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("lindley", Lindley)
