"""How long a streak lasts, from the hazard -log(1 - e) of each of its steps.

The first steps are added one by one. Past them the hazard is summed on adaptive panels, out to
2^1000 steps, and what is left of a series beyond that is a power law's remainder.
"""

import math
from functools import cached_property
from itertools import product

import numpy as np

from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Bools, Elementwise, Floats, patch
from drawwell._numerics.quadrature import NODES, Panels, log_integral, refine

FARTHEST = 2.0**1000
DEAD = 750.0  # a cumulative hazard that no streak outlives, as far as floats can tell
_USUAL_STEPS, _MOST_STEPS = 2**16, 2**24
_STEEPEST = 1e4  # stands for a certain exit where only rounding has made it certain


def running_total(terms: Floats) -> Floats:
    """A cumulative sum whose rounding error grows with the logarithm of its length."""
    if len(terms) <= 256:
        return np.cumsum(terms)
    rows = np.append(terms, np.zeros(-len(terms) % 256)).reshape(-1, 256).cumsum(axis=1)
    rows[1:] += running_total(rows[:-1, -1])[:, None]
    return rows.ravel()[: len(terms)]


class _FarSum:
    """The hazard summed from the first edge to any later step."""

    def __init__(self, hazard: Elementwise, edges: Floats, refined_below: float) -> None:
        def log_hazard(steps: Floats) -> Floats:
            return np.log(np.minimum(hazard(steps), _STEEPEST))

        exact = edges[1:] <= 2.0**52  # further out a sum is an integral, to the last digit
        parts = []
        for whole, adaptive in product((True, False), repeat=2):
            if (rows := (exact == whole) & ((edges[:-1] < refined_below) == adaptive)).any():
                a, b, floor = edges[:-1][rows], edges[1:][rows], -40 if adaptive else np.inf
                parts.append(refine(log_hazard, a, b, whole=whole, log_floor=floor))
        panels = Panels.joined(parts)
        panels = panels[np.argsort(panels.start)]
        self.start, self._width = panels.start, panels.end - panels.start
        values = np.minimum(hazard(panels.x.ravel()), _STEEPEST).reshape(panels.x.shape)
        self._short = self._width <= NODES
        self._terms = np.cumsum(values, axis=1) - values
        self._series = np.zeros((len(values), NODES + 1))
        if (long := ~self._short).any():
            self._series[long] = self._summed(panels.x[long], values[long], long)
        masses = np.exp(panels.log_mass)
        masses[long] = self._series[long].sum(axis=1)
        self.before = np.append(0, running_total(np.maximum(masses, 0)))
        rough = ~self._short & (panels.error > 1e-11)
        self.doubt = np.where(rough, np.minimum(panels.error, 1) * np.exp(panels.log_mass), 0)

    def _summed(self, x: Floats, values: Floats, rows: Bools) -> Floats:
        """Each panel's Chebyshev series for the sum so far, by Euler-Maclaurin's midpoint form."""
        half = self._width[rows] / 2
        nodes = (x - self.start[rows, None] + 0.5) / half[:, None] - 1
        # Rounding makes nodes coincide on a narrow panel, which only least squares can bear.
        basis = np.polynomial.chebyshev.chebvander(nodes, NODES - 1)
        narrow = half < np.maximum(128, self.start[rows] * 2.0**-44)
        fitted = np.empty_like(values)
        fitted[~narrow] = np.linalg.solve(basis[~narrow], values[~narrow, :, None])[..., 0]
        fitted[narrow] = (np.linalg.pinv(basis[narrow]) @ values[narrow, :, None])[..., 0]
        series: Floats = np.polynomial.chebyshev.chebint(fitted.T) * half
        for order, weight in ((1, -1 / 24), (3, 7 / 5760), (5, -31 / 967680)):
            series[: NODES - order] += (
                weight * np.polynomial.chebyshev.chebder(fitted.T, order) / half**order
            )
        series[0] -= np.polynomial.chebyshev.chebval(-1.0, series)
        return series.T

    def up_to(self, steps: Floats) -> Floats:
        row = np.searchsorted(self.start, steps, "right") - 1
        offset = np.minimum(steps - self.start[row], self._width[row])
        smooth = np.polynomial.chebyshev.chebval(
            2 * offset / self._width[row] - 1, self._series[row].T, False
        )
        direct = self._terms[row, np.minimum(offset, NODES - 1).astype(np.int64)]
        total = self.before[row] + np.maximum(np.where(self._short[row], direct, smooth), 0)
        return np.where(offset < self._width[row], total, self.before[row + 1])


