"""Constants that the C code, its twin and the table builders share. `c/kernel.h` repeats them."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell._numerics.arrays import Floats

Words: TypeAlias = NDArray[np.uint64]

ENGINE_NONE, ENGINE_PCG, ENGINE_MRG, ENGINE_ARS = range(4)
Origin: TypeAlias = tuple[int, bytes, int, int]
"""Where uniforms come from: the engine, its key, and the low and high 64 bits of the position."""

CHUNK = 512
BATCH = 32 * CHUNK  # of the twin, whose temporary arrays then stay in cache
ONE_BITS = 0x3FF0000000000000
CELL_BITS = 6
C4_SHIFT, C5_SHIFT = 37, 44
OCTAVES = 24  # of p, on each side; one draw in 17 million lies beyond
ROW_WIDTH = 24
MISS = -(2**63)


def uniforms_of(words: Words) -> Floats:
    """The top 52 bits of each word, as an odd multiple of 2^-53."""
    return (words >> 12 | ONE_BITS).view(np.float64) - (1 - 2.0**-53)


class Piece:
    """The columns of an array of pieces. `series.py` says what each holds."""

    START, ANCHOR, SCALE, C0, C1, ROW, LOGARITHMIC, FACTOR, SPARE = range(9)


Series: TypeAlias = tuple[Floats, Floats, float, float, float]
"""The pieces; their rows of terms; the least size that errors are relative to; the support."""

SURFACE_OCTAVES, SURFACE_PANELS, SURFACE_TERMS = 24, 44, (12, 8)  # as in c/surface.c
SURFACE_CELLS, SURFACE_WIDTH = 16 * SURFACE_OCTAVES, SURFACE_TERMS[0] * SURFACE_TERMS[1] + 1
