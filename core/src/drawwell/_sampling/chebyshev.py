"""Intervals of probability, their Chebyshev nodes, and the best piece through values at those."""

from functools import cache
from typing import NamedTuple

import numpy as np

from drawwell._kernel.layout import ROW_WIDTH, Piece
from drawwell._numerics.arrays import EPSILON, LOG_HALF, Bools, Floats

TOLERANCE = 2e-13  # of a piece; 1e-12 is promised
MOST_ERROR = 6e-13  # of a piece and a cell together
MANY_NODES, FEW_NODES = 30, 9
_UNUSED = {MANY_NODES: 6, FEW_NODES: 3}  # so many of the last coefficients measure the error
_NUDGE = 2.0**-45  # ends are asked from just inside, since the quantile may jump there

END, ERROR, FINAL, TERMS = range(Piece.SPARE + 1, Piece.SPARE + 5)
"""A fit is a row of the kernel's piece, then where it ends, its error, whether splitting it is
of no use, and its further terms."""


@cache
def nodes(n: int) -> Floats:
    """The extremes of a Chebyshev polynomial, rising from -1 to 1."""
    return np.sin(np.pi * (np.arange(n) / (n - 1) - 0.5))


@cache
def to_series(n: int) -> Floats:
    """From values at the nodes to Chebyshev coefficients."""
    k = np.arange(n)
    weights = np.where(k % (n - 1), 1, 0.5)
    turns = np.outer(k[::-1], k) % (2 * n - 2)
    return np.asarray(np.cos(np.pi * turns / (n - 1)) * np.outer(weights, weights) * 2 / (n - 1))


@cache
def _to_powers() -> Floats:
    """Row k holds the coefficients of the Chebyshev polynomial T_k."""
    powers = np.eye(ROW_WIDTH + 2)
    for k in range(2, len(powers)):
        powers[k] = -powers[k - 2]
        powers[k, 1:] += 2 * powers[k - 1, :-1]
    return powers


class Intervals(NamedTuple):
    """A wide interval's variable is log2 p, and a narrow one's is p."""

    blank: Floats  # fits that have only their place and variable
    upper: Bools
    p: Floats  # the nodes, and then two points near the ends at which 1 - p is exact

    def variable(self, p: Floats) -> Floats:
        anchor, scale = self.blank[:, Piece.ANCHOR, None], self.blank[:, Piece.SCALE, None]
        wide = self.blank[:, Piece.LOGARITHMIC, None] != 0
        return np.where(wide, np.log2(p / np.exp2(anchor)), p - anchor) * scale


def intervals(start: Floats, end: Floats, upper: Bools, n: int) -> Intervals:
    inset = np.minimum(np.ceil(end * (_NUDGE * 2.0**53)) / 2.0**53, (end - start) / 64)
    ends, wide = np.array([start + inset, end - inset]), end > 1.25 * start
    low, high = np.where(wide, np.log2(ends), ends)
    anchor, half = (low + high) / 2, (high - low) / 2
    steps, centre = half[:, None] * nodes(n), anchor[:, None]
    p = np.where(wide[:, None], np.exp2(centre) * np.exp2(steps), centre + steps)
    blank = np.zeros((len(start), TERMS + ROW_WIDTH))
    blank[:, Piece.START], blank[:, END] = np.where(upper, -start, start), end
    blank[:, Piece.ANCHOR], blank[:, Piece.SCALE] = anchor, 1 / half
    blank[:, Piece.LOGARITHMIC] = wide
    return Intervals(blank, upper, np.hstack([p, ends.T]))


def departures(x: Floats) -> tuple[Floats, Floats]:
    """The middle value of each row; and the row less that value, and as octaves above it."""
    middle = x[:, x.shape[1] // 2, None]
    return middle[:, 0], np.array([x - middle, np.log2(x / middle)])


def best_fits(
    blank: Floats, p: Floats, x: Floats, middle: Floats, series: Floats, floor: float
) -> Floats:
    """For each interval a line, or else the better series: that of x, or that of log2 x.

    The line goes through the last two columns of p and x. Where those are exact in binary, as
    for a uniform on (0, 1), so is the line.
    """
    fits, n = blank.copy(), series.shape[2]
    kept = min(n, ROW_WIDTH + 2)
    powers = np.einsum("wij,jk->wik", series[:, :, :kept], _to_powers()[:kept, :kept])
    size = np.maximum(np.abs(x).min(axis=1), floor)
    grain = 1e-323 / size  # subnormal numbers have few digits
    parts = series[:, :, -_UNUSED[n] :], 2 * EPSILON * powers
    plain, logged = np.abs(np.concatenate(parts, axis=2)).sum(axis=2)
    plain, logged = plain / size, logged * -LOG_HALF
    grows = logged < plain
    powers[0, :, 0] += middle
    terms = np.where(grows[:, None], powers[1], powers[0])
    fits[:, Piece.C0 : Piece.C1 + 1], fits[:, TERMS : TERMS + kept - 2] = terms[:, :2], terms[:, 2:]
    fits[:, Piece.FACTOR] = grows * middle
    fits[:, ERROR] = np.fmin(np.fmin(plain, logged) + grain, np.inf)

    if _all_bent(p, x, size):
        return fits
    slope = np.where(x[:, -1] == x[:, -2], 0, (x[:, -1] - x[:, -2]) / (p[:, -1] - p[:, -2]))
    line = x[:, -2, None] + slope[:, None] * (p - p[:, -2, None])
    bend = np.where(line == x, 0, np.abs(line - x) / size[:, None]).max(axis=1)
    bend += np.where(slope == 0, 0, grain)
    # Far from zero the tolerance can exceed the whole rise, and a line would lose the shape.
    rows = bend <= np.fmin(TOLERANCE / 8, EPSILON + 1e-4 * np.abs(x[:, -1] - x[:, -2]) / size)
    fits[rows] = lines(fits[rows], p[rows, -2], x[rows, -2], slope[rows], bend[rows])
    return fits


def _all_bent(p: Floats, x: Floats, size: Floats) -> bool:
    """Whether the middle node alone shows that no interval is a line."""
    k = x.shape[1] // 2
    rows = zip(p[:, [k, -2, -1]].tolist(), x[:, [k, -2, -1]].tolist(), size.tolist(), strict=True)
    return all(
        abs((y - low) * (end - start) - (high - low) * (q - start)) > 1e-9 * s * (end - start)
        for (q, start, end), (y, low, high), s in rows
    )


def lines(
    fits: Floats, p: Floats | float, x: Floats | float, slope: Floats | float, error: Floats | float
) -> Floats:
    """Make these fits the straight lines through (p, x)."""
    fits[:, Piece.ANCHOR], fits[:, Piece.SCALE], fits[:, ERROR] = p, 1, error
    fits[:, Piece.C0], fits[:, Piece.C1], fits[:, Piece.ROW] = x, slope, -1
    return fits
