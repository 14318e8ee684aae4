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
    ONE_BITS,
    Origin,
    Words,
)
from drawwell._kernel.sequential import tick as tick
from drawwell._kernel.sequential import walk as walk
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


def polynomial(coefficients: Floats, t: Floats) -> Floats:
    """Horner's rule, with the coefficients on the last axis."""
    x = coefficients[..., 7] * t
    for k in range(6, 0, -1):
        x += coefficients[..., k]
        x *= t
    return x + coefficients[..., 0]


def _from_pieces(rows: Floats, p: Floats, pieces: Floats) -> Floats:
    at, count = rows[:, 1].astype(np.int64), rows[:, 2].astype(np.int64)
    while (half := count // 2).any():
        at += half * (pieces[at + half, 0] <= p)
        count -= half
    return polynomial(pieces[at, 3:], (p - pieces[at, 1]) * pieces[at, 2])


def by_cells(
    origin: Origin, out: Floats, flip: bool, cells: Floats, pieces: Floats, low: float, high: float
) -> list[int]:
    missed, shift = [], 52 - CELL_BITS
    for part, u in _batches(origin, out):
        p = np.minimum(u, 1 - u)
        bits = p.view(np.int64)
        cell = np.minimum((1022 << CELL_BITS) - 1 - (bits >> shift), len(cells) // 2 - 1)
        cell[cell < 0] = len(cells) // 2 - 1  # u is exactly a half
        rows = cells.take(2 * cell + ((u > 0.5) ^ flip), axis=0)
        t = (bits & (1 << shift) - 1 | ONE_BITS).view(np.float64) - (1 + 0.5 / 2**CELL_BITS)
        with np.errstate(all="ignore"):
            x = (rows[:, 2].view(np.int64) << C5_SHIFT).view(np.float64)
            for c in ((rows[:, 3].view(np.int64) << C4_SHIFT).view(np.float64), *rows.T[::-1]):
                x *= t
                x += c
            if (failed := np.isnan(x)).any():
                split = failed & (rows[:, 2] >= 1)
                refined = _from_pieces(rows[split], p[split], pieces)
                x[split] = np.where(refined < low, low, np.where(refined > high, high, refined))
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
