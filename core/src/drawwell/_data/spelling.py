"""What a cell's text can be: a number in one of two styles, a missing value, or words."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

import numpy as np

from drawwell._numerics.arrays import Floats

DecimalMark: TypeAlias = Literal[".", ","]
MARKS: tuple[DecimalMark, ...] = (".", ",")

_MISSING = frozenset(
    {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", ".", "?", "\\n", "na", "n/a", "#n/a", "n.a."}
    | {"<na>", "nan", "nat", "null", "none", "nil", "missing"}
)
_FAILED = re.compile(r"(?i:[-+]?(inf|infinity|\u221e))|#[A-Z/0]+[!?]|#{3,}")  # results of formulas
_SPAN = re.compile(r"[-+]?\d+ days?,? \+?\d+:.*|P(?=.*\d)[\d.WD]*T[\d.HMS]+")
_LOOKALIKES = str.maketrans(
    "\N{MINUS SIGN}\N{EN DASH}\N{RIGHT SINGLE QUOTATION MARK}", "--'", "\u200b\u200e\u200f\ufeff"
)
_KEPT_AS_TEXT = re.compile(r"""^'|^="(.*)"$""")  # how spreadsheets protect a cell
_SPACES = re.compile("[\u00a0\u2007\u2009\u202f]")
CURRENCY = re.compile("[$\u00a3\u00a5\u20a0-\u20bf]")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"
    whole = rf"\d+|{thousands}|{lakhs}" if other == "," else rf"\d+|{thousands}"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


NUMBER = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


class Stored(str):
    """A number that a workbook held as one, so that no decimal mark is in doubt."""


class Uncomputed(str):
    """A workbook's formula, saved without its value."""

    FAULT = (
        "is a formula whose value was not saved. Open the workbook in a spreadsheet, and save it."
    )


class Summary(str):
    """A workbook's formula that sums up the column in which it stands, such as =SUM(A2:A9)."""


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def tidied(cell: str) -> str:
    """The cell with plain signs and spaces, and without a currency sign."""
    if cell.isascii() and cell[:1].isdigit() and cell[-1].isdigit():
        return cell
    cell = _SPACES.sub(" ", _KEPT_AS_TEXT.sub(r"\1", cell.translate(_LOOKALIKES)))
    if not any(unicodedata.category(letter) == "No" for letter in cell):  # a power is no digit
        cell = unicodedata.normalize("NFKC", cell)
    if sign := CURRENCY.search(cell):
        before, after = cell[: sign.start()].strip(), cell[sign.end() :].strip()
        if before + after == "-":  # as accountants write 0, and a negative amount
            return "0"
        if owed := re.fullmatch(r"\(([\d.,' ]+)\)", before + after):
            return f"-{owed[1].strip()}"
        return before + after if before in ("", "-", "+") or not after else cell
    return cell.strip()


def is_number(cell: str) -> bool:
    text = tidied(cell)
    return any(NUMBER[mark].fullmatch(text) for mark in MARKS)


def is_value(cell: str) -> bool:
    """Whether this looks like data, such as a date or "12 min", rather than like a heading."""
    digits, letters = sum(map(str.isdigit, cell)), sum(map(str.isalpha, cell))
    starts_as_number = re.match(r"\W{0,3}\d", cell) and not re.search(r"[^\W\d]{4}", cell)
    failed = _FAILED.fullmatch(cell) or isinstance(cell, Uncomputed | Summary)
    measure = starts_as_number or _SPAN.fullmatch(cell)
    return bool(is_number(cell) or failed or measure or digits > max(letters, 4))


def value_of(text: str, mark: DecimalMark) -> float | None:
    """The number in a tidied cell, if it is one with this decimal mark."""
    return float(text.translate(_TO_PYTHON[mark])) if NUMBER[mark].fullmatch(text) else None


def plain_values(cells: Sequence[str], mark: DecimalMark) -> Floats | None:
    """The quick way, for a column of finite numbers with no separators of thousands."""
    if re.search(f"[^-+0-9eE{mark}]", "".join(cells)):
        return None
    try:
        values = np.array([float(cell.replace(",", ".")) for cell in cells])
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def shown_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The decimal mark of the first cell that can be read with only one."""
    for cell in cells:
        if not isinstance(cell, Stored) and ("." in cell or "," in cell):
            text = tidied(cell)
            if len(marks := [mark for mark in MARKS if NUMBER[mark].fullmatch(text)]) == 1:
                return marks[0]
    return None
