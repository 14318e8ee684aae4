"""The arithmetic of MRG32k3a (L'Ecuyer, Operations Research 47, 1999), and its twin."""

import struct
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np

from drawwell._kernel.layout import BATCH, Words
from drawwell._numerics.arrays import Floats, Ints

MODULI = (4294967087, 4294944443)
NORM = 2.328306549295727688e-10

Rows: TypeAlias = tuple[tuple[int, ...], ...]
_STEP: tuple[Rows, Rows] = (
    ((0, 1, 0), (0, 0, 1), (MODULI[0] - 810728, 1403580, 0)),
    ((0, 1, 0), (0, 0, 1), (MODULI[1] - 1370589, 0, 527612)),
)


def _times(matrix: Rows, vector: Sequence[int], part: int) -> tuple[int, ...]:
    x, y, z = vector
    return tuple((a * x + b * y + c * z) % MODULI[part] for a, b, c in matrix)


@cache
def power(part: int, exponent: int) -> Rows:
    """The matrix that moves one of the two components on by 2^exponent steps."""
    if not exponent:
        return _STEP[part]
    half = power(part, exponent - 1)
    columns = (_times(half, column, part) for column in zip(*half, strict=True))
    return tuple(zip(*columns, strict=True))


def advanced(state: Sequence[int], steps: int) -> tuple[int, ...]:
    """Six state words, `steps` steps later."""
    parts = [tuple(state[:3]), tuple(state[3:])]
    for exponent in range(steps.bit_length()):
        if steps >> exponent & 1:
            parts = [_times(power(part, exponent), parts[part], part) for part in (0, 1)]
    return parts[0] + parts[1]


def _output(x: Ints, y: Ints) -> Floats:
    return np.where(x > y, x - y, x - y + MODULI[0]) * NORM


def _values(state: tuple[int, ...], part: int, n: int) -> Ints:
    """One component's next n values. Each pass nearly doubles them, by a jump of 2^exponent."""
    modulus, x = np.uint64(MODULI[part]), np.empty(2 * n + 8, dtype=np.uint64)
    x[:3], x[3], filled = state[3 * part : 3 * part + 3], advanced(state, 1)[3 * part + 2], 4
    while filled < n + 3:
        exponent = filled.bit_length() - 1
        lag, row = 2**exponent, power(part, exponent)[0]
        first, end = filled - lag, min(filled - 2, n + 3 - lag)
        terms = [x[first + k : end + k] * np.uint64(row[k]) % modulus for k in range(3)]
        x[filled : end + lag], filled = (terms[0] + terms[1] + terms[2]) % modulus, end + lag
    return x[3 : n + 3].view(np.int64)


def batches(key: bytes, position: int, n: int) -> Iterator[Floats]:
    state = advanced(struct.unpack("<6I", key), position)
    for done in range(0, n, BATCH):
        x, y = (_values(state, part, min(BATCH, n - done)) for part in (0, 1))
        state = (*x[-3:].tolist(), *y[-3:].tolist())
        yield _output(x, y)


@cache
def _jumps(part: int, digit: int) -> Words:
    """The matrices for the 256 values of one byte of a position."""
    jumps = np.eye(3, dtype=np.uint64)[None]
    for exponent in range(8 * digit, 8 * digit + 8):
        step = np.array(power(part, exponent), dtype=np.uint64)
        jumps = np.concatenate([jumps, (jumps[..., None] * step % MODULI[part]).sum(axis=2)])
        jumps %= MODULI[part]
    return jumps


def gathered(key: bytes, positions: Words) -> Floats:
    start = np.array(advanced(struct.unpack("<6I", key), 1), dtype=np.uint64).reshape(2, 1, 3)
    states = list(start.repeat(len(positions), axis=1))
    for digit in range(8):
        if (values := positions >> 8 * digit & 255).any():
            for part, modulus in enumerate(MODULI):
                terms = _jumps(part, digit)[values] * states[part][:, None] % modulus
                states[part] = terms.sum(axis=2) % modulus
    return _output(*(state[:, 2].view(np.int64) for state in states))
