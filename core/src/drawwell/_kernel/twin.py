"""The kernel in NumPy: the same operations in the same order, so the same bits.

Each function fills a flat, contiguous `out`. Those that draw return the first index of each chunk
in which they left a draw for the exact quantile: NaN from cells, MISS from a guide.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._kernel import ars, mrg, pcg
from drawwell._kernel.layout import (
    BATCH,
    C4_SHIFT,
    C5_SHIFT,
    CELL_BITS,
    CHUNK,
    ENGINE_ARS,
    ENGINE_MRG,
    ENGINE_PCG,
    MISS,
    OCTAVES,
    ONE_BITS,
    Origin,
    Series,
    Words,
)
from drawwell._kernel.sequential import tick as tick
from drawwell._kernel.sequential import walk as walk
from drawwell._kernel.series import FIRST, SHIFT, from_pieces, made
from drawwell._kernel.series import make_cells as make_cells
from drawwell._kernel.series import round_counts as round_counts
from drawwell._kernel.surface import by_surface as by_surface
from drawwell._numerics.arrays import Bools, Floats, Ints

_ENGINES = {ENGINE_PCG: pcg, ENGINE_MRG: mrg, ENGINE_ARS: ars}


def _batches(origin: Origin, out: NDArray[Any]) -> Iterator[tuple[slice, Floats]]:
    engine, key, low, high = origin
    parts = [slice(done, done + BATCH) for done in range(0, len(out), BATCH)]
    if engine in _ENGINES:
        made = _ENGINES[engine].batches(key, high << 64 | low, len(out))
        return zip(parts, made, strict=True)
    return ((part, out[part].view(np.float64).copy()) for part in parts)


def _chunks(part: slice, missed: Bools) -> list[int]:
    starts: list[int] = (part.start + np.unique(np.flatnonzero(missed) // CHUNK) * CHUNK).tolist()
    return starts


def uniforms(origin: Origin, out: Floats) -> None:
    for part, u in _batches(origin, out):
        out[part] = u


def gather(engine: int, key: bytes, positions: Words, out: Floats) -> None:
    for done in range(0, len(positions), BATCH):
        out[done : done + BATCH] = _ENGINES[engine].gathered(key, positions[done : done + BATCH])


def by_line(
    origin: Origin, out: Floats, flip: bool, start: float, slope: float, low: float, high: float
) -> list[int]:
    for part, u in _batches(origin, out):
        np.clip((1 - u if flip else u) * slope + start, low, high, out=out[part])
    return []


def _in_cells(cells: Floats, bits: Ints) -> Floats:
    t = (bits & (1 << SHIFT) - 1 | ONE_BITS).view(np.float64) - (1 + 0.5 / 2**CELL_BITS)
    with np.errstate(all="ignore"):
        x = (cells[:, 2].view(np.int64) << C5_SHIFT).view(np.float64)
        for c in ((cells[:, 3].view(np.int64) << C4_SHIFT).view(np.float64), *cells.T[::-1]):
            x *= t
            x += c
    return x


def by_cells(origin: Origin, out: Floats, flip: bool, cells: Floats, series: Series) -> list[int]:
    missed, last = [], len(cells) // 2 - 1
    for part, u in _batches(origin, out):
        p, upper = np.minimum(u, 1 - u), (u > 0.5) ^ flip
        bits = p.view(np.int64)
        number = FIRST - (bits >> SHIFT)
        number[number < 0] = OCTAVES << CELL_BITS  # u is exactly a half
        x = _in_cells(cells.take(2 * np.minimum(number, last) + upper, axis=0), bits)
        if (failed := np.isnan(x)).any():
            failed &= number < OCTAVES << CELL_BITS
            if (new := failed & (number >= last)).any():
                x[new] = _in_cells(made(2 * number[new] + upper[new], series), bits[new])
            if (failed := failed & np.isnan(x)).any():
                x[failed] = from_pieces(p[failed], upper[failed], series)
            missed += _chunks(part, np.isnan(x))
        out[part] = x
    return missed


def by_guide(
    origin: Origin,
    out: Ints,
    flip: bool,
    direct: Ints,
    guide: NDArray[np.int32],
    levels: Floats,
    values: Ints,
) -> list[int]:
    missed = []
    for part, u in _batches(origin, out):
        v = 1 - u if flip else u
        x = direct.take((v * len(guide)).astype(np.int64), mode="wrap")
        mixed = x == MISS
        x[mixed] = values[np.searchsorted(levels, v[mixed])]
        out[part] = x
        missed += _chunks(part, out[part] == MISS)
    return missed
