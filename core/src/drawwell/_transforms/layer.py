"""What the steps of a transformation share."""

from typing import Literal

import numpy as np

from drawwell._derive.routes import Routes, functions_of
from drawwell._derive.support import Support
from drawwell._numerics.arrays import Floats
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate
from drawwell._schema.parameters import Unbounded

Kind = Literal["continuous", "whole", "mixed"]


class Layer(Univariate):
    """One step applied to `of`. Users see only the `Transformed` that holds the layers."""

    of: Univariate

    @statistic
    def _dw_kind(self) -> Kind:
        return self.of._dw_kind

    def _support(self, hints: Floats) -> Support:
        return Support(*self._dw_ends(), self._dw_kind, self.breakpoints, hints)


class Bounded(Layer):
    """A layer that keeps its distribution between two ends."""

    low: Unbounded
    high: Unbounded

    @statistic
    def minimum(self) -> float:
        return self._dw_outcome(self.low)  # type: ignore[no-any-return]

    @statistic
    def maximum(self) -> float:
        return self._dw_outcome(self.high)  # type: ignore[no-any-return]


class DirectRoutes(Routes):
    """For a subclass that answers every function from the routes of the distribution inside."""

    def __init__(self, inner: Routes, support: Support) -> None:
        super().__init__(inner.title, functions_of(self), support)
        self.has_density &= inner.has_density
        self.inner = inner


def just_below(dist: Univariate, x: Floats) -> Floats:
    """Where the cdf is the chance of a draw strictly below x."""
    return x if dist._dw_kind == "continuous" else np.nextafter(x, -np.inf)
