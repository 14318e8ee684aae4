"""The twin of `c/series.c`: cells from a quantile's series, and the draws that no cell can serve.

A piece covers p from its `start`, which is negated on the upper side, to that of the next. Its
variable is t = (p - anchor) * scale, with log2 p for p if it is `logarithmic`. Its polynomial is
c0 + c1 t, and unless `row` is -1, t^2 times that row of further terms. The quantile is that
polynomial, or else, if there is a `factor`, the factor times 2 to that power.
"""

import numpy as np

from drawwell._kernel.layout import (
    C4_SHIFT,
    C5_SHIFT,
    CELL_BITS,
    CHUNK,
    MISS,
    ONE_BITS,
    Piece,
    Series,
)
from drawwell._numerics.arrays import Bools, Floats, Ints

SHIFT = 52 - CELL_BITS
FIRST = (1022 << CELL_BITS) - 1
_UNIT = 2.0 ** (CELL_BITS + 1)  # a cell's variable runs over one cell of [1, 2), and not -1 to 1
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest whole number in the low bits
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD
# fmt: off
_LOG_TERMS = (  # log2((1 + s) / (1 - s)) / s in powers of s^2
    2.8853900817779268, 0.9617966939259756, 0.5770780163555853, 0.4121985831111324,
    0.3205988979753252, 0.2623081892525388, 0.22195308321368667, 0.19235933878519512,
    0.16972882833987804, 0.15186263588304877,
)
_EXP_TERMS = (  # 2^f in powers of f
    1.0, 0.6931471805599453, 0.24022650695910072, 0.05550410866482158, 0.009618129107628477,
    0.0013333558146428443, 0.0001540353039338161, 1.5252733804059841e-05, 1.321548679014431e-06,
    1.01780860092397e-07, 7.054911620801123e-09, 4.4455382718708116e-10, 2.5678435993488206e-11,
    1.3691488853904128e-12,
)
_COSINES = (  # of k pi / 16
    1.0, 0.9807852804032304, 0.9238795325112867, 0.8314696123025452, 0.7071067811865476,
    0.5555702330196022, 0.3826834323650898, 0.19509032201612828,
)
# fmt: on
_NODES = np.array([*_COSINES[1::2], *(-c for c in _COSINES[7::-2])])


def _in_two_halves(terms: tuple[float, ...], x: Floats) -> Floats:
    square, even, odd = x * x, np.full_like(x, terms[-2]), np.full_like(x, terms[-1])
    for k in range(len(terms) - 4, -1, -2):
        even, odd = even * square + terms[k], odd * square + terms[k + 1]
    return even + x * odd


def _on_lines(piece: Floats, p: Floats) -> Floats:
    t = (p - piece[Piece.ANCHOR]) * piece[Piece.SCALE]
    return np.asarray(piece[Piece.C1] * t + piece[Piece.C0])


def _on_curves(piece: Floats, rows: Floats, p: Floats) -> Floats:
    exponent = p.view(np.int64) + (ONE_BITS - _ROOT_HALF_BITS) >> 52
    m = (p.view(np.int64) - (exponent << 52) + ONE_BITS).view(np.float64)
    s, anchor = (m - 1) / (m + 1), piece[Piece.ANCHOR]
    logs = (exponent - 1023.0 - anchor) + s * _in_two_halves(_LOG_TERMS, s * s)
    t = np.where(piece[Piece.LOGARITHMIC] != 0, logs, p - anchor) * piece[Piece.SCALE]
    terms = rows.T.take(piece[Piece.ROW].astype(np.intp), axis=1)
    t2, (sums, *lower) = t * t, terms.reshape(-1, 4, *p.shape)[::-1]
    for four in lower:
        sums = sums * (t2 * t2) + four
    rest = (sums[0] + sums[1] * t) + (sums[2] + sums[3] * t) * t2
    y = (rest * t + piece[Piece.C1]) * t + piece[Piece.C0]
    shifted, factor = y + _ROUNDER, piece[Piece.FACTOR]
    power = ((shifted.view(np.int64) << 52) + ONE_BITS).view(np.float64)
    grown = _in_two_halves(_EXP_TERMS, y - (shifted - _ROUNDER)) * power * factor
    return np.asarray(np.where(factor != 0, grown, y))


def _piece_at(pieces: Floats, bits: Ints, upper: Bools) -> Ints:
    keys = bits.view(np.uint64) | upper.astype(np.uint64) << np.uint64(63)
    return np.searchsorted(pieces[:, Piece.START].view(np.uint64), keys, "right") - 1


def _high_bits(x: Floats, shift: int) -> Floats:
    return np.asarray(x.view(np.int64) & -1 << shift).view(np.float64)


def _with_low_bits(x: Floats, guest: Floats, shift: int) -> Floats:
    """A float near x whose low bits are the high bits of `guest`."""
    low = guest.view(np.uint64) >> np.uint64(shift)
    return np.asarray(_high_bits(x, 64 - shift).view(np.uint64) | low).view(np.float64)


