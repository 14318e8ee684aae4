"""The trace process."""

import math
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell.data import ColumnKey, DecimalMark, Table, TimeUnit
from drawwell.plugin import (
    DataFile,
    Exact,
    ListOf,
    Process,
    Register,
    Source,
    exact_array,
    hookimpl,
    keys,
    statistic,
)


class Trace(Process):
    """Recorded values, played back in order, from a list or from a column of a data file.

    Draw i is values[i mod n], whatever the seed

    Convention: with `repeat = false`, a draw after the last value is an error. The statistics are
    those of one pass.
    """

    values: ListOf[Exact] = keys(about="The values to play back.")
    repeat: bool = keys(default=True, about="Whether to start again after the last.")

    added_keys = ("sheet", "unit")
    examples = ({"values": [3.5, 1.0, 4.2]},)

    def _check(self) -> None:
        exact_array(self.values)

    @classmethod
    def with_file(
        cls,
        file: DataFile,
        column: ColumnKey | None = None,
        repeat: bool = True,
        decimal: DecimalMark | None = None,
        sheet: Annotated[
            ColumnKey | None, keys(about="A workbook's sheet, by name or position.")
        ] = None,
        unit: Annotated[
            TimeUnit | None, keys(about="The unit in which to count durations.")
        ] = None,
    ) -> Self:
        values = Table.read(file, decimal=decimal, sheet=sheet).columns(column)[0].exact(unit)
        return cls(values=values, repeat=repeat)

    @statistic
    def _played(self) -> NDArray[Any]:
        return exact_array(self.values)

    @statistic
    def dtype(self) -> np.dtype[Any]:
        return self._played.dtype

    @statistic
    def minimum(self) -> float:
        return min(self.values)

    @statistic
    def maximum(self) -> float:
        return max(self.values)

    @statistic
    def mean(self) -> float:
        return float(np.mean(self._played))

    @statistic
    def variance(self) -> float:
        values = self._played.tolist()  # less the first, so that large whole numbers keep digits
        return float(np.var([value - values[0] for value in values]))

    @statistic
    def std(self) -> float:
        return math.sqrt(self.variance)

    def _start(self, source: Source) -> int:
        """The memory is the index of the next value."""
        return 0

    def _steps(self, memory: int, source: Source, n: int) -> tuple[NDArray[Any], int]:
        length = len(self.values)
        if self.repeat:
            return self._played[np.arange(memory, memory + n) % length], (memory + n) % length
        return self._played[memory : memory + n], min(memory + n, length)

    def _status(self, memory: int) -> dict[str, int]:
        return {"index": memory}

    def _check_memory(self, memory: object) -> None:
        if type(memory) is not int or not 0 <= memory <= len(self.values):
            raise ValueError(f"the index must be a whole number from 0 to {len(self.values)}")

    def _thinned(self, share: float) -> Self:
        """A record has no rates or clock of its own, so its gaps are stretched."""
        return type(self)(values=tuple(gap / share for gap in self.values), repeat=self.repeat)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("trace", Trace)
