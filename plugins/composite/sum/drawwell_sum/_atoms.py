"""The atoms of a sum: where it lands when every term lands on one of its own."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce

import numpy as np

from drawwell.plugin import Floats
from drawwell_sum._fourier import Points, fast_length, inverted, spectrum_of, window_of
from drawwell_sum._terms import NO_ATOMS, Atoms, OutOfReachError, Term

_MOST_ATOMS = 2**22
_LITTLE_WORK, _MUCH_WORK = 2**21, 2**26  # in pairs of atoms
_ROUNDED_CELLS = 2**20
_MOST_ROUNDING = 1e-3  # of the standard deviation


def atoms_of(terms: Sequence[Term], *, quickly: bool = False) -> Atoms:
    """Exact where that is in reach, and otherwise for values that are rounded to a fine grid."""
    if not terms:
        return Atoms.at(0)
    lone = [term for term in terms if len(term.atoms.places) < 2]
    if math.prod(_chance_of_atoms(term) for term in lone) == 0:
        return NO_ATOMS
    try:
        return _exactly(terms, quickly)
    except OutOfReachError:
        if quickly:
            raise
    return _exactly(_rounded(terms), quickly)


def _chance_of_atoms(term: Term) -> float:
    return float(term.counts.masses @ term.atoms.mass**term.counts.places)


def _exactly(terms: Sequence[Term], quickly: bool) -> Atoms:
    """In whole steps if the places have one in common, so that equal totals meet."""
    scale = _denominator(np.concatenate([term.atoms.places for term in terms]))
    work = _LITTLE_WORK if quickly else _MUCH_WORK
    if not scale:
        return _Pairing(work, whole=False).total(terms)
    places = [np.rint(term.atoms.places * scale) for term in terms]
    origins = [x[0] if t.is_fixed and len(x) else 0 for t, x in zip(terms, places, strict=True)]
    places = [x - origin for x, origin in zip(places, origins, strict=True)]
    step = int(np.gcd.reduce(np.concatenate(places).astype(np.int64))) or 1
    stepped = [
        Term(term.counts, Atoms(x / step, term.atoms.masses))
        for term, x in zip(terms, places, strict=True)
    ]
    start = sum(term.counts.places[0] * x for term, x in zip(terms, origins, strict=True))
    steps, masses = _in_steps(stepped, work)
    return Atoms((start + step * steps) / scale, masses)


def _denominator(x: Floats) -> int:
    """A whole number that makes all of x whole, but for rounding; 0 if there is no small one."""
    scale, largest = 1, np.abs(x).max(initial=0)
    while len(x := x[np.abs(x * scale - np.rint(x * scale)) > 1e-15 * np.abs(x * scale)]):
        factor = Fraction(x[0] * scale).limit_denominator(10**6).denominator
        if factor == 1 or (scale := scale * factor) > min(2**46 / largest, 1e12):
            return 0
    return scale if largest < 2**61 else 0


def _in_steps(terms: Sequence[Term], work: int) -> Atoms:
    with suppress(OutOfReachError):
        return _Pairing(_LITTLE_WORK, whole=True).total(terms)
    with suppress(OutOfReachError):
        return _by_fourier(terms, cells=work // 16)
    return _Pairing(work, whole=True).total(terms)


class _Pairing:
    """Adds lists atom by atom. Nothing cancels, so the least mass has all its digits."""

    def __init__(self, work: float, whole: bool) -> None:
        self._work, self._whole = work, whole

    def total(self, terms: Sequence[Term]) -> Atoms:
        each = [self._compounded(term.atoms, term.counts) for term in terms]
        return reduce(self._added, sorted(each, key=lambda atoms: np.ptp(atoms.places)))

    def _compounded(self, atoms: Atoms, counts: Atoms) -> Atoms:
        if len(atoms.places) < 2:
            chances = counts.masses * atoms.mass**counts.places
            return Atoms.merged(counts.places * atoms.places.sum(), chances)
        chances = counts.masses * atoms.mass ** (counts.places - counts.places[0])
        likely = chances > 1e-40 * chances.max()
        if (
            counts.places[likely][-1] * len(atoms.places) > self._work / 256
            and len(counts.places) > 1
        ):
            raise OutOfReachError  # as it would be, after a wait
        power, reached, parts = Atoms.at(0), 0, []
        for count, chance in zip(counts.places[likely], counts.masses[likely], strict=True):
            power, reached = self._times(power, atoms, int(count) - reached), int(count)
            parts.append((power.places, chance * power.masses))
        return Atoms.pooled(parts)

    def _times(self, total: Atoms, atoms: Atoms, n: int) -> Atoms:
        """`total` plus n draws of `atoms`, by doubling."""
        while n:
            total, n = self._added(total, atoms) if n % 2 else total, n // 2
            atoms = self._added(atoms, atoms) if n else atoms
        return total

    def _added(self, first: Atoms, second: Atoms) -> Atoms:
        (x, p), (y, q) = sorted((first, second), key=lambda atoms: len(atoms.places))
        if len(x) < 2:
            return Atoms(y + x.sum(), q * p.sum()).above(0)
        pairs, span = len(x) * len(y), x[-1] - x[0] + y[-1] - y[0]
        if not (self._whole and span < min(8 * pairs, _MOST_ATOMS)):
            self._spend(4 * pairs if pairs <= _MOST_ATOMS else math.inf)
            return Atoms.merged(np.add.outer(x, y).ravel(), np.outer(p, q).ravel())
        i, j = (x - x[0]).astype(np.intp), (y - y[0]).astype(np.intp)
        self._spend(min(pairs, dense := i[-1] * j[-1] / 32))
        if dense < pairs:
            masses = np.convolve(np.bincount(i, p), np.bincount(j, q))
        else:
            masses = np.bincount(np.add.outer(i, j).ravel(), np.outer(p, q).ravel())
        return Atoms(x[0] + y[0] + np.arange(len(masses)), np.asarray(masses, np.float64)).above(0)

    def _spend(self, work: float) -> None:
        self._work -= work + 2000  # a call costs as much as that many pairs
        if self._work < 0:
            raise OutOfReachError


def _as_points(terms: Sequence[Term]) -> list[Points]:
    return [
        Points(term.counts, term.atoms.places, np.outer([0, 1, 0, 0], term.atoms.masses))
        for term in terms
        if len(term.atoms.places)
    ]


def _by_fourier(terms: Sequence[Term], cells: int) -> Atoms:
    points = _as_points(terms)
    low, high, _, tilts = window_of(points)
    first, size = math.floor(low), fast_length(high - low + 2)
    if size * max(len(points), 2) > cells:
        raise OutOfReachError
    flat = np.ones(size // 2 + 1, dtype=np.complex128)
    masses = inverted([spectrum_of(points, size, t, 0, flat) for t in (0, *tilts)], first, size)
    atoms = Atoms(first + np.arange(size, dtype=np.float64), masses).above(0)
    # The transform leaves out the sum of no draws, and the terms that have no atoms.
    nothing = math.prod(term.counts.masses[term.counts.places == 0].sum() for term in points)
    others = math.prod(_chance_of_atoms(term) for term in terms if not len(term.atoms.places))
    return Atoms.merged(np.append(atoms.places, 0), others * np.append(atoms.masses, nothing))


def _rounded(terms: Sequence[Term]) -> list[Term]:
    """With the atoms on multiples of 1, 2 or 5 times a power of ten."""
    low, high, _, _ = window_of(_as_points(terms))
    least = (high - low) / _ROUNDED_CELLS * max(sum(not term.is_fixed for term in terms), 1)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    rounded, variance, moves = [], 0.0, 0.0
    for term in terms:
        (x, p), (k, chances), n = term.atoms, term.counts, term.mean_count
        mean = x @ p
        variance += float(n * (x - mean) ** 2 @ p + mean**2 * (k - n) ** 2 @ chances)
        moves += n * p[x != 0].sum()
        # Errors that repeat would pile up, so a value that is drawn often is shared between cells.
        below = np.floor(x / step)
        up = x / step - below if n > 2 else np.rint(x / step - below)
        cells = Atoms.merged(np.append(below, below + 1), np.append(p * (1 - up), p * up))
        rounded.append(Term(term.counts, Atoms(cells.places * step, cells.masses)))
    if step * math.sqrt(moves) > _MOST_ROUNDING * math.sqrt(variance):
        raise OutOfReachError
    return rounded
