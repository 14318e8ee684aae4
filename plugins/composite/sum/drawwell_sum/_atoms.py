"""Lists of atoms: those of a term, the sum of two lists, and a density moved by each."""

from collections.abc import Callable
from typing import Any

import numpy as np

from drawwell.plugin import (
    Continuous,
    Discrete,
    Finite,
    Floats,
    Univariate,
    edges_of,
    log_mass,
    require,
    statistic,
)
from drawwell.special import log_sum

Atoms = tuple[Floats, Floats]
"""Sorted places, and the mass at each."""

_LONGEST_RUN = 2**16
_MOST_PRODUCTS = 2**32
_MOST_PAIRS = 2**22
_MOST_SHIFTS = 2**12
_TOO_MANY = "have too many likely values to add up. Narrow the widest discrete term with truncate."


def atoms_of(dist: Univariate) -> Atoms:
    places = edges_of(dist)
    for depth in (1e-290, 1e-40) if isinstance(dist, Discrete) else ():
        first, last = dist.quantile(depth), dist.cquantile(depth)
        if last - first < _LONGEST_RUN:
            places = np.arange(first, last + 1.0)
            break
    masses = np.exp(log_mass(dist, places))
    require(not isinstance(dist, Discrete) or masses.sum() > 1 - 1e-12, "terms", _TOO_MANY)
    return places[masses > 0], masses[masses > 0]


def added(first: Atoms, second: Atoms) -> Atoms:
    """Term by term: nothing cancels, as it would in a Fourier transform."""
    (x, p), (y, q) = first, second
    if len(x) * len(y) <= _MOST_PAIRS and not (_dense(x) and _dense(y)):
        places, where = np.unique(_tidied(np.add.outer(x, y).ravel()), return_inverse=True)
        masses = np.bincount(where, np.outer(p, q).ravel()).astype(np.float64)
    else:
        fits = _dense(x) and _dense(y) and np.ptp(x) * np.ptp(y) <= _MOST_PRODUCTS
        require(fits, "terms", _TOO_MANY)
        masses = np.convolve(_as_run(first), _as_run(second))
        places = x[0] + y[0] + np.arange(len(masses))
    return places[masses > 0], masses[masses > 0]


def _as_run(atoms: Atoms) -> Floats:
    places, masses = atoms
    return np.bincount((places - places[0]).astype(np.intp), masses).astype(np.float64)


def _dense(places: Floats) -> bool:
    return bool(len(places) and (places % 1 == 0).all() and np.ptp(places) < 16 * len(places))


def _tidied(x: Floats) -> Floats:
    """Move what only rounding keeps from a short decimal onto it, so that 0.1 + 0.2 is 0.3."""
    scale = 10.0 ** np.clip(11 - np.floor(np.log10(np.abs(x).max(initial=1e-11))), 0, 22)
    short = np.rint(x * scale) / scale
    return np.where(np.abs(short - x) < 1e-3 / scale * (scale > 1), short, x)


class Listed(Finite):
    atoms: Any

    def _outcomes(self) -> Atoms:
        return self.atoms[0], self.atoms[1]


class Shifted(Continuous):
    """A continuous distribution plus one of a list of atoms."""

    dist: Univariate
    atoms: Any

    display_name = "Sum"

    def _check(self) -> None:
        require(len(self._likely[0]) <= _MOST_SHIFTS, "terms", _TOO_MANY)

    @statistic
    def _likely(self) -> Atoms:
        places, masses = self.atoms
        shares = masses / masses.sum()
        return places[shares > 1e-40], np.log(shares[shares > 1e-40])

    @statistic
    def minimum(self) -> float:
        return float(self.dist.minimum + self.atoms[0][0])

    @statistic
    def maximum(self) -> float:
        return float(self.dist.maximum + self.atoms[0][-1])

    def _breakpoints(self) -> Floats:
        places, flanks = self._likely[0], self.dist.quantile([0.1, 0.9])
        spiky = np.ptp(flanks) < np.diff(places).max(initial=0) / 4
        return np.add.outer(places, np.append(edges_of(self.dist), flanks if spiky else [])).ravel()

    def _averaged(self, function: Callable[[Floats], Floats], x: Floats) -> Floats:
        places, logs = self._likely
        parts = np.array_split(x, 1 + len(x) * len(places) // 2**16)
        return np.concatenate([log_sum(function(part[:, None] - places) + logs) for part in parts])

    def _log_tail(self, x: Floats, upper: bool) -> Floats:
        own, other = (self.dist.logcdf, self.dist.logccdf)[:: -1 if upper else 1]
        logs = self._averaged(own, x)
        logs[logs > -0.1] = np.log1p(-np.exp(self._averaged(other, x[logs > -0.1])))
        return logs

    def _logpdf(self, x: Floats) -> Floats:
        return self._averaged(self.dist.logpdf, x)

    def _logcdf(self, x: Floats) -> Floats:
        return self._log_tail(x, upper=False)

    def _logccdf(self, x: Floats) -> Floats:
        return self._log_tail(x, upper=True)
