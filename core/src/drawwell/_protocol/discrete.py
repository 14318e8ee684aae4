"""Distributions on whole numbers, and distributions on a list of outcomes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._derive.listed import Atoms, ListedRoutes, merged_atoms
from drawwell._derive.routes import Routes
from drawwell._derive.whole import placed
from drawwell._numerics.arrays import Complexes, Floats
from drawwell._numerics.elementwise import with_gaps
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate


class Discrete(Univariate):
    """Whole numbers. Give the support, and one of `_pdf`, `_logpdf`, `_cdf` and `_quantile`.

    The points arrive as floats that hold whole numbers.
    """

    _dw_kind = "whole"

    @statistic
    def dtype(self) -> Any:
        """The type of the draws: int64, unless some would not fit."""
        ends = np.array(self._dw_ends())
        if abs(ends[0]) < 2.0**52 <= ends[1] and self._dw_routes.has_tails:
            near = self._dw_routes.prob(ends[:1] + 1000, True)[0] < 2.0**-54  # cheaper than solving
            ends = ends[:1] if near else ends
        if not (np.abs(ends) < 2.0**63).all():
            ends = np.concatenate(
                [self._dw_routes.inverse(np.array([2.0**-53]), up) for up in (False, True)]
            )
        return np.dtype(np.int64 if (np.abs(ends) < 2.0**63).all() else np.float64)


class Finite(Univariate):
    """A distribution on a list of outcomes, numbers or labels. Write `_outcomes`."""

    def _outcomes(self) -> tuple[Sequence[Any] | NDArray[Any], ArrayLike]:
        """The outcomes and their weights, which need not add up to 1. Repeats are merged."""
        raise NotImplementedError

    @statistic
    def _dw_atoms(self) -> Atoms:
        return merged_atoms(*self._outcomes())

    @property
    def outcomes(self) -> NDArray[Any]:
        """The outcomes that can occur, in the order of the cdf."""
        return self._dw_atoms.values.copy()

    @statistic
    def dtype(self) -> Any:
        return self._dw_atoms.values.dtype

    @statistic
    def _dw_routes(self) -> Routes:
        return ListedRoutes(self.title(), self._dw_atoms)

    def _dw_ends(self) -> tuple[float, float]:
        return float(self._dw_atoms.places[0]), float(self._dw_atoms.places[-1])

    def _breakpoints(self) -> Floats:
        return self._dw_atoms.places

    def _dw_encoded(self, x: ArrayLike) -> Floats:
        if (atoms := self._dw_atoms).crowded:
            return placed(x, atoms.values, atoms.places)
        if self.dtype != object:
            return super()._dw_encoded(x)
        place = {label: index for index, label in enumerate(self._dw_atoms.values)}
        found = np.frompyfunc(lambda label: place.get(label, -1), 1, 1)
        return with_gaps(found(np.asanyarray(x, dtype=object)))

    def _dw_decoded(self, x: Floats) -> NDArray[Any]:
        return self._dw_atoms.values[np.searchsorted(self._dw_atoms.places, x)]

    def _dw_as_draws(self, x: Floats) -> NDArray[Any]:
        return x if self.dtype == object else self._dw_decoded(x)

    def _insupport(self, x: Floats, /) -> NDArray[np.bool_]:
        return self._dw_routes.pdf(x) > 0

    @statistic
    def _dw_numbers(self) -> Floats:
        """Labels have no size, so every moment of theirs is undefined."""
        values = self._dw_atoms.values
        return np.full(len(values), math.nan) if self.dtype == object else values.astype(float)

    def _dw_central(self, order: int) -> np.float64:
        atoms, offsets = self._dw_atoms, self._dw_numbers - self.mean
        if atoms.crowded:
            offsets = (atoms.values.astype(object) - int(self.mean)).astype(float)
            offsets -= atoms.probs @ offsets
        moment: np.float64 = np.sum(atoms.probs * offsets**order)
        if not self._dw_is_point or self.dtype == object:
            return moment
        return np.float64(math.inf if math.isinf(self.mean) else 0)  # as for a streak with no end

    def _mgf(self, t: Floats, /) -> Floats:
        return np.array([np.sum(self._dw_atoms.probs * np.exp(s * self._dw_numbers)) for s in t])

    def _cf(self, t: Floats, /) -> Complexes:
        return np.array(
            [np.sum(self._dw_atoms.probs * np.exp(1j * s * self._dw_numbers)) for s in t]
        )

    @statistic
    def minimum(self) -> float:
        return math.nan if self.dtype == object else self._dw_atoms.values[0]

    @statistic
    def maximum(self) -> float:
        return math.nan if self.dtype == object else self._dw_atoms.values[-1]

    @statistic
    def mean(self) -> float:
        return float(np.sum(self._dw_atoms.probs * self._dw_numbers))

    @statistic
    def variance(self) -> float:
        return float(self._dw_central(2))

    @statistic
    def skewness(self) -> float:
        return float(self._dw_central(3) / self._dw_central(2) ** 1.5)

    @statistic
    def kurtosis(self) -> float:
        return float(self._dw_central(4) / self._dw_central(2) ** 2 - 3)

    @statistic
    def entropy(self) -> float:
        return float(0 - np.sum(self._dw_atoms.probs * np.log(self._dw_atoms.probs)))

    @statistic
    def modes(self) -> tuple[Any, ...]:
        probs = self._dw_atoms.probs
        return tuple(self._dw_atoms.values[probs >= probs.max() * (1 - 1e-14)].tolist())
