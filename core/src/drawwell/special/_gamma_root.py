"""Roots of a gamma variable: the chi, and each half of an exponential power law."""

import math
from dataclasses import dataclass

import numpy as np

from drawwell._numerics.arrays import Floats, log1mexp
from drawwell.special._incomplete_gamma import log_gamma_tail, log_gamma_tail_inverse
from drawwell.special._saddle_point import either, log_gamma_density
from drawwell.special._scipy import scipy_special as special
from drawwell.special._stirling import gamma_entropy, log_minus_digamma

_LOG_SMALL = -50.0  # below this G, exp(-G) is 1 and the lower tail is a power of G


@dataclass(frozen=True)
class GammaRoot:
    """X >= 0 for which X^power / divisor is a gamma G of this shape (Stacy, 1962).

    For a large power G underflows at ordinary X, so near 0 all is done with its logarithm.
    """

    shape: float
    power: float
    divisor: float = 1.0

    def _gamma(self, x: Floats) -> tuple[Floats, Floats]:
        """G and its logarithm."""
        return x**self.power / self.divisor, self.power * np.log(x) - math.log(self.divisor)

    def _log_factorial(self) -> float:
        """log Gamma(1 + shape), by Taylor's series where 1 + shape would round the shape off."""
        a = self.shape
        if a > 1e-3:
            return float(special.gammaln(1 + a))
        n = np.arange(2, 7)
        return float(np.sum(special.zeta(n) * (-a) ** n / n) - np.euler_gamma * a)

    @np.errstate(all="ignore")
    def log_density(self, x: Floats) -> Floats:
        """The log density of X."""
        g, log_g = self._gamma(x)
        exponent = self.shape * self.power - 1
        exponent = 0 if abs(exponent) < 1e-15 else exponent  # (1 / power) * power may miss 1
        near = special.xlogy(exponent, x) - self.shape * math.log(self.divisor)
        near += math.log(self.shape * self.power) - self._log_factorial()
        elsewhere = log_gamma_density(self.shape, g) + np.log(self.power * g / x)
        return np.where(log_g < _LOG_SMALL, near, np.where(g < np.inf, elsewhere, -np.inf))

    @np.errstate(all="ignore")
    def log_tail(self, x: Floats, *, upper: bool = False) -> Floats:
        """The log of the chance that X is below x; with `upper`, that it is above."""

        def near(_: Floats, log_g: Floats) -> Floats:
            lower = self.shape * log_g - self._log_factorial()
            return log1mexp(lower) if upper else lower

        def elsewhere(g: Floats, _: Floats) -> Floats:
            return log_gamma_tail(self.shape, g, upper=upper)

        g, log_g = self._gamma(x)
        return either(log_g < _LOG_SMALL, near, elsewhere, g, log_g)

    @np.errstate(all="ignore")
    def log_tail_inverse(self, log_p: Floats, *, upper: bool = False) -> Floats:
        """The x at which `log_tail` is log_p."""

        def near(_: Floats, log_g: Floats) -> Floats:
            return np.exp((log_g + math.log(self.divisor)) / self.power)

        def elsewhere(log_p: Floats, _: Floats) -> Floats:
            g = log_gamma_tail_inverse(self.shape, log_p, upper=upper)
            return np.power(self.divisor * g, 1 / self.power)

        log_g = ((log1mexp(log_p) if upper else log_p) + self._log_factorial()) / self.shape
        return either(log_g < _LOG_SMALL, near, elsewhere, log_p, log_g)

    def log_moment(self, order: float) -> float:
        """The logarithm of the mean of X^order."""
        step = order / self.power
        return (
            step * math.log(self.divisor) + math.lgamma(self.shape + step) - math.lgamma(self.shape)
        )

    def entropy(self) -> float:
        """That of X, in nats."""
        mean_log = math.log(self.shape) - float(log_minus_digamma(self.shape))
        stretch = (mean_log + math.log(self.divisor)) / self.power - mean_log
        return gamma_entropy(self.shape) + stretch - math.log(self.power)
