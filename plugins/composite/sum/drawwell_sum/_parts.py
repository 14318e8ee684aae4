"""The sum of any terms: each is split into atoms and a density, which are added in pairs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import product
from typing import cast

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    Mixed,
    Univariate,
    edges_of,
    kind_of,
    require,
    statistic,
)
from drawwell_mixture import Mixture
from drawwell_sum._atoms import Atoms, Listed, Shifted, added, atoms_of
from drawwell_sum._convolution import Convolution, stretches

Weighted = list[tuple[float, Univariate]]
_MOST_STRETCHES = 32


@dataclass(frozen=True)
class _Parts:
    atoms: Atoms
    smooth: Weighted  # the continuous part with its chance, if there is one


class _Between(Continuous):
    """A mixed distribution, given that the draw is not one of its atoms."""

    dist: Univariate
    chance: float

    display_name = "Sum"

    @statistic
    def minimum(self) -> float:
        return self.dist.minimum

    @statistic
    def maximum(self) -> float:
        return self.dist.maximum

    def _breakpoints(self) -> Floats:
        return self.dist.breakpoints

    def _logpdf(self, x: Floats) -> Floats:
        beside = np.nextafter(x, np.where(x < self.maximum, np.inf, -np.inf))
        x = np.where(np.isin(x, edges_of(self.dist)), beside, x)
        return np.asarray(self.dist.logpdf(x) - np.log(self.chance))


def convolved(terms: Sequence[Univariate]) -> Univariate:
    if len(terms) == 1:
        return terms[0]
    parts = {index: _split(terms[index]) for index in set(map(terms.index, terms))}

    @cache
    def by_halves(indices: tuple[int, ...]) -> _Parts:
        """Equal terms have one index, so n of them take about log n additions."""
        if len(indices) == 1:
            return parts[indices[0]]
        half = 1 << (len(indices) - 1).bit_length() - 1
        return _added(by_halves(indices[:half]), by_halves(indices[half:]))

    # Densities first and atoms last, so that no integral has to cross a comb of shifted copies.
    groups: list[list[int]] = [[], [], []]
    for index in sorted(map(terms.index, terms)):
        groups[bool(len(parts[index].atoms[0])) + (not parts[index].smooth)].append(index)
    nothing = _Parts((np.zeros(1), np.ones(1)), [])
    total = reduce(_added, [by_halves(tuple(group)) for group in groups if group] or [nothing])
    chance = float(total.atoms[1].sum())
    listed: Weighted = [(chance, Listed(atoms=total.atoms))] if chance else []
    return _mixed(listed + total.smooth)[0][1]


def _split(dist: Univariate) -> _Parts:
    if kind_of(dist) is Continuous:
        return _Parts((np.empty(0), np.empty(0)), [(1.0, dist)])
    atoms = atoms_of(dist)
    rest = 1 - float(atoms[1].sum())
    has_density = kind_of(dist) is Mixed and rest > 1e-12
    return _Parts(atoms, [(rest, _Between(dist=dist, chance=rest))] if has_density else [])


def _added(first: _Parts, second: _Parts) -> _Parts:
    smooth: Weighted = []
    if first.smooth and second.smooth:
        ((p, one_dist),), ((q, other_dist),) = first.smooth, second.smooth
        pairs = list(product(stretches(one_dist), stretches(other_dist)))
        require(len(pairs) <= _MOST_STRETCHES, "terms", "have too many gaps. Use fewer of them.")
        smooth = [(p * q * r * s, Convolution(first=a, second=b)) for (r, a), (s, b) in pairs]
    for one, other in ((first, second), (second, first)):
        if chance := float(other.atoms[1].sum()):
            smooth += [
                (p * chance, Shifted(dist=dist, atoms=other.atoms)) for p, dist in one.smooth
            ]
    return _Parts(added(first.atoms, second.atoms), _mixed(smooth))


def _mixed(parts: Weighted) -> Weighted:
    """The parts as one."""
    if len(parts) < 2:
        return parts
    chances, dists = zip(*parts, strict=True)
    return [(sum(chances), cast("Univariate", Mixture(components=dists, weights=chances)))]
