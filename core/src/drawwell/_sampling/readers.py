"""How each kind of distribution turns a stream into blocks of draws."""

import copy
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._errors.problems import ConfigError, UnsupportedError
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._sampling import inversion
from drawwell._sampling.blocks import Anywhere, Blocks, sized_for
from drawwell._sampling.source import Substream
from drawwell._streams.engines import Engine


class Reader:
    blocks: Blocks
    in_order = False
    """Whether its blocks must be drawn one after another."""

    def __init__(self, dist: Distribution, engine: Engine, antithetic: bool) -> None:
        self.dist, self.engine, self.flip = dist, engine, antithetic

    def fill(self, start: int, out: NDArray[Any]) -> int:
        """Draw the whole blocks that `out` spans. Returns how many draws there were to be had."""
        raise NotImplementedError

    def _store(self, draws: ArrayLike, out: NDArray[Any], *, may_end: bool = False) -> int:
        """Copy a plugin's draws, saying what is wrong with them if they do not fit."""
        name = type(self.dist).__name__
        try:
            values = np.asarray(draws, dtype=object if out.dtype == object else None)
        except ValueError:
            raise ValueError(
                f"{name} drew values of several shapes. Draw {out.shape[1:]}."
            ) from None
        if may_end and values.ndim and len(values) < len(out):
            out = out[: len(values)]
        if len(out) and values.shape != out.shape:
            raise ValueError(
                f"{name} gave shape {values.shape} for {len(out)} draws of event_shape "
                f"{out.shape[1:]}. Return shape {out.shape}, or correct event_shape."
            )
        if len(out) and not np.can_cast(values.dtype, out.dtype, "same_kind"):
            raise ValueError(
                f"{name} drew {values.dtype}, and its dtype is {out.dtype}. Set dtype."
            )
        if values.dtype.kind == "f" and np.isnan(values).any():
            raise ValueError(f"{name} drew NaN. Use less extreme parameters, or fix its plugin.")
        out[...] = values.reshape(out.shape)
        return len(out)


class Inverting(Reader):
    dist: Univariate
    blocks = Anywhere(4096)

    @property
    def from_above(self) -> bool:
        return self.flip != (self.engine._honours_upper_tail and self.dist.upper_tail_first)

    def fill(self, start: int, out: NDArray[Any]) -> int:
        inversion.invert(self.dist, self.engine, start, out, self.from_above)
        return len(out)


class Blockwise(Reader):
    """Block i is drawn from substream i, so any block can be reached at once."""

    def __init__(self, dist: Distribution, engine: Engine, antithetic: bool) -> None:
        super().__init__(dist, engine, antithetic)
        self.blocks = sized_for(math.prod(dist.event_shape), 4096)

    def fill(self, start: int, out: NDArray[Any]) -> int:
        for index, first, end in self.blocks.spans(start, start + len(out)):
            with np.errstate(all="ignore"):
                draws = self.dist._draw_batch(Substream(self.engine, index, self.flip), end - first)
            self._store(draws, out[first - start : end - start])
        return len(out)


class Sequential(Reader):
    """The first memory comes from substream 0, and block i from substream i + 1."""

    dist: Process
    in_order = True

    def __init__(self, dist: Distribution, engine: Engine, antithetic: bool) -> None:
        super().__init__(dist, engine, antithetic)
        self.blocks = sized_for(math.prod(dist.event_shape), 16384)
        self.memories: dict[int, Any] = {}  # at the start of the latest blocks

    def run(self, index: int, n: int) -> tuple[NDArray[Any], Any]:
        """The first n draws of a block, and the memory after them."""
        memory = copy.deepcopy(self.memory(index))  # a plugin may change it in place
        with np.errstate(all="ignore"):
            return self.dist._steps(memory, Substream(self.engine, index + 1, self.flip), n)

    def memory(self, index: int) -> Any:
        if not any(known <= index for known in self.memories):
            with np.errstate(all="ignore"):
                self.memories = {0: self.dist._start(Substream(self.engine, 0, self.flip))}
        for known in range(max(known for known in self.memories if known <= index), index):
            self._advance(known)
        return self.memories[index]

    def _advance(self, index: int) -> NDArray[Any]:
        draws, after = self.run(index, self.blocks.start(index + 1) - self.blocks.start(index))
        self.memories = {index: self.memories[index], index + 1: after}
        return draws

    def fill(self, start: int, out: NDArray[Any]) -> int:
        for index, first, end in self.blocks.spans(start, start + len(out)):
            count = self._store(
                self._advance(index), out[first - start : end - start], may_end=True
            )
            if count < end - first:
                return first - start + count
        return len(out)


def _has_algorithm(cls: type[Distribution]) -> bool:
    return cls._draw is not Distribution._draw or cls._draw_batch is not Distribution._draw_batch


def is_inverted(dist: Distribution) -> bool:
    return isinstance(dist, Univariate) and not _has_algorithm(type(dist))


def reader_for(dist: Distribution, engine: Engine, antithetic: bool) -> Reader:
    if is_inverted(dist):
        return Inverting(dist, engine, antithetic)
    if not engine.independent:
        raise ConfigError(
            f"its points are not independent, so it suits only univariate draws by inversion, "
            f"and {dist.title()} is not one. Use pcg64.",
            "generator",
        )
    if isinstance(dist, Process):
        return Sequential(dist, engine, antithetic)
    if not _has_algorithm(type(dist)):
        raise UnsupportedError(f"{dist.title()} cannot be drawn from. Add _draw or _draw_batch.")
    return Blockwise(dist, engine, antithetic)
