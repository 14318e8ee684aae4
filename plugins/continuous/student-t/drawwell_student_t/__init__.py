"""Student's t distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Floats,
    LocationScale,
    Positive,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import (
    integrate_logs,
    log1mexp,
    log1pmx,
    log_beta,
    log_beta_tail,
    log_beta_tail_odds,
    log_minus_digamma,
    odds_shares,
    stirling_remainder,
)
from drawwell.special import scipy_special as special

_POWER_LAW = 1e100  # beyond this |z| / sqrt(df), only the leading power of z is left


class StudentT(LocationScale):
    """A bell curve with heavy tails: the error of a mean whose spread was estimated too.

    f(x) = (1 + z^2 / df)^(-(df + 1) / 2) / (scale sqrt(df) B(df / 2, 1 / 2)),
    where z = (x - location) / scale

    Convention: `scale` is not the standard deviation, which is scale sqrt(df / (df - 2)).
    """

    df: Positive = keys("df", "nu", about="The degrees of freedom: fewer give heavier tails.")
    scale: Positive = keys(default=1.0, about="Stretches the draws about the location.")

    display_name = "Student t"
    examples = ({"df": 5}, {"df": 2.5, "location": 10, "scale": 2})
    symmetric = True

    def _labelled(self) -> dict[str, float]:
        return {"df": self.df, "location": self.location, "scale": self.scale}

    def _multiplied(self, factor: float) -> Self:
        return type(self)(df=self.df, location=self.location * factor, scale=self.scale * factor)

    @statistic
    def mean(self) -> float:
        return self.location if self.df > 1 else math.nan

    @statistic
    def median(self) -> float:
        return self.location

    @statistic
    def mode(self) -> float:
        return self.location

    @statistic
    def variance(self) -> float:
        if self.df > 2:
            return self.df / (self.df - 2) * self.scale * self.scale
        return math.inf if self.df > 1 else math.nan

    @statistic
    def skewness(self) -> float:
        return 0.0 if self.df > 3 else math.nan

    @statistic
    def kurtosis(self) -> float:
        if self.df > 4:
            return 6 / (self.df - 4)
        return math.inf if self.df > 2 else math.nan

    @statistic
    def entropy(self) -> float:
        a = self.df / 2
        digammas = math.log1p(0.5 / a) + log_minus_digamma(a) - log_minus_digamma(a + 0.5)
        return float((a + 0.5) * digammas) - self._log_peak + math.log(self.scale)

    @statistic
    def _log_peak(self) -> float:
        return -float(log_beta(self.df / 2, 0.5)) - math.log(self.df) / 2

    @statistic
    def _log_far_tail(self) -> float:
        """Far out, a tail is this constant times (|z| / sqrt(df))^-df."""
        return self._log_peak - math.log(self.df) / 2

    def _log_size(self, z: Floats) -> Floats:
        return np.log(np.abs(z)) - math.log(self.df) / 2

    def _logpdf(self, z: Floats) -> Floats:
        logs = np.log1p(z * z / self.df)
        if (far := logs == np.inf).any():
            logs[far] = 2 * self._log_size(z[far])
        return self._log_peak - (self.df + 1) / 2 * logs

    def _logcdf(self, z: Floats) -> Floats:
        odds = z * z / self.df  # those of a beta with shapes 1/2 and df/2
        tail = log_beta_tail(0.5, self.df / 2, *odds_shares(odds), upper=True) - math.log(2)
        if (far := odds > _POWER_LAW).any():
            tail[far] = self._log_far_tail - self.df * self._log_size(z[far])
        return np.where(z < 0, tail, log1mexp(tail))

    def _quantile(self, p: Floats) -> Floats:
        """SciPy's is fast, but wrong far out, and near the median for a df of 4 or 6."""
        if not 1 <= self.df <= 1e6:
            return self._invlogcdf(np.log(p))
        z = special.stdtrit(self.df, p)
        if (central := np.abs(p - 0.5) < 0.1).any():  # one step of Newton's method fixes it
            near = z[central]
            within = special.betainc(0.5, self.df / 2, near * near / (self.df + near * near))
            miss = np.copysign(within / 2, near) - (p[central] - 0.5)
            z[central] -= miss / np.exp(self._logpdf(near.astype(np.float64)))
        if (far := p < 1e-20).any():
            z[far] = self._invlogcdf(np.log(p[far]))
        return np.asarray(z, dtype=np.float64)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        tail = np.minimum(log_p, log1mexp(log_p))
        odds = log_beta_tail_odds(0.5, self.df / 2, np.minimum(tail + math.log(2), 0), upper=True)
        far = np.exp((self._log_far_tail - tail) / self.df + math.log(self.df) / 2)
        size = np.where(odds > _POWER_LAW, far, np.sqrt(odds) * math.sqrt(self.df))
        return np.where(tail == log_p, -size, size)

    def _mgf(self, t: Floats) -> Floats:
        return np.full_like(t, np.inf)

    def _cf(self, t: Floats) -> Complexes:
        a, u = self.df / 2, math.sqrt(self.df) * self.scale * np.abs(t)
        logs = a * np.log(u / 2) - u + np.log(2 * special.kve(a, u)) - special.gammaln(a)
        lost = ~np.isfinite(logs) | (a > 100)
        logs[lost] = [self._log_cf_as_mixture(self.scale * value) for value in t[lost]]
        return np.exp(1j * self.location * t + logs)

    def _log_cf_as_mixture(self, t: float) -> float:
        """Where Bessel's K overflows: the mean of a normal's cf, over its gamma precision."""
        a = self.df / 2

        def log_f(s: Floats) -> Floats:
            return -a * (
                np.expm1(s) - s if a < 100 else -log1pmx(np.expm1(s))
            ) - t * t / 2 * np.exp(-s)

        reach = 10 / math.sqrt(a) + 50 / a
        edges = np.linspace(-reach, reach + math.log1p(abs(t) / math.sqrt(a)), 17)
        return (
            integrate_logs(log_f, edges) + math.log(a / math.tau) / 2 - float(stirling_remainder(a))
        )


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("student t", StudentT, aliases=["t", "students t"])
