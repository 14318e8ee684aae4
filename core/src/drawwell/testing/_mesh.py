"""A distribution cut into panels at its quantiles, with the density integrated over each.

The rule (Clenshaw and Curtis's) and the cuts are not the core's, so a fault there cannot hide.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from drawwell._numerics.arrays import Bools, Floats, between
from drawwell.testing._ruler import TOLERANCE, Ruler

_NODES = 17
_MOST_TERMS = 12 * _NODES  # a panel of whole numbers is summed term by term up to this width
_MOST_BREAKPOINTS = 400
_ROUNDS = 5
_MOST_SPLITS = 24


@cache
def _rule(count: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [0, 1]."""
    angles, degrees = np.linspace(np.pi, 0, count), np.arange(count)
    integrals = np.zeros(count)
    integrals[::2] = 1 / (1 - degrees[::2] ** 2)
    weights = np.linalg.solve(np.cos(degrees[:, None] * angles), integrals)
    return (np.cos(angles) + 1) / 2, np.asarray(weights, dtype=np.float64)


@dataclass
class Panels:
    """Open intervals. `mass` is by the tails; a row of `weights` integrates the density."""

    start: Floats
    end: Floats
    mass: Floats
    x: Floats
    log_f: Floats
    weights: Floats
    allowance: Floats  # how far the integral and the mass may honestly differ
    rule_error: Floats

    @property
    def integral(self) -> Floats:
        return np.asarray(self.weights.sum(axis=1))

    @property
    def agrees(self) -> Bools:
        return np.abs(self.integral - self.mass) <= self.allowance

    @property
    def disagrees(self) -> Bools:
        """Not the opposite of `agrees`: beside a pole or a kink the rule cannot tell."""
        miss = np.abs(self.integral - self.mass)
        smooth = self.rule_error <= 1e-4 * self.integral
        return smooth & (miss > self.allowance + 20 * self.rule_error)

    def __getitem__(self, rows: Bools) -> "Panels":
        return Panels(*(column[rows] for column in vars(self).values()))


