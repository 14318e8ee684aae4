"""The folded normal distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import Continuous, Floats, Positive, Real, Register, hookimpl, keys, statistic
from drawwell.special import log1mexp
from drawwell.special import scipy_special as special

_LOG_ROOT_TAU = math.log(math.tau) / 2
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class FoldedNormal(Continuous):
    """The size of a normal draw, without its sign. With `mu` at 0 it is the half-normal.

    f(x) = (phi((x - mu) / sigma) + phi((x + mu) / sigma)) / sigma, for x >= 0

    Convention: the keys describe the normal before it is folded. SciPy's c is |mu| / sigma.
    """

    mu: Real = keys(default=0.0, about="The mean of the normal.")
    sigma: Positive = keys(about="The standard deviation of the normal.")

    examples = ({"mu": 1, "sigma": 2}, {"sigma": 3})
    fit_only_when_named = True
    minimum = 0.0

    @classmethod
    def _estimate(cls, x: Floats) -> dict[str, float]:
        return {"mu": x.mean(), "sigma": x.std()}

    def _multiplied(self, factor: float) -> Self:
        return type(self)(mu=self.mu * factor, sigma=self.sigma * factor)

    @statistic
    def _gain(self) -> float:
        """What folding adds to the mean, in sigmas."""
        m = min(abs(self.mu) / self.sigma, 40)
        return 2 * math.exp(-m * m / 2 - _LOG_ROOT_TAU) - m * math.erfc(m / math.sqrt(2))

    @statistic
    def mean(self) -> float:
        return abs(self.mu) + self.sigma * self._gain

    @statistic
    def variance(self) -> float:
        return self.sigma * (self.sigma - self._gain * (abs(self.mu) + self.mean))

    def _scores(self, x: Floats) -> tuple[Floats, Floats]:
        """Those of the normal at x and at -x."""
        return (x - abs(self.mu)) / self.sigma, (-x - abs(self.mu)) / self.sigma

    def _logpdf(self, x: Floats) -> Floats:
        near, far = self._scores(x)
        return np.logaddexp(-near * near / 2, -far * far / 2) - _LOG_ROOT_TAU - math.log(self.sigma)

    def _logccdf(self, x: Floats) -> Floats:
        near, far = self._scores(x)
        logs = np.logaddexp(special.log_ndtr(-near), special.log_ndtr(far))
        return np.where(logs > -0.1, log1mexp(self._logcdf(x)), logs)

    def _logcdf(self, x: Floats) -> Floats:
        near, far = map(special.log_ndtr, self._scores(x))
        logs = np.where(near > -np.inf, near + log1mexp(np.minimum(far - near, 0)), near)
        # Where that difference cancels, the density is smooth enough for Gauss's rule.
        narrow = x / self.sigma * (1 + abs(self.mu) / self.sigma) < 1
        inside = self._logpdf(x[narrow, None] * (1 + _NODES) / 2) + np.log(_WEIGHTS / 2)
        logs[narrow] = np.log(x[narrow]) + np.logaddexp.reduce(inside, axis=1)
        return logs


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("folded normal", FoldedNormal)
