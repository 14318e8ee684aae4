"""The quantile of one fixed distribution, as a step."""

from functools import cache

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._protocol.univariate import Continuous, Univariate
from drawwell._sampling.inversion import exact_draws, quantiles
from drawwell._varying.symbols import Step
from drawwell.special import scipy_special as special

MARGIN = 2.0**-7  # a table is good to 6e-13, and a draw must be good to 1e-10


def tabled(dist: Univariate, upper: bool) -> Step:
    """From the table that samplers use, as floats."""
    return Step(lambda p: quantiles(dist, p, upper).astype(np.float64, copy=False))


def exact(dist: Univariate, upper: bool) -> Step:
    return Step(lambda p: exact_draws(dist, p, upper))


class _NormalScore(Continuous):
    def _quantile(self, p: Floats) -> Floats:
        return special.ndtri(p)

    def _cquantile(self, p: Floats) -> Floats:
        return -special.ndtri(p)


@cache
def normal_score(upper: bool) -> Step:
    return tabled(_NormalScore(), upper)
