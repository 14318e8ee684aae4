"""A table whose header is known: which column is which, and which rows are data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from drawwell._data.kinds import is_measure
from drawwell._data.origin import Origin, Row
from drawwell._data.spelling import CURRENCY, Summary, Uncomputed, is_number, is_value
from drawwell._errors.problems import listed, shown
from drawwell._errors.spelling import fold, nearest

SAMPLED = 200
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_ORNAMENT = re.compile(rf"{_UNIT.pattern}|[-=_:+ ]{{3,}}|%|{CURRENCY.pattern}|")
_TOTALS = re.compile(r"(grand|sub)?totals?|sum|mean|average|summe|gesamt|totaal|totale|somme")
_ROW_COUNT = re.compile(r"\(\d+ rows?( affected)?\)|\d+ rows? selected\.")  # a database's last line


@dataclass(frozen=True)
class Layout:
    """`rows[start:]` lie below the header. With `in_doubt`, that may itself be bad data."""

    origin: Origin
    rows: Sequence[Row]
    header: Row | None
    start: int
    in_doubt: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        """One for each column, empty where it has none."""
        if self.header is None:
            return ("",) * max(len(row.cells) for row in self.rows[self.start :][:SAMPLED])
        first, *rest = self.header.cells
        if first == "#" and self.origin.separator == " ":  # as numpy.savetxt writes it
            return tuple(rest)
        return (first.removeprefix("# "), *rest)

    def label(self, index: int) -> str:
        return shown(self.names[index]) if self.names[index] else str(index + 1)

    def matches(self, name: str) -> list[int]:
        """The columns of that name: as typed, else in any spelling, else without their units."""
        for plain in (str.strip, fold, lambda text: fold(_UNIT.sub("", text).lstrip("#"))):
            wanted = name.strip() if plain is str.strip else fold(name)
            if found := [i for i, own in enumerate(self.names) if own and plain(own) == wanted]:
                return found
        return []

    def index(self, column: str | int | None) -> int:
        if column is None:
            return self._only_column()
        if isinstance(column, int) and 1 <= column <= len(self.names):
            return column - 1
        name = str(column)
        if len(found := self.matches(name)) == 1:
            return found[0]
        if found:
            places = listed([str(index + 1) for index in found[:8]], "or")
            message = f"has {len(found)} columns named {shown(name)}. Give a position: {places}."
        elif re.fullmatch("[1-9][0-9]{0,5}", name) and int(name) <= len(self.names):
            return int(name) - 1
        elif guess := nearest(name, filter(None, self.names)):
            message = f"has no column {shown(column)}. Did you mean {shown(guess)}?"
        else:
            lack = "no column" if self.header else "no header, and so no column"
            message = f"has {lack} {shown(column)}. Choose {self._choices(range(len(self.names)))}."
        raise self.origin.refusal(message, key="column")

    def _only_column(self) -> int:
        body, every = self.rows[self.start :], range(len(self.names))
        filled = [i for i in every if self.names[i] or any(row.cell(i) for row in body[:SAMPLED])]
        named = [i for i in filled if self.names[i]] or filled  # pandas leaves its index unnamed
        numeric = [i for i in named if any(is_number(row.cell(i)) for row in body[:SAMPLED])]
        measured = [i for i in named if any(is_measure(row.cell(i)) for row in body[:SAMPLED])]
        if len(choices := numeric or measured or named) == 1:
            return choices[0]
        raise self.origin.refusal(
            f"has several columns. Set column to {self._choices(choices)}.", key="column"
        )

    def _choices(self, indices: Sequence[int]) -> str:
        more = [f"one of {len(indices) - 12} more"] * (len(indices) > 12)
        return listed([*map(self.label, indices[:12]), *more], "or")

    def uncomputed(self, rows: Sequence[Row], index: int) -> tuple[str, int] | None:
        """The fault and the row of the column's first formula that has no saved value."""
        for row in rows if self.origin.separator is None else ():
            if isinstance(cell := row.cell(index), Uncomputed):
                return f"{shown(cell)} in {self.label(index)} {cell.FAULT}", row.number
        return None

    def body(self) -> tuple[list[Row], list[Row]]:
        """The rows of data, and those that are comments, units, repeated headers or totals."""
        rows, end = self.rows, len(self.rows)
        while end > self.start + 1 and self._is_total(rows[end - 1], rows[self.start]):
            end -= 1
        data: list[Row] = []
        others: list[Row] = []
        heading = self.header.cells if self.header and not is_number(self.header.cells[-1]) else ()
        for row in rows[self.start : end]:
            is_other = row.cells == heading or is_comment(row) or (not data and is_ornament(row))
            if self.origin.separator is None:
                is_other |= any(isinstance(cell, Summary) for cell in row.cells[: len(self.names)])
            (others if is_other else data).append(row)
        width = len(self.names) if self.header or not data else usual_width(data)
        wider = () if self.origin.is_grid else (row for row in data if len(row.cells) > width)
        if wide := next((row for row in wider if row.cells[width]), None):  # else a note beside
            others_have = "the header has" if self.header else "most rows have"
            raise self.origin.refusal(
                f"there are {len(wide.cells)} cells, and {others_have} {width}. Name every "
                "column in a header, and put quotes around a cell that holds the separator.",
                wide.number,
            )
        return data, [*others, *rows[end:]]

    @staticmethod
    def _is_total(row: Row, first: Row) -> bool:
        def says_total(row: Row) -> bool:
            label = next(filter(None, row.cells))
            return bool(_TOTALS.fullmatch(fold(label[:40]).rstrip(":")))

        if _ROW_COUNT.fullmatch(" ".join(row.cells)):
            return True
        return says_total(row) and not says_total(first)


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith("# ") and not any(map(is_number, row.cells))


def is_ornament(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell not in ("", "-")] or row.cells  # "-" is no unit
    return all(_ORNAMENT.fullmatch(cell) and not is_value(cell) for cell in cells)


def usual_width(rows: Sequence[Row]) -> int:
    later = rows[:SAMPLED][min(len(rows), SAMPLED) // 2 :]
    return sorted(len(row.cells) for row in later)[len(later) // 2]
