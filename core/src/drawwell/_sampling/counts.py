"""Counts that are spread too widely to list: the steps of the cdf, interpolated.

A smooth curve is fitted through the points (cdf(k), k + 1/2), and a draw is the whole number
nearest to it. Where the curve is within its error of a step, the draw is left for the exact
quantile. Stretches that hold too few values to interpolate are listed, as level pieces.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell import _kernel
from drawwell._derive.routes import Routes
from drawwell._kernel.layout import MISS, Origin, Piece
from drawwell._numerics.arrays import Bools, Floats
from drawwell._sampling import chebyshev
from drawwell._sampling.cells import CellTable
from drawwell._sampling.chebyshev import END, ERROR, FINAL, MOST_ERROR, TOLERANCE, Intervals
from drawwell._sampling.fitting import Fitter, places, series_of
from drawwell._sampling.guide import MOST_VALUES

_LONGEST_LIST = 2**12  # of one interval
_SHORTEST_LIST = 2**6  # a shorter one takes as long to make
_FLOORS = (2.0**21, 2.0**28)  # times the tolerance, in counts; the second suits a noisy cdf
_ON_A_STEP = 1e-14  # the exact quantile takes a p this near to a step to be on it
_LARGEST = 2.0**50
_AT_ONCE = 2**15  # draws, which are then still in cache when they are rounded


class _StepFitter(Fitter):
    def __init__(self, routes: Routes, offset: float, floor: float) -> None:
        self.routes, self.offset, self.floor = routes, offset, floor

    def _levels(self, k: Floats, upper: Bools) -> Floats:
        p = np.empty_like(k)
        for side in (False, True):
            rows = k[upper == side]
            p[upper == side] = self.routes.prob(rows.ravel(), side).reshape(rows.shape)
        return p

    def fit(self, where: Intervals) -> Floats:
        """Each node moves inwards to a step, and every other one to the next step but one.

        So a mass function that is not smooth from one value to the next spoils the fit.
        """
        nodes = chebyshev.nodes(where.p.shape[1] - 2)
        k = self.routes.both_sides(where.p[:, :-2].copy(), where.upper)
        span, sizes = np.abs(k[:, -1] - k[:, 0]), np.abs(k[:, [0, -1]])
        further = np.arange(len(nodes)) % 2
        k += np.where((nodes < 0) != where.upper[:, None], further, -1 - further)
        p, x = self._levels(k, where.upper), k - self.offset + 0.5
        t = where.variable(p)
        spaced = (np.abs(t - nodes) < 0.4 * np.gradient(nodes)).all(axis=1)
        t[~spaced] = nodes
        middle, values = chebyshev.departures(x)
        basis = np.polynomial.chebyshev.chebvander(t, len(nodes) - 1)
        series: Floats = np.asarray(np.linalg.solve(basis, values.transpose(1, 2, 0))).transpose(
            2, 0, 1
        )
        series[:, ~spaced] = np.nan
        p, x = (np.hstack([v, v[:, [0, -1]]]) for v in (p, x))
        fits = chebyshev.best_fits(where.blank, p, x, middle, series, self.floor)
        fits[(span < 2 * len(nodes)) | ~(sizes.max(axis=1) < _LARGEST), ERROR] = np.inf
        fits[:, FINAL] = (span < _LONGEST_LIST / 2) | (sizes.min(axis=1) >= _LARGEST)
        return fits

    def _values(self, fits: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest draw in each interval."""
        start, end, upper = places(fits)
        k = self.routes.both_sides(np.column_stack([start, end]), upper)
        return k.min(axis=1), k.max(axis=1)

    def _listed(self, fit: Floats, k: Floats) -> Floats:
        (start,), (end,), (upper,) = places(fit[None])
        k = k[::-1] if upper else k
        steps = self.routes.prob(k[:-1] - upper, bool(upper))
        steps = np.maximum.accumulate(steps * (1 - _ON_A_STEP if upper else 1 + _ON_A_STEP))
        edges = np.concatenate([[start], np.clip(steps, start, end), [end]])
        fits = np.zeros((len(k), len(fit)))
        fits[:, Piece.START], fits[:, END] = (-1 if upper else 1) * edges[:-1], edges[1:]
        return np.asarray(chebyshev.lines(fits, 0, k - self.offset, 0, 0)[edges[:-1] < edges[1:]])

    def fits(self) -> Floats:
        fits = super().fits()
        failed = fits[:, ERROR] > TOLERANCE
        parts, fits, room = [fits[~failed]], fits[failed], MOST_VALUES
        fits = fits[np.argsort(np.abs(fits[:, Piece.START]) - fits[:, END])]
        for fit, least, most in zip(fits, *self._values(fits), strict=True):
            if most - least < min(_LONGEST_LIST, room) and max(-least, most) < _LARGEST:
                parts.append(self._listed(fit, np.arange(least, most + 1)))
                room -= max(len(parts[-1]), _SHORTEST_LIST)
            else:
                parts.append(fit[None])
        return np.concatenate(parts)


def _margin(fits: Floats, floor: float) -> tuple[float, float]:
    """A value y of the curve is sure of its count if |y - count| + share * |y| < clear.

    That allows for the error of the curve, and for `_ON_A_STEP`.
    """
    curved = (fits[:, Piece.ROW] >= 0).any()
    share = 4 * fits[:, ERROR].max(initial=0) + (2 * MOST_ERROR if curved else 1e-15)
    fits = fits[(fits[:, Piece.FACTOR] == 0) | (fits[:, Piece.ROW] < 0)]
    per_log_p = np.where(fits[:, Piece.LOGARITHMIC] * (fits[:, Piece.ROW] >= 0), 2, fits[:, END])
    steepest = np.abs(fits[:, Piece.C1] * fits[:, Piece.SCALE] * per_log_p).max(initial=0)
    return 0.5 - share * floor - min(3e-14 * steepest, 2e-3), share


class CountTable:
    """`unserved` is the chance of the intervals that have no fit."""

    def __init__(self, routes: Routes, centre: float, spread: float) -> None:
        offset = centre if abs(centre) > 8 * spread else 0.0
        for least in _FLOORS:
            floor = max(least, spread) if offset or routes.support.low < 0 else least
            fits = _StepFitter(routes, offset, floor).fits()
            start, end, _ = places(fits)
            failed = fits[:, ERROR] > TOLERANCE
            self.unserved = float((end - start)[failed].sum())
            if (end - start)[failed & (fits[:, ERROR] < 1e-9)].sum() < 1e-4:
                break
        series = series_of(fits, floor, -np.inf, np.inf)
        self._cells, self._rounding = (
            CellTable(series),
            (int(offset), *_margin(fits[~failed], floor)),
        )

    def draw(self, origin: Origin, out: NDArray[Any], flip: bool) -> list[int]:
        (engine, key, low, high), missed = origin, []
        for done in range(0, len(out), _AT_ONCE):
            carry, at = divmod(low + done, 2**64)
            part = out[done : done + _AT_ONCE].view(np.float64)
            self._cells.draw((engine, key, at, high + carry), part, flip)
            missed += [done + i for i in _kernel.active().round_counts(part, *self._rounding)]
            if out.dtype != np.int64:
                counts = part.view(np.int64)
                np.copyto(part, counts, where=counts != MISS)
        return missed

    @staticmethod
    def missing(out: NDArray[Any]) -> Bools:
        missing: Bools = out.view(np.int64) == MISS
        return missing
