"""The density of the sum of two continuous terms: integrated at some points, then interpolated."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from drawwell.plugin import Continuous, Floats, Univariate, edges_of, statistic
from drawwell.special import interpolated
from drawwell_sum._quadrature import convolve_at

_DEEPEST = 690.0  # minus the log of the least tail that a float holds
_SHALLOW = (1.5, 4, 10, 24)
_DEEP = np.array([0.1, 0.22, 0.45, 0.9, 1])  # shares of the depth to which the terms are known
_RESOLVED = 2.0**-22  # nearer than this to an end, relative to its size, floats are too coarse


class Convolution(Continuous):
    first: Univariate
    second: Univariate

    display_name = "Sum"

    @statistic
    def minimum(self) -> float:
        return float(self.first.minimum + self.second.minimum)

    @statistic
    def maximum(self) -> float:
        return float(self.first.maximum + self.second.maximum)

    @statistic
    def kinks(self) -> Floats:
        return np.unique(np.add.outer(_kinks(self.first), _kinks(self.second)))

    def _breakpoints(self) -> Floats:
        """With a point in the bulk: there is no density far from it to lead a search there."""
        return np.append(self.kinks, sum(ladder[0, 1] for ladder in self._ladders))

    @statistic
    def depth(self) -> float:
        """How far the terms' log tails are known. The sum's own stop a little short of that."""
        inner = (dist for dist in (self.first, self.second) if isinstance(dist, Convolution))
        return min((dist.depth * _DEEP[-2] for dist in inner), default=_DEEPEST)

    @statistic
    def _ladders(self) -> list[Floats]:
        """For each term: a row for each tail, from the median outwards."""
        levels = -np.concatenate([[math.log(2)], _SHALLOW, self.depth * _DEEP])
        return [
            np.clip([dist.invlogcdf(levels), dist.invlogccdf(levels)], -1e299, 1e299)
            for dist in (self.first, self.second)
        ]

    @statistic
    def _centre(self) -> float:
        return float(sum(ladder[0, 0] for ladder in self._ladders))

    @statistic
    def _width(self) -> float:
        return float(sum(np.ptp(ladder[:, 1]) for ladder in self._ladders))

    def _inwards(self, x: Floats) -> Floats:
        """A variable in which a power law, at a finite end or far out, is a straight line."""
        ends = (self.minimum, 1), (self.maximum, -1)
        logs = [
            sign * np.log((x - end) / (self._centre - end))
            for end, sign in ends
            if math.isfinite(end)
        ]
        return np.sum(logs, axis=0) if logs else np.arcsinh((x - self._centre) / self._width)

    def _outwards(self, u: Floats) -> Floats:
        low, high, centre = self.minimum, self.maximum, self._centre
        if math.isinf(low) and math.isinf(high):
            return centre + self._width * np.sinh(u)
        if math.isinf(high):
            return low + (centre - low) * np.exp(u)
        if math.isinf(low):
            return high - (high - centre) * np.exp(-u)
        odds = np.exp(u) * (centre - low) / (high - centre)
        span = high - low
        return np.where(odds < 1, low + span * (odds / (1 + odds)), high - span / (1 + odds))

    def _edges(self) -> Floats:
        """Where the pieces of the interpolation begin, from one far tail to the other."""
        (a, b), kinks = self._ladders, (_kinks(self.first), _kinks(self.second))
        # A far tail is reached by one term alone, or by both going half as deep.
        reach = np.array([a[:, -2] + b[0, 0], b[:, -2] + a[0, 0], (a + b)[:, -3]])
        first, last = reach.min(), reach.max()
        if math.isfinite(low := self.minimum):
            first = max((a + b)[0, -3], low + max(abs(low) * _RESOLVED, 1e-200 * self._width))
        if math.isfinite(high := self.maximum):
            last = min((a + b)[1, -3], high - max(abs(high) * _RESOLVED, 1e-200 * self._width))
        # Each term's kinks are blurred by the other term.
        blurred = [
            np.add.outer(own, other[:, [0, 3]]).ravel()
            for own, other in zip(kinks, (b, a), strict=True)
        ]
        points = np.concatenate([(a + b).ravel(), self.kinks, *blurred, [first, last]])
        return np.unique(self._inwards(np.clip(points, first, last)))

    @statistic
    def _curve(self) -> partial[Floats]:
        """The log density, as a function of `_inwards`."""
        dists, edges = (self.first, self.second), self._edges()
        cuts = [_cuts(dist, ladder) for dist, ladder in zip(dists, self._ladders, strict=True)]
        series = interpolated(lambda u: convolve_at(dists, cuts, self._outwards(u)), edges)
        ends = edges[[0, -1]]
        inward = np.minimum(np.ptp(ends) / 8, 1) * np.array([1, -1])
        slopes = (series(ends) - series(ends + inward)) / np.abs(inward)
        slopes[np.isinf([self.minimum, self.maximum])] = -np.inf
        return partial(_continued, series, ends, slopes)

    def _logpdf(self, x: Floats) -> Floats:
        return self._curve(self._inwards(x))


class Tabulated(Continuous):
    """A convolution whose tails are interpolated too, for one that is evaluated at many shifts."""

    dist: Convolution

    display_name = "Sum"

    def _same_as(self) -> Univariate:
        return self.dist

    @statistic
    def _log_odds(self) -> partial[Floats]:
        def exact(u: Floats) -> Floats:
            x = self.dist._outwards(u)
            return np.asarray(self.dist.logcdf(x) - self.dist.logccdf(x))

        return partial(interpolated(exact, self.dist._edges()))

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(1 / (1 + np.exp(-self._log_odds(self.dist._inwards(x)))))

    def _ccdf(self, x: Floats) -> Floats:
        return np.asarray(1 / (1 + np.exp(self._log_odds(self.dist._inwards(x)))))


def _continued(
    series: Callable[[Floats], Floats], ends: Floats, slopes: Floats, u: Floats
) -> Floats:
    """The series between the ends, and straight lines with these outward slopes beyond them."""
    held = np.clip(u, ends[0], ends[1])
    slope = slopes[(u > held).astype(int)]
    return series(held) + np.where((u == held) | (slope == 0), 0, slope * np.abs(u - held))


def _kinks(dist: Univariate) -> Floats:
    return dist.kinks if isinstance(dist, Convolution) else edges_of(dist)


def _cuts(dist: Univariate, ladder: Floats) -> Floats:
    """Where panels begin. Beside a pole at zero, none spans more than the rule's nodes reach."""
    steep = 0 in (dist.minimum, dist.maximum) and dist.logpdf(0) == np.inf
    decades = np.sign(ladder[0, 0]) * np.logspace(-300, 0, 16) if steep else []
    return np.concatenate([ladder.ravel(), _kinks(dist), decades])
