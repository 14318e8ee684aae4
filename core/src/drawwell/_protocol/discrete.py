"""Laws on whole numbers, and laws on a list of outcomes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._derive.routes import Routes
from drawwell._derive.support import Support
from drawwell._numerics.arrays import Complexes, Floats, rescaled
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate

_MOST_LISTED = 2**16


class Discrete(Univariate):
    """A law on whole numbers. Give the support, and one of `_pdf`, `_logpdf`, `_cdf`, `_quantile`.

    The points arrive as floats that hold whole numbers.
    """

    _kind = "whole"

    @statistic
    def dtype(self) -> np.dtype[Any]:
        """The type of the draws: int64, unless some would not fit."""
        ends = np.array(self._ends())
        if not (np.abs(ends) < 2.0**63).all():
            ends = np.concatenate(
                [self._routes.inverse(np.array([2.0**-53]), up) for up in (False, True)]
            )
        return np.dtype(np.int64 if (np.abs(ends) < 2.0**63).all() else np.float64)


@dataclass(frozen=True)
class Atoms:
    """Outcomes with positive chances. Numbers are sorted; labels stand at 0, 1, ... as listed."""

    values: NDArray[Any]
    places: Floats
    weights: Floats
    probs: Floats
    below: Floats  # below[i] is the chance of the first i outcomes
    above: Floats  # and above[i] that of the others


class Finite(Univariate):
    """A law on a list of outcomes, numbers or labels. Write `_outcomes`."""

    def _outcomes(self) -> tuple[Sequence[Any] | NDArray[Any], ArrayLike]:
        """The outcomes and their weights, which need not add up to 1. Repeats are merged."""
        raise NotImplementedError

    @statistic
    def _atoms(self) -> Atoms:
        outcomes, given = self._outcomes()
        weights = np.asarray(given, dtype=np.float64)
        numeric = isinstance(outcomes, np.ndarray) and outcomes.dtype.kind in "iuf"
        if not numeric and any(isinstance(outcome, str) for outcome in outcomes):
            order: dict[Any, int] = {}
            index = np.array([order.setdefault(outcome, len(order)) for outcome in outcomes])
            values = np.array(list(order), dtype=object)
        else:
            values, index = np.unique(np.asarray(outcomes), return_inverse=True)
            if values.dtype.kind != "i":
                values = values.astype(np.float64)
                if ((values == np.floor(values)) & (np.abs(values) < 2.0**63)).all():
                    values = values.astype(np.int64)
        weights = np.bincount(index, rescaled(weights)).astype(float)
        values, weights = values[weights > 0], weights[weights > 0]
        below = np.concatenate([[0], np.cumsum(weights)])
        above = np.concatenate([np.cumsum(weights[::-1])[::-1], [0]])
        places = np.arange(len(values)) if values.dtype == object else values
        probs = weights / math.fsum(weights)
        below, above = below / below[-1], above / above[0]
        return Atoms(values, places.astype(np.float64), weights, probs, below, above)

    @property
    def outcomes(self) -> NDArray[Any]:
        """The outcomes that can occur, in the order of the cdf."""
        return self._atoms.values.copy()

    @statistic
    def dtype(self) -> np.dtype[Any]:
        return self._atoms.values.dtype

    @statistic
    def _routes(self) -> Routes:
        return _ListedRoutes(self.title(), self._atoms)

    def _ends(self) -> tuple[float, float]:
        return float(self._atoms.places[0]), float(self._atoms.places[-1])

    def _breakpoints(self) -> Floats:
        return self._atoms.places

    def _encoded(self, x: ArrayLike) -> Floats:
        if self.dtype != object:
            return super()._encoded(x)
        place = {label: index for index, label in enumerate(self._atoms.values)}
        return np.asarray(
            np.frompyfunc(lambda label: place.get(label, -1), 1, 1)(np.asarray(x, dtype=object)),
            dtype=np.float64,
        )

    def _decoded(self, x: Floats) -> NDArray[Any]:
        return self._atoms.values[np.searchsorted(self._atoms.places, x)]

    def _as_draws(self, x: Floats) -> NDArray[Any]:
        return x if self.dtype == object else self._decoded(x)

    def _insupport(self, x: Floats, /) -> NDArray[np.bool_]:
        return self._routes.pdf(x) > 0

    @statistic
    def _numbers(self) -> Floats:
        """Labels have no size, so every moment of theirs is undefined."""
        return self._atoms.places * (math.nan if self.dtype == object else 1)

    def _central(self, order: int) -> np.float64:
        moment: np.float64 = np.sum(self._atoms.probs * (self._numbers - self.mean) ** order)
        return moment if not self._is_point or self.dtype == object else np.float64(0)

    def _mgf(self, t: Floats, /) -> Floats:
        return np.array([np.sum(self._atoms.probs * np.exp(s * self._numbers)) for s in t])

    def _cf(self, t: Floats, /) -> Complexes:
        return np.array([np.sum(self._atoms.probs * np.exp(1j * s * self._numbers)) for s in t])

    @statistic
    def minimum(self) -> float:
        return math.nan if self.dtype == object else self._atoms.values[0]

    @statistic
    def maximum(self) -> float:
        return math.nan if self.dtype == object else self._atoms.values[-1]

    @statistic
    def mean(self) -> float:
        return float(np.sum(self._atoms.probs * self._numbers))

    @statistic
    def variance(self) -> float:
        return float(self._central(2))

    @statistic
    def skewness(self) -> float:
        return float(self._central(3) / self._central(2) ** 1.5)

    @statistic
    def kurtosis(self) -> float:
        return float(self._central(4) / self._central(2) ** 2 - 3)

    @statistic
    def entropy(self) -> float:
        return float(0 - np.sum(self._atoms.probs * np.log(self._atoms.probs)))

    @statistic
    def modes(self) -> tuple[Any, ...]:
        probs = self._atoms.probs
        return tuple(self._atoms.values[probs >= probs.max() * (1 - 1e-14)].tolist())


def likely_atoms(law: Univariate) -> Floats:
    """The outcomes of a discrete law that are worth listing: a run of them about the median."""
    if isinstance(law, Finite):
        return law._atoms.places
    if (own := law._spaced()) is not None:
        return own
    with np.errstate(all="ignore"):
        first, middle = law._routes.inverse(np.array([2.0**-53, 0.5]), False)
        last = law._routes.inverse(np.array([2.0**-53]), True)[0]
    if not abs(middle) < 2.0**52:
        return np.empty(0)
    first = max(first, min(middle - _MOST_LISTED // 2, last - _MOST_LISTED))
    return np.arange(first, min(last, first + _MOST_LISTED) + 1, dtype=np.float64)


class _ListedRoutes(Routes):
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
