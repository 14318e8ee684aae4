"""The two usual ways to build a continuous distribution from a simpler one."""

from functools import partial
from typing import ClassVar

import numpy as np

from drawwell._derive.routes import functions_of
from drawwell._derive.tails import INVERSE, LOG_INVERSE, LOG_PROB, PROB
from drawwell._numerics.arrays import Elementwise, Floats
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Continuous, Univariate
from drawwell._schema.parameters import Positive, Real, keys


class Mapped(Continuous):
    """The distribution of `_forward(Z)` for a strictly monotone map, where Z follows `_base()`.

    Write `_base`, `_forward`, `_backward` and `_log_slope`. A function written as usual wins.
    """

    decreasing: ClassVar[bool] = False

    def _base(self) -> Univariate:
        raise NotImplementedError

    def _forward(self, z: Floats, /) -> Floats:
        raise NotImplementedError

    def _backward(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _log_slope(self, x: Floats, /) -> Floats:
        """The logarithm of the size of `_backward`'s derivative."""
        raise NotImplementedError

    @statistic
    def _dw_inner(self) -> Univariate:
        return self._base()

    @statistic
    def minimum(self) -> float:
        return float(self._forward(np.array(self._dw_inner._dw_ends())).min())

    @statistic
    def maximum(self) -> float:
        return float(self._forward(np.array(self._dw_inner._dw_ends())).max())

    def _breakpoints(self) -> Floats:
        return self._forward(self._dw_inner.breakpoints)

    def _dw_given(self) -> dict[str, Elementwise]:
        inner = functions_of(self._dw_inner._dw_routes)
        del inner["pdf"]
        mapped = _through(inner, self._forward, self._backward, self.decreasing)
        mapped["logpdf"] = lambda x: inner["logpdf"](self._backward(x)) + self._log_slope(x)
        return mapped | super()._dw_given()


class LocationScale(Continuous):
    """The distribution of `location + scale * Z`. The ten elementwise functions are written for Z.

    Statistics, breakpoints, `_mgf` and `_cf` are those of the whole distribution. With `symmetric`,
    one tail is the mirror image of the other, so write only the lower.
    """

    location: Real = keys(default=0.0, about="Moves the draws: their centre, if symmetric.")
    scale: Positive = keys(about="Stretches the draws about the location.")
    symmetric: ClassVar[bool] = False

    def _dw_given(self) -> dict[str, Elementwise]:
        standard, location, scale = super()._dw_given(), self.location, self.scale
        if self.symmetric:
            standard = _through(standard, np.negative, np.negative, True) | standard

        def backward(x: Floats) -> Floats:
            return (x - location) / scale

        mapped = _through(standard, lambda z: location + scale * z, backward, False)
        if "pdf" in standard:
            mapped["pdf"] = lambda x: standard["pdf"](backward(x)) / scale
        if "logpdf" in standard:
            mapped["logpdf"] = lambda x: standard["logpdf"](backward(x)) - np.log(scale)
        return mapped


def _through(
    inner: dict[str, Elementwise], forward: Elementwise, backward: Elementwise, decreasing: bool
) -> dict[str, Elementwise]:
    """The tails and inverses of forward(Z), from those of Z."""
    mapped: dict[str, Elementwise] = {}
    for names in (PROB, LOG_PROB, INVERSE, LOG_INVERSE):
        for upper in (False, True):
            if function := inner.get(names[upper != decreasing]):
                steps = (backward, function) if names in (PROB, LOG_PROB) else (function, forward)
                mapped[names[upper]] = partial(_composed, *steps)
    return mapped


def _composed(first: Elementwise, second: Elementwise, x: Floats) -> Floats:
    return second(first(x))
