"""One column's cells, and their reading as numbers."""

import math
from collections.abc import Sequence

import numpy as np

from drawwell._data.origin import Origin
from drawwell._data.spelling import (
    CURRENCY,
    DecimalMark,
    Stored,
    is_number,
    plain_values,
    shown_mark,
    tidied,
    value_of,
)
from drawwell._derive.whole import LAST_EXACT
from drawwell._errors.problems import ConfigError, shown
from drawwell._numerics.arrays import Floats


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
        return self._origin.refusal(f"{self._cell(index)} {message}", self.rows[index])

    def numbers(self) -> Floats:
        """The cells as finite numbers; NaN for the empty cells of an optional column."""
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

    def exact(self) -> list[float]:
        """As `numbers`, but a whole number that a float would round is an int."""
        numbers = self.numbers()
        exact: list[float] = numbers.tolist()
        if len(large := np.flatnonzero(np.abs(numbers) >= LAST_EXACT)):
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
