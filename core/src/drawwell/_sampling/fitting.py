"""A quantile function as a few Chebyshev series, cut at its breakpoints and wherever they fail."""

from functools import cache, cached_property

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._kernel.layout import CELL_BITS, OCTAVES, Piece, Series
from drawwell._numerics.arrays import Bools, Floats, Ints
from drawwell._sampling import chebyshev
from drawwell._sampling.chebyshev import END, ERROR, FINAL, MANY_NODES, TERMS, TOLERANCE, Intervals

LEAST_P = 2.0 ** -(OCTAVES + 1)
_CUTS = np.array([LEAST_P, 2.0**-9, 0.15625, 0.5])  # on edges of cells
_LEAST_WIDTH = 2.0**-25  # a narrower failure is as rare as the far tails
_MOST_SPLIT = 2**11
_MOST_BREAKPOINTS = 2**17
_CROWDED = 64  # so many intervals are tried with few nodes first


def _tiling(lower: Floats, upper: Floats) -> tuple[Floats, Floats, Bools]:
    sides = np.repeat([False, True], [len(lower) - 1, len(upper) - 1])
    return np.append(lower[:-1], upper[:-1]), np.append(lower[1:], upper[1:]), sides


@cache
def _usual_intervals() -> Intervals:
    return chebyshev.intervals(*_tiling(_CUTS, _CUTS), MANY_NODES)


def places(fits: Floats) -> tuple[Floats, Floats, Bools]:
    return np.abs(fits[:, Piece.START]), fits[:, END], fits[:, Piece.START] < 0


def _parts(fits: Floats, count: int, lean: Ints) -> tuple[Intervals, Ints]:
    """Each in up to `count` parts, and the row that each part is from.

    The parts are equal in log p, or shrink by thirds towards the end that `lean` points to, since
    a singularity is mostly at an end. They keep to the edges of cells where they can.
    """
    start, end, upper = places(fits)
    low, high = start.view(np.int64)[:, None], end.copy().view(np.int64)[:, None]
    steps, shift = np.arange(count + 1), 52 - CELL_BITS
    shares = np.array([steps / count, 1 - 3.0**-steps, 3.0 ** (steps - count)])[lean]
    cuts = low + ((high - low) * shares).astype(np.int64)
    on_edges = np.clip((cuts + (1 << shift - 1)) >> shift << shift, low, high)
    even = (lean[:, None] == 0) & (low >> shift < (high - 1) >> shift)
    cuts = np.where(even | ((low < on_edges) & (on_edges < high)), on_edges, cuts)
    cuts[:, :1], cuts[:, -1:] = low, high
    cuts.sort()
    parent, k = np.nonzero(cuts[:, :-1] < cuts[:, 1:])
    p = cuts.view(np.float64)
    return chebyshev.intervals(p[parent, k], p[parent, k + 1], upper[parent], MANY_NODES), parent


def _leaning(failed: Bools, parent: Ints) -> Ints:
    """-1 or 1 for a part that is the first or last of several, and the only one that failed."""
    alone = (np.bincount(parent, failed) == 1) & (np.bincount(parent) > 2)
    first, last = np.diff(parent, prepend=-1) > 0, np.diff(parent, append=len(alone)) > 0
    return np.asarray(alone[parent] * (last.astype(np.int64) - first))


