"""Binomial draws whose n and p differ from one draw to the next, so that no table can serve."""

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Floats, Source
from drawwell_gamma.variates import gammas_by_rejection

Counts = NDArray[np.int64]
_MOST_SEARCHED = 16  # the largest mean that is inverted; changing it changes streams


def binomials(source: Source, n: Counts, p: Floats) -> Counts:
    """How many of n uniforms lie below p, for flat arrays with p at most 1/2."""
    counts, large = np.empty_like(n), n * p > _MOST_SEARCHED
    counts[~large] = _searched(source, n[~large], p[~large])
    if large.any():
        counts[large] = _split(source, n[large], p[large])
    return counts


def _split(source: Source, n: Counts, p: Floats) -> Counts:
    """Draw the uniform of rank n p, a beta, and count those between it and p.

    About sqrt(n p) of them are expected, so even n = 10^18 takes only four rounds or so.
    """
    rank = (n * p).astype(np.int64)
    lower, upper = gammas_by_rejection(source, np.array([rank, n - rank + 1], dtype=np.float64))
    pivot = lower / (lower + upper)
    below = pivot <= p
    candidates = np.where(below, n - rank, rank - 1)
    chance = np.abs(p - pivot) / np.where(below, 1 - pivot, pivot)
    between = binomials(source, candidates, np.minimum(chance, 1 - chance))
    between = np.where(chance > 0.5, candidates - between, between)
    return np.where(below, rank + between, rank - 1 - between)


def _searched(source: Source, n: Counts, p: Floats) -> Counts:
    """Inversion, by taking the masses of 0, 1, ... from a uniform until it runs out."""
    counts, going = np.zeros_like(n), np.arange(len(n))
    mass, odds = np.exp(n * np.log1p(-p)), p / (1 - p)
    left, k = source.uniforms(len(n)) - mass, 0
    while len(more := np.flatnonzero((left > 0) & (mass > 1e-20))):
        going, n, odds = going[more], n[more], odds[more]
        mass = mass[more] * odds * ((n - k) / (k + 1))
        left, k = left[more] - mass, k + 1
        counts[going] = np.minimum(k, n)
    return counts
