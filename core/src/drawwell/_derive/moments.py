"""The first four moments, each infinite or undefined exactly when it should be."""

import math
from functools import cached_property

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Floats
from drawwell._numerics.quadrature import log_integral

_DEPTHS = np.concatenate([np.arange(1, 64), np.arange(64, 961, 16)])
_SHALLOW = 31  # octaves of probability that 1 - p leaves seven digits of


class FarTail:
    """One side of a distribution without a density: quantiles as deep as they can be trusted.

    A generalised Pareto tail through the last of them stands for the rest.
    """

    def __init__(self, routes: Routes, upper: bool) -> None:
        given, side = routes.given, "c" * upper
        names = (f"{side}cdf", f"{side}quantile", "logcdf", "logccdf", "invlogcdf", "invlogccdf")
        depths = _DEPTHS if any(name in given for name in names) else _DEPTHS[:_SHALLOW]
        p = 0.7 * 2.0**-depths  # not a power of two, which rounding would leave unharmed
        x = routes.inverse(p, upper)
        trusted = np.abs(x) < 1e300
        if routes.support.kind == "continuous" and np.isinf(routes.support.end(upper)):
            before, after = (routes.prob(np.nextafter(x, end), upper) for end in (-np.inf, np.inf))
            trusted &= np.abs(routes.prob(x, upper) - p) < 1e-6 * p + np.abs(after - before)
        count = max(int(np.argmin(np.append(trusted, False))), 1)
        if count < len(depths) and depths[count] > 160:
            count -= 4  # a formula that breaks down far out is doubtful a little before
        self.points, self.prob = x[:count], float(routes.prob(x[count - 1 : count], upper)[0])
        self.shape = self.scale = 0.0
        self.doubt = 1e-3 if depths[count - 1] < 64 else 1e-9
        if np.isinf(routes.support.end(upper)) and count >= 3:
            stride = min(4, depths[count - 1] // 3)
            a, b, c = routes.inverse(p[count - 1] * 2.0 ** (stride * np.arange(2, -1, -1)), upper)
            if a != b != c:
                span = stride * math.log(2)
                self.shape = math.log(abs((c - b) / (b - a))) / span
                growth = -math.expm1(-self.shape * span) / self.shape if self.shape else span
                self.scale = abs(c - b) / growth
        coarse = routes.support.whole and self.scale < 8  # too few steps to tell the shape by
        if count == _SHALLOW == len(depths) and (self.shape < 0.1 or coarse):
            # A light tail gains more from further points than their rounding costs.
            x = routes.inverse(p[-1] * 2.0 ** -np.arange(1, 11), upper)
            self.points, self.prob = np.append(self.points, x), float(routes.prob(x[-1:], upper)[0])
            self.scale *= 2.0 ** (10 * self.shape)

    def excess(self, order: int, distance: float) -> float:
        """What the draws beyond the last point add to a moment, over standing at that point."""
        if order * self.shape > 1 - self.doubt:
            return math.inf
        total = 0.0
        for j in range(1, order + 1):
            log_size = np.log(self.prob) + j * np.log(self.scale)
            log_size += (order - j) * np.log(distance) if j < order else 0
            spread = math.prod(1 - i * self.shape for i in range(1, j + 1))
            total += math.perm(order, j) * float(np.exp(log_size)) / spread
        return total


class Moments:
    """Worked out about a point near the median, one side at a time, so little cancels."""

    def __init__(self, routes: Routes) -> None:
        self._routes = routes
        bounded = math.isfinite(routes.support.high - routes.support.low)
        self._by_density = routes.has_density and not (bounded and routes.density_misses_mass)
        if self._by_density:
            self._centre = routes.density.centre
        else:
            self._centre = float(routes.inverse(np.array([0.5]), False)[0])
        self._about: dict[int, float] = {}

    @cached_property
    def far_tails(self) -> list[FarTail]:
        return [FarTail(self._routes, upper) for upper in (False, True)]

    def _by_parts(self, order: int, upper: bool) -> float:
        """The integral of order * |x - centre|^(order - 1) times the tail beyond x."""
        routes, centre, far = self._routes, self._centre, self.far_tails[upper]
        support, last = routes.support, float(far.points[-1])
        rest = far.excess(order, abs(last - centre))
        if rest == math.inf:
            return rest
        last = support.end(upper) if np.isfinite(support.end(upper)) else last

        def log_term(x: Floats) -> Floats:
            near = np.abs(x - centre) - (support.whole and not upper)
            log_weight: Floats = math.log(order) + (order - 1) * np.log(near)
            if support.whole:  # (near + 1)^order - near^order
                log_weight = np.log(sum(math.comb(order, j) * near**j for j in range(order)))
            return log_weight + routes.log_prob(x, upper)

        edges = support.within(far.points, support.breakpoints, [centre, last])
        edges = edges[(edges >= min(centre, last)) & (edges <= max(centre, last))]
        return float(np.exp(log_integral(log_term, edges, whole=support.whole))) + rest

    def about_centre(self, order: int) -> np.float64:
        if order not in self._about:
            side = self._routes.density.side_moment if self._by_density else self._by_parts
            self._about[order] = side(order, True) + (-1) ** order * side(order, False)
        return np.float64(self._about[order])

    @property
    def mean(self) -> float:
        return float(self._centre + self.about_centre(1))

    @property
    def variance(self) -> float:
        offset = self.about_centre(1)
        return float(self.about_centre(2) - offset**2 if np.isfinite(offset) else abs(offset))

    def standardised(self, order: int) -> float:
        if not 0 < self.variance < math.inf:
            return math.nan
        if not np.isfinite(highest := self.about_centre(order)):
            return float(highest)
        offset = -self.about_centre(1)
        lower = (
            math.comb(order, j) * self.about_centre(j) * offset ** (order - j)
            for j in range(1, order + 1)
        )
        return float((offset**order + sum(lower)) / np.float64(self.variance) ** (order / 2))
