"""The noncentral beta distribution."""

import math

import numpy as np

from drawwell import ConfigError
from drawwell.plugin import (
    Floats,
    FourMoments,
    Mapped,
    NonNegative,
    Positive,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import log_gamma_density, odds_shares
from drawwell.special import scipy_special as special
from drawwell_noncentral_f import NoncentralF


class NoncentralBeta(Mapped, FourMoments):
    """The share U / (U + V) of a noncentral chi-squared U in its sum with a chi-squared V.

    f(x) = sum over j >= 0 of Poisson(j; noncentrality / 2) Beta(x; alpha + j, beta)

    Convention: it is the type I distribution, as in R and Distributions.jl. U has 2 alpha degrees
    of freedom and V has 2 beta.
    """

    alpha: Positive = keys(about="Half the degrees of freedom of U.")
    beta: Positive = keys(about="Half the degrees of freedom of V.")
    noncentrality: NonNegative = keys("noncentrality", "lambda", "ncp", about="U's noncentrality.")

    examples = ({"alpha": 2, "beta": 6, "noncentrality": 5},)
    fit_only_when_named = True
    minimum = 0.0
    maximum = 1.0

    def _check(self) -> None:
        try:
            self._base()
        except ConfigError:
            raise ConfigError(
                "is too extreme for floats. Keep alpha and beta from 1e-5 to 1e19, "
                "and noncentrality below 1e19."
            ) from None

    def _four_moments(self) -> tuple[float, float, float, float]:
        """Those of the Poisson mixture. Where it is wide, every few terms stand for the rest."""
        rate, b = self.noncentrality / 2, self.beta
        j = np.floor(rate) + max(np.floor(math.sqrt(rate) / 3), 1) * np.arange(-64, 80)
        j = j[j >= 0]
        weights = special.softmax(log_gamma_density(j + 1, rate))
        n = self.alpha + j + b
        p, q = (self.alpha + j) / n, b / n
        second = p * q / (n + 1)
        third = 2 * second * (q - p) / (n + 2)
        fourth = 3 * second * (p * q + 2 * (q - p) ** 2 / (n + 2)) / (n + 3)
        offset = q * (j - rate) / (self.alpha + rate + b)  # p less its value at j = rate
        offset -= weights @ offset
        std = np.sqrt(weights @ (second + offset**2))
        z, second = offset / std, second / std / std
        third, fourth = third / std / std / std, fourth / std**2 / std**2
        skewness = weights @ (third + z * (3 * second + z * z))
        kurtosis = weights @ (fourth + z * (4 * third + z * (6 * second + z * z))) - 3
        return min(float(weights @ p), 1), float(std), float(skewness), float(kurtosis)

    def _logpdf(self, x: Floats) -> Floats:
        logs = self._ratio.logpdf(self._backward(x)) + self._log_slope(x)
        at_one = math.log(self.alpha + self.noncentrality / 2) + special.xlogy(self.beta - 1, 0)
        return np.where(x < 1, logs, at_one)

    def _base(self) -> NoncentralF:
        return self._ratio

    @statistic
    def _ratio(self) -> NoncentralF:
        return NoncentralF(df1=2 * self.alpha, df2=2 * self.beta, noncentrality=self.noncentrality)

    def _forward(self, z: Floats) -> Floats:
        return odds_shares(z * (self.alpha / self.beta))[0]

    def _backward(self, x: Floats) -> Floats:
        return x / (1 - x) * (self.beta / self.alpha)

    def _log_slope(self, x: Floats) -> Floats:
        logs: Floats = math.log(self.beta / self.alpha) - 2 * np.log1p(-x)
        return logs


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("noncentral beta", NoncentralBeta)
