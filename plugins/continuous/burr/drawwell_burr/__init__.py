"""The Burr distribution."""

from typing import Self

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    FourMoments,
    Positive,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import PowerMoments, log1mexp, log_ratio, scaled_exp
from drawwell.special import scipy_special as special


class Burr(Continuous, FourMoments):
    """A positive quantity with a power law at each end: incomes, insurance losses.

    P(X > x) = (1 + (x / scale)^c)^-k, for x >= 0

    Convention: this is type XII, SciPy's `burr12`. Moments are finite below the order c k.
    """

    c: Positive = keys(about="The power of the cdf near 0.")
    k: Positive = keys(about="Times c, the power of the upper tail.")
    scale: Positive = keys(about="The scale, in the units of the draws.")

    borrowed_keys = {"d": "For SciPy's burr12, write k. Its burr is another family."}
    examples = ({"c": 2, "k": 3, "scale": 10},)
    minimum = 0.0

    def _multiplied(self, factor: float) -> Self:
        return type(self)(c=self.c, k=self.k, scale=self.scale * factor)

    def _four_moments(self) -> tuple[float, float, float, float]:
        return PowerMoments(1 / self.c, [1], falling=[self.k]).times(self.scale)

    @statistic
    def mode(self) -> float:
        if self.c <= 1:
            return 0.0
        return float(self.scale * ((self.c - 1) / (self.k * self.c + 1)) ** (1 / self.c))

    @statistic
    def entropy(self) -> float:
        skew = (1 - 1 / self.c) * (special.digamma(self.k) + np.euler_gamma)
        return float(log_ratio(self.scale, self.c * self.k) + 1 + 1 / self.k + skew)

    def _log_power(self, x: Floats) -> Floats:
        return self.c * log_ratio(x, self.scale)

    def _logpdf(self, x: Floats) -> Floats:
        log_hazard_rate = log_ratio(self.c * self.k, x) + special.log_expit(self._log_power(x))
        at_zero = log_ratio(self.c * self.k, self.scale) + special.xlogy(self.c - 1, 0)
        return np.where(x > 0, log_hazard_rate + self._logccdf(x), at_zero)

    def _logccdf(self, x: Floats) -> Floats:
        return self.k * special.log_expit(-self._log_power(x))

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return scaled_exp((log1mexp(log_p / self.k) - log_p / self.k) / self.c, self.scale)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("burr", Burr, aliases=["burr xii", "singh maddala"])
