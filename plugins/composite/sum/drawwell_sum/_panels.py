"""A density as weights at the nodes of Gauss's rule, on panels that follow its features."""

import math

import numpy as np
from numpy.polynomial import legendre

from drawwell.plugin import Bools, Floats, Univariate, edges_of
from drawwell_sum._terms import OutOfReachError

_NODES, _WEIGHTS = legendre.leggauss(16)
_SERIES = legendre.legvander(_NODES, 15) * np.arange(1, 32, 2)
_LAST_TERMS = _SERIES[:, -2:] * _WEIGHTS[:, None] / 2
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_LADDER = np.array([0.01, 0.025, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1])  # shares of the log depth
_ROUNDS = 50
_MOST_PANELS = 2**16


class Panels:
    """Covers a density but for tails of `depth`. Places are measured from `anchor`."""

    def __init__(self, dist: Univariate, anchor: float, depth: float) -> None:
        self._dist, self._anchor = dist, anchor
        edges = _first_edges(dist, anchor, depth)
        self._start, self._end, rough = _refined(dist, edges[:-1], edges[1:])
        self._places, self._weights = self._rule(self._start, self._end)
        # Beside a pole, the cdf knows a panel's mass better than any rule does.
        masses = self._weights.sum(axis=1)
        low, high = self._start[rough], self._end[rough]
        below = dist.cdf(high)
        exact = np.where(below < 0.5, below - dist.cdf(low), dist.ccdf(low) - dist.ccdf(high))
        self._factor = np.ones_like(masses)
        self._factor[rough] = np.where(masses[rough] > 0, exact / masses[rough], 1)
        total = math.fsum(masses * self._factor)
        if not abs(total - 1) < 1e-7:
            raise OutOfReachError
        self._factor /= total
        likely = masses > 0
        logs = np.log((self._end - self._start)[likely] / masses[likely])
        self.width = math.exp(masses[likely] @ logs)
        """That of a uniform distribution with about the same entropy."""
        self.reach = float(np.abs(edges[[0, -1]] - anchor).max())

    def _rule(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        width = (end - start)[:, None]
        values = _values(self._dist, start, end)
        return (start - self._anchor)[:, None] + width * _NODES, values * width * _WEIGHTS

    def nodes(self, reach: float, widest: float) -> tuple[Floats, Floats]:
        """Places and weights out to `reach`, from panels that are cut to at most `widest`."""
        near = (self._start - self._anchor < reach) & (self._anchor - self._end < reach)
        near &= self._weights.any(axis=1)
        kept = near & (self._end - self._start <= widest)
        cut = np.flatnonzero(near & ~kept)
        # A panel may be far wider than the reach, where one term is much wider than the others.
        low, high = np.clip([self._start, self._end], self._anchor - reach, self._anchor + reach)
        parts = np.ceil((high - low) / widest)
        owner = np.repeat(cut, parts[cut].astype(np.intp))
        index = np.arange(len(owner)) - np.searchsorted(owner, owner)
        start, width = low[owner], (high - low)[owner] / parts[owner]
        places, weights = self._rule(start + index * width, start + (index + 1) * width)
        factors = np.append(self._factor[kept], self._factor[owner])[:, None]
        weights = np.concatenate([self._weights[kept], weights]) * factors
        return np.append(self._places[kept], places), weights.ravel()


def condensed(places: Floats, weights: Floats, radius: float) -> tuple[Floats, Floats]:
    """With the nodes within `radius` replaced by 16 that have the same first 16 moments."""
    near = np.abs(places) < radius
    if near.sum() <= 64 or not (width := np.ptp(places[near])):
        return places, weights
    low = places[near].min()
    moments = weights[near] @ legendre.legvander(2 * (places[near] - low) / width - 1, 15)
    fewer = low + width * _NODES, _WEIGHTS * (_SERIES @ moments)
    return np.append(places[~near], fewer[0]), np.append(weights[~near], fewer[1])


def _values(dist: Univariate, start: Floats, end: Floats) -> Floats:
    values = dist.pdf(start[:, None] + (end - start)[:, None] * _NODES)
    return np.where(np.isfinite(values), values, 0)


def _first_edges(dist: Univariate, anchor: float, depth: float) -> Floats:
    """Quantiles, kinks, and powers of two on each side of the anchor."""
    levels = depth**_LADDER
    points = np.concatenate([dist.quantile(levels), dist.cquantile(levels)]).clip(-1e280, 1e280)
    low, high = (
        end if abs(end - point) < np.ptp(points) / 8 else point
        for end, point in ((dist.minimum, points.min()), (dist.maximum, points.max()))
    )
    sizes = np.log2(np.abs(points[points != anchor] - anchor))
    powers = 2.0 ** np.arange(max(math.floor(sizes.min()), -900), sizes.max() + 2)
    edges = np.concatenate([points, edges_of(dist), anchor - powers, anchor + powers])
    return np.unique(np.clip(edges, low, high))


def _refined(dist: Univariate, start: Floats, end: Floats) -> tuple[Floats, Floats, Bools]:
    """Halves panels until a polynomial follows the density. Marks those where none can."""
    done = []
    for rounds_left in reversed(range(_ROUNDS)):
        values, width = _values(dist, start, end), end - start
        error, mass = np.abs(values @ _LAST_TERMS).max(axis=1) * width, values @ _WEIGHTS * width
        grain = np.spacing(np.maximum(-start, end))
        noise = 16 * grain * np.ptp(values, axis=1)
        split = (error > 1e-10 * mass + 1e-20 + noise) & (width > 64 * grain)
        split &= rounds_left > 0 and split.sum() < _MOST_PANELS
        rough = (np.maximum(error / 1e3, noise) > 1e-13 * mass) & (error + noise > 1e-15)
        done.append((start[~split], end[~split], rough[~split]))
        if not split.any():
            break
        middle = start[split] + width[split] / 2
        start, end = np.append(start[split], middle), np.append(middle, end[split])
    start, end, rough = map(np.concatenate, zip(*done, strict=True))
    return start, end, rough
