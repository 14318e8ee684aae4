"""A table with places left open, and what can be known of it before any row."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from drawwell._errors.problems import ConfigError, Problem, dotted
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import load_plugin
from drawwell._schema.context import LoadContext, loading

Place = tuple[str | int, ...]
"""The way to one number in a table: `("mean",)`, `("probs", 0)`, `("components", 0, "mean")`."""

_TRIALS = (0.37, 2.37, -2.37, 0.037, 40.37, 1000.37, 2, 1, 40, 0)
_MIXED_TRIALS = 100


class Template:
    """Loads one row at a time, just as if its values had been written in the table."""

    def __init__(
        self,
        plugin: Plugin,
        table: Mapping[str, Any],
        places: Iterable[Place],
        context: LoadContext,
    ) -> None:
        self.plugin, self.table, self.places = plugin, dict(table), tuple(places)
        self.context = replace(context, _on_warning=_ignore)

    def without(self, keys: Iterable[str]) -> "Template":
        dropped = set(keys)
        table = {key: value for key, value in self.table.items() if key not in dropped}
        return Template(self.plugin, table, (p for p in self.places if p[0] in table), self.context)

    def filled(self, values: Sequence[Any]) -> dict[str, Any]:
        table = self.table
        for place, value in zip(self.places, values, strict=True):
            table = _with(table, place, value)
        return table

    def load(self, *values: float) -> Any:
        with loading(self.context):
            return load_plugin(self.plugin, self.filled(values))

    def attempt(self, *values: float) -> Any:
        """The row's distribution, or None if it is refused."""
        try:
            return self.load(*values)
        except ConfigError:
            return None

    def refuse_bad_constants(self) -> None:
        """With NaN at the places, each key is checked alone, and no check of several is reached."""
        try:
            self.load(*[math.nan] * len(self.places))
        except ConfigError as error:
            if lasting := [p for p in error.problems if not self._is_open(p)]:
                raise ConfigError(lasting) from None

    def _is_open(self, problem: Problem) -> bool:
        if "nan" in problem.message.lower().replace(".", " ").replace(",", " ").split():
            return True
        return (
            "takes no key" not in problem.message
            and self.plugin.loader is not None
            and any(problem.path in ("", dotted(*place)) for place in self.places)
        )

    def trials(self) -> Iterator[list[float]]:
        """Rows that the family may take. They depend on the table alone."""
        count = len(self.places)
        fixed = sorted({x for x in _numbers(self.filled([None] * count)) if abs(x) < 1e100})[:8]
        between = [low + 0.37 * (high - low) for low, high in pairwise(fixed)]
        beside = [x + side * 0.37 * abs(x) for x in fixed for side in (1, -1)]
        choices = [*_TRIALS, *between, *beside, *fixed]
        for value in choices:
            yield [value] * count
            if count > 1:
                yield [value + i for i in range(count)]
        pick = random.Random(0).random  # the one method whose numbers Python keeps the same
        for _ in range(_MIXED_TRIALS if count > 1 else 0):
            yield [choices[int(pick() * len(choices))] for _ in range(count)]


def _ignore(_: Problem) -> None:
    pass


def _numbers(value: object) -> Iterator[float]:
    if isinstance(value, Mapping | list | tuple):
        for entry in value.values() if isinstance(value, Mapping) else value:
            yield from _numbers(entry)
    elif isinstance(value, int | float):
        yield value


def _with(holder: Any, place: Place, value: Any) -> Any:
    """A copy of a table or list, with `value` at `place`."""
    head, rest = place[0], place[1:]
    copy: Any = dict(holder) if isinstance(holder, Mapping) else list(holder)
    copy[head] = _with(copy[head], rest, value) if rest else value
    return copy
