"""The distribution of -X."""

from functools import partial

import numpy as np

from drawwell._derive.routes import Routes, functions_of
from drawwell._derive.stepped import SteppedRoutes
from drawwell._derive.tails import INVERSE, LOG_INVERSE, LOG_PROB, PROB
from drawwell._numerics.arrays import Bools, Complexes, Elementwise, FineDraws, Floats
from drawwell._protocol.statistic import statistic
from drawwell._transforms.layer import Layer, just_below


class Reflected(Layer):
    @statistic
    def _dw_routes(self) -> Routes:
        inner = functions_of(self.of._dw_routes)

        def tail(function: Elementwise, x: Floats) -> Floats:
            return function(just_below(self.of, -x))

        def inverse(function: Elementwise, p: Floats) -> Floats:
            # On a level stretch of the cdf this is the wrong end, which the routes put right.
            return 0 - function(p)

        given: dict[str, Elementwise] = {
            "pdf": lambda x: inner["pdf"](-x),
            "logpdf": lambda x: inner["logpdf"](-x),
        }
        for names in (PROB, LOG_PROB, INVERSE, LOG_INVERSE):
            through = tail if names in (PROB, LOG_PROB) else inverse
            given |= {names[up]: partial(through, inner[names[not up]]) for up in (False, True)}
        support = self._support(-self.of._dw_routes.support.hints)
        routes = SteppedRoutes(self.of.title(), given, support)
        routes.has_density &= self.of._dw_routes.has_density
        return routes

    def _breakpoints(self) -> Floats:
        return 0 - self.of.breakpoints

    def _fine_draws(self) -> FineDraws | None:
        fine = self.of._dw_fine
        return fine and (lambda u, spare: -fine(1 - u, spare))

    def _insupport(self, x: Floats, /) -> Bools:
        return np.asarray(self.of.insupport(-x))

    def _mgf(self, t: Floats, /) -> Floats:
        return np.asarray(self.of.mgf(-t))

    def _cf(self, t: Floats, /) -> Complexes:
        return np.asarray(self.of.cf(-t))

    @statistic
    def minimum(self) -> float:
        return 0 - self.of.maximum

    @statistic
    def maximum(self) -> float:
        return 0 - self.of.minimum

    @statistic
    def mean(self) -> float:
        return 0 - self.of.mean

    @statistic
    def variance(self) -> float:
        return self.of.variance

    @statistic
    def skewness(self) -> float:
        return 0 - self.of.skewness

    @statistic
    def kurtosis(self) -> float:
        return self.of.kurtosis

    @statistic
    def entropy(self) -> float:
        return self.of.entropy

    @statistic
    def modes(self) -> tuple[float, ...]:
        return tuple(0 - mode for mode in reversed(self.of.modes))
