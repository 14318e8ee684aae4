"""Counts that have only a mass function, and may be spread over billions."""

from functools import cached_property, partial

import numpy as np

from drawwell._derive.density import Density
from drawwell._derive.moments import Moments
from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Elementwise, Floats, log1mexp, patch
from drawwell._numerics.interpolation import interpolated
from drawwell._protocol.discrete import Discrete
from drawwell._protocol.statistic import statistic

_WIDE = 300  # from this standard deviation on, summing for each point is slow
_MARGIN = 256  # near an end of the support, the distribution can change quickly from term to term
_STENCIL = np.arange(-2.0, 4.0)
_LEVELS = np.array([1e-30, 1e-15, 1e-7, 1e-3, 0.1])


class SmoothDiscrete(Discrete):
    """A `Discrete` whose `_logpdf` varies slowly wherever it is widely spread. Write only that.

    The tails of a wide distribution are then summed at a few hundred points, and interpolated
    between them.
    """

    @statistic
    def _dw_routes(self) -> Routes:
        summed = super()._dw_routes
        return summed if self._dw_is_point else _InterpolatedRoutes(summed)


class _InterpolatedRoutes(Routes):
    def __init__(self, summed: Routes) -> None:
        super().__init__(summed.title, summed.given, summed.support)
        self._summed = summed

    @cached_property
    def density(self) -> Density:
        return self._summed.density

    def _log_prob_otherwise(self, x: Floats, upper: bool, deep: bool) -> Floats:
        logs = np.full_like(x, np.nan)
        for first, last, log_odds in self._halves:
            rows = (first <= x) & (x <= last)
            odds = log_odds(x[rows])
            logs[rows] = -np.logaddexp(0, odds if upper else -odds)
        summed = partial(self._summed.log_prob, upper=upper, deep=deep)
        return patch(logs, np.isnan(logs), summed, x)

    @cached_property
    def _halves(self) -> list[tuple[float, float, Elementwise]]:
        """Two stretches with their log odds. Each counts from its outer end, to keep digits."""
        summed, support = self._summed, self.support
        if support.high - support.low < 8 * _MARGIN or not Moments(summed).variance > _WIDE**2:
            return []
        edges = np.concatenate([summed.inverse(_LEVELS, upper) for upper in (False, True)])
        edges = np.unique(np.clip(edges, support.low + _MARGIN, support.high - _MARGIN))
        first, last = edges[0], edges[-1]
        if not (first < last and max(-first, last) < 2.0**53 - 8):
            return []
        middle = np.floor(first + (last - first) / 2)
        return [
            (first, middle, self._from(first, np.append(edges[edges < middle], middle))),
            (middle, last, self._from(last, np.append(middle, edges[edges > middle]))),
        ]

    def _from(self, origin: float, edges: Floats) -> Elementwise:
        series = interpolated(partial(self._log_odds, origin), edges - origin)
        return lambda k: series(k - origin)

    def _log_odds(self, origin: float, offset: Floats) -> Floats:
        """Between whole numbers, by Lagrange's formula through the six nearest."""
        whole = np.floor(offset)
        k = ((origin + whole)[:, None] + _STENCIL).ravel()
        above = k >= self.density.centre
        near = np.empty_like(k)
        for upper in (False, True):
            patch(near, above == upper, partial(self._summed.log_prob, upper=upper), k)
        odds = (np.where(above, -1, 1) * (near - log1mexp(near))).reshape(-1, len(_STENCIL))
        total: Floats = odds[:, 2].copy()
        for column, node in enumerate(_STENCIL):
            others = _STENCIL[node != _STENCIL]
            weight = np.prod(((offset - whole)[:, None] - others) / (node - others), axis=1)
            total += weight * (odds[:, column] - odds[:, 2])
        return total
