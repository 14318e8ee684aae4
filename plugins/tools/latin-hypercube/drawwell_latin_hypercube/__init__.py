"""The engine `lhs`. docs/quasi-monte-carlo.md defines its stream, which is frozen."""

import hashlib
import unicodedata
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Engine, Floats, Register, hookimpl

__all__ = ["LatinHypercube"]

_Words = NDArray[np.uint64]
_BITS, _ROUNDS = 52, 4
_PIECE = 2**13  # numbers made at once, which stay in the cache
_MIRRORED = np.array([int(f"{byte:08b}"[::-1], 2) for byte in range(256)], np.uint8)


class LatinHypercube(Engine):
    """Van der Corput's sequence under a nested scrambling, with each octave in a random order."""

    independent = False
    length = 2**_BITS

    @cached_property
    def _keys(self) -> _Words:
        """For each round, a term and a factor for each octave, and a last pair for the digits."""
        key = f"drawwell\0lhs\0{self.seed}\0{self.replication}\0{self.name}"
        text = unicodedata.normalize("NFC", key).encode("utf-8", "surrogatepass")
        words = hashlib.shake_256(text).digest(8 * _ROUNDS * 2 * (_BITS + 1))
        return np.frombuffer(words, "<u8").reshape(_ROUNDS, 2, _BITS + 1)

    def fill(self, position: int, out: Floats) -> None:
        self.gather(np.arange(position, position + len(out), dtype=np.uint64), out)

    def gather(self, positions: _Words, out: Floats) -> None:
        for start in range(0, len(out), _PIECE):
            part = slice(start, start + _PIECE)
            digits = self._scrambled(self._shuffled(positions[part])).astype("<u8", copy=False)
            mirrored = _MIRRORED.take(digits.view(np.uint8)).view(">u8") >> (64 - _BITS)
            out[part] = (mirrored + 0.5) * 2.0**-_BITS

    def _shuffled(self, positions: _Words) -> _Words:
        """Positions 2^k to 2^(k+1) - 1 among themselves, so that two samplers pair up at random."""
        octave = np.maximum(np.frexp(positions.astype(np.float64))[1] - 1, 0)
        if octave.min() == octave.max():
            octave = octave[:1]
        mask = (np.uint64(1) << octave.astype(np.uint64)) - 1
        half = np.maximum(octave.astype(np.uint64) // 2, 1)
        x = positions & mask
        for terms, factors in self._keys:
            x = (x * (factors[octave] | 1) + terms[octave]) & mask
            x ^= x >> half
        shuffled: _Words = positions & ~mask | x
        return shuffled

    def _scrambled(self, x: _Words) -> _Words:
        """Each bit is flipped by a function of those below it, as Laine and Karras do (2011)."""
        for term, factor in self._keys[:, :, _BITS]:
            x = x ^ x * (factor << 1)
            x += term
        return x


@hookimpl
def drawwell_engines(register: Register) -> None:
    register("latin hypercube", LatinHypercube, aliases=["lhs"])
