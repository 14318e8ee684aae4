"""The beta-binomial distribution."""

import math
from fractions import Fraction

from drawwell.plugin import (
    Count,
    Floats,
    FourMoments,
    Positive,
    Register,
    SmoothDiscrete,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_beta_density, log_binomial_mass


class BetaBinomial(FourMoments, SmoothDiscrete):
    """How many of n trials succeed, when they share a chance that is drawn from a beta.

    P(k) = C(n, k) B(k + alpha, n - k + beta) / B(alpha, beta), for k = 0, ..., n
    """

    n: Count = keys("n", "trials", about="The number of trials.")
    alpha: Positive = keys("alpha", "a", about="The beta's first shape: it favours success.")
    beta: Positive = keys("beta", "b", about="The beta's second shape: it favours failure.")

    examples = ({"n": 40, "alpha": 2, "beta": 5},)
    minimum = 0

    def _check(self) -> None:
        require(self.n < 2**53, "n", "must be below 2^53, as floats count no further. Lower it.")

    @statistic
    def maximum(self) -> float:
        return self.n

    def _four_moments(self) -> tuple[float, float, float, float]:
        # In fractions, because the terms of the kurtosis nearly cancel for large parameters.
        n, a, b = self.n, Fraction(self.alpha), Fraction(self.beta)
        total = a + b
        spread = n * a * b / total**2
        variance = spread * (total + n) / (total + 1)
        lean = (b - a) * (total + 2 * n) / (total * (total + 2))
        fourth = total * (total - 1 + 6 * n) + 6 * n * n
        fourth += 3 * a * b * (n - 2) - 3 * spread * (total * (6 - n) + 6 * n)
        kurtosis = fourth / (variance * (total + 2) * (total + 3)) - 3
        std = math.sqrt(variance)
        return float(n * a / total), std, float(lean) / std, float(kurtosis)

    def _logpdf(self, k: Floats) -> Floats:
        # Bayes' rule: likelihood times prior over posterior, at any chance. At the posterior's
        # mean, none of the three is much larger than the result.
        a, b = self.alpha + k, self.beta + (self.n - k)
        p, q = a / (a + b), b / (a + b)
        prior = log_beta_density(self.alpha, self.beta, p, q)
        return log_binomial_mass(k, self.n, p, q) + prior - log_beta_density(a, b, p, q)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("beta binomial", BetaBinomial)
