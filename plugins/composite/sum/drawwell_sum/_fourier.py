"""Adding up on a grid: the terms' Fourier transforms multiply.

Rounding in a transform is relative to the largest value, and would drown whatever is rare. Two
devices prevent that. A `Split` carries a small part of a transform apart from the rest. And each
tail is computed again with the terms tilted by exp(t x), which moves it to the middle.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Complexes, Floats
from drawwell.special import log_sum
from drawwell_sum._terms import Atoms

_WINDOW_DEPTH = 70.0  # minus the log of the share of the mass that lies outside the window
_TILT_DEPTH = 20.0  # and of the tail that a tilt moves to the middle
_ROUNDING = 2e-15


@dataclass(frozen=True)
class Split:
    """The value `base + extra`. In a product, `extra` is all that has an `extra` as a factor."""

    base: NDArray[Any]
    extra: NDArray[Any]

    def __add__(self, other: "Split") -> "Split":
        return Split(self.base + other.base, self.extra + other.extra)

    def __mul__(self, other: "Split") -> "Split":
        extra = self.base * other.extra + self.extra * (other.base + other.extra)
        return Split(self.base * other.base, extra)

    def __pow__(self, n: int) -> "Split":
        if n < 2:
            return self if n else ONE
        root = self ** (n // 2)
        return root * root * self if n % 2 else root * root

    def compounded(self, counts: Atoms) -> "Split":
        """The sum of p_k z^k. At higher frequencies z is smaller, and fewer powers matter."""
        if len(counts.places) < 64 or max(len(self.base), len(self.extra)) < 64:
            return self._polynomial(counts)
        parts = []
        both = np.array(np.broadcast_arrays(self.base, self.extra))
        for band in np.split(both, [32, *range(1024, both.shape[1], 8192)], axis=1):
            largest = np.abs(band).sum(axis=0).max()
            kept = counts.masses * min(largest, 1) ** np.maximum(counts.places - 1, 0) > 1e-22
            part = Split(*band)._polynomial(Atoms(counts.places[kept], counts.masses[kept]))
            parts.append(np.broadcast_arrays(part.base, part.extra, band[0])[:2])
        return Split(*np.hstack(parts))

    def _polynomial(self, counts: Atoms) -> "Split":
        """In blocks of about the root of its length (Paterson and Stockmeyer, 1973)."""
        if not len(counts.places):
            return ZERO
        least, size = int(counts.places[0]), math.isqrt(int(np.ptp(counts.places))) + 1
        weights = np.bincount((counts.places - least).astype(np.intp), counts.masses, size * size)
        if size == 1:
            return self if least == weights[0] == 1 else self**least * Split(weights, ZERO.extra)
        powers = [ONE]
        for _ in range(size):
            powers.append(powers[-1] * self)
        blocks = []
        for part in ("base", "extra"):
            rows = np.broadcast_arrays(*(getattr(power, part) for power in powers[:-1]))
            flat = np.array(rows, dtype=np.complex128).view(np.float64)
            blocks.append((weights.reshape(size, size) @ flat).view(np.complex128))
        total = ZERO
        for base, extra in zip(blocks[0][::-1], blocks[1][::-1], strict=True):
            total = total * powers[-1] + Split(base, extra)
        return total * self**least


ZERO, ONE = Split(np.zeros(1), np.zeros(1)), Split(np.ones(1), np.zeros(1))


class Points(NamedTuple):
    """A term as four rows of weights: the base and the extra of its atoms, then of its density."""

    counts: Atoms
    places: Floats
    weights: Floats


class Window(NamedTuple):
    """Where the `extra` of a sum lies, its mass, and a tilt for each of its tails."""

    low: float
    high: float
    mass: float
    tilts: list[float]


def window_of(terms: Sequence[Points]) -> Window:
    """By Chernoff's bound: the mass beyond x is at most exp(K(t) - t x), for each t."""
    reach = max(np.abs(term.places).max() for term in terms) or 1.0
    most = sum(term.counts.places[-1] for term in terms)
    rising = 2.0 ** np.arange(-math.log2(8 * most), 9, 0.5) / reach
    t = np.concatenate([[0], -rising, rising])
    logs, log_base = np.zeros_like(t), np.zeros_like(t)
    for counts, places, weights in terms:
        end = np.where(t < 0, places.min(), places.max())
        both = np.exp(t[:, None] * (places - end[:, None])) @ (weights[:2] + weights[2:]).T
        mgf, counts = np.abs(both).sum(axis=1) + 1e-300, _thinned(counts)
        each = np.log(counts.masses) + np.outer(np.log(mgf) + t * end, counts.places)
        total = log_sum(each)
        none = np.outer(np.log1p(-np.minimum(both[:, 1] / mgf, 1 - 1e-16)), counts.places)
        some = np.sum(np.exp(each - total[:, None]) * -np.expm1(none), axis=1)
        logs, log_base = logs + total, log_base + np.log1p(-np.minimum(some, 1))
    logs += np.log(1e-300 - np.expm1(log_base))
    sides = (logs[1:] - logs[0]).reshape(2, -1)
    far, near = ((sides + depth) / rising for depth in (_WINDOW_DEPTH, _TILT_DEPTH))
    tilts = np.minimum(rising[far.argmin(axis=1)] / 2, rising[near.argmin(axis=1)])
    ends = [np.outer(counts.places[[0, -1]], places) for counts, places, _ in terms]
    low = max(-far[0].min(), sum(each.min() for each in ends))
    high = min(far[1].min(), sum(each.max() for each in ends))
    return Window(low, high, math.exp(logs[0]), [-tilts[0], tilts[1]])