class Mesh:
    """`atoms` are the masses at the `edges`, and `panels` cover what lies between them."""

    def __init__(self, ruler: Ruler) -> None:
        self.ruler, self._routes = ruler, ruler.routes
        support = ruler.support
        ends, points = [support.low, support.high], support.breakpoints
        self._anchors = np.unique(np.concatenate([ends, points, [0.0]]))
        if not ruler.listed:
            points = points[:: len(points) // _MOST_BREAKPOINTS + 1]
        edges = support.within(*ruler.quantiles, points, ends)
        if len(edges) and edges[0] < 0 < edges[-1] and not ruler.listed:
            edges = support.within(edges, [0.0])
        # A density that is only the slope of a tail has fewer digits, and fewer still far out.
        sloped = not (self._routes.has_density or support.whole or "logpdf" in self._routes.given)
        self.tolerance, self._least = (1e-4, 1e-9) if sloped else (TOLERANCE, 1e-290)
        self.panels = self._refined(
            *((edges[:0],) * 2 if ruler.listed else (edges[:-1], edges[1:]))
        )
        self.edges = np.union1d(edges, self.panels.start)
        self.atoms = np.zeros_like(self.edges)
        if not ruler.continuous:
            self.atoms = self._mass(ruler.before(self.edges), self.edges)[0]

    def _mass(self, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        """The chance of (a, b] by the nearer tail, and the error that the tail may bring."""
        mass, error = np.zeros_like(a), np.zeros_like(a)
        for upper in (False, True):
            if (rows := (a >= self.ruler.median) == upper).any():
                tails = self._routes.prob(np.concatenate([a[rows], b[rows]]), upper).reshape(2, -1)
                mass[rows] = (tails[1] - tails[0]) * (-1 if upper else 1)
                error[rows] = self.tolerance * tails.max(axis=0) + self.ruler.floor(upper)
        return mass, error + self._least

    def edge_masses(self) -> tuple[Floats, Floats]:
        return self._mass(self.ruler.before(self.edges), self.edges)

    def _refined(self, a: Floats, b: Floats) -> Panels:
        """Panels that disagree are cut again: at a true fault they go on disagreeing."""
        finished = []
        panels = self._measured(a, b)
        for _ in range(_ROUNDS):
            unsettled = ~panels.agrees & (panels.mass + panels.integral > 1e-18)
            if not 0 < unsettled.sum() <= _MOST_SPLITS:
                break
            finished.append(panels[~unsettled])
            panels = self._measured(*self._cut(panels[unsettled]))
        columns = zip(*(vars(part).values() for part in (*finished, panels)), strict=True)
        return Panels(*map(np.concatenate, columns))

    def _cut(self, panels: Panels) -> tuple[Floats, Floats]:
        """In the middle by length, by count of floats and by mass."""
        a, b = panels.start, panels.end
        by_mass = a.copy()
        for upper in (False, True):
            if (rows := (a >= self.ruler.median) == upper).any():
                outer = self._routes.prob((self.ruler.before(b) if upper else a)[rows], upper)
                level = np.clip(outer + panels.mass[rows] / 2, 1e-16, 1)
                by_mass[rows] = self._routes.inverse(level, upper)
        cuts = np.stack([a, a / 2 + b / 2, between(a, b), np.fmin(np.fmax(by_mass, a), b), b])
        cuts = np.sort(np.floor(cuts) if self.ruler.support.whole else cuts, axis=0)
        wide = cuts[:-1] < cuts[1:]
        return cuts[:-1][wide], cuts[1:][wide]

    def _nodes(self, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        """Points and dx/dt. Far from the nearest end or breakpoint the scale is logarithmic."""
        t, anchors = _rule(_NODES)[0], self._anchors
        left = anchors[np.maximum(np.searchsorted(anchors, a, "right") - 1, 0)]
        right = anchors[np.minimum(np.searchsorted(anchors, b), len(anchors) - 1)]
        anchor = np.where(np.abs(a - left) <= np.abs(right - b), left, right)[:, None]
        a, b = a[:, None], b[:, None]
        growth = np.log((b - anchor) / (a - anchor))
        curved = np.isfinite(growth) & (np.abs(growth) > 0.5)
        offset = (a - anchor) * np.exp(growth * t)
        x = np.where(curved, anchor + offset, a + (b - a) * t)
        return np.clip(x, np.nextafter(a, b), np.nextafter(b, a)), np.where(
            curved, offset * growth, b - a
        )

    def _measured(self, a: Floats, b: Floats) -> Panels:
        ruler, whole = self.ruler, self.ruler.support.whole
        mass, allowance = self._mass(a, b if ruler.continuous else ruler.before(b))
        x, slope = self._nodes(a + whole / 2, b - whole / 2)
        grain = ruler.grain(x)
        if whole:
            x, grain = np.clip(np.rint(x), a[:, None] + 1, b[:, None] - 1), np.maximum(grain, 1)
        summed = whole & (b - a <= _MOST_TERMS) & (np.abs(b) < 2.0**52) & (np.abs(a) < 2.0**52)
        log_f = np.full_like(x, -np.inf)
        if not summed.all():
            log_f[~summed] = self._routes.logpdf(x[~summed].ravel()).reshape(-1, _NODES)
        terms = np.exp(log_f + np.log(slope))
        weights = terms * _rule(_NODES)[1]
        rule_error = np.abs(weights.sum(axis=1) - terms[:, ::2] @ _rule(_NODES // 2 + 1)[1])
        # Rounding a node, or an end, moves the result by the density times the grain.
        blur = np.nan_to_num(np.exp(log_f + np.log(grain)), posinf=np.inf)
        allowance += 2 * blur.max(axis=1)
        narrow = ~summed & ~(b - a > 64 * grain.max(axis=1))
        gapped = whole & ~summed & (log_f == -np.inf).any(axis=1)  # masses may lie between nodes
        rule_error[narrow | gapped | ~np.isfinite(rule_error)] = np.nan
        allowance[np.isnan(rule_error) | (allowance > 1e-2 * mass + 1e-9)] = np.nan
        panels = Panels(a, b, mass, x, log_f, weights, allowance, rule_error)
        return self._summed(panels, summed) if whole else panels

    def _summed(self, panels: Panels, rows: Bools) -> Panels:
        """Give the narrow panels of a discrete distribution every one of their terms."""
        extra = ((0, 0), (0, _MOST_TERMS - _NODES))
        x, weights = np.pad(panels.x, extra, "edge"), np.pad(panels.weights, extra)
        log_f = np.pad(panels.log_f, extra, constant_values=-np.inf)
        k, end = panels.start[:, None] + 1 + np.arange(_MOST_TERMS), panels.end[:, None]
        x[rows] = np.minimum(k, end)[rows]
        terms = rows[:, None] & (k < end)
        if terms.any():
            log_f[terms] = self._routes.logpdf(x[terms])
        weights[rows] = np.exp(log_f[rows])
        panels.x, panels.log_f, panels.weights = x, log_f, weights
        return panels
