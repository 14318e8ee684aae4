"""Coordinates without bounds, in which a step of 1 is large but sane for every parameter."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import scipy_special as special
from drawwell_fit._model import ParametricModel
from drawwell_fit._sample import Sample
from drawwell_fit._starts import end_limit
from drawwell_fit._symmetry import symmetry_of

Margins: TypeAlias = tuple[float, float]

# Past e^20 times its start a parameter is heading for a limit, and a density may be all rounding.
_REACH = 20.0
_CLEAR = 1e-6


class Coordinates:
    """For the free parameters that are neither whole nor pinned.

    An end of the support lies `margins[side] + unit sinh(u)^2` beyond the data, so that a maximum
    at the very edge is an ordinary one at u = 0.
    """

    def __init__(
        self,
        model: ParametricModel,
        sample: Sample,
        start: Floats,
        margins: Margins,
        pinned: Sequence[int],
    ) -> None:
        self._model, self._sample, self._start, self._margins = model, sample, start, margins
        real = (index for index in reversed(model.free) if not model.parameters[index].whole)
        self._indices = [index for index in real if index not in pinned]
        locations = [*symmetry_of(model.family).locations, True]
        self._units = {i: self._unit(i, locations[i]) for i in self._indices}
        self.origin = np.array([self._coordinate(index) for index in self._indices])

    def _unit(self, index: int, is_location: bool) -> float:
        if index in self._model.ends:
            room = self._room(index, self._start)
            return min(self._sample.spread, room) / 4
        return self._sample.spread if is_location else max(abs(self._start[index]), 1.0)

    def _room(self, index: int, vector: Floats) -> float:
        """From the data to the bound of an end's parameter."""
        limit, parameter = self._limit(index, vector), self._model.parameters[index]
        return parameter.high - limit if self._model.ends[index] else limit - parameter.low

    def _limit(self, index: int, vector: Floats) -> float:
        return end_limit(self._model, index, vector, self._sample)

    def _margin(self, index: int, vector: Floats) -> float:
        return min(self._margins[self._model.ends[index]], self._room(index, vector) / 2)

    def _coordinate(self, index: int) -> float:
        parameter, value = self._model.parameters[index], self._start[index]
        low, high = parameter.low, parameter.high
        if index in self._model.ends:
            gap = abs(value - self._limit(index, self._start)) - self._margin(index, self._start)
            return math.asinh(math.sqrt(max(gap / self._units[index], _CLEAR)))
        if math.isfinite(high - low):
            share = (value - low) / (high - low)
            return float(special.logit(share if 0 < share < 1 else abs(share - _CLEAR)))
        if math.isfinite(low) or math.isfinite(high):
            return math.log(min(value - low, high - value) or _CLEAR)
        return 0.0

    def vector(self, point: Floats) -> Floats:
        """The shift comes first, because the other ends are measured from it."""
        vector = self._start.copy()
        point = np.clip(point, self.origin - _REACH, self.origin + _REACH)
        for index, u in zip(self._indices, point, strict=True):
            low, high = self._model.parameters[index].low, self._model.parameters[index].high
            if (side := self._model.ends.get(index)) is not None:
                gap = self._margin(index, vector) + self._units[index] * np.sinh(u) ** 2
                vector[index] = self._limit(index, vector) + (gap if side else -gap)
            elif math.isfinite(high - low):
                vector[index] = low + (high - low) * special.expit(u)
            elif math.isfinite(low) or math.isfinite(high):
                vector[index] = low + np.exp(u) if math.isfinite(low) else high - np.exp(u)
            else:
                vector[index] += self._units[index] * np.sinh(u)
        return vector
