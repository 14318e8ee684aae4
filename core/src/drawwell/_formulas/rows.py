"""The rows over which a formula is evaluated, and what is wrong in some of them."""

import copy
from collections.abc import Callable
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import Problem, under
from drawwell._numerics.arrays import Bools

Explain: TypeAlias = Callable[[int], list[Problem]]
"""What is wrong in one row. Only a row that was asked for is ever explained."""
Faults: TypeAlias = dict[Callable[[int], Exception], Bools]


class Rows:
    """A bad value raises nothing: it is noted in `faults`, if its row is `wanted`.

    A row is not wanted in a branch that it does not take. A subclass supplies the names.
    """

    def __init__(self, size: int) -> None:
        self.size, self.key = size, ""
        self.wanted: Bools | None = None
        self.faults: Faults = {}

    def column(self, name: str) -> NDArray[Any]:
        raise NotImplementedError

    def error(self, problems: list[Problem], row: int) -> Exception:
        raise NotImplementedError

    def only(self, rows: Bools) -> Self:
        narrower = copy.copy(self)
        narrower.wanted = rows if self.wanted is None else rows & self.wanted
        return narrower

    def within(self, key: str) -> Self:
        inner = copy.copy(self)
        inner.key = key
        return inner

    def refuse(self, bad: Bools, explain: Explain) -> None:
        self.inherit({lambda row: self.error(under(self.key, explain(row)), row): bad})

    def inherit(self, faults: Faults) -> None:
        for error, bad in faults.items():
            bad = np.broadcast_to(bad, self.size) & (True if self.wanted is None else self.wanted)
            if bad.any():
                self.faults[error] = bad | self.faults.get(error, False)


def first_fault(faults: Faults) -> tuple[int, Exception] | None:
    """The first bad row, and its first cause: the later ones only follow from that."""
    if not faults:
        return None
    rows = [int(np.argmax(bad)) for bad in faults.values()]
    return min(rows), list(faults)[rows.index(min(rows))](min(rows))
