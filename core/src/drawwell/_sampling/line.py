"""A quantile function that is one straight line, as a uniform's is, needs no table."""

import math

import numpy as np

from drawwell import _kernel
from drawwell._kernel.layout import Origin
from drawwell._numerics.arrays import Bools, Floats
from drawwell._sampling.fitting import Fitter

_TOLERANCE = 1e-14


def is_line(fitter: Fitter) -> bool:
    """Whether the quantile is on the line from one end to the other, at every node of a fit."""
    support = fitter.routes.support
    low, high = support.low, support.high
    if support.kind != "continuous" or len(support.breakpoints) or not 0 < high - low < math.inf:
        return False
    where, x = fitter.usual_quantiles
    way = where.p * (high - low)
    line = np.where(where.upper[:, None], high - way, low + way)
    size = np.maximum(np.abs(x), high - low if low < 0 < high else 0)
    return bool((np.abs(x - line) <= _TOLERANCE * size).all())


class Line:
    """Measured from the end that is nearer to 0, so that small draws keep their digits."""

    __slots__ = ("_downwards", "_numbers")

    def __init__(self, low: float, high: float) -> None:
        self._downwards = abs(high) < abs(low)
        start, end = (high, low) if self._downwards else (low, high)
        self._numbers = start, end - start, low, high

    def draw(self, origin: Origin, out: Floats, flip: bool) -> list[int]:
        return _kernel.active().by_line(origin, out, flip != self._downwards, *self._numbers)

    @staticmethod
    def missing(out: Floats) -> Bools:
        return np.isnan(out)
