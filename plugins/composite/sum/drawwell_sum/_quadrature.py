"""The convolution integral at many points, by the tanh-sinh rule (Takahasi and Mori, 1974)."""

from collections.abc import Sequence

import numpy as np

from drawwell.plugin import Floats, Univariate
from drawwell.special import log_sum

_REACH = 4.5  # the outermost nodes are 1e-61 of a panel from its ends
_LEVELS = 7
_LOG_AGREED = np.log(1e-11)  # halving the step about squares the error
_MOST_PANELS = 2**13  # at once, to bound the memory


def convolve_at(dists: Sequence[Univariate], cuts: Sequence[Floats], x: Floats) -> Floats:
    """The log of the integral of f(t) g(x - t). `cuts` span each distribution, and hold its kinks.

    Each half of the integral runs over whichever of t and x - t is nearer to zero, since the other
    can be found from it with no loss.
    """
    logs = []
    for part in np.array_split(x, 1 + len(x) * sum(map(len, cuts)) // _MOST_PANELS):
        halves = [_Half(dists[::order], cuts[::order], part) for order in (1, -1)]
        for level in range(1, _LEVELS + 1):
            total = np.logaddexp(*(half.totals() for half in halves))
            for half in halves:
                half.refine(level, total)
        logs.append(np.logaddexp(*(half.totals() for half in halves)))
    return np.concatenate(logs)


class _Half:
    """The panels, for every x, of the part of the integral where |t| <= |x - t|."""

    def __init__(self, dists: Sequence[Univariate], cuts: Sequence[Floats], x: Floats) -> None:
        own, other = np.tile(cuts[0], (len(x), 1)), x[:, None] - cuts[1]
        low = np.maximum(np.where(x < 0, x / 2, cuts[0].min()), x - dists[1].maximum)
        high = np.minimum(np.where(x < 0, cuts[0].max(), x / 2), x - dists[1].minimum)
        low, high = np.maximum(low, dists[0].minimum), np.minimum(high, dists[0].maximum)
        points = np.column_stack([own, other, low, high])
        points = np.sort(np.clip(points, low[:, None], high[:, None]), axis=1)
        self._owner, column = np.nonzero(points[:, :-1] < points[:, 1:])
        self._start, self._end = points[self._owner, column], points[self._owner, column + 1]
        self._dists, self._x = dists, x
        self._live = np.arange(len(column))
        self._logs = self._summed(np.arange(-_REACH, _REACH + 0.25, 0.5), 0.5)
        self._change = self._logs + 5  # the first sum may be far too low, if it missed a peak

    def _summed(self, s: Floats, step: float) -> Floats:
        start, end = self._start[self._live, None], self._end[self._live, None]
        inset = 1 / (1 + np.exp(np.pi * np.abs(np.sinh(s))))
        t = np.where(s < 0, start + (end - start) * inset, end - (end - start) * inset)
        x = self._x[self._owner[self._live], None]
        logs = self._dists[0].logpdf(t) + self._dists[1].logpdf(x - t)
        weights = np.log(step * np.pi * np.cosh(s) * inset * (1 - inset))
        return np.asarray(
            log_sum(np.where(logs < np.inf, logs, -np.inf) + weights) + np.log(end - start)[:, 0]
        )

    def refine(self, level: int, total: Floats) -> None:
        """Halve the step of each panel whose last change matters to its total."""
        self._live = self._live[self._change > _LOG_AGREED + total[self._owner[self._live]]]
        step, before = 0.5**level, self._logs[self._live]
        between = self._summed(np.arange(step / 2 - _REACH, _REACH, step), step)
        self._logs[self._live] = np.logaddexp(before, between) - np.log(2)
        self._change = np.maximum(before, between) + np.log(-np.expm1(-np.abs(before - between)))

    def totals(self) -> Floats:
        totals = np.full(len(self._x), -np.inf)
        np.logaddexp.at(totals, self._owner, self._logs)
        return totals
