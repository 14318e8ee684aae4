"""Inversion of increasing functions, many targets at once.

Each target stops on its own, so its answer does not depend on the others in the batch. SciPy's
elementwise solver is not used: importing it costs more than a whole sampling table, and it neither
finds the left end of a plateau nor bisects across hundreds of orders of magnitude.
"""

import numpy as np

from drawwell._numerics.arrays import EPSILON, Bools, Elementwise, Floats, between

_INTERPOLATED_STEPS = 30
_MOST_STEPS = _INTERPOLATED_STEPS + 70  # bisection by ordinal ends within 64 steps


class Inverter:
    """An increasing function with its values at sorted points, which bracket every root."""

    def __init__(self, function: Elementwise, points: Floats, values: Floats) -> None:
        known = ~np.isnan(values)
        self.function = function
        self.points = points[known]
        self.values = np.maximum.accumulate(values[known])

    def first_reaching(self, target: Floats, *, whole: bool = False) -> Floats:
        """The least x (the least whole x, if `whole`) at which the function reaches `target`."""
        slack = np.zeros_like(target) if whole else 2 * EPSILON * np.abs(target)
        bracket = np.clip(np.searchsorted(self.values, target - slack), 1, len(self.points) - 1)
        low, high = self.points[bracket - 1], self.points[bracket]
        below, above = self.values[bracket - 1] - target, self.values[bracket] - target
        x, hit = _narrow(self.function, target, slack, (low, high), (below, above), whole=whole)
        if hit.any():
            x[hit] = self._left_end(target[hit] - slack[hit], low[hit], x[hit])
        return np.where(below >= -slack, low, x)

    def _left_end(self, level: Floats, low: Floats, x: Floats) -> Floats:
        """Move roots that lie on a plateau, as in a gap of a support, to where it begins."""
        probe = x - 1e-4 * np.minimum(x - low, np.maximum(np.abs(x), 1.0))
        flat = (x - probe > 1e-9 * np.abs(x)) & (self.function(probe) >= level)
        if flat.any():
            low, high, level = low[flat], probe[flat], level[flat]
            for _ in range(64):
                middle = between(low, high)
                reached = self.function(middle) >= level
                low, high = np.where(reached, low, middle), np.where(reached, middle, high)
            x[flat] = high
        return x


def _narrow(
    function: Elementwise,
    target: Floats,
    slack: Floats,
    bracket: tuple[Floats, Floats],
    residuals: tuple[Floats, Floats],
    *,
    whole: bool,
) -> tuple[Floats, Bools]:
    """Chandrupatla's method (1997). Returns the roots, and which met the target within `slack`.

    `a` is the newest point, `b` the other end of the bracket, and `c` the end that `a` replaced.
    """
    roots, hits = bracket[1].copy(), np.zeros(len(target), dtype=bool)
    (b, a), (fb, fa) = bracket, residuals
    c, fc = a, fa
    live = np.arange(len(target))
    for step in range(_MOST_STEPS):
        low, high = np.minimum(a, b), np.maximum(a, b)
        first, last = np.nextafter(low, np.inf), np.nextafter(high, -np.inf)
        if whole:
            first, last = np.ceil(first), np.floor(last)
        if step == 0:
            smooth, share = np.abs(fa - fb) <= 4, fa / (fa - fb)
        else:
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            smooth = (phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi) & (step < _INTERPOLATED_STEPS)
            share = fa / (fb - fa) * fc / (fb - fc)
            share += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        x = a + share * (b - a)
        smooth &= np.isfinite(x)
        hit = (np.abs(fa) <= slack) & (not whole)
        settled = smooth & (np.abs(x - a) <= EPSILON * np.abs(a)) & (step > 0 and not whole)
        done = hit | settled | (first > last)
        if done.any():
            roots[live[done]] = np.where(hit, a, np.where(settled, x, high))[done]
            hits[live[done]] = hit[done]
            keep = ~done
            live, target, slack, x, smooth = (v[keep] for v in (live, target, slack, x, smooth))  # type: ignore[assignment]
            a, b, fa, fb = a[keep], b[keep], fa[keep], fb[keep]
            low, high, first, last = low[keep], high[keep], first[keep], last[keep]
        if not len(live):
            break
        if not smooth.all():
            close = (np.abs(fa - fb) <= 4) & np.isfinite(high - low) & (step < 8)
            x = np.where(smooth, x, np.where(close, low + (high - low) / 2, between(low, high)))
        x = np.clip(np.rint(x) if whole else x, first, last)
        fx = function(x) - target
        fx = np.where(np.isnan(fx), np.copysign(np.inf, x), fx)  # overflow, far out on one side
        crossed = (fx >= 0) != (a > b)
        c, fc = np.where(crossed, b, a), np.where(crossed, fb, fa)
        b, fb = np.where(crossed, a, b), np.where(crossed, fa, fb)
        a, fa = x, fx
    return roots, hits
