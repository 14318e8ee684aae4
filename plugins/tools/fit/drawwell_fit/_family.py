"""What can be learnt about a family, with no help from its author, before any data are seen."""

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

import drawwell as dw
from drawwell.plugin import Continuous, Discrete, Finite, Floats, Univariate, kind_of
from drawwell_fit._parameters import Parameter, declared, guesses, key_of

REFUSALS = (ValueError, ArithmeticError)
"""What a family raises for parameters that it cannot take."""
LEVELS = np.array([0.03, 0.08, 0.15, 0.25, 0.37, 0.5, 0.63, 0.75, 0.85, 0.92, 0.97])


class UnsuitedError(Exception):
    """The family cannot describe these data. The text completes "it ..."."""


class NotConvergedError(Exception):
    """The search found no maximum. The text says why."""


@contextmanager
def quietly() -> Iterator[None]:
    """A search visits absurd parameters, and what those provoke is no news to the user."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


class ParametricFamily:
    """A class of distribution, seen as a function of one vector of numbers."""

    def __init__(self, name: str, factory: type[Univariate]) -> None:
        self.name, self.factory = name, factory
        dists = list(self._examples())
        if not dists:
            raise UnsuitedError("has no example, other than a single value, to start from")
        self.example = dists[0]
        self.parameters = tuple(self._parameters())
        if not self.counts and kind_of(self.example) is not Continuous:
            raise UnsuitedError("is neither continuous nor a distribution of counts")
        self.examples = [v for dist in dists if (v := self.vector(dict(dist))) is not None]

    def _examples(self) -> Iterator[Univariate]:
        """With every optional parameter that is no number back at its default."""
        fields = self.factory.model_fields.items()
        unset = {
            name: field.default
            for name, field in fields
            if not field.is_required() and (field.default is None or not declared(name, field))
        }
        for table in self.factory.examples:
            with suppress(*REFUSALS):
                dist: dw.Distribution = dw.distribution(self.name, **table)
                if isinstance(dist, self.factory) and type(dist) is self.factory:
                    dist = self.factory(**dict(dist) | unset)
                    yield from [dist] if dist.minimum != dist.maximum else []
        for table in () if self.factory.examples else guesses(self.factory):
            with suppress(*REFUSALS):
                yield self.factory(**table)
                return

    def _parameters(self) -> Iterator[Parameter]:
        for name, value in self.example:
            field = self.factory.model_fields[name]
            parameter = declared(name, field)
            listed = isinstance(value, tuple | list) and not isinstance(self.example, Finite)
            if parameter and isinstance(value, int | float):
                yield parameter
            elif parameter and listed and all(isinstance(entry, int | float) for entry in value):
                if not parameter.whole and self._are_shares(name, value):
                    parameter = replace(parameter, low=0.0, high=math.inf, share=True)
                yield from (replace(parameter, entry=entry) for entry in range(len(value)))
            elif field.is_required():
                raise UnsuitedError(f"needs {key_of(name, field)}, which no search can estimate")

    def _are_shares(self, name: str, entries: tuple[float, ...]) -> bool:
        try:
            halved = self.factory(**dict(self.example) | {name: [e / 2 for e in entries]})
        except REFUSALS:
            return math.isclose(sum(entries), 1)
        return bool(np.allclose(halved.quantile(LEVELS), self.example.quantile(LEVELS)))

    @cached_property
    def counts(self) -> bool:
        """Whether its draws are whole numbers."""
        dist = self.example
        return kind_of(dist) is Discrete or dist.dtype.kind == "i"

    def vector(self, table: Mapping[str, Any]) -> Floats | None:
        """A table of the constructor's arguments as a vector, if its lists are long enough."""
        fields = self.factory.model_fields.items()
        defaults = {name: field.default for name, field in fields if not field.is_required()}
        try:
            return np.array([p.within(defaults | dict(table)) for p in self.parameters])
        except (LookupError, TypeError):
            return None

    def table(self, vector: Floats) -> dict[str, Any]:
        """The constructor's arguments."""
        table: dict[str, Any] = {}
        for parameter, value in zip(self.parameters, vector.tolist(), strict=True):
            number = round(value) if parameter.whole else value
            if parameter.entry is None:
                table[parameter.name] = number
            else:
                table.setdefault(parameter.name, []).append(number)
        for name in {p.name for p in self.parameters if p.share}:
            table[name] = [share / sum(table[name]) for share in table[name]]
        return table

    def build(self, vector: Floats) -> Univariate:
        return self.factory(**self.table(vector))

    def nudged(self, vector: Floats, index: int, size: float) -> tuple[Floats, Univariate] | None:
        """With one parameter moved a little, in whichever direction is allowed."""
        step = 1 if self.parameters[index].whole else size * (abs(vector[index]) or 1)
        for sign in (1, -1):
            moved = vector.copy()
            moved[index] += sign * step
            with suppress(*REFUSALS):
                return moved, self.build(moved)
        return None

    @cached_property
    def _neighbours(self) -> list[tuple[int, float, Univariate]]:
        """For each parameter: its index, a value near the example's, and the distribution there."""
        moves = ((i, self.nudged(self.examples[0], i, 0.01)) for i in range(len(self.parameters)))
        return [(index, move[0][index], move[1]) for index, move in moves if move]

    @cached_property
    def ends(self) -> dict[int, int]:
        """The parameters that are an end of the support: 0 for the lower, 1 for the upper."""
        return {
            index: side
            for index, value, dist in self._neighbours
            for side in (0, 1)
            if end_of(dist, side) == value and end_of(self.example, side) == self.examples[0][index]
        }

    @cached_property
    def kinks(self) -> list[int]:
        """The parameters that are a breakpoint of the density."""
        return [
            i
            for i, value, dist in self._neighbours
            if not self.counts and value in dist.breakpoints
        ]

    def fixed_end(self, side: int) -> float | None:
        """An end of the support, if no parameter moves it."""
        end = end_of(self.example, side)
        return end if all(end_of(dist, side) == end for *_, dist in self._neighbours) else None


def end_of(dist: Univariate, side: int) -> float:
    return float(dist.maximum if side else dist.minimum)


@cache
def family_of(name: str, factory: type[Univariate]) -> ParametricFamily:
    return ParametricFamily(name, factory)
