"""The functions of an order statistic: that of uniforms is a beta, and `dist` maps it."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss

from drawwell.plugin import Floats, Univariate
from drawwell.special import (
    log1mexp,
    log_beta,
    log_beta_density,
    log_beta_tail,
    log_beta_tail_odds,
    log_sum,
    odds_shares,
)

_LOG_TINY = -650.0  # below this a tail is about to underflow, and the beta's is a plain power


@dataclass(frozen=True)
class Ranked:
    """Number `a` from the bottom, and number `b` from the top, of a + b - 1 draws."""

    dist: Univariate
    a: float
    b: float

    def log_tail(self, x: Floats, upper: bool) -> Floats:
        below, above = self.dist.logcdf(x), self.dist.logccdf(x)
        logs = log_beta_tail(self.a, self.b, np.exp(below), np.exp(above), upper=upper)
        near, power = (above, self.b) if upper else (below, self.a)
        far_out = power * near - np.log(power) - log_beta(self.a, self.b)
        return np.where(near < _LOG_TINY, far_out, logs)

    def inverse(self, log_p: Floats, upper: bool) -> Floats:
        """NaN where the tail of `dist` would underflow, so that the core solves instead."""
        below, above = odds_shares(log_beta_tail_odds(self.a, self.b, log_p, upper=upper))
        x, low = np.empty_like(log_p), below <= 0.5
        x[low], x[~low] = self.dist.quantile(below[low]), self.dist.cquantile(above[~low])
        return np.where(np.log(np.minimum(below, above)) < _LOG_TINY, np.nan, x)

    def log_density(self, x: Floats) -> Floats:
        below, above = self.dist.logcdf(x), self.dist.logccdf(x)
        logs = log_beta_density(self.a, self.b, np.exp(below), np.exp(above))
        far_out = sum((n - 1) * tail for n, tail in ((self.a, below), (self.b, above)) if n > 1)
        far = np.minimum(below, above) < _LOG_TINY
        logs = np.where(far, far_out - log_beta(self.a, self.b), logs)
        return np.asarray(logs + self.dist.logpdf(x))

    def log_mass(self, x: Floats) -> Floats:
        """The step of the nearer tail; where that cancels, the beta's density across the step."""
        before = np.nextafter(x, -np.inf)
        below, above = self.log_tail(x, False), self.log_tail(before, True)
        rest = np.where(below < above, self.log_tail(before, False), self.log_tail(x, True))
        tail = np.minimum(below, above)
        logs = tail + log1mexp(np.minimum(rest - tail, 0))
        if (small := (rest - tail > -0.05) & (tail > _LOG_TINY)).any():
            logs[small] = self._across_step(x[small], before[small])
        return logs

    def _across_step(self, x: Floats, before: Floats) -> Floats:
        nodes, weights = leggauss(8)
        mass = self.dist.pdf(x)[:, None]
        below = self.dist.cdf(before)[:, None] + mass * (1 + nodes) / 2
        above = self.dist.ccdf(x)[:, None] + mass * (1 - nodes) / 2
        return log_sum(log_beta_density(self.a, self.b, below, above) + np.log(mass * weights / 2))
