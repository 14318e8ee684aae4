"""Binomial draws whose n and p differ from one draw to the next, so that no table can serve."""

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Floats, Source
from drawwell_gamma.variates import gammas_by_rejection

Counts = NDArray[np.int64]
_MOST_SEARCHED = 16  # the largest mean that is inverted; changing it changes streams
_STEPS = 8  # of a search, between which the rows that have ended are dropped


def binomials(source: Source, n: Counts, p: Floats) -> Counts:
    """How many of n uniforms lie below p, for flat arrays with p at most 1/2.

    A large mean is split until it is small. Then all are searched together, each for the uniform
    that it took as it became small.
    """
    known, sign, rows = np.zeros_like(n), np.ones_like(n), np.arange(len(n))
    n, p, u = n.copy(), p.copy(), np.empty(len(n))
    while True:
        large = n[rows] * p[rows] > _MOST_SEARCHED
        small, rows = rows.compress(~large), rows.compress(large)
        u[small] = source.uniforms(len(small))
        if not len(rows):
            return known + sign * _searched(u, n, p)
        offset, turn, n[rows], p[rows] = _split(source, n[rows], p[rows])
        before = sign[rows]
        known[rows] += before * offset
        sign[rows] = before * turn


def _split(source: Source, n: Counts, p: Floats) -> tuple[Counts, Counts, Counts, Floats]:
    """Draw the uniform of rank n p, a beta. What remains is to count those between it and p.

    The count is an offset plus 1 or -1 times a binomial, whose n and p are returned after those.
    About sqrt(n p) are expected between, so even n = 10^18 takes only four rounds or so.
    """
    rank = (n * p).astype(np.int64)
    lower, upper = gammas_by_rejection(source, np.array([rank, n - rank + 1], dtype=np.float64))
    pivot = lower / (lower + upper)
    below = pivot <= p
    way, ranked = 2 * below - 1, rank - ~below
    candidates = ranked + below * (n - 2 * rank)  # n - rank above it, or rank - 1 below
    chance = np.abs(p - pivot) / np.abs(below - pivot)
    likely = chance > 0.5  # then those that are not between are counted
    offset, turn = ranked + way * likely * candidates, way * (1 - 2 * likely)
    return offset, turn, candidates, np.minimum(chance, 1 - chance)


def _searched(u: Floats, n: Counts, p: Floats) -> Counts:
    """Inversion, by taking the masses of 0, 1, ... from a uniform until it runs out."""
    counts, rows, first = np.zeros_like(n), np.arange(len(n)), 0
    mass, odds = np.exp(n * np.log1p(-p)), p / (1 - p)
    left, trials = u - mass, n if n.max(initial=0) > 2**53 else n.astype(np.float64)
    while len(rows):
        steps = np.zeros(len(rows), np.uint8)
        for k in range(first, first + _STEPS):
            steps += ((left > 0) & (mass > 1e-20)).view(np.uint8)
            mass *= odds
            mass *= (trials - k) / (k + 1)
            left -= mass
        counts[rows] += steps
        more, first = np.flatnonzero(steps == _STEPS), first + _STEPS
        rows, trials = rows[more], trials[more]
        odds, mass, left = odds[more], mass[more], left[more]
    return np.minimum(counts, n)
