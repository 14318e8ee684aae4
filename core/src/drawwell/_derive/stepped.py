"""Quantiles of a distribution that has atoms or gaps."""

from functools import cached_property

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Floats

ROUNDING = 1e-14  # a level this close to p has reached it, as 0.7 + 0.1 has reached 0.8


class SteppedRoutes(Routes):
    """Quantiles that land exactly on an atom, or at the start of a gap, where they should."""

    @cached_property
    def _marks(self) -> Floats:
        support = self.support
        return support.within(support.breakpoints, [support.low, support.high])

    @cached_property
    def _levels(self) -> dict[tuple[bool, bool], Floats]:
        return {}

    def inverse(self, p: Floats, upper: bool) -> Floats:
        slack = np.minimum(ROUNDING * p, 1e-3 * (1 - p))
        return self._stepped(p, slack, upper, log=False)

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        return self._stepped(log_p, np.nan_to_num(-ROUNDING * log_p, posinf=0), upper, log=True)

    def _stepped(self, p: Floats, slack: Floats, upper: bool, *, log: bool) -> Floats:
        smooth, marks = super().log_inverse if log else super().inverse, self._marks
        if self.support.whole or not len(marks):
            return smooth(p, upper)
        sign = -1 if upper else 1
        if (upper, log) not in self._levels:
            points = np.stack([np.nextafter(marks, -np.inf), marks], axis=1).ravel()
            levels = sign * (self.log_prob if log else self.prob)(points, upper)
            self._levels[upper, log] = np.maximum.accumulate(levels)
        inside = (p > -np.inf) & (p < 0) if log else (p > 0) & (p < 1)
        # An odd place is in the jump at a mark, and an even one in the stretch before it.
        place = np.searchsorted(self._levels[upper, log], sign * p - slack)
        walls = np.concatenate([[-np.inf], marks, [np.inf]])
        x, jumps = walls[place // 2 + 1], inside & (place % 2 == 1)
        found = smooth(p[~jumps], upper)
        held = np.clip(found, walls[place // 2][~jumps], x[~jumps])
        x[~jumps] = np.where(inside[~jumps], held, found)
        return x
