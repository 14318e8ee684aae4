"""The `correlate` keys with which a model's draws have the rank correlations of its data."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.sparse.csgraph import connected_components

from drawwell.plugin import Floats, Univariate
from drawwell.special import rank_correlation
from drawwell.special import scipy_special as special

_FALSE_ALARM = 0.01  # the chance that any two independent columns are joined
_STRONGEST = 0.999
_DIGITS = 3


class Variable(NamedTuple):
    """A column's distribution, and its values with NaN for none."""

    dist: Univariate
    x: Floats


def ranks_of(x: Floats) -> Floats:
    """With mean 0 and variance 1. Ties share their mean rank, and NaN stays NaN."""
    known, ranks = ~np.isnan(x), np.full(len(x), np.nan)
    if known.any():
        _, index, ties = np.unique(x[known], return_inverse=True, return_counts=True)
        middles = (np.cumsum(ties) - ties / 2)[index]
        ranks[known] = (middles - middles.mean()) / (middles.std() or 1)
    return ranks


def correlations(variables: dict[str, Variable]) -> dict[str, dict[str, float]]:
    """For each column, its correlation with the earlier ones.

    Columns that are linked beyond chance form a block, in which every pair is stated: one that
    was not would take what follows from the rest, and not what the data show.
    """
    names, columns = list(variables), list(variables.values())
    pairs = list(itertools.combinations(range(len(names)), 2))
    seen, linked = np.zeros((2, len(names), len(names)))
    ranks = [ranks_of(column.x) for column in columns]
    for i, j in pairs:
        both = ~np.isnan(ranks[i] + ranks[j])
        a, b = (ranks[k] if both.all() else ranks_of(columns[k].x[both]) for k in (i, j))
        if len(a) > 3:
            seen[i, j] = np.mean(a * b)
            limit = -special.ndtri(_FALSE_ALARM / len(pairs) / 2)
            linked[i, j] = (
                math.atanh(min(abs(seen[i, j]), _STRONGEST)) * math.sqrt(len(a) - 3) > limit
            )
    _, blocks = connected_components(linked, directed=False)
    pairs = [(i, j) for i, j in pairs if blocks[i] == blocks[j]]
    wanted = np.eye(len(names))
    for i, j in pairs:
        wanted[i, j] = wanted[j, i] = _untied(columns[i].dist, columns[j].dist, seen[i, j])
    possible = _possible(wanted)
    stated: dict[str, dict[str, float]] = {}
    for i, j in pairs:
        stated.setdefault(names[j], {})[names[i]] = float(possible[i, j]) + 0.0
    return stated


def _untied(first: Univariate, second: Univariate, seen: float) -> float:
    """What must be asked for, since ties weaken the correlation of the draws."""

    def excess(wanted: float) -> float:
        return rank_correlation(first, second, wanted) - seen

    end = math.copysign(_STRONGEST, seen)
    if abs(excess(seen)) < 0.003:
        return float(np.clip(seen, -_STRONGEST, _STRONGEST))
    if excess(end) * end <= 0:
        return end
    return float(brentq(excess, 0, end, xtol=1e-4)) if seen else 0.0


def _possible(wanted: Floats) -> Floats:
    """Rounded, and such that the normal scores' correlations are positive definite."""
    floor = 1e-3
    while True:
        wanted = wanted.round(_DIGITS)
        sizes, axes = np.linalg.eigh(2 * np.sin(np.pi / 6 * wanted))
        if sizes[0] > 1e-4:
            return wanted
        lifted = (axes * np.maximum(sizes, floor)) @ axes.T
        scales = np.sqrt(np.diag(lifted))
        wanted = 6 / np.pi * np.arcsin(lifted / np.outer(scales, scales) / 2)
        floor *= 2
