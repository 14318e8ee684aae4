"""A sum of few terms, case by case: each term lands on an atom, or in a stretch of its density."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from drawwell.plugin import Univariate, edges_of
from drawwell_sum._atoms import atoms_of
from drawwell_sum._convolution import Convolution
from drawwell_sum._terms import Atoms, OutOfReachError, Term

_MOST_DRAWS, _MOST_CASES = 1024, 32


def cases_of(terms: Sequence[Term], integrals: int, kinks: int) -> list[tuple[Univariate, Atoms]]:
    """Densities, each with the atoms that move it, if no more integrals and kinks are needed."""
    smooth = [term for term in terms if term.density]
    draws = sum(term.mean_count for term in smooth)
    if len(smooth) > integrals + 1 or draws > _MOST_DRAWS or not all(t.is_fixed for t in smooth):
        raise OutOfReachError
    stretches: list[Univariate] = []
    choices: list[list[tuple[float, int | Term]]] = []
    for term in smooth:
        own: list[tuple[float, int | Term]] = []
        for chance, stretch in _stretches(term):
            own.append((chance, len(stretches)))
            stretches.append(stretch)
        own += [(1, replace(term, counts=Atoms.at(1)))] if term.atoms.mass else []
        choices += [own] * int(term.mean_count)
    if math.prod(map(len, choices)) > _MOST_CASES:
        raise OutOfReachError
    if draws > 1 and not all(map(_is_integrable, stretches)):
        raise OutOfReachError

    @cache
    def by_halves(indices: tuple[int, ...]) -> Univariate:
        """Equal terms have one index, so n of them take about log n integrals."""
        nonlocal integrals
        if len(indices) == 1:
            return stretches[indices[0]]
        half = 1 << (len(indices) - 1).bit_length() - 1
        total = Convolution(first=by_halves(indices[:half]), second=by_halves(indices[half:]))
        if (integrals := integrals - 1) < 0 or len(total.kinks) > kinks:
            raise OutOfReachError
        return total

    moves, listed = defaultdict(list), [term for term in terms if not term.density]
    for case in product(*choices):
        if indices := tuple(sorted(choice for _, choice in case if isinstance(choice, int))):
            others = [choice for _, choice in case if isinstance(choice, Term)]
            places, masses = atoms_of(listed + others, quickly=True)
            moves[indices].append((places, masses * math.prod(chance for chance, _ in case)))
    return [(by_halves(indices), Atoms.pooled(each)) for indices, each in moves.items()]


def _stretches(term: Term) -> list[tuple[float, Univariate]]:
    """The parts of a density between its gaps, after their chances. No polynomial follows log 0."""
    assert term.density is not None
    dist, points = term.density, edges_of(term.density)
    empty = ~dist.insupport(points[:-1] / 2 + points[1:] / 2)
    if not empty.any():
        return [(term.chance, dist)]
    if empty.sum() > _MOST_CASES:
        raise OutOfReachError
    starts = np.append(dist.minimum, points[1:][empty])
    ends = np.append(points[:-1][empty], dist.maximum)
    chances = np.where(
        dist.cdf(ends) < 0.5, dist.cdf(ends) - dist.cdf(starts), dist.ccdf(starts) - dist.ccdf(ends)
    )
    return [
        (term.chance * float(chance), dist.transformed(truncate=[start, end]))
        for chance, start, end in zip(chances, starts, ends, strict=True)
        if chance > 0
    ]


def _is_integrable(dist: Univariate) -> bool:
    """Whether next to no draws are so near an end that floats cannot tell them from it."""
    ends = np.array([dist.minimum, dist.maximum], dtype=np.float64)
    inside = ends + np.array([1, -1]) * np.fmax(np.spacing(np.abs(ends)), 1e-200)
    return bool(dist.cdf(inside[0]) + dist.ccdf(inside[1]) < 1e-7)
