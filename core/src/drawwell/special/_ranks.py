"""The rank correlation that is left when draws tie."""

import math

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._protocol.univariate import Univariate
from drawwell.special._scipy import scipy_special as special


def rank_correlation(first: Univariate, second: Univariate, wanted: float) -> float:
    """Spearman's correlation of the draws, under the Gaussian copula whose own is `wanted`.

    Tied draws share their mean rank, so the two differ unless both distributions are continuous.

    Parameters
    ----------
    first, second
        The two distributions.
    wanted
        The rank correlation that the copula gives to continuous draws, from -1 to 1.

    Returns
    -------
    float
        The correlation, to about 0.01. It is 0 if either distribution is a single point.

    Examples
    --------
    >>> rare = dw.distribution("binomial", n=1, p=0.01)
    >>> round(rank_correlation(rare, rare, 0.5), 2)
    0.13
    """
    (a, rises_a, spread_a), (b, rises_b, spread_b) = _steps(first), _steps(second)
    if not (len(a) and len(b)):
        return 0.0
    # The covariance of two steps is the integral of the normal pair's density over its correlation
    # (Plackett, Biometrika 41, 1954), taken here over the arcsine of that.
    nodes, weights = np.polynomial.legendre.leggauss(24)
    end = math.asin(max(-1, min(1, 2 * math.sin(math.pi / 6 * wanted))))
    squares, products = np.add.outer(a * a, b * b) / 2, np.outer(a, b)
    densities = [
        rises_a @ np.exp((products * math.sin(t) - squares) / math.cos(t) ** 2) @ rises_b
        for t in end * (nodes + 1) / 2
    ]
    return float(np.clip(end / (4 * math.pi) * (weights @ densities) / spread_a / spread_b, -1, 1))


def _steps(dist: Univariate) -> tuple[Floats, Floats, float]:
    """The mean rank as a staircase: its steps' normal scores, their heights, and its spread."""
    tail, routes = np.geomspace(1e-12, 0.01, 12), dist._dw_routes
    x = routes.inverse(np.concatenate([tail, np.arange(1, 64) / 64, 1 - tail]), False)
    edges = np.unique(routes.prob(np.append(x, np.nextafter(x, -np.inf)), False).round(13))
    edges = np.concatenate([[0], edges[(edges > 0) & (edges < 1)], [1]])
    ranks = (edges[1:] + edges[:-1]) / 2
    spread = math.sqrt(np.diff(edges) @ (ranks - 0.5) ** 2)
    return special.ndtri(edges[1:-1]), np.diff(ranks), spread
