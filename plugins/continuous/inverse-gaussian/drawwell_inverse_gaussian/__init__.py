"""The inverse Gaussian distribution."""

import math
from typing import Self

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
from drawwell.special import log1mexp
from drawwell.special import scipy_special as special


class InverseGaussian(Continuous):
    """The time that a Brownian motion with drift takes to first reach a level.

    f(x) = sqrt(shape / (2 pi x^3)) exp(-shape (x - mu)^2 / (2 mu^2 x)), for x > 0

    Convention: `mu` is the mean, as in NumPy's `wald`. SciPy's `invgauss` takes mu / shape, with
    `shape` as its scale.
    """

    mu: Positive = keys("mu", "mean", about="The mean of the draws.")
    shape: Positive = keys("shape", "lambda", about="The cubed mean over the variance.")

    borrowed_keys = {
        "scale": "NumPy's is shape. For SciPy's, write mean = mu * scale and shape = scale."
    }
    examples = ({"mean": 4, "shape": 10}, {"mean": 10, "sd": 3})
    minimum = 0.0

    @classmethod
    def with_sd(cls, mu: Positive, sd: Positive) -> Self:
        return cls(mu=mu, shape=mu * (mu / sd) * (mu / sd))

    def _multiplied(self, factor: float) -> Self:
        return type(self)(mu=self.mu * factor, shape=self.shape * factor)

    @statistic
    def mean(self) -> float:
        return self.mu

    @statistic
    def mode(self) -> float:
        ratio = 1.5 * self.mu / self.shape
        return self.mu / (math.hypot(1, ratio) + ratio)

    @statistic
    def variance(self) -> float:
        return self.std * self.std

    @statistic
    def std(self) -> float:
        return self.mu * math.sqrt(self.mu / self.shape)

    @statistic
    def skewness(self) -> float:
        return 3 * math.sqrt(self.mu / self.shape)

    @statistic
    def kurtosis(self) -> float:
        return 15 * self.mu / self.shape

    @statistic
    def entropy(self) -> float:
        z = 2 * self.shape / self.mu
        scaled_e1 = math.exp(z) * special.exp1(z) if z < 500 else special.hyperu(1, 1, z)
        return float(np.log(self.std) + (1 + math.log(math.tau)) / 2 - 1.5 * scaled_e1)

    def _scores(self, x: Floats) -> tuple[Floats, Floats]:
        """The a and b of cdf = Phi(a) + exp(2 shape / mu) Phi(-b), each over sqrt(2)."""
        root = math.sqrt(self.shape / 2) / np.sqrt(x)
        return root * ((x - self.mu) / self.mu), root * (x / self.mu + 1)

    def _logpdf(self, x: Floats) -> Floats:
        a, _ = self._scores(x)
        return math.log(self.shape / math.tau) / 2 - 1.5 * np.log(x) - a * a

    def _logcdf(self, x: Floats) -> Floats:
        a, b = self._scores(x)
        logs = np.log((special.erfcx(-a) + special.erfcx(b)) / 2) - a * a
        return np.where(logs < -0.1, logs, log1mexp(self._log_upper(a, b)))

    def _logccdf(self, x: Floats) -> Floats:
        logs = self._log_upper(*self._scores(x))
        return np.where(logs < -0.1, logs, log1mexp(self._logcdf(x)))

    @staticmethod
    def _log_upper(a: Floats, b: Floats) -> Floats:
        """NaN where the difference cancels, which leaves it to integration of the density."""
        first, second = special.erfcx(a), special.erfcx(b)
        logs = np.where(a > -6, np.log((first - second) / 2) - a * a, 0)
        return np.where(second < 0.99 * first, logs, np.nan)

    def _mgf(self, t: Floats) -> Floats:
        root = np.sqrt(1 - 2 * self.mu * t * (self.mu / self.shape))
        return np.where(root >= 0, np.exp(2 * self.mu * t / (1 + root)), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        root = np.sqrt(1 - 2j * self.mu * t * (self.mu / self.shape))
        values: Complexes = np.exp(2j * self.mu * t / (1 + root))
        return values


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("inverse gaussian", InverseGaussian, aliases=["wald", "inverse normal"])