class Fitter:
    """`floor` is the least size that errors are relative to."""

    def __init__(self, routes: Routes) -> None:
        self.routes = routes
        self.floor = np.nan if routes.support.low < 0 < routes.support.high else 0.0

    @cached_property
    def usual_quantiles(self) -> tuple[Intervals, Floats]:
        where = _usual_intervals()
        p = where.p[: len(_CUTS) - 1].ravel()  # the same on both sides
        x = np.concatenate([self.routes.inverse(p.copy(), up) for up in (False, True)])
        return where, x.reshape(where.p.shape)

    def fit(self, where: Intervals) -> Floats:
        p, usual = where.p, where is _usual_intervals()
        x = self.usual_quantiles[1] if usual else self.routes.both_sides(p, where.upper)
        if np.isnan(self.floor):  # the first intervals cover all, and so show the quartiles
            central = x[p >= 0.25]
            spread = float(central.max() - central.min())
            self.floor = spread if spread < np.inf else 0.0
        middle, values = chebyshev.departures(x[:, :-2])
        n = values.shape[2]
        if not where.blank[:, Piece.LOGARITHMIC].all():
            # Rounding moved the nodes a little, which matters where the quantile nears zero.
            moved = where.variable(p[:, :-2]) - chebyshev.nodes(n)
            values -= (values[:, :, -1:] - values[:, :, :1]) / 2 * moved
        series = np.einsum("wij,jk->wik", values, chebyshev.to_series(n))
        fits = chebyshev.best_fits(where.blank, p, x, middle, series, self.floor)
        if fits[:, ERROR].max() > TOLERANCE:
            fits[:, FINAL] = ((np.abs(x) < 1e-310) & (x != 0)).all(axis=1)  # too few digits
        return fits

    def _breaks(self, upper: bool) -> Floats:
        """The probabilities at which the quantile has a declared kink or jump."""
        support = self.routes.support
        x = support.breakpoints[:_MOST_BREAKPOINTS]
        if support.kind != "continuous":
            x = x if support.whole else support.within(x, [support.low, support.high])
            x = np.concatenate([x, np.nextafter(x, -np.inf)])
        p = self.routes.prob(x, upper)
        return np.union1d(p[(p > LEAST_P) & (p < 0.5)], _CUTS)

    def _first_fits(self) -> Floats:
        support = self.routes.support
        if not len(support.breakpoints) and support.kind != "mixed":
            return self.fit(_usual_intervals())
        tiling = _tiling(self._breaks(False), self._breaks(True))
        if len(tiling[0]) <= _CROWDED:
            return self.fit(chebyshev.intervals(*tiling, MANY_NODES))
        fits = self.fit(chebyshev.intervals(*tiling, chebyshev.FEW_NODES))
        if (failed := fits[:, ERROR] > TOLERANCE).any():
            fits[failed] = self.fit(chebyshev.intervals(*places(fits[failed]), MANY_NODES))
        return fits

    def fits(self) -> Floats:
        """Split what fails, the likeliest first, until it passes, is negligible or is noise."""
        fits = self._first_fits()
        if fits[:, ERROR].max() <= TOLERANCE:
            return fits
        finished, budget, count, lean = [], _MOST_SPLIT, 2, np.zeros(len(fits), dtype=np.int64)
        while (worth := fits[:, ERROR] > TOLERANCE).any():
            width = fits[:, END] - np.abs(fits[:, Piece.START])
            worth &= (width > _LEAST_WIDTH) & (fits[:, FINAL] == 0)
            if not (taken := min(int(worth.sum()), budget // count)):
                break
            order = np.argsort(-width * worth, kind="stable")
            finished.append(fits[order[taken:]])
            parents = fits[order[:taken]]
            parts, parent = _parts(parents, count, lean[order[:taken]])
            fits, budget, count = self.fit(parts), budget - len(parent), min(2 * count, 16)
            best, lean = np.full(taken, np.inf), _leaning(fits[:, ERROR] > TOLERANCE, parent)
            np.minimum.at(best, parent, fits[:, ERROR])
            fits[((best > parents[:, ERROR] / 8) & (best < 1e-5))[parent], FINAL] = True
        return np.concatenate([*finished, fits])


def series_of(fits: Floats, floor: float, low: float, high: float) -> Series:
    """What the kernel reads. A fit that misses the tolerance gives NaN."""
    fits = fits.take(fits[:, Piece.START].view(np.uint64).argsort(), axis=0)
    if np.count_nonzero(failed := fits[:, ERROR] > TOLERANCE):
        fits[failed] = chebyshev.lines(fits[failed], 0, np.nan, 0, 0)
    curved = fits[:, Piece.ROW] >= 0
    fits[curved, Piece.ROW] = np.arange(np.count_nonzero(curved))
    fits[:, Piece.SPARE] = chebyshev.MOST_ERROR - fits[:, ERROR]
    return fits[:, :END].copy(), np.ascontiguousarray(fits[curved, TERMS:]), floor, low, high
