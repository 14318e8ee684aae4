"""The distribution of X rounded to a whole number."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from drawwell._bases.four_moments import FourMoments
from drawwell._numerics.arrays import Floats, patch
from drawwell._protocol.mixed import log_mass
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate
from drawwell._transforms.layer import Kind, Layer, just_below
from drawwell._transforms.listed import Point
from drawwell._transforms.steps import ROUNDED, Way
from drawwell._transforms.window import log_between

_ALL_WHOLE = 2.0**52  # from here on, every float is a whole number
_WIDE, _MANY = 2**14, 2**8  # in whole numbers: the span of the draws, and of the listed atoms


def rounded(dist: Univariate, way: Way | None) -> Univariate:
    if way is None or dist._dw_kind == "whole":
        return dist
    layer = Rounded(of=dist, way=way)
    if layer._dw_is_point:
        return Point(value=layer.minimum)
    if (listed := layer._dw_spaced()) is not None and len(listed) > _MANY:
        ends = dist._dw_routes.both_sides(np.full(2, 1e-15), np.array([False, True]))
        return RoundedLattice(of=dist, way=way) if np.ptp(ends) > _WIDE else layer
    return layer


class Rounded(Layer):
    """Each whole number takes the mass of the interval that rounds to it."""

    way: Way

    def title(self) -> str:  # type: ignore[override]
        return self.of.title()

    @statistic
    def _dw_kind(self) -> Kind:
        return "whole"

    @property
    def _round(self) -> Callable[[Any], Floats]:
        return ROUNDED[self.way]

    def _top(self, k: Floats) -> Floats:
        """The greatest x that rounds to k or below."""
        x = k + {"nearest": 0.5, "up": 0, "down": 1}[self.way]
        x = np.where(self._round(x) > k, just_below(self.of, x), x)
        return np.where(np.abs(k) < _ALL_WHOLE, x, k)

    def _end(self, end: float, inwards: float) -> float:
        """An end that is not an atom is never drawn, so it does not count where it is a tie."""
        if abs(end) < _ALL_WHOLE and log_mass(self.of, np.array([end]))[0] == -np.inf:
            end = math.nextafter(end, inwards)
        return self._dw_outcome(float(self._round(end)))  # type: ignore[no-any-return]

    @statistic
    def minimum(self) -> float:
        return self._end(float(self.of.minimum), math.inf)

    @statistic
    def maximum(self) -> float:
        return self._end(float(self.of.maximum), -math.inf)

    def _breakpoints(self) -> Floats:
        k = self._round(self.of.breakpoints)
        return np.concatenate([k, k + 1, np.add(self._dw_ends(), (1, 0))])

    def _dw_spaced(self) -> Floats | None:
        atoms = self.of._dw_spaced()
        return None if atoms is None else np.unique(self._round(atoms))

    def _logpdf(self, k: Floats, /) -> Floats:
        inner = self.of._dw_routes
        logs = log_between(inner, self._top(k - 1), self._top(k))
        return patch(logs, np.abs(k) >= _ALL_WHOLE, inner.logpdf, k)

    def _cdf(self, k: Floats, /) -> Floats:
        return self.of._dw_routes.prob(self._top(k), False)

    def _ccdf(self, k: Floats, /) -> Floats:
        return self.of._dw_routes.prob(self._top(k), True)

    def _logcdf(self, k: Floats, /) -> Floats:
        return self.of._dw_routes.log_prob(self._top(k), False)

    def _logccdf(self, k: Floats, /) -> Floats:
        return self.of._dw_routes.log_prob(self._top(k), True)

    def _quantile(self, p: Floats, /) -> Floats:
        return self._round(self.of._dw_routes.inverse(p, False))

    def _cquantile(self, p: Floats, /) -> Floats:
        return self._round(self.of._dw_routes.inverse(p, True))


class RoundedLattice(Rounded, FourMoments):
    """A wide count times a fraction. Its masses are ragged, so no quadrature can sum them."""

    def _four_moments(self) -> tuple[float, float, float, float]:
        """Those of X plus an independent rounding error, corrected at each atom that is listed."""
        of, x = self.of, np.asarray(self.of._dw_spaced())
        if not math.isfinite(of.mean):
            return of.mean, of.std, math.nan, math.nan
        k, chances = self._round(x), of.pdf(x)
        after_first, before_last = k > k[0], k < k[-1]  # the list may cut an outer interval short
        errors = (k - x)[after_first & before_last]
        chances *= (after_first | (x[0] == of.minimum)) & (before_last | (x[-1] == of.maximum))
        centre, offsets = of.mean + errors.mean(), x - of.mean
        errors -= errors.mean()
        own = np.array([1, 0, of.variance, of.skewness * of.std**3, (of.kurtosis + 3) * of.std**4])
        unlisted = [own[j] - chances @ offsets**j for j in range(5)]
        first, second, third, fourth = (
            chances @ (k - centre) ** n
            + sum(math.comb(n, j) * unlisted[j] * np.mean(errors ** (n - j)) for j in range(n + 1))
            for n in range(1, 5)
        )
        variance = second - first**2
        skewness = (third - 3 * first * second + 2 * first**3) / variance**1.5
        fourth += -4 * first * third + 6 * first**2 * second - 3 * first**4
        kurtosis = fourth / variance**2 - 3 if math.isfinite(of.kurtosis) else of.kurtosis
        return centre + first, variance**0.5, skewness, kurtosis
