"""The distribution of X, given that it lies in a closed interval."""

import math
from functools import partial

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._derive.stepped import SteppedRoutes
from drawwell._derive.tails import LOG_INVERSE, LOG_PROB
from drawwell._numerics.arrays import (
    EPSILON,
    LOG_HALF,
    Bools,
    Elementwise,
    FineDraws,
    Floats,
    log1mexp,
    patch,
)
from drawwell._protocol.mixed import Mixed
from drawwell._protocol.statistic import statistic
from drawwell._transforms.layer import Bounded, Kind, just_below
from drawwell._transforms.steep import smoothed
from drawwell._transforms.window import has_density, log_between

_ENOUGH = 3e-14  # the relative error past which a quantile is solved for instead
_FAR = 40  # a logarithm of this size has a rounding error that matters
_LOG_NEGLIGIBLE = -45.0
_LOG_UNDERFLOW = -745.0  # beyond, a tail that is integrated takes many times as long


class Truncated(Bounded):
    @statistic
    def _dw_kind(self) -> Kind:
        return "whole" if self.of._dw_kind == "whole" else "continuous"

    @statistic
    def _start(self) -> Floats:
        return just_below(self.of, np.array([self.low]))

    @statistic
    def log_chance(self) -> float:
        return float(log_between(self.of._dw_routes, self._start, self.high)[0])

    @statistic
    def _log_cut(self) -> Floats:
        """Both tails of the whole distribution (columns) at both ends of the interval (rows)."""
        ends = np.append(self._start, self.high)
        return np.stack(
            [self.of._dw_routes.log_prob(ends, upper) for upper in (False, True)], axis=1
        )

    @statistic
    def _dw_routes(self) -> Routes:
        inner = self.of._dw_routes
        given: dict[str, Elementwise] = {"logpdf": lambda x: inner.logpdf(x) - self.log_chance}
        for upper in (False, True):
            given[LOG_PROB[upper]] = partial(self._log_tail, upper=upper)
            given[LOG_INVERSE[upper]] = partial(self._inverse, upper=upper)
        landmarks = self._inverse(np.log([0.01, 0.25, 0.5, 0.75, 0.99]), False)
        hints = np.append(inner.support.hints, landmarks[~np.isnan(landmarks)])
        if logpdf := self._smoothed():
            given = {"logpdf": logpdf}
        routes = SteppedRoutes(inner.title, given, self._support(hints))
        routes.has_density &= inner.has_density
        return routes

    def _smoothed(self) -> Elementwise | None:
        """A better density, where the untruncated tails are too rough or too slow to invert."""
        inner = self.of._dw_routes
        if self.of._dw_kind != "continuous" or not inner.has_density or self.log_chance > -_FAR:
            return None
        (first, low), (last, high) = (
            self._by_whole_dist(np.array([_LOG_NEGLIGIBLE, -1.0]), upper)[0]
            for upper in (False, True)
        )
        spread = 4 * abs(high - low)
        rounding_shows = -self.log_chance * spread >= _FAR * min(abs(low), abs(high))
        if not (rounding_shows or self.log_chance < _LOG_UNDERFLOW) or len(self.breakpoints):
            return None
        # Up to an end that the mass lies against, whatever rounding did to the quantile.
        first = self.low if first - self.low < 8 * spread else first
        return smoothed(inner, first, self.high if self.high - last < 8 * spread else last)

    def _log_part(self, x: Floats, upper: bool) -> Floats:
        ends = (x, self.high) if upper else (self._start, x)
        return np.minimum(log_between(self.of._dw_routes, *ends) - self.log_chance, 0)

    def _log_tail(self, x: Floats, upper: bool) -> Floats:
        logs = self._log_part(x, upper)
        return patch(logs, logs > LOG_HALF, lambda x: log1mexp(self._log_part(x, not upper)), x)

    def _by_whole_dist(self, log_p: Floats, upper: bool) -> tuple[Floats, Floats]:
        """The untruncated quantile by its nearer tail, and the log of that tail's error."""
        inner, part = self.of._dw_routes, log_p + self.log_chance
        outside, inside = self._log_cut[int(upper), [int(upper), int(not upper)]]
        same = np.logaddexp(outside, part)
        other = inside + log1mexp(np.minimum(log_p + (self.log_chance - inside), 0))
        x, near = np.empty_like(log_p), same <= other
        patch(x, near, partial(inner.log_inverse, upper=upper), np.minimum(same, 0))
        patch(x, ~near, partial(inner.log_inverse, upper=not upper), other)
        # The error that comes from log_p itself is left out: no other route does better.
        size = np.where(near, outside, other) + np.log1p(-np.minimum(same, other))
        return np.clip(x, self.low, self.high), size + math.log(EPSILON)

    def _inverse(self, log_p: Floats, upper: bool) -> Floats:
        """NaN where the untruncated quantile has too few digits, so that the routes solve."""
        inner, (x, log_error) = self.of._dw_routes, self._by_whole_dist(log_p, upper)
        if self._dw_kind == "whole" or not (has_density(inner) or self.log_chance < -12):
            return x
        error = np.exp(log_error - inner.logpdf(x))
        return np.where(error > _ENOUGH * np.maximum(np.abs(x), self._width), np.nan, x)

    @statistic
    def _width(self) -> float:
        """About the interquartile range, if the interval crosses zero: errors count against it."""
        if not self.low < 0 < self.high:
            return 0.0
        spread = np.ptp(self.of._dw_routes.inverse(np.array([0.25, 0.75]), False))
        return float(min(spread * math.exp(self.log_chance), self.high - self.low) / 2)

    @statistic
    def mean(self) -> float:
        mean = super().mean  # a symmetric interval leaves only rounding error
        noise = 8 * EPSILON * sum(self._dw_moments.sides(1)) if self.low < 0 < self.high else 0
        return 0.0 if abs(mean) < noise < math.inf else mean

    @statistic
    def variance(self) -> float:
        return max(super().variance, 0.0)  # rounding, in an interval of a few floats

    @statistic
    def modes(self) -> tuple[float, ...]:
        """A highest point of the whole distribution is one of any part that holds it."""
        kept = tuple(mode for mode in self.of.modes if self.low <= mode <= self.high)
        return kept or tuple(dict.fromkeys(map(self._onto_end, super().modes)))

    def _onto_end(self, x: float) -> float:
        """Rounding in a density that rises to an end can put its highest float just before it."""
        end = self.minimum if x - self.low < self.high - x else self.maximum
        spread = np.ptp(self.quantile([0.25, 0.75]))
        return end if self._dw_kind == "continuous" and abs(x - end) < 1e-4 * spread else x

    def _breakpoints(self) -> Floats:
        return self.of.breakpoints

    def _fine_draws(self) -> FineDraws | None:
        if (fine := self.of._dw_fine) is None or self.high - self.low < 2**40:
            return None
        below, chance = math.exp(self._log_cut[0, 0]), math.exp(self.log_chance)
        ends = int(self.low), int(self.high)
        return lambda u, spare: np.clip(fine(below + chance * u, spare), *ends)

    def _insupport(self, x: Floats, /) -> Bools:
        return np.asarray(self.of.insupport(x))


class TruncatedMixed(Truncated, Mixed):
    @statistic
    def _dw_kind(self) -> Kind:
        return "mixed"
