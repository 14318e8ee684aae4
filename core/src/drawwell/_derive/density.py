"""Tail probabilities and moments from a density or a mass function.

The support is cut once into panels that each resolve the density. They shrink geometrically
towards the ends, zero and every peak, so one layout serves all scales and reaches the far tails.
"""

from functools import cached_property

import numpy as np

from drawwell._derive.ends import PowerEnd, PowerTail
from drawwell._derive.support import Support
from drawwell._numerics.arrays import Bools, Elementwise, Floats, log_sum
from drawwell._numerics.peaks import climb, summits
from drawwell._numerics.quadrature import NODES, Panels, log_integrals, refine

_OCTAVES: Floats = np.ldexp(1.0, np.arange(-996, 997))
_UNDERFLOW = -760.0  # panels with less log mass are resolved only when a point falls in them
_FAR = 1e12  # a tail that ends this many of its own widths out, or more, follows a power law


def _idle(x: Floats, logs: Floats, only_total: bool) -> Bools:
    """Edges that can be spared: most of those beside zero on a level, and far past all mass."""
    idle = np.zeros(len(x), dtype=bool)
    level = (np.abs(logs[2:] - logs[:-2]) < 1e-17) & (np.abs(x[1:-1]) < 2.0**-60) & (x[1:-1] != 0)
    sizes, depth = (logs + np.log(np.abs(x)), 100) if only_total else (logs, _FAR**2)
    dead = np.maximum(sizes[2:], sizes[:-2]) < sizes[sizes < np.inf].max(initial=-np.inf) - depth
    idle[1:-1] = (level & (logs[1:-1] < 20)) | dead
    idle[::16] = idle[:4] = idle[-4:] = False
    return idle


