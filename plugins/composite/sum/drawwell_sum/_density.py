"""The continuous part of a sum: terms' densities moved by atoms, and what lies on grids."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from drawwell.plugin import Continuous, Floats, Univariate, edges_of, statistic
from drawwell_sum._convolution import Convolution, Tabulated
from drawwell_sum._shells import Grid
from drawwell_sum._terms import Atoms

Function = Literal["pdf", "cdf", "ccdf"]

_STENCIL = np.arange(-6, 8)
_BARYCENTRIC = np.array([(-1.0) ** k * math.comb(13, k) for k in range(14)])
_CHUNK = 2**17  # values at once, to bound the memory


def _lagrange(offsets: Floats) -> Floats:
    """The weights of the cells of `_STENCIL` for points between cells 0 and 1."""
    weights = _BARYCENTRIC / (np.clip(offsets, 1e-30, 1 - 1e-16)[:, None] - _STENCIL)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


class Gridded:
    """The sum of the densities on some grids, between whose cells it interpolates."""

    def __init__(self, origin: float, grids: Sequence[Grid]) -> None:
        nodes, weights = np.polynomial.legendre.leggauss(8)
        over_a_cell = weights / 2 @ _lagrange((nodes + 1) / 2)
        tables, firsts, margin = [], [], 2 * len(_STENCIL)
        for step, first, masses, _ in grids:
            used = np.flatnonzero(masses)
            masses = np.pad(masses[used[0] : used[-1] + 1], margin)
            cells = np.correlate(np.pad(masses, (6, 6)), over_a_cell)
            tails = [Atoms(cells, cells).tail(upper) for upper in (False, True)]
            tables.append(np.stack([masses / step, *tails]))
            firsts.append(first + used[0] - margin)
        self._origin, self._firsts = origin, np.array(firsts)
        self._steps = np.array([grid.step for grid in grids])
        self._sizes = np.array([table.shape[1] for table in tables])
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._tables = dict(zip(("pdf", "cdf", "ccdf"), np.hstack(tables), strict=True))
        self.mass = math.fsum(self._tables["ccdf"][self._starts])
        self.size = 4 * len(_STENCIL)

    def __call__(self, name: Function, x: Floats) -> Floats:
        table, last = self._tables[name], self._sizes - 9
        cells = np.clip((x - self._origin)[:, None] / self._steps - self._firsts, 7, last)
        below = cells.astype(np.intp)
        values = table[index := below + self._starts]
        inside = (cells > 7) & (cells < last)
        around = table[index[inside][:, None] + _STENCIL] - values[inside][:, None]
        values[inside] += np.sum(around * _lagrange((cells - below)[inside]), axis=1)
        return np.asarray(values.sum(axis=1))

    def kinks(self) -> Floats:
        return np.empty(0)


class Shifted:
    """A density moved by each of a list of atoms, and weighted by its mass."""

    def __init__(self, dist: Univariate, atoms: Atoms) -> None:
        self.size = len(atoms.places)
        atoms = atoms.above(1e-28 * atoms.mass)
        if isinstance(dist, Convolution) and len(atoms.places) > 4:
            dist = Tabulated(dist=dist)
        self._dist, self._atoms, self.mass = dist, atoms, atoms.mass
        self._tails = {"cdf": atoms.tail(upper=False), "ccdf": atoms.tail(upper=True)}
        self._ends = dist.minimum, dist.maximum
        if self.size > 64:
            self._ends = dist.quantile(1e-30), dist.cquantile(1e-30)

    def __call__(self, name: Function, x: Floats) -> Floats:
        """Only the copies that reach x are evaluated."""
        (places, masses), function = self._atoms, getattr(self._dist, name)
        if len(places) == 1:
            return np.asarray(masses[0] * function(x - places[0]))
        slack = 2 * np.spacing(np.abs(x))
        first = np.searchsorted(places, x - self._ends[1] - slack)
        end = np.searchsorted(places, x - self._ends[0] + slack, "right")
        owner = np.repeat(np.arange(len(x)), end - first)
        index = np.arange(len(owner)) + (end - np.cumsum(end - first))[owner]
        each = masses[index] * function(x[owner] - places[index])
        total = np.asarray(np.bincount(owner, each, len(x)), dtype=np.float64)
        return (
            total if name == "pdf" else total + self._tails[name][first if name == "cdf" else end]
        )

    def kinks(self) -> Floats:
        """With the flanks of copies so narrow that a search could miss them."""
        places, own = self._atoms.above(1e-20 * self.mass).places, edges_of(self._dist)
        if len(places) > 1:
            flanks = self._dist.quantile([0.1, 0.9])
            own = np.append(own, flanks if np.ptp(flanks) < np.diff(places).max() / 4 else [])
        return np.add.outer(places, own).ravel()


class Density(Continuous):
    """The sum of `parts`, scaled to a mass of 1."""

    parts: Any
    ends: tuple[Any, Any]

    display_name = "Sum"

    @statistic
    def minimum(self) -> float:
        return float(self.ends[0])

    @statistic
    def maximum(self) -> float:
        return float(self.ends[1])

    @statistic
    def mass(self) -> float:
        return math.fsum(part.mass for part in self.parts)

    def _breakpoints(self) -> Floats:
        return np.concatenate([part.kinks() for part in self.parts])

    def _summed(self, name: Function, x: Floats) -> Floats:
        chunks = np.array_split(x, 1 + len(x) * max(part.size for part in self.parts) // _CHUNK)
        totals = [sum(part(name, chunk) for part in self.parts) for chunk in chunks]
        return np.asarray(np.maximum(np.concatenate(totals), 0) / self.mass)

    def _pdf(self, x: Floats) -> Floats:
        return self._summed("pdf", x)

    def _cdf(self, x: Floats) -> Floats:
        return self._summed("cdf", x)

    def _ccdf(self, x: Floats) -> Floats:
        return self._summed("ccdf", x)

    def _logcdf(self, x: Floats) -> Floats:
        return self._log_tail(x, "cdf", "ccdf")

    def _logccdf(self, x: Floats) -> Floats:
        return self._log_tail(x, "ccdf", "cdf")

    def _log_tail(self, x: Floats, name: Function, other: Function) -> Floats:
        logs = np.log(self._summed(name, x))
        if (high := logs > -0.1).any():
            logs[high] = np.log1p(-self._summed(other, x[high]))
        return logs
