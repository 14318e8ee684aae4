"""The chance of an interval, however narrow it is or far out it lies."""

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Floats, log1mexp
from drawwell._numerics.quadrature import NODES, log_integrals

_MOST_KINKS = 3


def has_density(routes: Routes) -> bool:
    """Whether the density is written out, if only between atoms."""
    if routes.support.kind == "mixed":
        return "logpdf" in routes.given or "pdf" in routes.given
    return routes.has_density


def log_between(routes: Routes, start: Floats | float, end: Floats | float) -> Floats:
    """The log of the chance of a draw above `start` and at most `end`.

    It is the difference of the nearer tail, or the integral of the density where that cancels.
    """
    start, end = np.atleast_1d(start), np.atleast_1d(end)
    below, above = routes.log_prob(end, False), routes.log_prob(start, True)
    tail = np.minimum(below, above)
    rest = np.where(below < above, routes.log_prob(start, False), routes.log_prob(end, True))
    start, end = np.broadcast_arrays(start, end)
    some = (tail > -np.inf) & (start < end)
    log_share = np.where(some, log1mexp(np.minimum(rest - tail, 0)), -np.inf)

    whole, share = routes.support.whole, np.exp(log_share)
    if whole:
        start, end = np.floor(start) + 1, np.floor(end) + 1
        cancels = share < np.where(end - start <= NODES, 0.5, 1e-3)
    elif has_density(routes):  # the larger a logarithm, the larger its rounding error
        cancels = share < np.minimum(0.04 * (1 - tail), 0.9)
    else:  # a density that is itself a numerical slope has fewer digits to offer
        cancels = share < 1e-5
    if not whole:  # quadrature is slow across many kinks, and such an interval is seldom narrow
        kinks = routes.support.breakpoints
        cancels &= np.searchsorted(kinks, end) - np.searchsorted(kinks, start) <= _MOST_KINKS
    logs = tail + log_share
    if len(rows := np.flatnonzero(some & cancels & np.isfinite(end - start))):
        summed = log_integrals(routes.logpdf, start[rows], end[rows], whole=whole)
        # Quadrature sees no atom and can miss a spike; the blunter difference misses neither.
        doubt = 1e-11 + 1e-14 * np.abs(tail[rows])
        agrees = np.abs(np.exp(summed - tail[rows]) - share[rows]) <= doubt
        logs[rows[agrees]] = summed[agrees]
    return logs
