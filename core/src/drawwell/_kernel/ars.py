"""ARS (Salmon and others, 2011) in NumPy: rounds of AES (FIPS 197), by tables, on a counter."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from drawwell._kernel.layout import BATCH, Words, uniforms_of
from drawwell._numerics.arrays import Floats

ROUNDS = 7
_KEY_STEP = np.array([0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B], dtype=np.uint64)
_COLUMNS = (np.arange(4) + np.arange(4)[:, None]) % 4  # from which each row's bytes are shifted


def _doubled(x: int) -> int:
    return (x << 1 ^ (x >> 7) * 0x1B) & 255


@cache
def _tables() -> NDArray[np.uint32]:
    """What a byte in each row adds to its column: in a full round, and in the last."""
    powers, substitute = [1], [0x63] * 256
    for _ in range(255):
        powers.append(powers[-1] ^ _doubled(powers[-1]))
    for x, inverse in zip(powers, reversed(powers), strict=True):
        spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4
        substitute[x] = (spread ^ spread >> 8 ^ 0x63) & 255
    full = [(_doubled(x), x, x, x ^ _doubled(x)) for x in substitute]
    both = np.array([full, [(x, 0, 0, 0) for x in substitute]], dtype=np.uint8)
    return np.stack([np.roll(both, row, axis=2) for row in range(4)], axis=1).view("<u4")[..., 0]


def encrypted(key: bytes, counters: Words, rounds: int = ROUNDS) -> Words:
    """Each row of `counters`, and of the result, is the low and the high word of a block."""
    steps = np.arange(rounds + 1, dtype=np.uint64)[:, None]
    keys = (np.frombuffer(key, "<u8") + steps * _KEY_STEP).astype("<u8").view("<u4")[..., None]
    columns = counters.astype("<u8").view("<u4").T ^ keys[0]
    for done in range(1, rounds + 1):
        tables = _tables()[int(done == rounds)]
        state = np.ascontiguousarray(columns, "<u4").view(np.uint8).reshape(4, -1, 4)
        columns = keys[done]
        for row in range(4):
            columns = columns ^ tables[row].take(state[..., row]).take(_COLUMNS[row], axis=0)
    return np.ascontiguousarray(columns.T, "<u4").view("<u8")


def batches(key: bytes, position: int, n: int) -> Iterator[Floats]:
    for done in range(0, n, BATCH):
        (first, odd), count = divmod(position + done, 2), min(BATCH, n - done)
        high, low = divmod(first, 2**64)
        lows = np.arange(count // 2 + 1, dtype=np.uint64) + low
        counters = np.column_stack([lows, np.uint64(high) + (lows < low)])
        yield uniforms_of(encrypted(key, counters).ravel()[odd : odd + count])


def gathered(key: bytes, positions: Words) -> Floats:
    words = encrypted(key, np.column_stack([positions >> 1, np.zeros_like(positions)]))
    return uniforms_of(np.where(positions & 1, words[:, 1], words[:, 0]))
