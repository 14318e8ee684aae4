"""A table with places left open, and what can be known of it before any row."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from drawwell._errors.problems import ConfigError, Problem, dotted
from drawwell._errors.spelling import fold
from drawwell._protocol.discrete import Discrete
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Continuous, Univariate
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import load_plugin
from drawwell._schema.context import LoadContext, loading

Place = tuple[str | int, ...]
"""The way to one number in a table: `("mean",)`, `("probs", 0)`, `("components", 0, "mean")`."""

_MOVING = {"multiply", "shift", "clip"}
_TRIALS = (0.37, 2.37, 2, 1, 0, 40, -2.37, 1000.37)


class Template:
    """Loads one row at a time, just as if its values had been written in the table."""

    def __init__(
        self,
        plugin: Plugin,
        table: Mapping[str, Any],
        places: Sequence[Place],
        context: LoadContext,
    ) -> None:
        self.plugin, self.table, self.places = plugin, dict(table), tuple(places)
        self.context = replace(context, _on_warning=_ignore)
        self._refuse_bad_constants()
        self.example = next(self._examples(), None)
        """The distribution for some values that it takes, if any were found."""
        self._refuse_other_kinds()
        self.dtype = self._dtype()

    def filled(self, values: Sequence[Any]) -> dict[str, Any]:
        table = self.table
        for place, value in zip(self.places, values, strict=True):
            table = _with(table, place, value)
        return table

    def load(self, values: Sequence[float]) -> Any:
        with loading(self.context):
            return load_plugin(self.plugin, self.filled(values))

    def _refuse_bad_constants(self) -> None:
        """With NaN at the places, each key is checked alone, and no check of several is reached."""
        try:
            self.load([math.nan] * len(self.places))
        except ConfigError as error:
            if lasting := [p for p in error.problems if not self._is_open(p)]:
                raise ConfigError(lasting) from None

    def _is_open(self, problem: Problem) -> bool:
        if "nan" in problem.message.lower().replace(".", " ").split():
            return True
        return "finite" in problem.message and any(
            problem.path == dotted(*place) for place in self.places
        )

    def _examples(self) -> Iterator[Distribution]:
        count = len(self.places)
        rows = [[trial + step * i for i in range(count)] for step in (0, 1) for trial in _TRIALS]
        for row in rows:
            try:
                yield self.load(row)
            except ConfigError:
                continue

    def _refuse_other_kinds(self) -> None:
        factory = self.plugin.factory
        if self.example is None:
            fits = issubclass(factory, Univariate) or self.plugin.loader is not None
        else:
            fits = isinstance(self.example, Univariate)
        if not fits:
            raise ConfigError(
                f"changes from draw to draw, which only the parameters of a univariate "
                f"distribution may do, and {self.plugin.name} is not one. Use a number, a formula "
                'of settings, or a sampler with per = "replication".',
                dotted(*self.places[0]),
            )

    def _dtype(self) -> np.dtype[Any]:
        if self.example is None:
            whole = issubclass(self.plugin.factory, Discrete)
            whole &= not any(fold(key) in _MOVING for key in self.table)
            return np.dtype(np.int64 if whole else np.float64)
        dtype: np.dtype[Any] = self.example.dtype
        moved = any(fold(str(part)) in _MOVING for place in self.places for part in place)
        if dtype.kind == "i" and (moved or issubclass(self.plugin.factory, Continuous)):
            return np.dtype(np.float64)
        return dtype


def _ignore(_: Problem) -> None:
    pass


def _with(holder: Any, place: Place, value: Any) -> Any:
    """A copy of a table or list, with `value` at `place`."""
    if not place:
        return value
    head, rest = place[0], place[1:]
    copy: Any = dict(holder) if isinstance(holder, Mapping) else list(holder)
    copy[head] = _with(copy[head], rest, value) if rest else value
    return copy
