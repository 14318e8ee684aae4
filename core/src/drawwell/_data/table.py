"""A user's table of data."""

import itertools
import os
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from typing import Annotated, Self, TypeAlias

from pydantic import BeforeValidator

from drawwell._data.column import Column
from drawwell._data.durations import TimeUnit
from drawwell._data.header import find_layout
from drawwell._data.layout import SAMPLED, Layout
from drawwell._data.origin import MOST_ROWS, Origin, Row, row_of
from drawwell._data.selection import Condition, missing_in
from drawwell._data.spelling import MARKS, DecimalMark, Stored, is_number
from drawwell._data.splitting import split
from drawwell._data.text_file import text_of
from drawwell._data.workbook import is_workbook, rows_of
from drawwell._errors.problems import ConfigError, listed, require, shown
from drawwell._numerics.arrays import Floats


def _as_column(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise ValueError(
            f"must be a heading or a position, not {shown(value)}. Put a heading in quotes."
        )
    return value


ColumnKey: TypeAlias = Annotated[int | str, BeforeValidator(_as_column)]
"""The type of a parameter that picks a column."""


class Table:
    """Rows of cells, from `Table.read` or `Table.from_rows`.

    Whatever is wrong with the data raises `ConfigError`; what is skipped gives a `ConfigWarning`.
    """

    def __init__(self, rows: list[Row], origin: Origin) -> None:
        if not rows:
            raise origin.refusal("is empty. Put the data in it.")
        self._rows, self._origin = rows, origin
        self._conditions: tuple[Condition, ...] = ()

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        decimal: DecimalMark | None = None,
        sheet: str | int | None = None,
    ) -> Self:
        """Read a text file or an .xlsx workbook.

        `decimal` is needed only where the cells leave the mark in doubt, and `sheet` (a name, or a
        position from 1) only where several are filled.
        """
        origin = _origin(os.fspath(path), decimal)
        if is_workbook(Path(path)):
            return cls.from_rows(rows_of(Path(path), sheet, origin), origin.name, decimal=decimal)
        text = text_of(Path(path), origin)
        require(sheet is None, "sheet", "is only for an .xlsx workbook. Leave it out.")
        return cls(*split(text, origin))

    @classmethod
    def from_rows(
        cls, rows: Iterable[Iterable[object]], name: str, *, decimal: DecimalMark | None = None
    ) -> Self:
        """Take a sheet's rows, from its first on: text, numbers, None, or what `str` can show."""
        origin, filled = _origin(name, decimal), []
        for number, cells in enumerate(rows, 1):
            if number > MOST_ROWS:
                raise origin.too_long()
            if (row := row_of(number, [_text(cell) for cell in cells])).cells:
                filled.append(row)
        return cls(filled, replace(origin, is_grid=True))

    @property
    def names(self) -> tuple[str, ...]:
        """Each column's heading; empty where it has none."""
        return find_layout(self._rows, self._origin).names

    def numbers(self, column: str | int | None = None, unit: TimeUnit | None = None) -> Floats:
        """One column's numbers, in the file's order. Durations need a `unit`."""
        return self.columns(column)[0].numbers(unit)

    def where(self, column: str | int, *values: str, equal: bool = True) -> Self:
        """Only the rows that have one of these values in the column or, if not `equal`, none."""
        table = copy(self)
        table._conditions += (Condition(column, values, equal),)
        return table

    def columns(
        self, *required: str | int | None, optional: Sequence[str | int] = ()
    ) -> list[Column]:
        """Columns of equal length, each by heading, by position from 1, or None for the only one.

        A row is skipped if it lacks a required cell. A missing `optional` one is given as "".
        """
        layout = self._layout([*required, *optional])
        indices = [layout.index(column) for column in (*required, *optional)]
        rows, others = layout.body()
        for condition in self._conditions:
            rows = condition.kept(rows, layout)
        for place, index in enumerate(indices):
            if fault_and_row := layout.uncomputed(rows, index):
                if place < len(required):
                    raise self._origin.refusal(*fault_and_row)
                self._origin.warn(*fault_and_row)
        lacking: list[Row] = []
        for index in indices[: len(required)]:
            missing = missing_in([row.cell(index) for row in rows])
            lacking += itertools.compress(rows, missing)
            rows = [row for row, is_lacking in zip(rows, missing, strict=True) if not is_lacking]
            if not rows:
                raise self._origin.refusal(
                    f"has no values in column {layout.label(index)}. Fill it, or choose another."
                )
        self._report(others, "comments, units, headings or totals", "Delete such rows.")
        self._report(sorted(lacking), "a missing value", "Fill in or delete such rows.")
        numbers = [row.number for row in rows]
        neighbours = [cell for row in rows[:SAMPLED] for cell in row.cells]
        texts = [[row.cell(index) for row in rows] for index in indices]
        for cells in texts[len(required) :]:
            cells[:] = ["" if gone else c for c, gone in zip(cells, missing_in(cells), strict=True)]
        return [
            Column(layout.names[index], cells, numbers, self._origin, neighbours)
            for index, cells in zip(indices, texts, strict=True)
        ]

    def _layout(self, wanted: Sequence[str | int | None]) -> Layout:
        number, cells = self._rows[0]  # a lone row of numbers is a list, written across
        if len(self._rows) == 1 and wanted == [None] and all(map(is_number, cells)):
            return Layout(self._origin, [Row(number, (cell,)) for cell in cells], None, 0)
        width = max(len(row.cells) for row in self._rows[:SAMPLED])
        positions = [None, *range(1, width + 1), *map(str, range(1, width + 1))]
        layout = find_layout(
            self._rows, self._origin, [str(c) for c in wanted if c not in positions]
        )
        if layout.header and layout.in_doubt:
            self._origin.warn(
                f"{shown(' '.join(layout.header.cells))} is taken as the header, and not as data. "
                "Set column to a heading to confirm that, or correct the row.",
                layout.header.number,
            )
        return layout

    def _report(self, skipped: list[Row], holding: str, fix: str) -> None:
        if skipped:
            more = [f"{len(skipped) - 5} more"] * (len(skipped) > 5)
            places = listed([*(str(row.number) for row in skipped[:5]), *more])
            count, rows = (
                ("1 row", "row") if len(skipped) == 1 else (f"{len(skipped)} rows", "rows")
            )
            self._origin.warn(f"has {count} with {holding}, skipped: {rows} {places}. {fix}")


def _origin(name: str, decimal: DecimalMark | None) -> Origin:
    if decimal not in (None, *MARKS):
        raise ConfigError(f'must be "." or ",", not {shown(decimal)}. Choose one.', "decimal")
    return Origin(name, decimal)


def _text(cell: object) -> str:
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return Stored(cell if isinstance(cell, int) else float(cell))
    if isinstance(cell, str) and cell == cell.strip():
        return cell  # with its class, if that says more
    return "" if cell is None else str(cell).strip()
