"""A cheap stand-in for a smooth function that is costly to compute, such as a log density."""

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Elementwise, Floats, patch

_TERMS = 16
_ANGLES = np.pi * (np.arange(_TERMS) + 0.5) / _TERMS
_RESOLVED = 1e-14
_NOISE = 1e-6  # an error below this that halving does not shrink comes from rounding
_FEWEST_FLOATS = 512  # in a piece of fewer, rounding moves the nodes too far for halving to help
_MOST_ROUNDS = 60
_MOST_PIECES = 2048
_LARGEST = 1e300
_CHUNK = 8192  # points whose intermediate arrays stay in the cache


def interpolated(function: Elementwise, edges: ArrayLike) -> Elementwise:
    """A fast stand-in for a smooth function, made of piecewise Chebyshev series.

    It is meant for logarithms: the error is about 1e-14, relative where the value is larger than 1.

    Parameters
    ----------
    function
        The slow function, on flat arrays.
    edges
        Sorted points. Pieces are halved as needed, but put edges at kinks and around narrow
        features.

    Returns
    -------
    callable
        The stand-in. Beyond the edges, and near values that are not finite, it calls `function`.

    Examples
    --------
    >>> print(interpolated(np.sqrt, [1, 9])(np.array([4.0])))
    [2.]
    """
    return Interpolant(function, edges)


class Interpolant:
    """What `interpolated` returns: call it on a flat array."""

    def __init__(self, function: Elementwise, edges: ArrayLike) -> None:
        edges = np.unique(np.asarray(edges, dtype=np.float64))
        with np.errstate(all="ignore"):
            self._start, rows = _pieces(function, edges[:-1], edges[1:])
        self._function, self._end = function, edges[-1]
        self._width = np.diff(self._start, append=self._end)
        self._columns = np.ascontiguousarray(rows.T)

    def __call__(self, x: Floats) -> Floats:
        values = np.empty_like(x)
        for first in range(0, len(x), _CHUNK):
            values[first : first + _CHUNK] = self._summed(x[first : first + _CHUNK])
        return patch(values, np.isnan(values), self._function, x)

    def _summed(self, x: Floats) -> Floats:
        """NaN where the polynomials do not stand for the function."""
        x = np.where((self._start[0] <= x) & (x <= self._end), x, np.nan)
        piece = np.searchsorted(self._start, x, "right") - 1
        twice = 4 * ((x - self._start[piece]) / self._width[piece]) - 2
        last, before = self._columns[-1][piece], np.zeros_like(x)
        for column in self._columns[-2:0:-1]:  # Clenshaw's recurrence
            last, before = column[piece] + twice * last - before, last
        values: Floats = self._columns[0][piece] + (twice / 2 * last - before)
        return values


def _pieces(function: Elementwise, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Where each piece starts, in order, and its coefficients."""
    starts, rows, parent_error = [], [], None
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        middle = start + (end - start) / 2
        series, error = _fitted(function, start, end)
        split = (error > _RESOLVED) & (end - start > _FEWEST_FLOATS * np.spacing(np.abs(middle)))
        if parent_error is not None:  # a feature spoils one half only, and noise spoils both
            better = error.reshape(2, -1).min(axis=0)
            split &= ~np.tile((better > parent_error / 32) & (parent_error < _NOISE), 2)
        split &= rounds_left > 0 and split.sum() <= _MOST_PIECES
        starts.append(start[~split])
        rows.append(series[~split])
        if not split.any():
            break
        start, end = np.append(start[split], middle[split]), np.append(middle[split], end[split])
        parent_error = error[split]
    order = np.argsort(start := np.concatenate(starts))
    return start[order], np.concatenate(rows)[order]


def _fitted(function: Elementwise, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Each piece's coefficients and error. A piece that is finite only in part is to be split."""
    x = start[:, None] + (end - start)[:, None] * ((1 + np.cos(_ANGLES)) / 2)
    values = function(x.ravel()).reshape(x.shape)
    finite = np.abs(values) < _LARGEST
    level = values[:, _TERMS // 2]
    series = (values - level[:, None]) @ np.cos(_ANGLES[:, None] * np.arange(_TERMS)) * (2 / _TERMS)
    series[:, 0] = series[:, 0] / 2 + level
    series[~finite.all(axis=1)] = np.nan
    error = np.abs(series[:, -2:]).max(axis=1) / np.maximum(np.abs(values).min(axis=1), 1)
    partly = (finite.sum(axis=1) > 0) & (end - start > np.maximum(-start, end) / 256)
    return series, np.where(np.isnan(error), np.where(partly, np.inf, 0), error)
