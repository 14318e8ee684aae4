"""Uniforms and draws at any positions, which move no sampler."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._errors.problems import ConfigError, shown
from drawwell._numerics.arrays import Bools, Floats
from drawwell._sampling.inversion import check_length, uniforms
from drawwell._sampling.readers import Reader
from drawwell._streams.engines import Engine

Positions: TypeAlias = range | NDArray[np.uint64]
_STEP = 2**32


def positions_of(ids: ArrayLike, step: ArrayLike) -> NDArray[np.uint64]:
    whole = _counts(ids, "ids", 2**63)
    if type(step) is int and not step:
        return whole
    steps = _counts(step, "step", 2**63 // _STEP)
    if steps.any() and whole.max(initial=0) >= _STEP:
        raise ConfigError(
            f"holds {whole.max()}, and with a step each id must be below 2^32, or two would share "
            "their draws. Number the ids from 0.",
            "ids",
        )
    try:
        return np.asarray(whole + steps * np.uint64(_STEP))
    except ValueError:
        raise ConfigError(
            "does not match the ids. Give one step, or one for each.", "step"
        ) from None


def _counts(values: ArrayLike, key: str, limit: int) -> NDArray[np.uint64]:
    array = np.asarray(values)
    kind, fix = array.dtype.kind, f"Give whole numbers from 0 to below 2^{limit.bit_length() - 1}."
    if kind == "b":
        raise ConfigError("must be whole numbers, not a mask. Pass np.flatnonzero(mask).", key)
    if array.size and kind not in "iuf":
        raise ConfigError(f"cannot hold {shown(array.ravel().tolist()[0])}. {fix}", key)
    if kind == "f" or not array.size:
        wrong = ~((array >= 0) & (array < min(limit, 2**53)) & (array == np.floor(array)))
        counts = np.where(wrong, limit, array).astype(np.uint64)
    else:  # a negative number becomes a huge one
        counts = array.view(np.uint64) if array.dtype == np.int64 else array.astype(np.uint64)
    if counts.max(initial=0) >= limit:
        raise ConfigError(f"cannot hold {array[counts >= limit].flat[0]}. {fix}", key)
    return counts


def uniforms_at(engine: Engine, positions: Positions) -> Floats:
    u = np.empty(len(positions))
    if isinstance(positions, range):
        return uniforms(engine, positions.start, u)
    if engine.length < 2**64:
        check_length(engine, int(positions.max(initial=0)) + 1)
    engine.gather(np.ascontiguousarray(positions), u)
    return u


class Scattered:
    """For a kind that is drawn in blocks. It keeps the latest, and is for one thread at a time."""

    def __init__(self, reader: Reader) -> None:
        self._reader, self._start, self._block = reader, -1, np.empty(0)

    def at(self, positions: Positions) -> tuple[NDArray[Any], Bools | None]:
        """The draws, and the rows that lie past the end of a process."""
        dist, reader = self._reader.dist, self._reader
        if isinstance(positions, range):
            positions = np.arange(positions.start, positions.stop, dtype=np.uint64)
        order = np.argsort(positions, kind="stable")
        rising, done = positions[order].astype(np.int64), 0
        draws = np.zeros((len(order), *dist.event_shape), dist.dtype)
        while done < len(order):
            start, end = reader.blocks.around(int(rising[done]))
            if start != self._start:
                block = np.empty((end - start, *dist.event_shape), dist.dtype)
                self._start, self._block = start, block[: reader.fill(start, block)]
            after = max(done, int(np.searchsorted(rising, start + len(self._block) - 1, "right")))
            draws[order[done:after]] = self._block[rising[done:after] - start]
            if len(self._block) < end - start and after < len(order):
                return draws, positions >= rising[after]
            done = after
        return draws, None
