"""A sum as a list of terms, each split into its atoms and its density."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from drawwell.plugin import (
    Continuous,
    Discrete,
    Floats,
    Mixed,
    Univariate,
    edges_of,
    kind_of,
    log_mass,
    statistic,
    unscaled,
)
from drawwell_mixture import Mixture

Repeat = tuple[Univariate, int | Univariate]
"""A distribution, and how many times it is drawn."""

# A count is listed down to the first of these tails that leaves no more values than this.
_RUNS = ((1e-290, 2**12), (1e-40, 2**18), (1e-20, 2**20), (1e-13, 2**20))


class OutOfReachError(Exception):
    """This way of adding up would take too long, or be too far off."""


class Atoms(NamedTuple):
    """Sorted places, and the mass at each."""

    places: Floats
    masses: Floats

    @classmethod
    def at(cls, place: float) -> "Atoms":
        return cls(np.array([place], dtype=np.float64), np.ones(1))

    @classmethod
    def merged(cls, places: Floats, masses: Floats) -> "Atoms":
        """In order, with the places that only rounding keeps apart made one."""
        order = np.argsort(places, kind="stable")
        places, steps = places[order], np.diff(places[order], prepend=-np.inf)
        first = (steps >= 1) | (steps > 2e-15 * np.abs(places))
        return cls(places[first], np.add.reduceat(masses[order], np.flatnonzero(first))).above(0)

    @classmethod
    def pooled(cls, lists: Iterable[tuple[Floats, Floats]]) -> "Atoms":
        return cls.merged(*map(np.concatenate, zip(*lists, strict=True)))

    @property
    def mass(self) -> float:
        return float(self.masses.sum())

    def above(self, least: float) -> "Atoms":
        kept = self.masses > least
        return Atoms(self.places[kept], self.masses[kept])

    def tail(self, upper: bool) -> Floats:
        """Entry i is the mass of the first i atoms, or with `upper` that of the others."""
        step = -1 if upper else 1
        return np.cumsum(np.append(0, self.masses[::step]))[::step]

    def slope(self) -> "Atoms":
        """For counts: the coefficients of the derivative of their generating function."""
        return Atoms(self.places - 1, self.places * self.masses).above(0)


NO_ATOMS = Atoms(np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class Term:
    """`counts` independent draws, each one of `atoms` or, with `chance`, from `density`."""

    counts: Atoms
    atoms: Atoms
    chance: float = 0.0
    density: Univariate | None = None

    @classmethod
    def of(cls, dist: Univariate, n: int | Univariate) -> "Term":
        counts, (atoms, densities) = counts_of(n), _split(dist)
        if len(densities) < 2:
            return cls(counts, atoms, *(densities[0] if densities else ()))
        chances, dists = zip(*densities, strict=True)
        mixed = cast("Univariate", Mixture(components=dists, weights=chances))
        return cls(counts, atoms, math.fsum(chances), mixed)

    @property
    def is_fixed(self) -> bool:
        return len(self.counts.places) == 1

    @property
    def mean_count(self) -> float:
        return float(self.counts.places @ self.counts.masses)


def counts_of(n: int | Univariate) -> Atoms:
    return Atoms.at(n) if isinstance(n, int) else _split(n)[0].above(1e-40)


def _split(dist: Univariate) -> tuple[Atoms, list[tuple[float, Univariate]]]:
    """Its atoms, and its densities after their chances."""
    if kind_of(dist) is Continuous:
        return NO_ATOMS, [(1.0, dist)]
    inside, factor, shift = unscaled(dist)
    if inside is dist and not isinstance(dist, Mixture):
        atoms = _atoms_of(dist)
        rest = 1 - atoms.mass
        if rest > 1e-12 and kind_of(dist) is not Mixed:
            raise OutOfReachError
        return atoms, [(rest, _Between(dist=dist, atoms=atoms))] if rest > 1e-12 else []
    parts = [(1.0, inside)]
    if isinstance(inside, Mixture):
        weights = np.array(inside.weights or [1.0] * len(inside.components))
        components = cast("list[Univariate]", inside.components)
        parts = [pair for pair in zip(weights / weights.sum(), components, strict=True) if pair[0]]
    splits = [(float(share), *_split(part)) for share, part in parts]
    return Atoms.pooled((factor * x + shift, share * p) for share, (x, p), _ in splits), [
        (share * chance, density.transformed(multiply=factor, shift=shift))
        for share, _, densities in splits
        for chance, density in densities
    ]


def _atoms_of(dist: Univariate) -> Atoms:
    for depth, longest in _RUNS if isinstance(dist, Discrete) else ():
        first, last = float(dist.quantile(depth)), float(dist.cquantile(depth))
        if last - first < longest:
            places = np.arange(first, last + 1)
            break
    else:
        places = edges_of(dist)
    return Atoms(places, np.exp(log_mass(dist, places))).above(0)


class _Between(Continuous):
    """A mixed distribution, given that the draw is not one of its atoms."""

    dist: Univariate
    atoms: Any

    display_name = "Sum"

    @statistic
    def minimum(self) -> float:
        return self.dist.minimum

    @statistic
    def maximum(self) -> float:
        return self.dist.maximum

    def _breakpoints(self) -> Floats:
        return self.dist.breakpoints

    def _pdf(self, x: Floats) -> Floats:
        beside = np.nextafter(x, np.where(x < self.maximum, np.inf, -np.inf))
        x = np.where(np.isin(x, self.atoms.places), beside, x)
        return np.asarray(self.dist.pdf(x) / (1 - self.atoms.mass))

    def _cdf(self, x: Floats) -> Floats:
        passed = self.atoms.tail(upper=False)[np.searchsorted(self.atoms.places, x, "right")]
        return np.asarray((self.dist.cdf(x) - passed) / (1 - self.atoms.mass))

    def _ccdf(self, x: Floats) -> Floats:
        ahead = self.atoms.tail(upper=True)[np.searchsorted(self.atoms.places, x, "right")]
        return np.asarray((self.dist.ccdf(x) - ahead) / (1 - self.atoms.mass))
