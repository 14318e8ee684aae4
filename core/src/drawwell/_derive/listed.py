"""A list of outcomes with their chances, and every function of it by look-up."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._derive.routes import Routes
from drawwell._derive.support import Support
from drawwell._derive.whole import LAST_EXACT, exact_array, places_of
from drawwell._numerics.arrays import Floats, rescaled


class Atoms(NamedTuple):
    """Outcomes with positive chances. Numbers are sorted; labels stand at 0, 1, ... as listed."""

    values: NDArray[Any]
    places: Floats
    weights: Floats
    probs: Floats
    below: Floats  # below[i] is the chance of the first i outcomes
    above: Floats  # and above[i] that of the others
    crowded: bool  # whole numbers that floats cannot tell apart: places are only near them


def merged_atoms(outcomes: Sequence[Any] | NDArray[Any], given: ArrayLike) -> Atoms:
    weights = np.asarray(given, dtype=np.float64)
    numeric = isinstance(outcomes, np.ndarray) and outcomes.dtype.kind in "iuf"
    if not numeric and any(isinstance(outcome, str) for outcome in outcomes):
        order: dict[Any, int] = {}
        index = np.array([order.setdefault(outcome, len(order)) for outcome in outcomes])
        values = np.array(list(order), dtype=object)
    else:
        values, index = np.unique(exact_array(outcomes), return_inverse=True)
    weights = np.bincount(index, rescaled(weights)).astype(float)
    values, weights = values[weights > 0], weights[weights > 0]
    below = np.concatenate([[0], np.cumsum(weights)])
    above = np.concatenate([np.cumsum(weights[::-1])[::-1], [0]])
    places = np.arange(len(values)) if values.dtype == object else values
    if crowded := values.dtype == np.int64 and max(-values[0], values[-1]) >= LAST_EXACT:
        places = places_of(values)
    probs = weights / math.fsum(weights)
    below, above = below / below[-1], above / above[0]
    return Atoms(values, places.astype(np.float64), weights, probs, below, above, bool(crowded))


class ListedRoutes(Routes):
    """Every function by look-up."""

    def __init__(self, title: str, atoms: Atoms) -> None:
        places = atoms.places
        super().__init__(
            title, {}, Support(places[0], places[-1], "mixed", places[1:-1], places[:0])
        )
        self._atoms = atoms

    def pdf(self, x: Floats) -> Floats:
        places = self._atoms.places
        index = np.minimum(np.searchsorted(places, x), len(places) - 1)
        return np.where(places[index] == x, self._atoms.probs[index], 0.0)

    def prob(self, x: Floats, upper: bool) -> Floats:
        levels = self._atoms.above if upper else self._atoms.below
        return levels[np.searchsorted(self._atoms.places, x, "right")]

    def log_prob(self, x: Floats, upper: bool, deep: bool = True) -> Floats:
        p = self.prob(x, upper)
        return np.where(p > 0.5, np.log1p(-self.prob(x, not upper)), np.log(p))

    def inverse(self, p: Floats, upper: bool) -> Floats:
        places = self._atoms.places
        found = self._first(self.prob(places, upper), p, upper, np.minimum(p, 1e11 * (1 - p)))
        return np.where(p == (0 if upper else 1), places[-1], found)

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        size = np.nan_to_num(-log_p, posinf=0)
        return self._first(self.log_prob(self._atoms.places, upper), log_p, upper, size)

    def _first(self, levels: Floats, p: Floats, upper: bool, size: Floats) -> Floats:
        """A level that only rounding keeps from p, as 0.7 + 0.1 is below 0.8, has reached it."""
        levels, p = (-levels, -p) if upper else (levels, p)
        index = np.minimum(np.searchsorted(levels, p), len(levels) - 1)
        short = p - levels[np.maximum(index - 1, 0)]
        rounded = (index > 0) & (short <= 1e-14 * size) & (levels[index] != p)
        return np.asarray(self._atoms.places[index - rounded])
