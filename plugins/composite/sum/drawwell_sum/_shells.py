"""The density of a sum of many terms, on a series of grids.

No one grid resolves both a pole and a heavy tail. So the sum is taken apart by how far its farthest
term lies from that term's anchor, in shells that are each a quarter as wide as the last. The part
that belongs to a shell is smooth on the scale of the shell, and fits a few thousand cells.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from drawwell.plugin import Complexes, Floats
from drawwell.special import scipy_special as special
from drawwell_sum._fourier import Points, Window, fast_length, inverted, spectrum_of, window_of
from drawwell_sum._panels import Panels, condensed
from drawwell_sum._terms import OutOfReachError, Term

_DEPTH = 1e-22  # the mass that is left out of a tail
_CORE = 1e-18  # and the mass beside the anchors that is not taken apart
_BLUR = 1.5  # in cells: the standard deviation of the bell that carries a place onto the grid
_BELL = np.arange(-12, 14)
_MARGIN = 128  # cells, over which the ringing of the filter dies away
_BAND = 0.55 * math.pi  # the highest frequency that is kept, in radians a cell
_FIRST_CELLS, _MOST_CELLS, _CELLS_IN_ALL = 2**11, 2**17, 2**19


class Grid(NamedTuple):
    """A part of the density: `masses[i] / step` at `(first + i) * step` from the origin."""

    step: float
    first: int
    masses: Floats
    error: float
    """An estimate of the largest error in its cdf."""


class _Anchored:
    """A term whose places are measured from an end near its bulk, or else from its median."""

    def __init__(self, term: Term) -> None:
        self.term, self.anchor = term, _anchor(term) if term.is_fixed else 0.0
        depth = _DEPTH / max(term.mean_count, 1)
        self._atoms = term.atoms.above(depth / 1e6)
        self._panels = term.density and Panels(term.density, self.anchor, depth)
        reach = np.abs(self._atoms.places - self.anchor).max(initial=0)
        self.reach = max(reach, self._panels.reach if self._panels else 0)
        width = self._panels.width / 4 if self._panels else 0
        self.blur = width * math.sqrt(term.mean_count * term.chance)

    def points(self, inner: float, outer: float, widest: float = math.inf) -> Points:
        """What lies within `inner` is the base, and from there to `outer` is the extra."""
        atoms = len(self._atoms.places)
        places, weights = self._atoms.places - self.anchor, self._atoms.masses
        if self._panels:
            nodes, shares = self._panels.nodes(2 * outer, widest)
            nodes, shares = condensed(nodes, shares, min(inner / 64, widest / 4))
            places, weights = (
                np.append(places, nodes),
                np.append(weights, shares * self.term.chance),
            )
        (inside, past), (within, beyond) = _cut(places, inner), _cut(places, outer)
        shell = np.where(inside < 0.5, within - inside, past - beyond)
        if not inner:  # atoms alone have no density, so that none can be the extra
            inside[:atoms], shell[:atoms] = within[:atoms], 0
        rows = np.zeros((4, len(places)))
        rows[:2, :atoms], rows[2:, atoms:] = np.hsplit(np.stack([inside, shell]) * weights, [atoms])
        kept = rows.any(axis=0)
        if not kept.any():
            return Points(self.term.counts, np.zeros(1), np.array([[1e-290], [0], [0], [0]]))
        return Points(self.term.counts, places[kept], rows[:, kept])


def _anchor(term: Term) -> float:
    if term.density is None or term.chance < term.atoms.masses.max(initial=0):
        return float(term.atoms.places[term.atoms.masses.argmax()])
    low, middle, high = term.density.quantile([0.1, 0.5, 0.9])
    ends = (term.density.minimum, term.density.maximum)
    end = min(ends, key=lambda end: abs(end - middle))
    return float(end if abs(end - middle) < 10 * (high - low) else middle)


def _cut(places: Floats, radius: float) -> tuple[Floats, Floats]:
    """The shares of each place inside and outside a soft edge, which ends at twice the radius."""
    z = 5.8 * (np.abs(places) / radius - 1) if radius else np.full_like(places, np.inf)
    less, edge = np.zeros_like(places), np.abs(z) < 5.7
    less[edge] = special.erfc(np.abs(z[edge])) / 2
    return np.where(z > 0, less, 1 - less), np.where(z > 0, 1 - less, less)


def grids_of(terms: Sequence[Term], fewest: int, worst: float) -> tuple[float, list[Grid]]:
    """An origin, and the part of the sum that has at least `fewest` (1 or 2) draws of a density.

    It is out of reach if its error is above `worst`.
    """
    anchored = [_Anchored(term) for term in terms]
    origin = math.fsum(each.anchor * each.term.counts.places[0] for each in anchored)
    outer, inner, grids = math.inf, max(each.reach for each in anchored) / 8, []
    error = 0.0
    while outer:
        points = [each.points(inner, outer) for each in anchored]
        if inner < 1e-250 or _mass_of_base(points, fewest) < _CORE:
            inner, points = 0.0, [each.points(0, outer) for each in anchored]
        if not (window := window_of(points)).high > window.low:  # finer than floats resolve
            error += window.mass
        elif window.mass > _DEPTH / 100:
            # The spectrum of a fine comb looks settled on a coarser grid, so the step is bounded.
            smooth = not any(each.weights[1].any() for each in points)
            blur = max(math.hypot(*(each.blur for each in anchored)), smooth * inner / 8)
            allowed = max(1e-13 * window.mass, min(1e-16 + error / 10, 1e-6 * window.mass))
            grids.append(_grid(anchored, (inner, outer), window, fewest, blur, allowed))
            error += grids[-1].error
        if not error <= worst:
            raise OutOfReachError
        outer, inner = inner, inner / 4
    return origin, grids


def _mass_of_base(terms: Sequence[Points], fewest: int) -> float:
    """The chance that all terms lie within the shell, and at least `fewest` are densities."""
    bases = [
        Points(counts, np.zeros(1), np.c_[[weights[0].sum(), 0, 0, weights[2].sum()]])
        for counts, _, weights in terms
    ]
    values, _, log_scale, noise = spectrum_of(bases, 1, 0, fewest, np.ones(1, dtype=np.complex128))
    return float((values[0].real - noise) * math.exp(log_scale))


def _grid(
    terms: Sequence[_Anchored],
    shell: tuple[float, float],
    window: Window,
    fewest: int,
    blur: float,
    allowed: float,
) -> Grid:
    """Halves the step until the filter removes next to nothing, or the cells run out."""
    low, high, mass, tilts = window
    most = max(min(_MOST_CELLS, _CELLS_IN_ALL // len(terms)), 2**13)
    finest = 2.0 ** math.ceil(math.log2((high - low) / most))
    step = max(2.0 ** math.floor(math.log2(min((high - low) / _FIRST_CELLS, blur))), finest)
    while True:
        first = math.floor(low / step) - _MARGIN
        size = fast_length((high - low) / step + 2 * _MARGIN)
        points = [_spread(each.points(*shell, 8 * step), step) for each in terms]
        omega = np.linspace(0, 2 * math.pi, size, endpoint=False)[: int(size * _BAND / 2 / math.pi)]
        passed = special.erfc((omega / _BAND - 0.64) * 16) / 2
        plain = spectrum_of(points, size, 0, fewest, _bell(omega, 0))
        lost = np.append(0, (plain.values * (1 - passed))[1:] / (1j * omega[1:]))
        error = 2 * np.abs(np.fft.irfft(lost, size)).max() * math.exp(plain.log_scale)
        if error <= allowed or step == finest:
            break
        step = max(step / (2 if error < 1e5 * allowed else 4), finest)
    spectra = [plain]
    for tilt in np.clip(np.array(tilts) * step, -0.05, 0.05) if mass > 1e-9 else ():
        spectra.append(spectrum_of(points, size, tilt, fewest, _bell(omega, tilt)))
    masses = inverted([each._replace(values=each.values * passed) for each in spectra], first, size)
    if error < 1e-16:  # the margins hold only ringing, which would swamp another grid's far tail
        places = (first + np.arange(size)) * step
        masses[(places < low) | (places > high)] = 0
    return Grid(step, first, masses, max(error, masses.max() if step > blur else 0))


def _bell(omega: Floats, tilt: float) -> Complexes:
    return np.asarray(np.exp((_BLUR * (tilt - 1j * omega)) ** 2 / 2))


def _spread(term: Points, step: float) -> Points:
    """Each weight as a bell over the cells near it. Its transform is divided out again."""
    cells = np.floor(term.places / step)
    shares = np.exp(((term.places / step - cells)[:, None] - _BELL) ** 2 * (-0.5 / _BLUR**2))
    scaled = term.weights / shares.sum(axis=1)
    index = (cells - cells.min()).astype(np.intp)[:, None] + np.arange(len(_BELL))
    rows = np.zeros((4, index[:, -1].max() + 1))
    for row, weights in zip(rows, scaled, strict=True):
        if len(used := np.flatnonzero(weights)):
            bells = shares[used] * weights[used, None]
            row += np.bincount(index[used].ravel(), bells.ravel(), len(row))
    return Points(term.counts, cells.min() + _BELL[0] + np.arange(rows.shape[1]), rows)
