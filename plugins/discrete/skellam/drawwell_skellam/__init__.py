"""The Skellam distribution."""

import math
from functools import cache

import numpy as np
from numpy.polynomial import Polynomial

from drawwell.plugin import (
    Complexes,
    Floats,
    FourMoments,
    NonNegative,
    Register,
    SmoothDiscrete,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log1pmx, log_gamma_density

_ASYMPTOTIC = 60.0  # from this sqrt(k^2 + 4 mu1 mu2) on, ten terms of Debye's series are exact
_SERIES_TERMS = 80
_LARGEST = 4e15


class Skellam(FourMoments, SmoothDiscrete):
    """One Poisson count less another, independent one.

    P(k) = exp(-mu1 - mu2) (mu1 / mu2)^(k / 2) I_k(2 sqrt(mu1 mu2)), for any whole k
    """

    mu1: NonNegative = keys(about="The mean of the first count.")
    mu2: NonNegative = keys(about="The mean of the count that is subtracted.")

    examples = ({"mu1": 5.5, "mu2": 3},)

    def _check(self) -> None:
        for key, mean in self:
            require(mean <= _LARGEST, key, "must be at most 4e15, to count in floats. Lower it.")

    def _plus(self, other: object) -> "Skellam | None":
        if type(other) is not Skellam:
            return None
        return Skellam(mu1=self.mu1 + other.mu1, mu2=self.mu2 + other.mu2)

    def _negated(self) -> "Skellam":
        return Skellam(mu1=self.mu2, mu2=self.mu1)

    @statistic
    def minimum(self) -> float:
        return -math.inf if self.mu2 else 0

    @statistic
    def maximum(self) -> float:
        return math.inf if self.mu1 else 0

    def _four_moments(self) -> tuple[float, float, float, float]:
        mean, std = self.mu1 - self.mu2, math.sqrt(self.variance)
        return mean, std, mean / self.variance / std, 1 / self.variance

    @statistic
    def variance(self) -> float:
        return self.mu1 + self.mu2

    @statistic
    def modes(self) -> tuple[float, ...]:
        """Where it is very wide, neighbours differ by less than rounding; skew places the peak."""
        if self.variance < 1e10:
            return super().modes
        return (round(self.mean - self.skewness * self.std / 2),)

    def _logpdf(self, k: Floats) -> Floats:
        logs = np.empty_like(k)
        logs[k >= 0] = _log_mass(k[k >= 0], self.mu1, self.mu2)
        logs[k < 0] = _log_mass(-k[k < 0], self.mu2, self.mu1)
        return logs

    def _mgf(self, t: Floats) -> Floats:
        sides = ((self.mu1, t), (self.mu2, -t))
        return np.asarray(np.exp(sum(mean * np.expm1(s) for mean, s in sides if mean)))

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(np.exp(self.mu1 * np.expm1(1j * t) + self.mu2 * np.expm1(-1j * t)))


def _log_mass(k: Floats, gain: float, loss: float) -> Floats:
    """For k >= 0."""
    r = np.hypot(k, 2 * math.sqrt(gain) * math.sqrt(loss))
    logs, far = np.empty_like(k), r >= _ASYMPTOTIC
    if far.any():
        logs[far] = _by_debye(k[far], r[far], gain, loss)
    if not far.all():
        orders, where = np.unique(k[~far], return_inverse=True)
        j = np.arange(1, _SERIES_TERMS)
        series = np.cumprod(gain * loss / (j * (orders[:, None] + j)), axis=1).sum(axis=1)
        logs[~far] = (log_gamma_density(orders + 1, gain) - loss + np.log1p(series))[where]
    return logs


def _by_debye(k: Floats, r: Floats, gain: float, loss: float) -> Floats:
    """The Bessel function's uniform expansion, with the exponent as two Poisson deviances."""
    gains = r / 2 + k / 2  # the likeliest two counts that differ by k
    losses = gain * (loss / gains)
    mean, rounding = gain - loss, math.fsum([gain, -loss, loss - gain])
    tilt = ((k - mean) - rounding) / (r + gain + loss)
    exponent = _deviance(gains, gain, tilt * (gains + gain))
    exponent += _deviance(losses, loss, -tilt * (losses + loss))
    series = np.zeros_like(k)
    for coefficients in _debye_polynomials()[::-1]:
        series = (series + np.polyval(coefficients, (k / r) ** 2)) / r
    return np.log1p(series) - exponent - np.log(2 * np.pi * r) / 2


def _deviance(count: Floats, mean: float, excess: Floats) -> Floats:
    """count log(count / mean) - excess, where the excess is count - mean."""
    plain = np.where(count > 0, count * (np.log(count) - np.log(mean)), 0) - excess
    return np.where(np.abs(excess) < 0.9 * count, -count * log1pmx(-excess / count), plain)


@cache
def _debye_polynomials() -> list[Floats]:
    """u_n(p) / p^n for n = 1 to 10, in falling powers of p^2, from their standard recurrence."""
    p, u, found = Polynomial([0, 1]), Polynomial([1]), []
    for n in range(1, 11):
        u = p**2 * (1 - p**2) * u.deriv() / 2 + ((1 - 5 * p**2) * u).integ() / 8
        found.append(np.asarray(u.coef[n::2][::-1], dtype=np.float64))
    return found


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("skellam", Skellam)
