"""A quantile's series as a table for the kernel.

A uniform u is folded to p = min(u, 1 - u). The exponent and top mantissa bits of p, with the side,
pick a cell: a polynomial of degree 5 in four words. Its two smallest coefficients need few digits,
and are the low bits of the two before them. A cell that this cannot serve holds NaN and a range of
the series' pieces. What has no fit, and the far tails, give NaN and go to the exact quantile.

Only the octaves of p that have had many draws are kept. The kernel makes any other cell for the
one draw that needs it, with the same bits.
"""

import numpy as np

from drawwell import _kernel
from drawwell._kernel.layout import CELL_BITS, OCTAVES, Origin, Series
from drawwell._numerics.arrays import Bools, Floats

_IN_OCTAVE = 2 << CELL_BITS  # on both sides
_FEW_DRAWS, _MANY_DRAWS = 2**9, 2**19  # for which no cell is kept, and all are


def _blank(count: int) -> Floats:
    """Room for cells, on a cache line, and after them the two that stand for all the rest."""
    spare = np.zeros(4 * count + 16)
    skip = -spare.__array_interface__["data"][0] % 64 // 8
    cells = spare[skip : skip + 4 * count + 8].reshape(-1, 4)
    cells[-2:, 0] = np.nan
    return cells


_NO_CELLS = _blank(0)


class CellTable:
    __slots__ = ("_cells", "_drawn", "_grow_at", "series")

    def __init__(self, series: Series) -> None:
        self.series, self._cells = series, _NO_CELLS
        self._drawn, self._grow_at = 0, float(_FEW_DRAWS)

    def _grow(self) -> None:
        """An octave is worth keeping once about half as many draws as it has cells fall in it."""
        drawn, old = self._drawn, self._cells[:-2]
        octaves = drawn.bit_length() - CELL_BITS - 1 if drawn < _MANY_DRAWS else OCTAVES
        cells = _blank(max(octaves * _IN_OCTAVE, len(old)))
        cells[: len(old)] = old
        _kernel.active().make_cells(len(old), cells[len(old) : -2], self.series)
        self._cells, self._grow_at = cells, 1 << drawn.bit_length() if octaves < OCTAVES else np.inf

    def draw(self, origin: Origin, out: Floats, flip: bool) -> list[int]:
        self._drawn += len(out)  # threads may lose a count, which changes no draw
        if self._drawn >= self._grow_at:
            self._grow()
        return _kernel.active().by_cells(origin, out, flip, self._cells, self.series)

    @staticmethod
    def missing(out: Floats) -> Bools:
        return np.isnan(out)
