"""The twin of `ars` gives the published known answers, and every variant gives the twin's bits."""

import struct

import numpy as np
import pytest

from drawwell import _kernel
from drawwell._kernel import ars
from drawwell._kernel.layout import ENGINE_ARS

# Counter, key and result for ten rounds, from Random123's kat_vectors (D. E. Shaw Research).
KNOWN_ANSWERS = [
    ("0 0 0 0", "0 0 0 0", "8d73ee19 506401ef 13c2dbe4 0cbe9c0d"),
    (
        "243f6a88 85a308d3 13198a2e 03707344",
        "a4093822 299f31d0 082efa98 ec4e6c89",
        "a516e7d6 8357ad74 5b59b3ec 8763fff3",
    ),
    ("ffffffff " * 4, "ffffffff ffffffff 0 0", "bb3743b1 9f635551 ecbc87fc a19478a9"),
]
KEY = bytes(range(100, 116))


@pytest.mark.parametrize("texts", KNOWN_ANSWERS)
def test_known_answers(texts):
    counter, key, want = (struct.pack("<4I", *(int(w, 16) for w in t.split())) for t in texts)
    assert ars.encrypted(key, np.frombuffer(counter, "<u8")[None], rounds=10).tobytes() == want


# Across a multiple of 2^64 the compiled kernel uses no AES instruction, so that code runs too.
@pytest.mark.parametrize("position", [0, 5, 2**33 - 100, 2**64 - 9, 2**65 - 600, 2**100 + 1])
def test_a_uniform_is_half_a_block(position):
    blocks = range(position // 2, position // 2 + 9000)
    counters = np.array([divmod(block, 2**64)[::-1] for block in blocks], dtype=np.uint64)
    words = ars.encrypted(KEY, counters, rounds=7).ravel()[position % 2 :]
    want = (2 * (words >> 12) + 1) / 2**53
    for name in _kernel.available():
        for n in (0, 1, 2, 3, 16, 17, 511, 512, 513, 1031, 17_001):
            frame = np.zeros(n + 2)
            origin = ENGINE_ARS, KEY, position % 2**64, position >> 64
            _kernel.named(name).uniforms(origin, frame[1:-1])
            assert np.array_equal(frame, [0, *want[:n], 0]), (name, n)
