"""The twin of `c/surface.c`: polynomials in a parameter and a normal score."""

import numpy as np
from numpy.typing import NDArray

from drawwell._kernel.layout import SURFACE_CELLS, SURFACE_OCTAVES, SURFACE_PANELS, SURFACE_TERMS
from drawwell._numerics.arrays import Floats, Ints

FAILED, LINEAR, LOGGED = 1, 2, 3
"""The states of a cell. Until it is built its state is 0."""


def cells_of(value: Floats) -> tuple[Ints, Floats]:
    """Each value's quarter of an octave, or -1; and where its size is in that, from -1 to 1."""
    bits = np.abs(value).view(np.int64)
    cell = (bits >> 50) - 4 * (1023 - SURFACE_OCTAVES)
    covered = (cell >= 0) & (cell < SURFACE_CELLS // 2)
    cell = np.where(covered, cell + (value < 0) * (SURFACE_CELLS // 2), -1)
    return cell, (bits & (2**50 - 1)) * 2.0**-49 - 1


def by_surface(
    value: Floats,
    score: Floats,
    states: NDArray[np.uint8],
    records: Floats,
    out: Floats,
    found: NDArray[np.uint8],
) -> int:
    """Fill `out` with each row's polynomial or NaN, and `found` with the state of its cell.

    A record holds the coefficients, and then the least size of a result that can be trusted.
    Returns the least state that was found.
    """
    (cell, s), place = cells_of(value), 4 * score + SURFACE_PANELS // 2
    covered = (cell >= 0) & (place >= 0) & (place < SURFACE_PANELS)
    found[:], out[:] = np.where(covered, states[cell], FAILED), np.nan
    rows = found > FAILED
    panel = place[rows].astype(np.intp)
    t, record = 2 * (place[rows] - panel) - 1, records[cell[rows], panel].T
    c = record[:-1].reshape(*SURFACE_TERMS, -1)
    column = c[-1]
    for row in c[-2::-1]:
        column = column * s[rows] + row
    y = column[-1]
    for term in column[-2::-1]:
        y = y * t + term
    out[rows] = np.where(np.abs(y) >= record[-1], y, np.nan)
    return int(found.min(initial=LOGGED))
