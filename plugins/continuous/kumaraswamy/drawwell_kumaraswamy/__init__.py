"""The Kumaraswamy distribution."""

import math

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
from drawwell.special import PowerMoments, log1mexp
from drawwell.special import scipy_special as special


class Kumaraswamy(Continuous, FourMoments):
    """A share between 0 and 1, much like the beta but with an elementary cdf.

    P(X > x) = (1 - x^alpha)^beta, for 0 <= x <= 1
    """

    alpha: Positive = keys("alpha", "a", about="Larger moves the draws towards 1.")
    beta: Positive = keys("beta", "b", about="Larger moves the draws towards 0.")

    examples = ({"alpha": 2, "beta": 5},)
    minimum = 0.0
    maximum = 1.0

    def _four_moments(self) -> tuple[float, float, float, float]:
        return PowerMoments(1 / self.alpha, [1], dividing=[1 + self.beta]).times(1)

    @statistic
    def modes(self) -> tuple[float, ...]:
        a, b = self.alpha, self.beta
        if poles := tuple(end for end, power in ((0.0, a), (1.0, b)) if power < 1):
            return poles
        return (0.5 if a == b == 1 else ((a - 1) / (a * b - 1)) ** (1 / a),)

    @statistic
    def entropy(self) -> float:
        a, b = self.alpha, self.beta
        harmonic = float(special.digamma(b + 1)) + np.euler_gamma
        return 1 - 1 / b + (1 - 1 / a) * harmonic - math.log(a) - math.log(b)

    def _logpdf(self, x: Floats) -> Floats:
        a, b = self.alpha, self.beta
        fall = 0 if b == 1 else (b - 1) * log1mexp(a * np.log(x))
        return math.log(a) + math.log(b) + special.xlogy(a - 1, x) + fall

    def _logccdf(self, x: Floats) -> Floats:
        return self.beta * log1mexp(self.alpha * np.log(x))

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return np.exp(log1mexp(log_p / self.beta) / self.alpha)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("kumaraswamy", Kumaraswamy)
