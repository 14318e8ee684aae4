"""The substream from which a plugin's own algorithm draws one block."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import UnsupportedError
from drawwell._numerics.arrays import Floats
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._sampler import Size
from drawwell._sampling.inversion import invert, quantiles, uniforms
from drawwell._streams.engines import Engine

# Odd and far from a power of two: a congruential engine's states 2^k apart share their low bits.
STRIDE = 0x9E3779B9
_AHEAD = 128


class Substream:
    """Uniforms from position `index * STRIDE` of a stream, in order."""

    def __init__(self, engine: Engine, index: int, flip: bool) -> None:
        self._engine, self._flip = engine, flip
        self._position, self._end = index * STRIDE, (index + 1) * STRIDE
        self._ahead: list[float] = []  # the next uniforms, last first

    def _take(self, n: int) -> int:
        start = self._position - len(self._ahead)
        self._position, self._ahead = start + n, []
        if self._position > self._end:
            raise EOFError(
                f"one block of draws may use {STRIDE} uniforms, and this one needs more."
            )
        return start

    def uniform(self) -> float:
        if not self._ahead:
            self._ahead = self.uniforms(_AHEAD)[::-1].tolist()
        return self._ahead.pop()

    def uniforms(self, size: Size) -> Floats:
        out = np.empty(size)
        uniforms(self._engine, self._take(out.size), out.reshape(-1))
        return np.subtract(1, out, out=out) if self._flip else out

    def draw(self, distribution: Distribution, size: Size) -> NDArray[Any]:
        if not isinstance(distribution, Univariate):
            return self._drawn_by_its_plugin(distribution, np.broadcast_shapes(size))
        out = np.empty(size, dtype=distribution.dtype)
        invert(distribution, self._engine, self._take(out.size), out.reshape(-1), self._flip)
        return out

    def _drawn_by_its_plugin(self, dist: Distribution, shape: tuple[int, ...]) -> NDArray[Any]:
        if isinstance(dist, Process):
            raise UnsupportedError(
                f"{dist.title()} is a process, so its draws are not independent, and another "
                "distribution cannot draw from it. Use one that has no memory."
            )
        draws = np.asarray(dist._draw_batch(self, math.prod(shape)), dtype=dist.dtype)
        return draws.reshape(*shape, *dist.event_shape)

    def invert(self, distribution: Univariate, u: Floats) -> NDArray[Any]:
        """Rounding may have carried some of a plugin's own uniforms to 0 or 1."""
        inside = np.clip(np.asarray(u, dtype=np.float64), np.finfo(np.float64).tiny, 1 - 2.0**-53)
        if np.isnan(inside).any():
            raise ValueError("a uniform to invert is NaN. Pass numbers from 0 to 1.")
        return quantiles(distribution, inside, False)
