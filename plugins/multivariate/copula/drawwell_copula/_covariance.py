"""The covariances of a copula's draws, which have no closed form.

Each uniform is cut into cells of equal width in its normal score. A covariance is then a sum over
pairs of cells, with an error in the square of that width, which two widths extrapolate away.
"""

from collections.abc import Sequence

import numpy as np

from drawwell import UnsupportedError
from drawwell.plugin import Continuous, Floats, Univariate
from drawwell.special import scipy_special as special
from drawwell_copula._family import CopulaFamily

_EDGES = np.linspace(-9, 9, 577)
_MOST_DOUBT = 1e-4  # of a correlation
_MOST_ANGLES = 20  # beyond this many different correlations, interpolate between them


def covariances(family: CopulaFamily, marginals: Sequence[Univariate], signs: Floats) -> Floats:
    """`signs` is -1 for a marginal that is driven by 1 - u."""
    moments = np.array(
        [_cell_moments(dist)[:: int(sign)] for dist, sign in zip(marginals, signs, strict=True)]
    )
    variances = np.array([dist.variance for dist in marginals])
    bound = np.outer(np.sqrt(variances), np.sqrt(variances))
    cov = _integrated(family, moments)
    ids = np.array([marginals.index(dist) for dist in marginals]) if family.singular else None
    same = np.eye(len(marginals), dtype=bool)
    if ids is not None:
        same |= (family.angles() == np.pi / 2) & (ids == ids[:, None])
    doubt = _doubt(family, moments, variances, cov)
    if len(pairs := np.argwhere((doubt > _MOST_DOUBT * bound) & ~same)):
        raise UnsupportedError(
            f"Copula has no cov here: that of components {pairs[0, 0]} and {pairs[0, 1]} rests on "
            "draws rarer than 1 in 1e18. Use a rank correlation, or truncate their tails."
        )
    cov = np.where(np.isfinite(bound), np.clip(cov, -bound, bound), np.nan)
    return np.where(same, variances, cov)


def _doubt(family: CopulaFamily, moments: Floats, variances: Floats, cov: Floats) -> Floats:
    """What the cells miss: the part of the outermost, times the variance past them over theirs."""
    rim = np.abs(_EDGES[1:] + _EDGES[:-1]) / 2 > _EDGES[-1] - 1
    fine = moments**2 / _masses(_EDGES)
    coarse = (moments[:, 0::2] + moments[:, 1::2]) ** 2 / _masses(_EDGES[::2])
    missed = np.nan_to_num(1 - (4 * fine.sum(axis=1) - coarse.sum(axis=1)) / 3 / variances)
    share = np.nan_to_num(fine[:, rim].sum(axis=1) / variances)
    heavy, unseen = (share > 1e-9) & (missed > 1e-5), missed > 0.5
    doubt = np.zeros_like(cov)
    if heavy.any():
        beyond = np.sqrt(np.where(heavy, missed / np.maximum(share, 1e-9), 0))
        inner = _integrated(family, np.where(rim, 0, moments))
        doubt = np.abs(cov - inner) * np.outer(beyond, beyond)
    dependent = np.abs(cov) > 1e-12 * np.outer(*[np.abs(moments).sum(axis=1)] * 2)
    return np.where(np.outer(unseen & ~heavy, unseen) & dependent, np.inf, doubt)


def _integrated(family: CopulaFamily, moments: Floats) -> Floats:
    def at(angle: float) -> Floats:
        coarse = moments[:, 0::2] + moments[:, 1::2]
        return (
            4 * _summed(family, angle, moments, _EDGES)
            - _summed(family, angle, coarse, _EDGES[::2])
        ) / 3

    angles = np.broadcast_to(family.angles(), (len(moments),) * 2)
    nodes = np.unique(angles[np.triu_indices(len(angles), 1)])
    if len(nodes) <= _MOST_ANGLES:
        cov = np.sum([np.where(angles == node, at(node), 0) for node in nodes], axis=0)
    else:
        shares = (1 - np.cos(np.linspace(0, np.pi, _MOST_ANGLES))) / 2
        nodes, cov = nodes[0] + np.ptp(nodes) * shares, np.zeros(angles.shape)
        for node in nodes:
            term = at(node)
            for other in nodes[nodes != node]:  # Lagrange's formula
                term *= (angles - other) / (node - other)
            cov += term
    return np.asarray((cov + cov.T) / 2)


def _masses(edges: Floats) -> Floats:
    return np.abs(np.diff(special.ndtr(-np.abs(edges))))


def _cell_moments(dist: Univariate) -> Floats:
    """The integral over each cell of the quantile, less the mean."""
    # Gauss's two points where it is smooth; many, to locate a step within its cell.
    nodes = (
        np.array([-1, 1]) / np.sqrt(3)
        if isinstance(dist, Continuous)
        else np.arange(-63, 64, 2) / 64
    )
    lower = _EDGES[_EDGES < 0]
    z = lower[:, None] + (_EDGES[1] - _EDGES[0]) * (nodes + 1) / 2
    p, density = special.ndtr(z), np.exp(-z * z / 2)
    below, above = (
        np.average(function(p) - dist.mean, axis=1, weights=density)
        for function in (dist.quantile, dist.cquantile)
    )
    moments: Floats = np.concatenate([below, above[::-1]]) * _masses(_EDGES)
    return np.where(np.isfinite(moments), moments, 0)


def _summed(family: CopulaFamily, angle: float, moments: Floats, edges: Floats) -> Floats:
    ends, middles = (
        family.scores(special.log_ndtr(z), special.log_ndtr(-z))
        for z in (edges, (edges[1:] + edges[:-1]) / 2)
    )
    cdf = np.nan_to_num(family.conditional(ends, middles[:, None], angle))
    cdf[:, 0], cdf[:, -1] = 0, 1
    return np.asarray(moments @ np.diff(cdf, axis=1) @ (moments / _masses(edges)).T)
