"""One column's cells, and their reading as numbers, durations or timestamps."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell._data.durations import (
    SECONDS,
    TWO_PARTS,
    TimeUnit,
    first_part_named,
    seconds_in,
    unit_named,
)
from drawwell._data.kinds import Kind, kind_of_cells
from drawwell._data.origin import Origin
from drawwell._data.spelling import (
    CURRENCY,
    DecimalMark,
    Stored,
    Uncomputed,
    is_number,
    plain_values,
    shown_mark,
    tidied,
    value_of,
)
from drawwell._data.timestamps import DateOrder, UnreadableError, stamps_of
from drawwell._derive.whole import LAST_EXACT
from drawwell._errors.problems import ConfigError, listed, require, shown
from drawwell._numerics.arrays import Floats

_BOUND = re.compile(r"[<>\u2264\u2265]=? ?[\d.,]+|[\d.,]+ ?\+")


def _no_duration(cell: str) -> str:
    if TWO_PARTS.fullmatch(cell):
        return (
            "may be hours and minutes, or minutes and seconds. "
            "Say which: add (h:mm) or (m:ss) to the column's heading."
        )
    return "is not a duration, as others are. Write it as 1:30:00 or 90 min, or empty the cell."


class Column:
    """Cells from `Table.columns`.

    `name` is the heading, or empty. `texts` are the trimmed cells, and `rows` their row numbers.
    """

    def __init__(
        self,
        name: str,
        texts: Sequence[str],
        rows: Sequence[int],
        origin: Origin,
        neighbours: Sequence[str],
    ) -> None:
        self.name, self.texts, self.rows = name, tuple(texts), tuple(rows)
        self._origin, self._neighbours = origin, neighbours

    def refusal(self, index: int, message: str) -> ConfigError:
        """An error that names the file, the row and `texts[index]`, then says `message`."""
        return self._refusal(index, message, "file")

    def with_texts(self, texts: Sequence[str]) -> Self:
        """The same rows with other cells, such as a part of each, to be read in the same ways."""
        return type(self)(self.name, texts, self.rows, self._origin, self._neighbours)

    @cached_property
    def kind(self) -> Kind:
        """What most cells are: numbers, durations, times (of day), dates, timestamps or labels."""
        return kind_of_cells(self.texts)

    def numbers(self, unit: TimeUnit | None = None) -> Floats:
        """The cells as finite numbers; NaN for the empty cells of an optional column.

        Durations need a `unit`. Plain numbers are converted to it if the heading names their own.
        """
        if unit is None:
            return self._plain()
        require(
            unit in SECONDS, "unit", f"cannot be {shown(unit)}. Choose {listed(SECONDS, 'or')}."
        )
        if self.kind in ("durations", "times"):
            return self._seconds() / SECONDS[unit]
        own = unit_named(self.name) or SECONDS[unit]
        return self._plain() if own == SECONDS[unit] else self._plain() * own / SECONDS[unit]

    def timestamps(self, dates: DateOrder | None = None, *, utc: bool = False) -> NDArray[Any]:
        """The cells as `datetime64`, as the clock showed them or, with `utc`, less their offsets.

        Times with no date are `timedelta64` since midnight, or since Monday's if they name a day.
        `dates` is the order of 01/02/03, and is needed only where every date leaves it in doubt.
        """
        try:
            return stamps_of(self.texts, dates, utc)
        except UnreadableError as fault:
            index, message, key = fault.args
            raise self._refusal(index, message, key) from None

    def _refusal(self, index: int, message: str, key: str) -> ConfigError:
        if isinstance(self.texts[index], Uncomputed):  # whatever it was wanted for
            message = Uncomputed.FAULT
        return self._origin.refusal(f"{self._cell(index)} {message}", self.rows[index], key)

    def _seconds(self) -> Floats:
        first_part, values = first_part_named(self.name), []
        for index, cell in enumerate(self.texts):
            value = math.nan if not cell else 0.0 if cell == "0" else seconds_in(cell, first_part)
            if value is None:
                raise self.refusal(index, _no_duration(cell))
            values.append(value)
        return np.array(values, dtype=np.float64)

    def _plain(self) -> Floats:
        if any(cell.endswith("%") for cell in self.texts[:3]) and all(
            cell.endswith("%") or cell in ("", "0") for cell in self.texts
        ):
            return self.with_texts([cell.rstrip("% ") for cell in self.texts])._plain() / 100
        mark, values = self._mark(), []
        if (plain := plain_values(self.texts, mark)) is not None:
            return plain
        self._check_currency()
        for index, cell in enumerate(self.texts):
            value = float(cell) if isinstance(cell, Stored) else value_of(tidied(cell), mark)
            if cell and (value is None or math.isinf(value)):
                raise self.refusal(index, self._fault(cell, value, mark))
            values.append(value)
        return np.array(values, dtype=np.float64)

    def exact(self, unit: TimeUnit | None = None) -> list[float]:
        """As `numbers`, but a whole number that a float would round is an int."""
        numbers = self.numbers(unit)
        exact: list[float] = numbers.tolist()
        as_written = unit is None and "%" not in "".join(self.texts[:3])
        if as_written and len(large := np.flatnonzero(np.abs(numbers) >= LAST_EXACT)):
            mark = self._mark()
            for index in large:
                cell = self.texts[index]
                digits, _, decimals = tidied(cell).partition(
                    "." if isinstance(cell, Stored) else mark
                )
                if not decimals.strip("0") and "e" not in digits.lower():
                    exact[index] = int("".join(c for c in digits if c.isdigit() or c == "-"))
        return exact

    def _cell(self, index: int) -> str:
        return shown(self.texts[index]) + (f" in {shown(self.name)}" if self.name else "")

    def _fault(self, cell: str, value: float | None, mark: DecimalMark) -> str:
        if value is not None:
            return "is too large for a float. Correct it, or empty the cell to skip it."
        if _BOUND.fullmatch(cell):
            return (
                "is not a number but a bound, and skipping it would bias the rest. For a fit, put "
                "the bounds in two columns, and name them with --lower and --upper."
            )
        if cell.endswith("%") and is_number(cell[:-1]):
            return "is a percentage, and other cells are not. Write them all in one way."
        if self.kind in ("durations", "times") and seconds_in(cell, 60) is not None:
            units = listed(map(shown, SECONDS), "or")
            return f"is a duration. Set unit to {units}, whichever the model counts in."
        if not is_number(cell):
            return "is not a number. Write a plain one, or empty the cell to skip it."
        reason = "as decimal says" if self._origin.decimal else "which other cells have"
        return f'is not a number with the decimal mark "{mark}", {reason}. Use one mark throughout.'

    def _check_currency(self) -> None:
        signs = dict.fromkeys(CURRENCY.findall("".join(self.texts)))
        if len(signs) > 1:
            usual, other, *_ = signs
            index = next(index for index, cell in enumerate(self.texts) if other in cell)
            raise self.refusal(index, f"is not in {usual}, as earlier cells are. Convert it.")

    def _mark(self) -> DecimalMark:
        """As given, or as the column shows, or else as the rest of the file does."""
        origin = self._origin
        if mark := origin.decimal or shown_mark(self.texts):
            return mark
        doubtful = (
            index
            for index, cell in enumerate(self.texts)
            if ("." in cell or "," in cell) and not isinstance(cell, Stored) and is_number(cell)
        )
        if (index := next(doubtful, None)) is None:
            return "."
        has_point = "." in self.texts[index]
        if has_point and origin.separator == ",":
            return "."
        if mark := shown_mark(self._neighbours):
            return mark
        doubt = "may have decimals or thousands"
        if not has_point or origin.separator == ";":
            raise self.refusal(
                index, f'{doubt}. Set decimal to "." or ",", whichever the file uses.'
            )
        origin.warn(
            f'{self._cell(index)} {doubt}, and is read with decimals. Set decimal to "." to '
            'confirm that, or to ",".',
            self.rows[index],
        )
        return "."
