"""PCG64DXSM in NumPy. `c/gather.c` explains the jumps."""

from collections.abc import Iterator
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from drawwell._kernel.layout import BATCH, Words, uniforms_of
from drawwell._numerics.arrays import Floats

_Wide: TypeAlias = tuple[Any, Any]  # the high and low words of 128-bit numbers
_MULTIPLIER = 0xDA942042E4DD58B5
_WORD, _HALF = 2**64 - 1, 2**32 - 1
_INVERSE = pow(_MULTIPLIER // 4, -1, 2**128)
_BITS = 11
_FEW = 16  # positions, for which Python's whole numbers are faster than arrays


def _parts(key: bytes) -> tuple[int, int]:
    return int.from_bytes(key[:16], "little"), int.from_bytes(key[16:], "little") | 1


def batches(key: bytes, position: int, n: int) -> Iterator[Floats]:
    state, increment = _parts(key)
    bits = np.random.PCG64DXSM(0)
    bits.state = bits.state | {"state": {"state": state, "inc": increment}}
    bits.advance(position)
    for done in range(0, n, BATCH):
        yield uniforms_of(bits.random_raw(min(BATCH, n - done)))


@cache
def _powers(digit: int) -> list[int]:
    """The multiplier to the power of each value of a position's digit, to 130 bits."""
    unit, powers = pow(_MULTIPLIER, 1 << _BITS * digit, 2**130), [1]
    for _ in range(2**_BITS - 1):
        powers.append(powers[-1] * unit % 2**130)
    return powers


@cache
def _jumps(digit: int) -> Words:
    return np.array([_words(power >> 2) for power in _powers(digit)], dtype=np.uint64).T.copy()


def _words(x: int) -> tuple[int, int]:
    return x >> 64 & _WORD, x & _WORD


def _plus(a: _Wide, b: _Wide) -> _Wide:
    low = a[1] + b[1]
    return a[0] + b[0] + (low < a[1]), low


def _times(a: _Wide, b: _Wide) -> _Wide:
    a0, a1, b0, b1 = a[1] & _HALF, a[1] >> 32, b[1] & _HALF, b[1] >> 32
    middle = a1 * b0 + (a0 * b0 >> 32)
    carried = a1 * b1 + (middle >> 32) + (a0 * b1 + (middle & _HALF) >> 32)
    return carried + a[0] * b[1] + a[1] * b[0], a[1] * b[1]


def _one(start: int, d: int, position: int) -> float:
    power = 1
    for digit in range(-(-position.bit_length() // _BITS)):
        power = power * _powers(digit)[position >> _BITS * digit & 2**_BITS - 1] % 2**130
    high, low = _words(start + (power >> 2) * d)
    word = (high ^ high >> 32) * _MULTIPLIER & _WORD
    return (((word ^ word >> 48) * (low | 1) & _WORD) >> 11 | 1) * 2.0**-53


def gathered(key: bytes, positions: Words) -> Floats:
    start, increment = _parts(key)
    d = (start * (_MULTIPLIER - 1) + increment) * _INVERSE
    if len(positions) <= _FEW:
        return np.array([_one(start, d, position) for position in positions.tolist()])
    moved = np.zeros_like(positions), np.zeros_like(positions)
    for digit in range(6):
        if (values := positions >> _BITS * digit & 2**_BITS - 1).any():
            high, low = _jumps(digit).take(values.view(np.int64), axis=1)
            fourfold = moved[0] << 2 | moved[1] >> 62, moved[1] << 2
            moved = _plus(moved, _times((high, low), _plus(fourfold, _words(d))))
    high, low = _plus(moved, _words(start))
    word = (high ^ high >> 32) * _MULTIPLIER
    return uniforms_of((word ^ word >> 48) * (low | 1))
