"""A named, reproducible stream of draws from one distribution."""

import copy
import operator
import os
import threading
from _thread import RLock
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._errors.problems import ConfigError, UnsupportedError, shown
from drawwell._kernel import Cursor
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.services import Conditioned, services
from drawwell._sampler import Given, Sampler, Seed, Size
from drawwell._sampling import parallel
from drawwell._sampling.fingerprint import fingerprint, saved_name
from drawwell._sampling.inversion import quantiles
from drawwell._sampling.readers import Inverting, Reader, Sequential, reader_for
from drawwell._sampling.scattered import positions_of, uniforms_at
from drawwell._streams import state as states
from drawwell._streams.stream_set import StreamSet

_MOST_POSITIONS = 2**63
_NO_DRAWS = np.empty(0)
_NUMBERS = np.dtype(np.float64), np.dtype(np.int64)
_FEW = 1024  # draws in a call, for which it pays to draw ahead
_renewing = threading.Lock()  # there is one for each process


def _after_fork() -> None:
    global _renewing
    _renewing = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


class StreamSampler(Cursor, Sampler[Distribution]):
    # Without a __dict__ to search first, `sample` is found sooner.
    __slots__ = (
        *("_own_lock", "_process"),
        *("__weakref__", "_block", "_block_start", "_distribution", "_streams"),
        *("_given", "_index", "_name", "_position", "_reader"),
    )

    def __init__(
        self,
        distribution: Distribution,
        name: str,
        streams: StreamSet,
        index: int,
        reader: Reader | None = None,
    ) -> None:
        if not isinstance(name, str):
            raise ConfigError(f"must be text, not {shown(name)}. Pass a seed as seed=.", "name")
        super().__init__()
        self._distribution, self._name, self._index = distribution, name, index
        self._own_lock, self._process = RLock(), _renewing
        self._open(streams, reader)

    def _open(self, streams: StreamSet, reader: Reader | None = None) -> None:
        self._streams, self._reader = streams, reader or self._reader_for(streams)
        self._given: Conditioned | None = None
        self._position = 0  # of the first draw after those that the cursor holds
        self._block, self._block_start = _NO_DRAWS, 0

    def _reader_for(self, streams: StreamSet) -> Reader:
        engine = streams.stream(self._name, self._index)
        return reader_for(self._distribution, engine, streams.antithetic)

    def _conditioned(self) -> Conditioned:
        self._given = services().conditioned(self)
        return self._given

    @property
    def per(self) -> str:
        return "draw"

    @property
    def distribution(self) -> Distribution:
        return self._distribution

    @property
    def name(self) -> str:
        return self._name

    @property
    def seed(self) -> Seed:
        return self._streams.seed

    @property
    def replication(self) -> int:
        return self._streams.replication

    @property
    def position(self) -> int:
        with self._lock:
            return self._position - self._remaining()

    def __str__(self) -> str:
        return str(self._distribution)

    def __repr__(self) -> str:
        return f"<Sampler {self._name!r} seed={self.seed} position={self.position}: {self}>"

    @property
    def _lock(self) -> RLock:
        """A forked child gets a new one, since a thread that held the old one is not there."""
        if self._process is not _renewing:
            with _renewing:
                if self._process is not _renewing:
                    self._own_lock = RLock()
                    self._process = _renewing
        return self._own_lock

    def _settle(self) -> int:
        """Take back the cursor's draws. The lock must be held."""
        self._position -= self._detach()
        return self._position

    def _block_from(self, position: int) -> NDArray[Any]:
        """The draws from `position` to the end of its block."""
        if not 0 <= position - self._block_start < len(self._block):
            start, end = self._reader.blocks.around(position)
            dist = self._distribution
            block = np.empty((end - start, *dist.event_shape), dtype=dist.dtype)
            self._block, self._block_start = block[: self._reader.fill(start, block)], start
            if position - start >= len(self._block):
                raise self._ended(start + len(self._block))
        return self._block[position - self._block_start :]

    def _ended(self, count: int) -> EOFError:
        return EOFError(f"{shown(self._name)} ends after {count} draws. Ask for no more than that.")

    def _refill(self) -> None:
        with self._lock:
            if not self._remaining():
                draws = self._block_from(self._position)
                self._position += len(draws)
                plain = draws.ndim == 1 and draws.dtype in _NUMBERS
                self._attach(draws if plain else tuple(draws.copy()))

    def _refill_or_stop(self) -> None:
        try:
            self._refill()
        except EOFError:
            raise StopIteration from None

    def _sample_count(self, n: int) -> NDArray[Any]:
        """`sample(n)`, when the compiled cursor holds too few. It gets some for the next call."""
        dist = self._distribution
        if n <= 0 or dist.event_shape or (dtype := dist.dtype).hasobject:
            return self._sample_many(n)  # type: ignore[no-any-return]
        out = np.empty(n, dtype)
        with self._lock:
            position, reader = self._settle(), self._reader
            if few := n <= _FEW and n * 4 <= position + 32 and position > 0:
                self._block_from(position)
            elif n <= parallel.MOST_AT_ONCE and type(reader) is Inverting:
                self._position += reader.fill(position, out)
                return out
            self._position = self._fill(position, out, 1)
            if few and 0 <= self._position - self._block_start < len(self._block):
                self._refill()
        return out

    def _sample_many(
        self,
        size: Size | None = None,
        *,
        out: NDArray[Any] | None = None,
        threads: int = 1,
        given: Given | None = None,
    ) -> Any:
        if given is not None and size is None and out is None and len(given):
            return (self._given or self._conditioned()).sample(self, None, given)
        threads = _count(threads, "threads", least=1)
        if size is None and out is None:
            return self.sample()
        dist = self._distribution
        event = dist.event_shape
        if size is not None:
            sizes = size if isinstance(size, tuple | list) else (size,)
            shape = (*(_count(n, "size") for n in sizes), *event)
        if out is not None:
            _check_out(out, dist, None if size is None else shape)
            shape = out.shape
        if given is not None and len(given):
            rows = shape[: len(shape) - len(event)]
            return (self._given or self._conditioned()).sample(self, rows, given, out)
        if out is None:
            out = np.empty(shape, dtype=dist.dtype)
        direct = out.flags.c_contiguous and out.flags.aligned and out.dtype == dist.dtype
        draws = np.asarray(out) if direct else np.empty(out.shape, dtype=dist.dtype)
        with self._lock:
            self._position = self._fill(self._settle(), draws.reshape(-1, *event), threads)
        if not direct:
            out[...] = draws
        return out

    def _fill(self, position: int, out: NDArray[Any], threads: int) -> int:
        """Whole blocks go straight into `out`; the two ragged ends go through the kept block."""
        end, around = position + len(out), self._reader.blocks.around
        while position < end:
            kept = 0 <= position - self._block_start < len(self._block)
            if not kept and around(position)[0] == position and (last := around(end)[0]) > position:
                count = parallel.fill(self._reader, position, out[: last - position], threads)
                if count < last - position:
                    raise self._ended(position + count)
            else:
                draws = self._block_from(position)[: len(out)]
                count = len(draws)
                out[:count] = draws
            position, out = position + count, out[count:]
        return end

    def at(self, ids: ArrayLike, step: ArrayLike = 0, given: Given | None = None) -> Any:
        positions, reader = positions_of(ids, step), self._reader
        if given is not None or not isinstance(reader, Inverting):
            return (self._given or self._conditioned()).at(positions, given)[0]
        u = uniforms_at(reader.engine, positions.ravel())
        draws = quantiles(reader.dist, u, reader.from_above).reshape(positions.shape)
        return draws if draws.ndim else draws.item()

    def skip(self, n: int) -> None:
        n = _count(n, "n")
        with self._lock:
            position = self._settle() + n
            if position >= _MOST_POSITIONS:
                raise ValueError("a stream has 2^63 positions. Skip less, or use a replication.")
            if isinstance(self._reader, Sequential):
                self._reader.memory(self._reader.blocks.index(position))
            self._position = position

    def reset(self) -> None:
        with self._lock:
            self._settle()
            self._position = 0

    def clone(self, name: str) -> "StreamSampler":
        return StreamSampler(self._distribution, name, self._streams, self._streams.next_index())

    def _on(self, streams: StreamSet) -> "StreamSampler":
        """This sampler, from its start, on the streams of another replication."""
        dist, name, index = self._distribution, self._name, self._index
        reader = type(self._reader)(dist, streams.stream(name, index), streams.antithetic)
        return StreamSampler(dist, name, streams, index, reader)

    @property
    def status(self) -> Mapping[str, Any]:
        reader = self._reader
        if not isinstance(reader, Sequential):
            raise UnsupportedError(f"{self._distribution.title()} has no status: it has no memory.")
        with self._lock:
            position = self.position
            index = reader.blocks.index(position)
            taken = position - reader.blocks.start(index)
            memory = reader.run(index, taken)[1] if taken else reader.memory(index)
        return reader.dist._status(copy.deepcopy(memory))

    def _identity(self, streams: StreamSet) -> dict[str, Any]:
        return {
            "name": self._name,
            "distribution": saved_name(self._distribution),
            "parameters": fingerprint(self._distribution),
            "generator": streams.generator,
            "seed": streams.seed if isinstance(streams.seed, int) else list(streams.seed),
            "replication": streams.replication,
            "antithetic": streams.antithetic,
            **({"stream": self._index} if streams.engine.ordered else {}),
        }

    @property
    def state(self) -> dict[str, Any]:
        with self._lock:
            position = self.position
            saved = {
                "version": states.VERSION,
                **self._identity(self._streams),
                "position": position,
            }
            if isinstance(reader := self._reader, Sequential):
                saved["memory"] = copy.deepcopy(reader.memory(reader.blocks.index(position)))
            return saved

    @state.setter
    def state(self, saved: Mapping[str, Any]) -> None:
        self._restore(saved, self._checked(saved))

    def _checked(self, saved: object) -> StreamSet:
        """Refuse a state that is not this sampler's. One made without a seed takes the state's."""
        saved, streams = states.check_version(saved), self._streams
        if not streams.seed_was_given and saved.get("generator") == streams.generator:
            try:
                if streams.engine.checked_seed(saved.get("seed", "")) != streams.seed:
                    streams = streams.reseeded(saved["seed"])
            except ConfigError:
                raise states.damaged("its seed is not valid") from None
        states.check_identity(saved, self._identity(streams))
        position = saved.get("position")
        if type(position) is not int or not 0 <= position < _MOST_POSITIONS:
            raise states.damaged("its position is not a count of draws")
        if isinstance(reader := self._reader, Sequential):
            try:
                reader.dist._check_memory(saved["memory"])
            except (LookupError, TypeError, ValueError) as error:
                raise states.damaged(f"its memory cannot be this process's ({error})") from None
        return streams

    def _restore(self, saved: Mapping[str, Any], streams: StreamSet) -> None:
        with self._lock:
            self._settle()
            self._open(streams)
            self._position = saved["position"]
            if isinstance(reader := self._reader, Sequential):
                reader.memories = {
                    reader.blocks.index(self._position): copy.deepcopy(saved["memory"])
                }

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._distribution, self._streams, self._index, self.state)


def _unpickle(
    distribution: Distribution, streams: StreamSet, index: int, saved: dict[str, Any]
) -> StreamSampler:
    sampler = StreamSampler(distribution, states.check_version(saved)["name"], streams, index)
    sampler._restore(saved, streams)
    return sampler


def _count(value: Any, what: str, least: int = 0) -> int:
    if isinstance(value, float) and value.is_integer():  # people write 1e6
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be a whole number, not {shown(value)}.")
    if (count := operator.index(value)) < least:
        raise ValueError(f"{what} must be at least {least}, not {count}.")
    return count


def _check_out(out: object, dist: Distribution, shape: tuple[int, ...] | None) -> None:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}.")
    event = dist.event_shape
    if out.shape[out.ndim - len(event) :] != event or shape not in (None, out.shape):
        wanted = shape or f"(n, {', '.join(map(str, event))})"
        raise ValueError(f"out has shape {out.shape}, and these draws need shape {wanted}.")
    if not np.can_cast(dist.dtype, out.dtype, "safe"):
        raise TypeError(f"out holds {out.dtype}, which would alter the draws. Use {dist.dtype}.")
    if not out.flags.writeable:
        raise ValueError("out is read-only. Pass a writable array.")