def _packed(x: Floats) -> tuple[Floats, Floats]:
    """The four words of each cell from the values at its nodes, and a bound on their error.

    The a are Chebyshev coefficients, and the b what packing leaves of them. The lower powers are
    found from the b, so what one coefficient loses does the least harm.
    """
    c, s, d = _COSINES, (x[:4] - x[3]) + (x[:3:-1] - x[3]), x[:4] - x[:3:-1]
    a0, a4 = ((s[0] + s[3]) + (s[1] + s[2])) / 8, ((s[0] + s[3]) - (s[1] + s[2])) * c[4] / 4
    a2 = ((s[0] - s[3]) * c[2] + (s[1] - s[2]) * c[6]) / 4
    a6 = ((s[0] - s[3]) * c[6] - (s[1] - s[2]) * c[2]) / 4
    a1 = (d[0] * c[1] + d[1] * c[3] + d[2] * c[5] + d[3] * c[7]) / 4
    a3 = (d[0] * c[3] - d[1] * c[7] - d[2] * c[1] - d[3] * c[5]) / 4
    a5 = (d[0] * c[5] - d[1] * c[1] + d[2] * c[7] + d[3] * c[3]) / 4
    a7 = (d[0] * c[7] - d[1] * c[5] + d[2] * c[3] - d[3] * c[1]) / 4
    k5, k4 = _high_bits(a5 * (16 * _UNIT**5), C5_SHIFT), _high_bits(a4 * (8 * _UNIT**4), C4_SHIFT)
    b5, b4 = k5 / (16 * _UNIT**5), k4 / (8 * _UNIT**4)
    k3 = _with_low_bits((4 * a3 - 20 * b5) * _UNIT**3, k4, C4_SHIFT)
    k2 = _with_low_bits((2 * a2 - 8 * b4) * _UNIT**2, k5, C5_SHIFT)
    b3, b2 = (k3 / _UNIT**3 + 20 * b5) / 4, (k2 / _UNIT**2 + 8 * b4) / 2
    error = (abs(a7) + abs(a6)) + (abs(a5 - b5) + abs(a4 - b4)) + (abs(a3 - b3) + abs(a2 - b2))
    return np.array([(a0 - b2 + b4) + x[3], (a1 - 3 * b3 + 5 * b5) * _UNIT, k2, k3]), error


@np.errstate(all="ignore")
def made(numbers: Ints, series: Series) -> Floats:
    """The cells with these numbers. Each depends on the series alone."""
    pieces, rows, floor, low, high = series
    start = FIRST - numbers // 2 << SHIFT
    octave = (start >> 52 << 52).view(np.float64)
    middle = (start + (1 << SHIFT - 1)).view(np.float64)
    first = _piece_at(pieces, start, numbers % 2 == 1)
    count = _piece_at(pieces, start + (1 << SHIFT) - 1, numbers % 2 == 1) - first + 1
    piece, (error, *words) = pieces[first].T, np.zeros((5, len(numbers)))
    words[:2] = _on_lines(piece, middle), piece[Piece.C1] * piece[Piece.SCALE] * octave
    cells, reach = np.array(words), abs(words[1]) * (1.000001 / _UNIT)
    if (curved := (count == 1) & (piece[Piece.ROW] >= 0)).any():
        p = middle[curved] + octave[curved] * (_NODES[:, None] / _UNIT)
        x = _on_curves(np.tile(piece[:, curved], len(p)), rows, p.ravel()).reshape(p.shape)
        cells[:, curved], error[curved] = _packed(x)
        centre = cells[0, curved]
        reach[curved] = (abs(x[0] - centre) + abs(x[7] - centre)) * 0.6 + 2 * error[curved]
    size = np.fmax(abs(cells[0]) - reach, floor)
    usable = (count == 1) & (error <= piece[Piece.SPARE] * size) & (abs(cells[0]) + reach < np.inf)
    usable &= (low <= cells[0] - reach) & (cells[0] + reach <= high)  # cells are not clamped
    return np.where(usable, cells, [np.full(len(first), np.nan), first, count, 0 * first]).T


def make_cells(first: int, out: Floats, series: Series) -> None:
    out[:] = made(np.arange(first, first + len(out)), series)


@np.errstate(all="ignore")
def from_pieces(p: Floats, upper: Bools, series: Series) -> Floats:
    pieces, rows, _, low, high = series
    piece = pieces[_piece_at(pieces, p.view(np.int64), upper)].T
    x = _on_lines(piece, p)
    if (curved := piece[Piece.ROW] >= 0).any():
        x[curved] = _on_curves(piece[:, curved], rows, p[curved])
    return np.where(x < low, low, np.where(x > high, high, x))


@np.errstate(all="ignore")
def round_counts(out: Floats, offset: int, clear: float, share: float) -> list[int]:
    """In place, `offset` plus the nearest whole numbers, or MISS where a step is too near."""
    shifted = out + _ROUNDER
    sure = abs(out - (shifted - _ROUNDER)) + abs(out) * share < clear
    out.view(np.int64)[:] = np.where(sure, (shifted - _ROUNDER).astype(np.int64) + offset, MISS)
    starts: list[int] = (np.unique(np.flatnonzero(~sure) // CHUNK) * CHUNK).tolist()
    return starts
