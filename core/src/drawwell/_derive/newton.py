"""Quantiles of a smooth density in two or three integrals each, where a search takes a dozen.

The panels already hold the density at their nodes, and so the tail there. A cubic through the two
nearest nodes starts Newton's method within about 1e-6.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from drawwell._derive.density import Density
from drawwell._numerics.arrays import EPSILON, Floats
from drawwell._numerics.quadrature import NODES, lobatto

_STEPS = 4
_SETTLED = 1e-8  # of the distance between nodes; the error after such a step is about its square


@cache
def _running() -> Floats:
    """From values at a panel's nodes to the integral up to each but the last, over its width."""
    nodes, to_coefficients = lobatto()
    series = legendre.legint(to_coefficients * np.sqrt(2 * np.arange(NODES) + 1)[:, None], lbnd=-1)
    matrix: Floats = legendre.legval(nodes[:-1], series) / 2
    matrix[:, 0] = 0
    return matrix


class Newton:
    """One tail. It counts inwards from its own end, so that the tail rises."""

    def __init__(self, density: Density, upper: bool) -> None:
        self._density, self._upper = density, upper
        inwards = slice(None, None, -1 if upper else 1)
        totals = density.totals(upper)[inwards]
        rows = np.flatnonzero((totals[1:] > -60) & (totals[:-1] < density.log_total - 0.5))
        panels = density.panels[np.arange(len(totals) - 1)[inwards][rows]]
        x, log_f = panels.x[:, inwards].copy(), panels.log_f[:, inwards]
        x[:, 0] = panels.end if upper else panels.start
        top = np.maximum(log_f.max(axis=1, keepdims=True), -1e300)
        shares = np.maximum(np.einsum("ij,jk->ik", np.exp(log_f - top), _running()), 0)
        within = np.log(shares) + top + np.log(panels.end - panels.start)[:, None]
        levels = np.logaddexp(totals[rows, None], within).ravel()
        self._levels, self._x = np.maximum.accumulate(levels), x[:, :-1].ravel()
        self._slopes = np.exp(levels - log_f[:, :-1].ravel()) * (-1 if upper else 1)

    def solved(self, log_p: Floats) -> Floats:
        """NaN where it does not settle, as at a jump of the density, and beyond the nodes."""
        density, levels, sign = self._density, self._levels, -1 if self._upper else 1
        found, target = np.full_like(log_p, np.nan), log_p + density.log_total
        slack = 2 * EPSILON * np.abs(target)
        after = np.searchsorted(levels, target - slack)
        live = np.flatnonzero((after > 0) & (after < len(levels)))
        after, target = after[live], target[live]
        on_edge = (levels[after] <= target + slack[live]) & (after % (NODES - 1) == 0)
        found[live[on_edge]] = self._x[after[on_edge]]  # as a median of exactly 0 is
        live, after, target = live[~on_edge], after[~on_edge], target[~on_edge]
        a, b, rise = self._x[after - 1], self._x[after], levels[after] - levels[after - 1]
        t = (target - levels[after - 1]) / rise
        first, second = (rise * self._slopes[node] - (b - a) for node in (after - 1, after))
        x, gap = a + t * (b - a) + t * (1 - t) * ((1 - t) * first - t * second), np.abs(b - a)
        going = np.abs(x - (a + b) / 2) <= gap
        for _ in range(_STEPS):
            live, target, x, gap = live[going], target[going], x[going], gap[going]
            if not len(live):
                break
            logs = density.log_tail(x, self._upper, deep=False)
            step = sign * (target - logs) * np.exp(logs - density.log_f(x))
            settled = np.abs(step) <= np.maximum(_SETTLED * gap, EPSILON * np.abs(x))
            x = x + step
            found[live[settled]] = x[settled]
            going = ~settled & (np.abs(step) < gap)
        return found
