"""A table's columns at a glance, for choosing those that the user did not name."""

import warnings
from collections.abc import Iterable
from functools import cached_property

from drawwell.data import Column, Table


class Survey:
    """Positions count from 1. What a look would warn of is said when the columns are read."""

    def __init__(self, table: Table) -> None:
        self.table = table

    def _quietly(self, keys: Iterable[str | int]) -> list[Column]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return self.table.columns(optional=list(keys))

    @cached_property
    def columns(self) -> dict[int, Column]:
        """Those that are not empty."""
        every = enumerate(self._quietly(range(1, len(self.table.names) + 1)), 1)
        return {position: column for position, column in every if any(column.texts)}

    def position(self, key: str | int) -> int | None:
        (own,) = self._quietly([key])
        same = (i for i, c in self.columns.items() if (c.name, c.texts) == (own.name, own.texts))
        return next(same, None)

    def label(self, position: int) -> str:
        return f'"{self.columns[position].name or position}"'

    def choices(self, positions: Iterable[int]) -> str:
        return " or ".join([*map(self.label, positions)][:12])
