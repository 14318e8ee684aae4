"""From text to rows of cells. Titles and decimal commas would mislead `csv.Sniffer`."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from drawwell._data.aligned import aligned_rows, headers
from drawwell._data.origin import MOST_CELLS, Origin, Row, row_of
from drawwell._data.spelling import is_missing, is_number, is_value, shown_mark
from drawwell._errors.problems import ConfigError, shown

_SEPARATORS = (
    "\t;|,"  # of two that do equally well, the first: it is less likely to be there by chance
)
_NONE = "\x01"  # in no decoded text
_SAMPLED = 300
_DECLARED = re.compile(r'"?sep=(\\t|[^\w"])"?[,;\t ]*', re.IGNORECASE)


def split(text: str, origin: Origin) -> tuple[list[Row], Origin]:
    """The rows that are not empty, and `origin` with the separator that was found."""
    lines = text.split("\n")
    if declared := _DECLARED.fullmatch(lines[0]):
        lines[0], separator = "", declared[1].replace("\\t", "\t")
    else:
        for top in headers(lines):
            if _is_plain(lines, top) and (rows := aligned_rows(lines, top)):
                return rows, replace(origin, separator=" ")
        separator = _separator(lines, origin)
    widths: set[int] = set()
    rows = _with_row_names(list(_rows(lines, separator, origin, widths)), lines, separator)
    return rows, replace(origin, separator=separator, is_grid=len(widths) == 1)


def _is_plain(lines: list[str], top: int) -> bool:
    """Whether no separator parts this line, or most of those below it."""
    below = [line for line in lines[top + 1 : top + _SAMPLED] if line.strip()]
    return not any(
        each in lines[top] or any(each in line and "  " not in line for line in below)
        for each in _SEPARATORS
    )


def _with_row_names(rows: list[Row], lines: list[str], separator: str) -> list[Row]:
    """R starts each row with its name, quoted or a number, and gives those no heading."""
    if len(rows) < 2 or any(map(is_number, rows[0].cells)):
        return rows
    (number, headings), *below = rows[:_SAMPLED]
    names = [row.cells[0] for row in below]
    if {len(row.cells) for row in below} != {len(headings) + 1} or len(set(names)) < len(names):
        return rows
    quoted = all(lines[row.number - 1].startswith('"') for row in rows[:_SAMPLED])
    counted = separator in "\t " and names == [str(i + 1) for i in range(len(names))]
    is_title = len(headings) == 1 and not quoted
    in_doubt = separator == "," or len(headings) == 1  # decimal commas, or a title
    if (quoted or counted) and not is_title and (not in_doubt or all(map(str.isdigit, names))):
        rows[0] = Row(number, ("", *headings))
    return rows


def _rows(lines: list[str], separator: str, origin: Origin, widths: set[int]) -> Iterator[Row]:
    """`widths` collects how many cells the rows have, with the empty ones."""
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    ended = [line + "\n" for line in lines]
    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    records, done = reader(ended), 0
    try:
        for cells in records:
            if len(cells) > MOST_CELLS:
                message = (
                    f"there are over {MOST_CELLS:,} cells, the limit. Put each on its own line."
                )
                raise origin.refusal(message, done + 1)
            if records.line_num > done + 1:  # a stray quote would swallow the rows after it
                list(reader(ended[done : records.line_num], strict=True))
            if (row := row_of(done + 1, list(map(str.strip, cells)))).cells:
                widths.add(len(cells))
                yield row
            done = records.line_num
    except csv.Error:
        raise origin.refusal(
            "a quotation mark is not closed, or a cell is far too long. Correct that row.", done + 1
        ) from None


def _separator(lines: list[str], origin: Origin) -> str:
    """One that fits a header to the data; then, the one that leaves the most digits in numbers."""
    start = next((index for index, line in enumerate(lines) if line.strip()), 0)
    top = [""] * start + [line[:10_000] for line in lines[start : start + _SAMPLED]]
    samples = {each: _sample(top, each, origin) for each in _SEPARATORS + " " + _NONE}
    found = [each for each in _SEPARATORS if _splits(samples[each], top, each)]
    if "\t" not in found and _is_aligned(samples[" "], alone=not found):
        found.append(" ")
    if not found:
        return _NONE
    best = max(
        found, key=lambda each: (_is_headed(samples[each], top, each), _digits(samples[each]))
    )
    if best in ", " and _is_one_column(samples[_NONE], best, origin):
        return _NONE
    return best


def _sample(lines: list[str], separator: str, origin: Origin) -> list[Row]:
    rows: list[Row] = []
    with suppress(ConfigError):  # the sample may end inside quotes, or the separator be wrong
        rows.extend(_rows(lines, separator, origin, set()))
    return _with_row_names(rows, lines, separator)


def _later(rows: list[Row]) -> list[Row]:
    """The rows that are data, whatever stands above them."""
    rows = [row for row in rows if any(map(str.isdigit, "".join(row.cells)))] or rows
    return rows[len(rows) // 2 :]


def _splits(rows: list[Row], lines: list[str], separator: str) -> bool:
    """Whether it parts most rows, or the heading and some. Spreadsheets also end rows with it."""
    later = _later(rows)
    parted = [len(row.cells) > 1 or lines[row.number - 1].endswith(separator) for row in later]
    return 2 * sum(parted) > len(later) or sum(len(row.cells) > 1 for row in rows) > 1


def _is_headed(rows: list[Row], lines: list[str], separator: str) -> bool:
    """Whether a row of words is as wide as the data. Before a space, a mark may be punctuation."""
    width = max(len(row.cells) for row in _later(rows))
    prose = " " if separator == " " else f"{separator} "
    worded = (row for row in rows if not any(map(is_value, row.cells)))
    return any(
        len(row.cells) >= max(width, 2) and prose not in lines[row.number - 1] for row in worded
    )


def _digits(rows: list[Row]) -> int:
    return sum(sum(map(str.isdigit, cell)) for row in rows for cell in row.cells if is_number(cell))


def _is_aligned(rows: list[Row], alone: bool) -> bool:
    """Whether spaces part columns, and not words, a date from a time or a number from a unit."""
    later = _later(rows)
    if len(widths := {len(row.cells) for row in later}) != 1 or (width := widths.pop()) == 1:
        return False
    if all(is_number(cell) or is_missing(cell) for row in later for cell in row.cells):
        return True
    headed = any(len(row.cells) == width and not any(map(is_value, row.cells)) for row in rows)
    return alone and headed and (width > 2 or is_number(later[-1].cells[1]))


def _is_one_column(whole: list[Row], separator: str, origin: Origin) -> bool:
    """Whether the commas or spaces are all inside numbers: 1,5 or 12 500."""
    first = next((index for index, row in enumerate(whole) if is_value(row.cells[0])), len(whole))
    heading = whole[first - 1].cells[0] if first else ""
    if first == len(whole) or (separator == "," and "," in heading and ", " not in heading):
        return False
    lines = {row.number: row.cells[0] for row in whole[first:] if is_value(row.cells[0])}
    parted = {number: line for number, line in lines.items() if separator in line}
    if not all(map(is_number, parted.values())):
        return False
    if not parted or (heading and separator not in heading):
        return True
    uneven = len({line.count(separator) for line in lines.values()}) > 1
    if uneven and (not heading or separator == " "):
        return True
    fix = "Give each column a heading of one word"
    if separator == "," and shown_mark(parted.values()) != ".":
        if origin.decimal:
            return origin.decimal == ","
        fix = 'Set decimal to "," for one, or to "." for several'
    row = min(parted)
    raise origin.refusal(f"{shown(parted[row])} can be one number or several columns. {fix}.", row)
