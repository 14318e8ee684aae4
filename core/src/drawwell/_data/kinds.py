"""What a column holds, judged by a sample of its cells."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, TypeAlias

from drawwell._data.durations import seconds_in
from drawwell._data.spelling import Uncomputed, is_number
from drawwell._data.timestamps import parts_of

Kind: TypeAlias = Literal["numbers", "durations", "times", "dates", "timestamps", "labels"]

_SAMPLED = 200


def is_measure(cell: str) -> bool:
    """Whether it is a percentage or a duration."""
    return (cell.endswith("%") and is_number(cell[:-1])) or seconds_in(cell, 60) is not None


def kind_of_cells(cells: Sequence[str]) -> Kind:
    filled = [cell for cell in cells if cell]
    seen = Counter(map(_kind, filled[:: 1 + len(filled) // _SAMPLED]))
    # Some programs leave out a time of 00:00, and a duration under a day looks like a time.
    if seen["timestamps"]:
        seen["timestamps"] += seen.pop("dates", 0)
    if seen["durations"]:
        seen["durations"] += seen.pop("times", 0) + filled.count("0")
    return seen.most_common(1)[0][0] if filled else "labels"


def _kind(cell: str) -> Kind:
    if is_number(cell.removesuffix("%")) or isinstance(cell, Uncomputed):
        return "numbers"
    parts = parts_of(cell)
    if parts and parts.clock is not None and not parts.date:
        return "times"
    if seconds_in(cell, 60) is not None:
        return "durations"
    if parts and parts.clock is not None:
        return "timestamps"
    return "dates" if parts and not parts.date.isalpha() else "labels"
