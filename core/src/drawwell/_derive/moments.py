"""The first four moments, each infinite or undefined when it should be, or else refused."""

import math
from functools import cached_property

import numpy as np

from drawwell._derive.far_tail import FarTail
from drawwell._derive.routes import Routes
from drawwell._errors.problems import UnsupportedError
from drawwell._numerics.arrays import Floats
from drawwell._numerics.quadrature import log_integral

_MOST_DOUBT = 1e-5  # of a moment's size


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
        self._sides: dict[int, tuple[float, float]] = {}

    @cached_property
    def far_tails(self) -> list[FarTail]:
        return [FarTail(self._routes, upper, self._centre) for upper in (False, True)]

    def _by_parts(self, order: int, upper: bool) -> tuple[float, float]:
        """The integral of order * |x - centre|^(order - 1) times the tail past x, and its error."""
        routes, centre, far = self._routes, self._centre, self.far_tails[upper]
        support, last = routes.support, float(far.points[-1])
        rest, doubt = far.excess(order)
        if rest == math.inf:
            return rest, doubt
        last = last if far.is_open else support.end(upper)

        def log_term(x: Floats) -> Floats:
            near = np.abs(x - centre) - (support.whole and not upper)
            log_weight: Floats = math.log(order) + (order - 1) * np.log(near)
            if support.whole:  # (near + 1)^order - near^order
                log_weight = np.log(sum(math.comb(order, j) * near**j for j in range(order)))
            return log_weight + routes.log_prob(x, upper)

        edges = support.within(far.points, support.breakpoints, [centre, last])
        edges = edges[(edges >= min(centre, last)) & (edges <= max(centre, last))]
        return float(np.exp(log_integral(log_term, edges, whole=support.whole))) + rest, doubt

    def sides(self, order: int) -> tuple[float, float]:
        """The mean of |X - centre|^order, over the draws below the centre and over those above."""
        if order not in self._sides:
            side = self._routes.density.side_moment if self._by_density else self._by_parts
            sizes, doubts = zip(side(order, False), side(order, True), strict=True)
            sure = sum(size for size, doubt in zip(sizes, doubts, strict=True) if doubt < math.inf)
            for upper, doubt in enumerate(doubts):
                # Beside an infinite side, an even moment is infinite whatever the other holds.
                if not doubt <= _MOST_DOUBT * sure or (doubt == math.inf and order % 2):
                    raise self._unknown(order, bool(upper))
            self._sides[order] = sizes
        return self._sides[order]

    def _unknown(self, order: int, upper: bool) -> UnsupportedError:
        name, given = ("mean", "variance", "skewness", "kurtosis")[order - 1], self._routes.given
        fix = f"Add _logpdf, or write its {name}"
        if "logpdf" in given:
            fix = "Use lighter tails, or truncate it"
        elif upper and not self._by_density and not given.keys() & {"ccdf", "cquantile"}:
            fix = f"Add {'_ccdf' if self._routes.has_tails else '_cquantile'} or {fix[4:]}"
        return UnsupportedError(
            f"the {name} of {self._routes.title} depends on more of its "
            f"{'upper' if upper else 'lower'} tail than its functions show. {fix}."
        )

    def about_centre(self, order: int) -> np.float64:
        below, above = self.sides(order)
        return np.float64(above + (-1) ** order * below)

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
