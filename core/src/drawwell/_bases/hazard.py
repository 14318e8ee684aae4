"""Distributions that are easiest to state by their cumulative hazard, -log P(X > x)."""

import numpy as np

from drawwell._bases.mapped import Mapped
from drawwell._numerics.arrays import Floats, log1mexp
from drawwell._protocol.univariate import Continuous, Univariate

_NEGLIGIBLE = -40.0  # below this z, exp(z) is lost beside 1


class _LogHazard(Continuous):
    """The log of the cumulative hazard at a draw, which is distributed alike in every family."""

    def _logpdf(self, z: Floats) -> Floats:
        return z - np.exp(z)

    def _logccdf(self, z: Floats) -> Floats:
        return -np.exp(z)

    def _logcdf(self, z: Floats) -> Floats:
        return np.where(z < _NEGLIGIBLE, z, log1mexp(-np.exp(z)))

    def _quantile(self, p: Floats) -> Floats:
        return np.log(-np.log1p(-p))

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return np.log(-log_p)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return np.where(log_p < _NEGLIGIBLE, log_p, np.log(-log1mexp(log_p)))


class ByHazard(Mapped):
    """`_backward(x)` is log(-log ccdf(x)), or log(-log cdf(x)) if the map is `decreasing`.

    Write that, its inverse `_forward`, and `_log_slope`. Both tails then hold where they underflow.
    """

    def _base(self) -> Univariate:
        return _LogHazard()