class Density:
    """`log_f` is trusted down to `log_least`: a plain pdf underflows where a logpdf does not.

    With `only_total` it has any constant, and only what matters to its integral is resolved.
    """

    def __init__(
        self, log_f: Elementwise, support: Support, log_least: float, *, only_total: bool = False
    ) -> None:
        self.log_f, self.support, self._log_least = log_f, support, log_least
        self._only_total, self.has_infinite_pole = only_total, False
        # A narrow peak may slip between the first points. A total that is not 1 tells of it.
        for count in (2**13,) if only_total else (0, 2**12, 2**15):
            self.hints = np.concatenate([support.hints, self._search(count) if count else []])
            self._lay_out(self.hints)
            if abs(self.log_total) <= 1e-6:
                break

    def _search(self, count: int) -> Floats:
        low, high = self.support.low, self.support.high
        sizes = np.geomspace(1e-4, 1e10, count)
        even = np.linspace(low, high, count // 2) if np.isfinite(high - low) else sizes[:0]
        points = self.support.within(sizes, -sizes, even)
        return points[summits(self._known(points), 64)]

    def _known(self, x: Floats) -> Floats:
        logs = self.log_f(x)
        return np.where(logs > self._log_least, logs, -np.inf)

    def _edges(self, hints: Floats) -> Floats:
        support = self.support
        ends = [end for end in (support.low, support.high) if np.isfinite(end)]
        fixed = [np.array([0.0, *ends]), support.breakpoints]
        inward = [end + sign * _OCTAVES for end in ends for sign in (1, -1)]
        scan = support.within(*fixed, *inward, _OCTAVES, -_OCTAVES, hints)
        logs = self._known(scan)
        rings, narrowest = [], 1.0
        for index in summits(logs, 64):
            neighbours = logs[max(index - 1, 0) : index + 2]
            # Where floats skip whole numbers, a mass taken as a step of the tail is only noise.
            noise = support.whole and abs(scan[index]) > 2.0**53 and logs[index] < logs.max() - _FAR
            if 0 < index < len(scan) - 1 and np.ptp(neighbours) > 1e-6 and not noise:
                peak, width = climb(self._known, scan, index, 0.5, whole=support.whole)
                steps = width * 2.0 ** np.arange(64)
                steps = steps[steps <= scan[index + 1] - scan[index - 1]]
                rings += [peak + steps, peak - steps]
                narrowest = min(narrowest, width)
        alive = np.flatnonzero(logs > -np.inf)
        if not len(alive):
            return scan[[0, -1]]
        kept = slice(max(alive[0] - 1, 0), alive[-1] + 2)
        edges = scan[kept]
        edges = edges[
            ~_idle(edges, logs[kept], self._only_total) | np.isin(edges, support.breakpoints)
        ]
        if support.low < 0 < support.high and 0 not in support.breakpoints:
            # A peak at zero looks level among the tiniest octaves, so its width is read off here.
            lower = np.abs(scan[logs < logs[np.searchsorted(scan, 0)] - 0.5])
            least = min(lower.min(initial=narrowest), support.high - support.low) / 16
            edges = np.concatenate([edges[[0, -1]], [0.0], edges[np.abs(edges) >= least]])
        if support.whole and edges.max() - edges.min() <= 2**16:
            rings.append(np.arange(edges.min(), edges.max(), 16))  # every term is summed
        return support.within(edges, *rings)

    def _lay_out(self, hints: Floats) -> None:
        support, edges = self.support, self._edges(hints)
        self.beyond: list[PowerEnd | PowerTail | None] = [None, None]
        for upper in (False, True):
            end, inwards = support.end(upper), edges[::-1] if upper else edges
            known = inwards[self._known(inwards) > -np.inf]
            if np.isinf(end):
                far = len(known) and self._reaches_far(known, end)
                if far and (tail := PowerTail(self.log_f, known[0], support.whole)).fits:
                    self.beyond[upper], cut = tail, known[0]
                    edges = edges[edges <= cut] if upper else edges[edges >= cut]
            elif not support.whole:
                least = min(abs(end) * 2.0**-26, (support.high - support.low) * 2.0**-12)
                known = known[np.abs(known - end) > least]
                if len(known):
                    sliver = PowerEnd(self.log_f, end, known[0])
                    self.has_infinite_pole |= bool(sliver.power < -1 + 1e-9)
                    rest = edges[edges <= known[0]] if upper else edges[edges >= known[0]]
                    if sliver.fits and len(rest) > 1:
                        self.beyond[upper], edges = sliver, rest
        if support.whole and self.beyond[True] is None:
            edges = np.unique(np.append(edges, edges[-1] + 1))  # panels exclude their ends
        start, owner, floor = edges[:-1], None, max(_UNDERFLOW, self._log_least - 52)
        if self._only_total:
            owner, floor = np.zeros(len(start), dtype=np.int64), -np.inf
        panels = refine(
            self.log_f, start, edges[1:], whole=support.whole, owner=owner, log_floor=floor
        )
        self.panels: Panels = panels[np.argsort(panels.start)]
        self.edges = np.append(self.panels.start, self.panels.end[-1])
        below, above = (self._log_beyond(self.edges[[-side]], bool(side)) for side in (0, 1))
        masses = self.panels.log_mass
        self._below = np.logaddexp.accumulate(np.concatenate([below, masses]))
        self._above = np.logaddexp.accumulate(np.concatenate([above, masses[::-1]]))[::-1]
        self.log_total = float(np.logaddexp(self._below[-1], above[0]))

    def _reaches_far(self, known: Floats, end: float) -> bool:
        logs = self.log_f(known)
        bulk = (
            abs(known[np.argmax(logs + np.log(np.abs(np.gradient(known))))])
            if len(known) > 1
            else np.inf
        )
        reach = known[0] * np.sign(end)
        return bool((reach > 256 * max(bulk, 1.0) or reach > 2.0**900) and logs[0] > -_FAR)

    def totals(self, upper: bool) -> Floats:
        """The log of the mass above each edge, or below it."""
        return self._above if upper else self._below

    def _log_beyond(self, x: Floats, upper: bool) -> Floats:
        beyond = self.beyond[upper]
        if beyond is None:
            return np.full(len(x), -np.inf)
        return beyond.log_mass(x) if isinstance(beyond, PowerEnd) else beyond.log_moment(0, x)

    def log_tail(self, x: Floats, upper: bool, deep: bool) -> Floats:
        """The log of the mass above x, or of the mass up to and including x.

        Without `deep`, what is sure to underflow is left at -inf.
        """
        whole, edges = self.support.whole, self.edges
        x = x + 1 if whole else x
        inner = np.clip(x, edges[0], edges[-1])
        totals, outwards = (self._above, 1) if upper else (self._below, -1)
        index = np.searchsorted(edges, inner, "left" if upper else "right") - (not upper)
        lost = (totals[np.clip(index - outwards, 0, len(edges) - 1)] < _UNDERFLOW) & (not deep)
        index = np.clip(index + outwards * (totals[index] < _UNDERFLOW + 50), 0, len(edges) - 1)
        start, end = (inner, edges[index]) if upper else (edges[index], inner)
        rest = log_integrals(self.log_f, np.where(lost, end, start), end, whole=whole)
        logs = np.where(lost, -np.inf, np.logaddexp(totals[index], rest))
        outside = x > edges[-1] if upper else x < edges[0]
        logs[outside] = self._log_beyond(x[outside], upper)
        return logs

    @cached_property
    def centre(self) -> float:
        """An edge near the median; the median itself, where the terms around it are all summed."""
        row = int(np.clip(np.sum(self._below < self._above) - 1, 0, len(self.edges) - 2))
        start, end = self.edges[row : row + 2]
        if self.support.whole and end - start <= NODES:
            k = np.arange(start, end)
            below = np.exp(self._below[row]) + np.cumsum(np.exp(self.log_f(k)))
            return float(k[np.argmax(below >= min(0.5, below[-1]))])
        return float(self.edges[np.argmin(np.abs(self._below - self._above))])

    def side_moment(self, order: int, upper: bool) -> tuple[float, float]:
        """The mean of |X - centre|^order over the draws on one side, and how far off it may be."""
        panels, beyond = self.panels, self.beyond[upper]
        logs = panels.log_weight + panels.log_f + order * np.log(np.abs(panels.x - self.centre))
        logs = logs[(panels.x >= self.centre) == upper]
        edge, rest = self.edges[[-1 if upper else 0]], np.array([-np.inf])
        seen, doubt = float(np.exp(log_sum(logs) - self.log_total)), 0.0
        if isinstance(beyond, PowerTail):
            rest = beyond.log_moment(order, edge)
            if beyond.doubt(order) and seen < np.inf:
                doubt = beyond.doubt(order) * float(np.exp(rest[0]))
        elif beyond is not None:
            centroid = beyond.end + (edge - beyond.end) * (beyond.power + 1) / (beyond.power + 2)
            rest = beyond.log_mass(edge) + order * np.log(np.abs(centroid - self.centre))
        return seen + float(np.exp(rest[0] - self.log_total)), doubt