def _thinned(counts: Atoms) -> Atoms:
    """Ever longer runs of neighbours as one, which is near enough for a window."""
    if len(counts.places) < 256:
        return counts
    starts = np.unique(np.geomspace(1, len(counts.places), 512).astype(np.intp) - 1)
    masses = np.add.reduceat(counts.masses, starts)
    return Atoms(np.add.reduceat(counts.places * counts.masses, starts) / masses, masses)


def fast_length(least: float) -> int:
    power = 1 << max(math.ceil(math.log2(least)) - 3, 1)
    return next(factor * power for factor in (5, 6, 8) if factor * power >= least)


class Spectrum(NamedTuple):
    """The transform of a sum that is tilted, and then divided by exp(`log_scale`)."""

    values: Complexes
    tilt: float
    log_scale: float
    noise: float


def spectrum_of(
    terms: Sequence[Points], size: int, tilt: float, fewest: int, kernel: Complexes
) -> Spectrum:
    """For places that are whole: the `extra` with at least `fewest` (0 to 2) draws of a density.

    Each term is divided by `kernel`, whose length is the number of frequencies that are wanted.
    """
    whole, no_density, one_density, log_scale, draws = ONE, ONE, ZERO, 0.0, 1.0
    for counts, places, weights in terms:
        end = places.max() if tilt > 0 else places.min()
        weights = weights * np.exp(tilt * (places - end))
        mgf = weights.sum() / kernel[0].real + 1e-300
        logs = np.log(counts.masses) + counts.places * (math.log(mgf) + tilt * end)
        log_scale += (total := float(log_sum(logs)))
        counts = Atoms(counts.places, np.exp(logs - total)).above(1e-45)
        draws += float(counts.places @ counts.masses)
        cells = (places % size).astype(np.intp)
        rows = [
            np.fft.rfft(np.bincount(cells, row / mgf, size))[: len(kernel)] / kernel
            if row.any()
            else ZERO.base
            for row in weights
        ]
        atoms, density = Split(*rows[:2]), Split(*rows[2:])
        whole *= (atoms + density).compounded(counts)
        if fewest:
            none = atoms.compounded(counts)
            if fewest == 2:
                one = atoms.compounded(counts.slope()) * density
                one_density = one_density * none + no_density * one
            no_density *= none
    values = whole.extra - ((no_density + one_density).extra if fewest else 0)
    noise = _ROUNDING * draws * np.abs(whole.extra).sum() / size
    return Spectrum(values, tilt, log_scale, noise)


def inverted(spectra: Sequence[Spectrum], first: int, size: int) -> Floats:
    """The mass in each cell from `first` on, by the tilt that has the least noise there."""
    cells = first + np.arange(size)
    masses, least = np.zeros(size), np.full(size, np.inf)
    for values, tilt, log_scale, noise in spectra:
        tilted, logs = np.roll(np.fft.irfft(values, size), -first % size), log_scale - tilt * cells
        better = (log_noise := logs + np.log(noise or np.inf)) < least
        found = np.where(np.abs(tilted) > noise, tilted, 0)[better] * np.exp(logs[better])
        masses[better], least[better] = found, log_noise[better]
    return masses