class Survival:
    """`hazard` takes steps counted from 0. A streak is at most `longest` steps long."""

    def __init__(self, title: str, hazard: Elementwise, longest: float, kinks: Floats) -> None:
        self._hazard, self._kinks = hazard, kinks
        self._end = min(longest - 1, FARTHEST)  # the last step's own hazard is infinite
        self._endless = longest > FARTHEST
        for limit in (_MOST_STEPS if longest <= _MOST_STEPS else _USUAL_STEPS, _MOST_STEPS):
            self._head = self._first_steps(int(min(limit, self._end)))
            vars(self).pop("_far", None)
            if self._all_in_head or self._far_is_smooth():
                return
            if longest > _MOST_STEPS and self.log_ccdf(np.array([float(_MOST_STEPS)]))[0] > -15:
                break
        raise ConfigError(
            f"{title} has streaks of over {_MOST_STEPS} steps, and an exit probability too "
            "irregular to sum that far. Make it smooth there, or make the streaks shorter."
        )

    def _first_steps(self, limit: int) -> Floats:
        parts, done = [np.zeros(1)], 0
        while done < limit and parts[-1][-1] < DEAD:
            count = min(max(3 * done, 256), 2**20, limit - done)
            steps = np.arange(done, done + count, dtype=np.float64)
            parts.append(parts[-1][-1] + running_total(self._hazard(steps)))
            done += count
        return np.concatenate(parts)

    @property
    def _all_in_head(self) -> bool:
        return bool(self._head[-1] >= DEAD or len(self._head) > self._end)

    @cached_property
    def _far(self) -> _FarSum:
        first, octaves = len(self._head) - 1, 2.0 ** np.arange(1000)
        edges = np.concatenate([[first, self._end], octaves, self._kinks, self._kinks + 1])
        if not self._endless:  # the hazard has a pole at the end
            edges = np.append(edges, self._end - octaves[octaves > self._end * 2.0**-40])
        edges = np.unique(edges[(edges >= first) & (edges <= self._end)])
        rough = _FarSum(self._hazard, edges, 0)
        alive = rough.before[:-1] < 4 * DEAD
        if self._all_in_head or not rough.doubt[alive].any():
            return rough
        return _FarSum(self._hazard, edges, rough.start[alive][-1] * 1.001)

    def _far_is_smooth(self) -> bool:
        alive = np.exp(-self._head[-1] - self._far.before[:-1])
        return bool(np.sum(alive * self._far.doubt) < 1e-8)

    def masses(self) -> Floats | None:
        """The chance of each length from 1, if the steps added one by one hold them all."""
        if not self._all_in_head:
            return None
        hazards = self._hazard(np.arange(len(self._head), dtype=np.float64))
        masses: Floats = np.exp(-self._head) * -np.expm1(-hazards)
        return masses

    def log_ccdf(self, lengths: Floats) -> Floats:
        """The log of the chance that a streak is longer than each of these whole numbers."""
        last = len(self._head) - 1
        totals = self._head[np.minimum(lengths, last).astype(np.int64)]
        beyond = (lengths > last) & (last < self._end) & (totals < np.inf)
        return -patch(totals, beyond, lambda far: self._head[-1] + self._far.up_to(far), lengths)

    @cached_property
    def _index(self) -> float:
        """The power at which the chance of going on falls, at the farthest step."""
        return float(self._hazard(np.array([FARTHEST]))[0] * FARTHEST)

    @cached_property
    def absorbed(self) -> float:
        """The chance that a streak never ends. A hazard of 1 / (k log k) just ends it."""
        if not self._endless or self._all_in_head or self._index * math.log(FARTHEST) > 0.5:
            return 0.0
        return math.exp(self.log_ccdf(np.array([FARTHEST]))[0])

    @cached_property
    def mean(self) -> float:
        if self._all_in_head:
            return float(np.exp(-self._head).sum())
        if self.absorbed:
            return math.inf
        edges = np.append(self._far.start, self._end + 1)
        logs = self.log_ccdf(edges[:-1])
        sizes = logs + np.log(np.diff(edges))
        count = np.flatnonzero(np.append(True, sizes > -50))[-1]
        total = np.exp(-self._head[:-1]).sum()
        total += np.exp(log_integral(self.log_ccdf, edges[: count + 1], whole=True))
        if self._endless and count == len(logs):
            if self._index < 1 + 1e-9:
                return math.inf
            log_last = self.log_ccdf(np.array([FARTHEST]))[0]
            total += np.exp(log_last + math.log(FARTHEST)) / (self._index - 1)
        return float(total)
