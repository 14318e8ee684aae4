"""The Gompertz distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import Continuous, Floats, Positive, Register, hookimpl, keys, statistic
from drawwell.special import log_ratio, scaled_exp
from drawwell.special import scipy_special as special


class Gompertz(Continuous):
    """A lifetime whose hazard grows exponentially with age, as adult mortality does.

    P(X > x) = exp(-shape (exp(x / scale) - 1)), for x >= 0

    Convention: as in SciPy. A hazard of a exp(b x) has shape = a / b and scale = 1 / b.
    """

    shape: Positive = keys(about="The hazard at age 0, times the scale.")
    scale: Positive = keys(about="The time in which the hazard grows e-fold.")

    borrowed_keys = {"c": "shape"}
    examples = ({"shape": 0.01, "scale": 12},)
    minimum = 0.0

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)

    @statistic
    def mean(self) -> float:
        if self.shape < 500:
            return self.scale * float(math.exp(self.shape) * special.exp1(self.shape))
        # The asymptotic series of that product (DLMF 6.12.1).
        return (
            self.scale
            * sum(math.factorial(n) * (-1 / self.shape) ** n for n in range(9))
            / self.shape
        )

    @statistic
    def mode(self) -> float:
        return self.scale * max(0, -math.log(self.shape))

    @statistic
    def entropy(self) -> float:
        return 1 + float(log_ratio(self.scale, self.shape)) - self.mean / self.scale

    def _logpdf(self, x: Floats) -> Floats:
        return log_ratio(self.shape, self.scale) + x / self.scale + self._logccdf(x)

    def _logccdf(self, x: Floats) -> Floats:
        return np.expm1(-x / self.scale) * scaled_exp(x / self.scale, self.shape)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self.scale * np.logaddexp(0, log_ratio(-log_p, self.shape))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("gompertz", Gompertz)
