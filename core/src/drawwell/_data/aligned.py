"""Columns that are lined up with spaces, where a label may hold spaces and a cell may be empty."""

import re
from collections.abc import Iterator
from itertools import pairwise

from drawwell._data.origin import Row, row_of
from drawwell._data.spelling import is_number, is_value

_GAP = re.compile(r"(?<=\S) {2,}(?=\S)")
_WIDEST = 2000
_TOP = 12


def headers(lines: list[str]) -> Iterator[int]:
    """The places of the lines near the top that are words, with a wide gap among or before them."""
    filled = (index for index, line in enumerate(lines) if line.strip())
    for _, index in zip(range(_TOP), filled, strict=False):
        cells = _GAP.split(lines[index].strip())
        has_gap = len(cells) > 1 or re.match(r" {3,}\S+ \S", lines[index])  # above R's row names
        if has_gap and not any(map(is_value, cells)) and "\t" not in lines[index]:
            yield index


def aligned_rows(lines: list[str], top: int) -> list[Row] | None:
    """The rows from the header at `top` on. None if single spaces part the cells just as well."""
    table = {number: line.rstrip() for number, line in enumerate(lines[top:], top + 1)}
    header = table[top + 1]
    body = [line for line in table.values() if line and not _is_aside(line)][1:]
    if not body or max(map(len, body)) > _WIDEST or any('"' in line for line in (header, *body)):
        return None
    if {len(line.split()) for line in body} == {len(header.split())}:
        return None
    cuts = _cuts(header, body)

    def by_place(line: str) -> list[str]:
        return [line[start:stop].strip() for start, stop in pairwise([0, *cuts, None])]

    def by_gaps(line: str) -> list[str]:
        return _GAP.split(line.strip())

    if {len(by_gaps(line)) for line in body} == {len(by_gaps(header))}:
        cells = by_gaps
    elif cuts and not any("  " in cell for line in body for cell in by_place(line)):
        cells = by_place
    else:
        return None
    filled = ((number, line) for number, line in table.items() if line)
    return [row_of(n, [line.strip()] if _is_aside(line) else cells(line)) for n, line in filled]


def _is_aside(line: str) -> bool:
    return bool(re.fullmatch(r"[-=_+ ]{3,}|# .*|\(\d+ rows?.*\)", line))


def _are_numbers(body: list[str], run: re.Match[str]) -> bool:
    return all(is_number(line[run.start() : run.end()].strip()) for line in body[:_TOP])


def _cuts(header: str, body: list[str]) -> list[int]:
    """Where each column but the first starts: after a place that is blank in every line."""
    shapes = {re.sub(r"\S", "x", line) for line in body}
    used = {place for shape in shapes for place, mark in enumerate(shape) if mark == "x"}
    size = max(len(header), max(used) + 1)
    ink = "".join("x" if i in used or header[i : i + 1].strip() else " " for i in range(size))
    cuts: list[int] = []
    last = None
    for run in re.finditer("x+", ink):
        headed = bool(header[run.start() : run.end()].strip())
        filled = not used.isdisjoint(range(*run.span()))
        # One space parts two columns only if each has a heading and cells, or after an index.
        is_index = not cuts and last and not last[1]
        is_index = is_index and (
            body[0][: run.start()].strip().isdigit() or _are_numbers(body, run)
        )
        if last and (
            run.start() - last[0] > 1 or is_index or (headed and filled and all(last[1:]))
        ):
            cuts.append(run.start())
        elif last:
            headed, filled = headed or last[1], filled or last[2]
        last = (run.end(), headed, filled)
    return cuts
