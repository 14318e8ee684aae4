"""The distribution of a sum, by the first method that is in reach. Only the terms decide which."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from drawwell.plugin import Finite, Floats, Univariate
from drawwell_mixture import Mixture
from drawwell_sum._atoms import atoms_of
from drawwell_sum._cases import cases_of
from drawwell_sum._density import Density, Gridded, Shifted
from drawwell_sum._shells import grids_of
from drawwell_sum._terms import Atoms, OutOfReachError, Repeat, Term
from drawwell_sum._theory import ends

_FEW_COPIES, _MOST_COPIES = 256, 2**13
# Errors in the cdf: one that is good enough, one that is worth a long wait to avoid, and the limit.
_SETTLED, _POOR, _WORST = 1e-11, 1e-9, 1e-5


class _Listed(Finite):
    atoms: Any

    display_name = "Sum"

    def _outcomes(self) -> tuple[Floats, Floats]:
        return self.atoms.places, self.atoms.masses


def total_of(repeats: Sequence[Repeat], shift: float) -> Univariate:
    """Raises `OutOfReachError` if there is no way to it."""
    if [n for _, n in repeats] == [1]:
        return repeats[0][0].transformed(shift=shift)
    terms = [Term.of(*repeat) for repeat in repeats]
    if not any(term.density for term in terms):
        return _Listed(atoms=atoms_of([*terms, Term(Atoms.at(1), Atoms.at(shift))]))
    atoms, (total, chance) = atoms_of(terms), _continuous_part(terms, ends(repeats))
    if not abs(atoms.mass + chance - 1) < 1e-6:
        raise OutOfReachError
    if atoms.mass:
        parts = [_Listed(atoms=atoms), total]
        total = cast("Univariate", Mixture(components=parts, weights=[atoms.mass, chance]))
    return total.transformed(shift=shift)


def _continuous_part(terms: Sequence[Term], span: tuple[float, float]) -> tuple[Univariate, float]:
    """With its chance. Quadrature is the more accurate, but slow for more than a few terms."""
    with suppress(OutOfReachError):
        return _by_quadrature(terms, span, integrals=2, kinks=32, copies=_FEW_COPIES)
    parts: list[Shifted | Gridded] = []
    error = math.inf
    with suppress(OutOfReachError):
        parts, error = _by_fourier(terms)
    if error > _SETTLED:
        with suppress(OutOfReachError):
            integrals = 16 if error > _POOR else 4
            return _by_quadrature(terms, span, integrals, kinks=1024, copies=_MOST_COPIES)
    if not parts:
        raise OutOfReachError
    density = Density(parts=parts, ends=span)
    return density, density.mass


def _by_quadrature(
    terms: Sequence[Term], span: tuple[float, float], integrals: int, kinks: int, copies: int
) -> tuple[Univariate, float]:
    cases = [(dist, _likely(atoms)) for dist, atoms in cases_of(terms, integrals, kinks)]
    if sum(len(atoms.places) for _, atoms in cases) > copies:
        raise OutOfReachError
    if len(cases) == 1 and cases[0][1].places.tolist() == [0]:
        return cases[0][0], cases[0][1].mass
    density = Density(parts=[Shifted(*case) for case in cases], ends=span)
    return density, density.mass


def _by_fourier(terms: Sequence[Term]) -> tuple[list[Shifted | Gridded], float]:
    """The parts of the density, and their error.

    Where one density is drawn and all else lands on atoms, nothing smooths its jumps. So those
    cases are kept off the grids, unless they are many and the grids do as well.
    """
    lone, copies = [], math.inf
    with suppress(OutOfReachError):
        lone = _lone_densities(terms)
        copies = sum(part.size for part in lone)
    if not 0 < copies <= _MOST_COPIES:
        return _on_grids(terms, 1, _WORST)
    if copies > _FEW_COPIES:
        with suppress(OutOfReachError):
            return _on_grids(terms, 1, _SETTLED)
    parts, error = _on_grids(terms, 2, _WORST)
    return [*lone, *parts], error


def _on_grids(
    terms: Sequence[Term], fewest: int, worst: float
) -> tuple[list[Shifted | Gridded], float]:
    if sum(term.counts.places[-1] for term in terms if term.density) < fewest:
        return [], 0
    parts: list[Shifted | Gridded] = []
    error = 0.0
    for case in _by_count(terms):
        origin, grids = grids_of(case, fewest, worst - error)
        error += sum(grid.error for grid in grids)
        if used := [grid for grid in grids if grid.masses.any()]:
            parts.append(Gridded(origin, used))
    return parts, error


def _by_count(terms: Sequence[Term]) -> list[Sequence[Term]]:
    """A count that may be 2 or 2,000 is taken apart, since few draws need the finer grid."""
    for term in terms:
        counts, chances = term.counts
        if counts[-1] > 2000 and chances[few := counts < 48].sum() > 1e-12:
            cases = (Atoms(counts[rows], chances[rows]) for rows in (few, ~few))
            others = [other for other in terms if other is not term]
            return [[*others, replace(term, counts=case)] for case in cases]
    return [terms]


def _lone_densities(terms: Sequence[Term]) -> list[Shifted]:
    parts = []
    for term in terms:
        if term.density:
            one_fewer = replace(term, counts=term.counts.slope())
            others = [one_fewer if other is term else other for other in terms]
            places, masses = _likely(atoms_of(others, quickly=True))
            if masses.sum() > 1e-40:
                parts.append(Shifted(term.density, Atoms(places, masses * term.chance)))
    return parts


def _likely(atoms: Atoms) -> Atoms:
    return atoms.above(1e-40 * atoms.mass)
