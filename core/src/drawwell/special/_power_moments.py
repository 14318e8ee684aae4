"""The moments of a power V^t, which cancel in their textbook form as t nears 0."""

import math
from collections.abc import Sequence

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._numerics.scaling import scaled_exp
from drawwell.special._scipy import scipy_special as special

_ORDERS = np.arange(2.0, 62.0)
_REACH = 1 / 8  # of a series' radius; that of the fourth moment then falls by half a term


class PowerMoments:
    """The moments of V^t, for a positive V whose own are ratios of gamma functions.

    E[V^s] is the product of Gamma(a + s) / Gamma(a) for each a in `rising` and Gamma(a - s) /
    Gamma(a) for each in `falling`, divided by Gamma(a + s) / Gamma(a) for each in `dividing`.
    """

    def __init__(
        self,
        t: float,
        rising: Sequence[float],
        falling: Sequence[float] = (),
        dividing: Sequence[float] = (),
    ) -> None:
        self._t, self._radius = t, min([*rising, *falling, *dividing])
        self._factors = [(a, 1, 1) for a in rising] + [(a, -1, 1) for a in falling]
        self._factors += [(a, 1, -1) for a in dividing]
        self._is_small = abs(t) < _REACH * self._radius

    @property
    def log_mean(self) -> float:
        """`inf` where the mean is infinite."""
        return self._log_moment(self._t)

    @property
    def log_cv(self) -> float:
        """The logarithm of the standard deviation over the mean."""
        if self._is_small:
            return float(np.log(abs(self._t) / self._radius) + np.log(self._reduced(2)) / 2)
        return self._log_central(2)[0] / 2

    @property
    def skewness(self) -> float:
        """That of V^t."""
        return self._standardised(3)

    @property
    def kurtosis(self) -> float:
        """The excess over a normal's."""
        return self._standardised(4) - 3

    def times(self, scale: float) -> tuple[float, float, float, float]:
        """The mean, standard deviation, skewness and excess kurtosis of scale * V^t."""
        mean, std = scaled_exp([self.log_mean, self.log_mean + self.log_cv], scale).tolist()
        return mean, std, self.skewness, self.kurtosis

    def _log_moment(self, s: float) -> float:
        if any(a + way * s <= 0 for a, way, _ in self._factors):
            return math.inf
        return sum(sign * _log_gamma_step(a, way * s) for a, way, sign in self._factors)

    def _standardised(self, order: int) -> float:
        if self._is_small:
            sign = math.copysign(1, self._t) ** order
            return float(sign * self._reduced(order) / self._reduced(2) ** (order / 2))
        log_size, sign = self._log_central(order)
        return float(sign * np.exp(log_size - order * self.log_cv))

    def _log_central(self, order: int) -> tuple[float, float]:
        """The log of the size of E[(V^t / mean - 1)^order], and its sign."""
        if self._log_moment(order * self._t) == math.inf:
            return math.inf, 1.0
        j, signed = _difference(order)
        logs = np.array([self._log_moment(s) for s in j * self._t]) - j * self.log_mean
        total = signed @ (-np.expm1(-logs) * np.exp(logs - logs[-1]))
        return float(logs[-1] + np.log(abs(total))), float(np.sign(total))

    def _reduced(self, order: int) -> np.float64:
        """E[(V^t / mean - 1)^order] / (t / radius)^order, for a small t.

        With K = `_log_moment`, that moment is a forward difference, of step t, of M(s) = exp(K(s) -
        s K(t) / t). Taken term by term in M's series, it leaves out just the terms that cancel.
        """
        series = sum(sign * _taylor(a, way * self._radius) for a, way, sign in self._factors)
        step = self._t / self._radius
        slopes = np.append(-np.sum(series * step ** (_ORDERS - 1)), _ORDERS * series)
        terms = np.ones(len(slopes) + 1)
        for n in range(1, len(terms)):  # M' = M (log M)'
            terms[n] = slopes[:n] @ terms[n - 1 :: -1] / n
        powers, (j, signed) = np.arange(order, len(terms)), _difference(order)
        differences = j ** powers[:, None] @ signed
        return np.float64(np.sum(terms[powers] * differences * step ** (powers - order)))


def _difference(order: int) -> tuple[Floats, Floats]:
    """The points 1, 2, ... of a forward difference, and their signed binomial weights."""
    j = range(1, order + 1)
    return np.array(j, float), np.array([(-1.0) ** (order - i) * math.comb(order, i) for i in j])


def _taylor(a: float, s: float) -> Floats:
    """The terms, at `_ORDERS`, of the series for log Gamma(a + s) (DLMF 25.11.12)."""
    terms: Floats = (-s / a) ** _ORDERS + special.zeta(_ORDERS, a + 1) * (-s) ** _ORDERS
    return terms / _ORDERS


def _log_gamma_step(a: float, s: float) -> float:
    """log Gamma(a + s) - log Gamma(a), also where s is lost beside a."""
    if min(a, a + s) > 1000:  # Stirling's series, differenced term by term
        tail = (1 / (a + s) - 1 / a) / 12 - ((a + s) ** -3 - a**-3) / 360
        return (a - 0.5) * math.log1p(s / a) + s * (math.log(a + s) - 1) + tail
    if abs(s) < a / 2:
        return float(s * special.digamma(a) + _taylor(a, s).sum())
    return float(special.gammaln(a + s) - special.gammaln(a))
