"""The columns that `sample` writes, which must suit every experiment that it covers."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from drawwell._cli.formats.protocol import Column
from drawwell._cli.terminal import jsonable
from drawwell._errors.problems import ConfigError
from drawwell._protocol.distribution import Distribution

_FLOAT, _WHOLE, _TEXT = np.dtype(np.float64), np.dtype(np.int64), np.dtype(object)
_LONGEST_NUMBER = len(repr(-2.2250738585072014e-308))
_LABELS_OF_UNKNOWN_LENGTH = 64


def cell_of(value: object) -> int | float | str:
    """A pivot's value in one cell: a number or text as it is, and anything else as JSON."""
    if isinstance(value, str | float) or (type(value) is int and abs(value) < 2**63):
        return value
    ready = jsonable(value)
    return ready if isinstance(ready, str) else json.dumps(ready, ensure_ascii=False)


def column_of_cell(name: str, cell: int | float | str) -> Column:
    if isinstance(cell, str):
        return Column(name, _TEXT, width=len(cell))
    return Column(name, _WHOLE if isinstance(cell, int) else _FLOAT)


def column_of_draws(name: str, dist: Distribution) -> Column:
    column = Column(name, np.dtype(dist.dtype), tuple(dist.event_shape))
    if column.dtype != object:
        return column
    return replace(column, width=max(_label_lengths(dist), default=_LABELS_OF_UNKNOWN_LENGTH))


def _label_lengths(value: Any) -> Iterator[int]:
    """Labels are among the parameters, in lists that hold text."""
    if isinstance(value, Distribution):
        for _, parameter in value:
            yield from _label_lengths(parameter)
    elif isinstance(value, tuple | list | np.ndarray):
        if any(isinstance(entry, str) for entry in value):
            yield from (len(str(entry)) for entry in value)
        else:
            yield from (length for entry in value for length in _label_lengths(entry))


class Union:
    """The columns of many experiments, in order of appearance, each wide enough for all."""

    def __init__(self) -> None:
        self._columns: dict[str, Column] = {}
        self._counts: dict[str, int] = {}
        self._experiments = 0

    def add(self, columns: Mapping[str, Column]) -> None:
        self._experiments += 1
        for key, column in columns.items():
            self._columns[key] = _widened(self._columns.get(key, column), column)
            self._counts[key] = self._counts.get(key, 0) + 1

    def columns(self) -> dict[str, Column]:
        """Whole numbers with gaps become floats, which have NaN for them."""
        return {
            key: replace(column, dtype=_FLOAT)
            if column.dtype == _WHOLE and self._counts[key] < self._experiments
            else column
            for key, column in self._columns.items()
        }


def _widened(old: Column, new: Column) -> Column:
    if old == new:
        return old
    if old.shape != new.shape:
        raise ConfigError(
            f"its draws have the shape {old.shape} in one experiment and {new.shape} in another, "
            "so they fit no one table. Choose one with --experiment.",
            old.name,
        )
    dtype = np.promote_types(old.dtype, new.dtype)
    widths = (c.width if c.dtype == object else _LONGEST_NUMBER for c in (old, new))
    return replace(old, dtype=dtype, width=max(widths) if dtype == _TEXT else 0)
