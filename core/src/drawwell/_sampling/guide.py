"""A discrete quantile function as a guide table (Chen and Asau, 1974).

A uniform u gives the first value whose level is at least u. Most buckets of u hold a single
value, which is stored directly; for the others the guide says where to start looking.
Values outside the table are MISS, and go to the exact quantile.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell import _kernel
from drawwell._derive.routes import Routes
from drawwell._kernel.layout import MISS, Origin
from drawwell._numerics.arrays import Bools, Floats, patch

MOST_VALUES = 2**17
_FEW_VALUES = 128
RARE = 2.0**-26


def few_values(routes: Routes) -> Floats | None:
    """The first whole numbers of the support, if nearly every draw is among them."""
    low, high = routes.support.low, routes.support.high
    if not abs(low) < 2.0**52:
        return None
    x = np.arange(low, min(high + 1, low + _FEW_VALUES))
    return x if x[-1] == high or routes.prob(x[-1:], True)[0] < RARE else None


def likely_values(first: float, low: float, high: float, last: float) -> Floats:
    """The run of whole numbers that is worth a table; none, if the mass is spread too thin.

    It is given the quantiles at RARE and at 0.45, from either side.
    """
    if not (high - low < MOST_VALUES and max(-low, high) < 2.0**52 - MOST_VALUES):
        return np.empty(0)
    first = max(first, min(low - MOST_VALUES // 2, last - MOST_VALUES))
    return np.arange(first, min(last, first + MOST_VALUES) + 1, dtype=np.float64)


def _tails(routes: Routes, x: Floats) -> tuple[Floats, Floats]:
    """The cdf at each x, and the ccdf wherever the cdf is over a half."""
    if routes.support.whole and routes.has_density and not routes.has_tails and len(x):
        masses = routes.pdf(x[1:]) / np.exp(routes.density.log_total)  # summed once, not for each x
        above = np.cumsum(np.append(routes.prob(x[-1:], True), masses[::-1]))[::-1]
        return np.cumsum(np.append(routes.prob(x[:1], False), masses)), above
    below = routes.prob(x, False)
    return below, patch(1 - below, below > 0.5, lambda x: routes.prob(x, True), x)


class GuideTable:
    """`places` are consecutive outcomes on the cdf's own axis; `values` are what is drawn there."""

    def __init__(self, routes: Routes, places: Floats, values: NDArray[Any]) -> None:
        x = np.append(np.nextafter(places[:1], -np.inf), places)
        levels, above = _tails(routes, x)
        above = above[levels > 0.5]
        rounded = 1 - above  # rounded down, so that u <= level just when 1 - u >= ccdf
        levels[levels > 0.5] = np.where(1 - rounded < above, np.nextafter(rounded, 0), rounded)
        self._levels = np.append(np.fmax.accumulate(np.fmax(levels, 0)), 2.0)
        self._values = np.concatenate([[MISS], values.view(np.int64), [MISS]])
        size = 2 ** max(min(len(x).bit_length() + 8, 12), len(x).bit_length() + 1)
        buckets = (self._levels[:-1] * size).astype(np.intp) + 1
        first = np.bincount(buckets, minlength=size + 2)[: size + 1].cumsum()  # levels below each
        self._guide = first[:-1].astype(np.int32)
        self._direct = np.where(first[:-1] == first[1:], self._values[first[:-1]], MISS)

    def draw(self, origin: Origin, out: NDArray[Any], flip: bool) -> list[int]:
        arrays = self._direct, self._guide, self._levels, self._values
        return _kernel.active().by_guide(origin, out.view(np.int64), flip, *arrays)

    @staticmethod
    def missing(out: NDArray[Any]) -> Bools:
        missing: Bools = out.view(np.int64) == MISS
        return missing
