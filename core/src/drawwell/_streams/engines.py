"""What an engine is, and the three built-in ones, which docs/stream-definitions.md defines."""

import hashlib
import os
import struct
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from numbers import Integral
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from drawwell import _kernel
from drawwell._errors.problems import ConfigError, shown
from drawwell._kernel import mrg
from drawwell._kernel.layout import ENGINE_ARS, ENGINE_MRG, ENGINE_NONE, ENGINE_PCG, Origin
from drawwell._numerics.arrays import Floats
from drawwell._sampler import Seed
from drawwell._schema.parameters import as_number

_WIDEST_GAP = 1024  # between positions that one call of `fill` serves
_LONGEST_RUN = 2**16


def whole_number(value: object, key: str, limit: int) -> int:
    """A seed or a replication: a whole number from 0 to below `limit`, a power of two."""
    if type(value) is int and 0 <= value < limit:
        return value
    try:
        number = as_number(value)
    except ValueError:
        number = None
    if isinstance(number, float) and number.is_integer() and number < 2**53:
        number = int(number)
    if not isinstance(number, Integral) or not 0 <= int(number) < limit:
        top = f"2^{limit.bit_length() - 1}"
        raise ConfigError(
            f"cannot be {shown(value)}. Give a whole number from 0 to below {top}.", key
        )
    return int(number)


def _digest(*words: object) -> bytes:
    # Some editors save an accent apart from its letter. That is still the same name.
    if not (text := "drawwell" + "\0%s" * len(words) % words).isascii():
        text = unicodedata.normalize("NFC", text)
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest()


class Engine:
    """One stream of uniforms that can be read from any position. A plugin writes `fill`.

    `index` counts the streams of a model from 0; only an `ordered` engine may depend on it.
    """

    ordered: ClassVar[bool] = False
    independent: ClassVar[bool] = True
    """False for quasi-random points, which suit only draws made by inverting one uniform each."""
    length: ClassVar[int] = 2**64
    """How many uniforms a stream holds: a power of two."""
    replications: ClassVar[int] = 2**64
    _honours_upper_tail: ClassVar[bool] = False
    _native: ClassVar[int] = ENGINE_NONE
    _key = b""

    def __init__(self, seed: Seed, name: str, index: int, replication: int) -> None:
        self.seed, self.name, self.index, self.replication = seed, name, index, replication

    @classmethod
    def checked_seed(cls, seed: object) -> Seed:
        """The seed as `.seed` will show it. With none, one that JSON and TOML can hold exactly."""
        if seed is None:
            return int.from_bytes(os.urandom(6))
        if hasattr(seed, "generate_state"):  # a SeedSequence
            return int.from_bytes(seed.generate_state(4).astype("<u4").tobytes(), "little")
        return whole_number(seed, "seed", 2**256)

    def fill(self, position: int, out: Floats) -> None:
        """Write the uniforms from `position` on, strictly between 0 and 1. Threads call at once."""
        _kernel.active().uniforms(self._origin(position), out)

    def gather(self, positions: NDArray[np.uint64], out: Floats) -> None:
        """Write the uniform at each of `positions`, which may come in any order, and may repeat.

        Both arrays are flat, contiguous and equally long. By default `fill` is called for each
        run of nearby positions, so an engine that can jump cheaply does well to override this.
        """
        if self._native != ENGINE_NONE:
            _kernel.active().gather(self._native, self._key, positions, out)
        elif len(positions):
            order = np.argsort(positions)
            rising = positions[order]
            apart = (np.diff(rising) > _WIDEST_GAP) | (np.diff(rising // _LONGEST_RUN) > 0)
            for start, end in pairwise([0, *(np.flatnonzero(apart) + 1).tolist(), len(rising)]):
                offsets = rising[start:end] - rising[start]
                run = np.empty(int(offsets[-1]) + 1)
                self.fill(int(rising[start]), run)
                out[order[start:end]] = run[offsets]

    def _origin(self, position: int) -> Origin:
        return self._native, self._key, position & (2**64 - 1), position >> 64


class Pcg64(Engine):
    """NumPy's PCG64DXSM, keyed by a hash of seed, replication and name."""

    length = 2**128
    _native = ENGINE_PCG

    def __init__(self, seed: Seed, name: str, index: int, replication: int) -> None:
        # Not by super(): each call shows in the cost of a new replication.
        self.seed, self.name, self.index, self.replication = seed, name, index, replication
        self._key = _digest("pcg64", seed, replication, name)


class Ars(Engine):
    """Seven rounds of AES on a counter, keyed as `Pcg64` is."""

    length = 2**128
    _native = ENGINE_ARS

    def __init__(self, seed: Seed, name: str, index: int, replication: int) -> None:
        super().__init__(seed, name, index, replication)
        self._key = _digest("ars", seed, replication, name)[:16]


class Lecuyer(Engine):
    """MRG32k3a, with streams 2^127 apart and a substream of 2^76 for each replication."""

    ordered = True
    length = 2**76
    replications = 2**51
    _honours_upper_tail = True
    _native = ENGINE_MRG

    def __init__(self, seed: Seed, name: str, index: int, replication: int) -> None:
        super().__init__(seed, name, index, replication)
        if isinstance(seed, int):
            words = struct.unpack("<6I", _digest("lecuyer", seed)[:24])
            seed = tuple(1 + word % (mrg.MODULI[i // 3] - 1) for i, word in enumerate(words))
        self._key = struct.pack("<6I", *mrg.advanced(seed, index << 127 | replication << 76))

    @classmethod
    def checked_seed(cls, seed: object) -> Seed:
        if seed is None:
            return (1034567891, 1123456789, 1276543217, 1346798521, 1526374819, 1987654321)
        if isinstance(seed, str) or not isinstance(seed, Sequence | np.ndarray):
            return super().checked_seed(seed)
        words = tuple(whole_number(word, "seed", 2**32) for word in seed)
        parts = zip((words[:3], words[3:]), mrg.MODULI, strict=True)
        if len(words) != 6 or not all(0 < max(part) < modulus for part, modulus in parts):
            raise ConfigError(
                f"is not a state of lecuyer. Give one whole number, or six: three below "
                f"{mrg.MODULI[0]} and three below {mrg.MODULI[1]}, neither three all 0.",
                "seed",
            )
        return words
