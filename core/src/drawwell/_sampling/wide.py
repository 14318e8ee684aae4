"""Whole draws with more digits than a uniform or a float holds. A hash of u fills the rest."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._derive.whole import LAST_EXACT
from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Floats
from drawwell._protocol.univariate import Univariate

_STRETCH = 4096  # floats over which the mass must be level, for those between to be alike


def spare_bits(u: Floats) -> NDArray[np.uint64]:
    """SplitMix64's output (Steele, Lea and Flood, 2014) for the state that has u's bits."""
    z = np.ascontiguousarray(u).view(np.uint64)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@np.errstate(all="ignore")
def as_draws(dist: Univariate, x: Floats, u: Floats) -> NDArray[Any]:
    """The draws for these quantiles. Past 2^53 a quantile stands for all since the float before."""
    if dist.dtype != np.int64:
        return x
    if dist._dw_is_point:
        return np.full(len(x), int(dist.minimum))
    large = np.abs(x) > LAST_EXACT
    draws, k, routes = x.astype(np.int64), x[large], dist._dw_routes
    gap, mass, upper = k - np.nextafter(k, -np.inf), routes.pdf(k), routes.prob(k, False) > 0.5

    def within(start: Floats, end: Floats) -> Floats:
        below, above = (routes.prob(end, side) - routes.prob(start, side) for side in (False, True))
        return np.where(upper, -above, below)

    start = np.maximum(k - _STRETCH * gap, routes.support.low)
    end = np.minimum(k + _STRETCH * gap, routes.support.high)
    level = np.abs(within(start, end) / (mass * (end - start)) - 1) < 0.25
    if (lost := ~level & ~(within(k - gap, k) < 1.5 * mass + 1e-12)).any():
        raise ConfigError(
            f"{dist.title().lower()} draws whole numbers near {k[lost][0]:.6g}, and past 2^53 "
            "floats cannot tell them apart. Draw the offset from a base, and add that afterwards."
        )
    draws[large] -= np.where(level, (spare_bits(u[large]) % gap.astype(np.uint64)).astype(int), 0)
    return draws
