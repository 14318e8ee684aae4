"""Tails and quantiles beside an end that a shift has moved to zero, as in a Pareto less its scale.

There x has more digits than x - shift can hold. The density hardly notices, so it is integrated.
"""

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Bools, Floats, log1mexp, patch
from drawwell._numerics.quadrature import log_integrals
from drawwell._transforms.layer import DirectRoutes

_NEWTON_STEPS = 2


def sharpened(routes: Routes, shift: float) -> Routes:
    support, reach = routes.support, abs(shift) / 64
    for upper in (False, True):
        end = support.end(upper)
        if abs(end) < reach and routes.has_density and support.kind == "continuous":
            spread = np.ptp(routes.inverse(np.array([0.25, 0.5]), upper))
            reach = float(min(reach, spread / 16, *np.abs(support.breakpoints - end)))
            logs = routes.logpdf(end + np.array([0, -reach if upper else reach]))
            if abs(logs[0] - logs[1]) < 0.5:  # neither a pole nor a zero
                return _NearZero(routes, upper, reach)
    return routes


class _NearZero(DirectRoutes):
    def __init__(self, inner: Routes, upper: bool, reach: float) -> None:
        super().__init__(inner, inner.support)
        self._upper, self._end, self._reach = upper, inner.support.end(upper), reach

    def _near(self, x: Floats, upper: bool) -> Bools:
        close = self.support.contains(x) & (np.abs(x - self._end) < self._reach)
        return close & (upper == self._upper)

    def _log_tail(self, x: Floats) -> Floats:
        ends = np.minimum(x, self._end), np.maximum(x, self._end)
        return log_integrals(self.logpdf, *ends, whole=False)

    def _polished(self, x: Floats, p: Floats) -> Floats:
        if (near := self._near(x, self._upper)).any():
            for _ in range(_NEWTON_STEPS):
                step = (p[near] - np.exp(self._log_tail(x[near]))) / self.pdf(x[near])
                moved = x[near] + (-step if self._upper else step)
                x[near] = np.clip(moved, self.support.low, self.support.high)
        return x

    def pdf(self, x: Floats) -> Floats:
        return self.inner.pdf(x)

    def logpdf(self, x: Floats) -> Floats:
        return self.inner.logpdf(x)

    def prob(self, x: Floats, upper: bool) -> Floats:
        near = self._near(x, upper)
        return patch(self.inner.prob(x, upper), near, lambda x: np.exp(self._log_tail(x)), x)

    def log_prob(self, x: Floats, upper: bool, deep: bool = True) -> Floats:
        logs = patch(self.inner.log_prob(x, upper, deep), self._near(x, upper), self._log_tail, x)
        return patch(logs, self._near(x, not upper), lambda x: log1mexp(self._log_tail(x)), x)

    def inverse(self, p: Floats, upper: bool) -> Floats:
        tail = p if upper == self._upper else 1 - p
        return self._polished(self.inner.inverse(p, upper), tail)

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        tail = np.exp(log_p) if upper == self._upper else -np.expm1(log_p)
        return self._polished(self.inner.log_inverse(log_p, upper), tail)
