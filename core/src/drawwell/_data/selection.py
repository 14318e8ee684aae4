"""Which rows are used: those that a user asks for, and that have a value."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from drawwell._data.kinds import kind_of_cells
from drawwell._data.layout import Layout
from drawwell._data.origin import Row
from drawwell._data.spelling import is_missing
from drawwell._errors.problems import listed, shown

_ANSWERS = ("none", "nil")  # among labels, these say that there was nothing


def missing_in(cells: Sequence[str]) -> list[bool]:
    missing = list(map(is_missing, cells))
    if any(missing):
        present = [cell for cell, gone in zip(cells, missing, strict=True) if not gone]
        if present and kind_of_cells(present) == "labels":
            return [is_missing(cell) and cell.lower() not in _ANSWERS for cell in cells]
    return missing


class Condition(NamedTuple):
    column: str | int
    values: Sequence[str]
    equal: bool

    def kept(self, rows: list[Row], layout: Layout) -> list[Row]:
        """A value that no row has is a slip, whether it is asked for or against."""
        index = layout.index(self.column)
        if fault_and_row := layout.uncomputed(rows, index):
            raise layout.origin.refusal(*fault_and_row)
        seen = Counter(row.cell(index) for row in layout.rows[layout.start :])
        if not any(seen):
            fault = f"has no values in column {layout.label(index)}."
            raise layout.origin.refusal(f"{fault} Fill it, or choose another.")
        plain = {cell: _plain(cell) for cell in seen}
        for value in self.values:
            if _plain(value) not in plain.values():
                usual = listed([shown(cell) for cell, _ in seen.most_common(12)], "or")
                message = f"has no {shown(value)} in column {layout.label(index)}."
                raise layout.origin.refusal(f"{message} Choose {usual}.")
        wanted = set(map(_plain, self.values))
        if rows := [row for row in rows if (plain[row.cell(index)] in wanted) == self.equal]:
            return rows
        raise layout.origin.refusal("has no row that meets every condition. Leave one out.")


def _plain(cell: str) -> str | float:
    """Whatever its case and spacing, and 2.0 as 2."""
    if any(map(str.isdigit, cell)) and len(cell) < 16:
        with suppress(ValueError):
            return float(cell)
    return " ".join(cell.casefold().split())
