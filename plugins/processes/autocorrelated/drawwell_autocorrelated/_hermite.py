"""The correlation of g(Z) and g(Z'), where g turns a standard normal into a given distribution.

By Mehler's formula it is the sum of a_k^2 rho^k over k >= 1, divided by the variance, where the a_k
are g's coefficients in the orthonormal Hermite polynomials and rho is the correlation of Z and Z'.
"""

import math

import numpy as np

from drawwell.plugin import Floats, Univariate
from drawwell.special import scipy_special as special

_REACH, _CELLS, _MOST_TERMS, _MOST_JUMPS = 16, 1280, 2000, 2000


def _jumps(dist: Univariate) -> Floats:
    """Where g has a step or a kink, as normal scores. Thousands of small steps are a slope."""
    points = dist.breakpoints
    low, high = dist.quantile(1e-15), dist.cquantile(1e-15)
    if dist.dtype == np.int64 and high - low <= _MOST_JUMPS:
        points = np.arange(low, high + 1.0)
    if len(points) > _MOST_JUMPS:
        points = dist.quantile(np.linspace(0, 1, _MOST_JUMPS))
    points = np.append(points, [dist.minimum, dist.maximum]).astype(np.float64)
    points = np.append(points, np.nextafter(points, -np.inf))
    below, above = dist.cdf(points), dist.ccdf(points)
    scores = np.where(below < above, special.ndtri(below), -special.ndtri(above))
    return np.asarray(np.abs(scores[np.abs(scores) < _REACH]))


class Correlation:
    """As a function of rho."""

    def __init__(self, dist: Univariate) -> None:
        edges = np.union1d(np.linspace(0, _REACH, _CELLS // 2 + 1), _jumps(dist))
        nodes, weights = np.polynomial.legendre.leggauss(4)
        half = np.diff(edges)[:, None] / 2
        z = (edges[:-1, None] + half * (nodes + 1)).ravel()
        weights = (half * weights).ravel() * np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        upper, lower = (
            (f(special.ndtr(-z)) - dist.mean) / dist.std for f in (dist.cquantile, dist.quantile)
        )
        # g's odd and even parts, on z > 0: each has only the polynomials of its own parity.
        parts = [(upper + lower) / 2, (upper - lower) / 2]
        parts[0] -= 2 * weights @ parts[0]
        totals = np.array([2 * weights @ part**2 for part in parts])
        squares, left = [0.0], totals.copy()
        before, polynomial = np.zeros_like(z), 2 * weights
        for k in range(1, _MOST_TERMS + 1):
            before, polynomial = polynomial, (z * polynomial - (k - 1) ** 0.5 * before) / k**0.5
            squares.append(float(polynomial @ parts[k % 2]) ** 2)
            left[k % 2] -= squares[-1]
            if left.sum() < 1e-14 * totals.sum():
                break
        self._squares, self._left = np.array(squares) / totals.sum(), left / totals.sum()

    def __call__(self, rho: float) -> float:
        powers = rho ** np.arange(len(self._squares))
        if not powers[-1]:
            return float(self._squares @ powers)
        # The terms left out fall as k^-1.5 where g has steps, and are negligible where it has none.
        root = math.sqrt(-math.log(abs(powers[-1])))
        kept = abs(powers[-1]) * (1 - math.sqrt(math.pi) * root * special.erfcx(root))
        rest = kept * (self._left[0] + math.copysign(1, rho) * self._left[1])
        return float(self._squares @ powers + rest)
