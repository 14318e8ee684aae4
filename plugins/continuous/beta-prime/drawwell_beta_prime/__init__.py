"""The beta prime distribution."""

import math

import numpy as np

from drawwell.plugin import Continuous, Floats, Positive, Register, hookimpl, keys, statistic
from drawwell.special import (
    beta_tail,
    gamma_entropy,
    log_beta_density,
    log_beta_tail,
    log_beta_tail_odds,
    odds_shares,
)
from drawwell.special import scipy_special as special


class BetaPrime(Continuous):
    """The odds z / (1 - z) of a beta z, or a ratio of two gammas: Pearson's type VI.

    f(x) = x^(alpha - 1) (1 + x)^(-alpha - beta) / B(alpha, beta), for x >= 0
    """

    alpha: Positive = keys("alpha", "a", "shape1", about="The shape of the gamma on top.")
    beta: Positive = keys("beta", "b", "shape2", about="The power of the upper tail.")

    examples = ({"alpha": 3, "beta": 6},)
    minimum = 0.0

    @statistic
    def mean(self) -> float:
        return self.alpha / (self.beta - 1) if self.beta > 1 else math.inf

    @statistic
    def variance(self) -> float:
        return self.mean * (1 + self.mean) / (self.beta - 2) if self.beta > 2 else math.inf

    @statistic
    def mode(self) -> float:
        return max(self.alpha - 1, 0) / (self.beta + 1)

    @statistic
    def skewness(self) -> float:
        if self.beta > 3:
            return 2 * (1 + 2 * self.mean) / (self.beta - 3) / self.std
        return math.inf if self.beta > 2 else math.nan

    @statistic
    def kurtosis(self) -> float:
        b = self.beta
        if b > 4:
            return 6 * (5 * b - 11 + 1 / self.variance) / (b - 3) / (b - 4)
        return math.inf if b > 2 else math.nan

    @statistic
    def entropy(self) -> float:
        # Two independent gammas hold as much as their ratio and their sum, less the Jacobian.
        a, b = self.alpha, self.beta
        gammas = gamma_entropy(a) + gamma_entropy(b) - gamma_entropy(a + b)
        return gammas + float(special.digamma(a + b) - 2 * special.digamma(b))

    def _logpdf(self, x: Floats) -> Floats:
        logs: Floats = log_beta_density(self.alpha, self.beta, *odds_shares(x)) - 2 * np.log1p(x)
        return logs

    def _cdf(self, x: Floats) -> Floats:
        return beta_tail(self.alpha, self.beta, *odds_shares(x))

    def _ccdf(self, x: Floats) -> Floats:
        return beta_tail(self.alpha, self.beta, *odds_shares(x), upper=True)

    def _logcdf(self, x: Floats) -> Floats:
        return log_beta_tail(self.alpha, self.beta, *odds_shares(x))

    def _logccdf(self, x: Floats) -> Floats:
        return log_beta_tail(self.alpha, self.beta, *odds_shares(x), upper=True)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return log_beta_tail_odds(self.alpha, self.beta, log_p)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return log_beta_tail_odds(self.alpha, self.beta, log_p, upper=True)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("beta prime", BetaPrime, aliases=["inverted beta", "pearson vi"])
