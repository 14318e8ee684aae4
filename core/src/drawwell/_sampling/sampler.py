"""A named, reproducible stream of draws from one distribution."""

import copy
import operator
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._kernel import Cursor
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.problems import ConfigError, UnsupportedError, shown
from drawwell._protocol.source import Size
from drawwell._sampling import parallel
from drawwell._sampling.fingerprint import fingerprint, saved_name
from drawwell._sampling.readers import Sequential, reader_for
from drawwell._streams import state as states
from drawwell._streams.engines import Seed
from drawwell._streams.family import Family

_MOST_POSITIONS = 2**63
_NO_DRAWS = np.empty(0)


class Sampler(Cursor):
    """Draws that depend only on seed, name, replication and position. Threads may share one.

    Get one from `Distribution.sampler` or from a model.
    """

    # Without a __dict__ to search first, `sample` is found sooner.
    __slots__ = (
        *("__weakref__", "_block", "_block_start", "_distribution", "_family"),
        *("_index", "_lock", "_name", "_position", "_reader"),
    )

    def __init__(self, distribution: Distribution, name: str, family: Family, index: int) -> None:
        if not isinstance(name, str):
            raise ConfigError(f"must be text, not {shown(name)}. Pass a seed as seed=.", "name")
        super().__init__()
        self._distribution, self._name, self._index = distribution, name, index
        self._lock = threading.RLock()
        self._open(family)

    def _open(self, family: Family) -> None:
        engine = family.stream(self._name, self._index)
        self._family, self._reader = (
            family,
            reader_for(self._distribution, engine, family.antithetic),
        )
        self._position = 0  # of the first draw after those that the cursor holds
        self._block, self._block_start = _NO_DRAWS, 0

    @property
    def distribution(self) -> Distribution:
        """The law of the draws, with its theory."""
        return self._distribution

    @property
    def name(self) -> str:
        """With the seed and the replication, it chooses the stream."""
        return self._name

    @property
    def seed(self) -> Seed:
        """The seed that was given, or else the one that was taken for it."""
        return self._family.seed

    @property
    def replication(self) -> int:
        """Which of the seed's independent runs this is, from 0."""
        return self._family.replication

    @property
    def position(self) -> int:
        """How many draws have been taken or skipped."""
        with self._lock:
            return self._position - self._remaining()

    def __str__(self) -> str:
        return str(self._distribution)

    def __repr__(self) -> str:
        return f"<Sampler {self._name!r} seed={self.seed} position={self.position}: {self}>"

    def _settle(self) -> int:
        """Take back the cursor's draws. The lock must be held."""
        self._position -= self._detach()
        return self._position

    def _block_from(self, position: int) -> NDArray[Any]:
        """The draws from `position` to the end of its block."""
        if not 0 <= position - self._block_start < len(self._block):
            start, end = self._reader.blocks.around(position)
            law = self._distribution
            block = np.empty((end - start, *law.event_shape), dtype=law.dtype)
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
                plain = draws.ndim == 1 and draws.dtype in (np.float64, np.int64)
                self._attach(draws if plain else tuple(draws.copy()))

    def _refill_or_stop(self) -> None:
        try:
            self._refill()
        except EOFError:
            raise StopIteration from None

    def _sample_many(
        self, size: Size | None = None, *, out: NDArray[Any] | None = None, threads: int = 1
    ) -> Any:
        threads = _count(threads, "threads", least=1)
        if size is None and out is None:
            return self.sample()
        law = self._distribution
        event = law.event_shape
        if size is not None:
            sizes = size if isinstance(size, tuple | list) else (size,)
            shape = (*(_count(n, "size") for n in sizes), *event)
        if out is None:
            out = np.empty(shape, dtype=law.dtype)
        else:
            _check_out(out, law, None if size is None else shape)
        direct = out.flags.c_contiguous and out.flags.aligned and out.dtype == law.dtype
        draws = np.asarray(out) if direct else np.empty(out.shape, dtype=law.dtype)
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

    def skip(self, n: int) -> None:
        """Move on as if n draws had been taken: at once, except that a process must make them."""
        n = _count(n, "n")
        with self._lock:
            position = self._settle() + n
            if position >= _MOST_POSITIONS:
                raise ValueError("a stream has 2^63 positions. Skip less, or use a replication.")
            if isinstance(self._reader, Sequential):
                self._reader.memory(self._reader.blocks.index(position))
            self._position = position

    def reset(self) -> None:
        """Go back to the first draw."""
        with self._lock:
            self._settle()
            self._position = 0

    def clone(self, name: str) -> "Sampler":
        """The same law on the stream of another name, from its start."""
        return Sampler(self._distribution, name, self._family, self._family.next_index())

    @property
    def status(self) -> Mapping[str, Any]:
        """Where a process stands after the draws so far, in its plugin's own terms."""
        reader = self._reader
        if not isinstance(reader, Sequential):
            raise UnsupportedError(f"{self._distribution.title()} has no status: it has no memory.")
        with self._lock:
            position = self.position
            index = reader.blocks.index(position)
            taken = position - reader.blocks.start(index)
            memory = reader.run(index, taken)[1] if taken else reader.memory(index)
        return reader.law._status(copy.deepcopy(memory))

    def _identity(self, family: Family) -> dict[str, Any]:
        return {
            "name": self._name,
            "distribution": saved_name(self._distribution),
            "parameters": fingerprint(self._distribution),
            "generator": family.generator,
            "seed": family.seed if isinstance(family.seed, int) else list(family.seed),
            "replication": family.replication,
            "antithetic": family.antithetic,
            **({"stream": self._index} if family.engine.ordered else {}),
        }

    @property
    def state(self) -> dict[str, Any]:
        """Small, versioned and ready for JSON. Assign it to the same sampler to resume."""
        with self._lock:
            position = self.position
            saved = {
                "version": states.VERSION,
                **self._identity(self._family),
                "position": position,
            }
            if isinstance(reader := self._reader, Sequential):
                saved["memory"] = copy.deepcopy(reader.memory(reader.blocks.index(position)))
            return saved

    @state.setter
    def state(self, saved: Mapping[str, Any]) -> None:
        self._restore(saved, self._checked(saved))

    def _checked(self, saved: object) -> Family:
        """Refuse a state that is not this sampler's. One made without a seed takes the state's."""
        saved, family = states.check_version(saved), self._family
        if not family.seed_was_given and saved.get("generator") == family.generator:
            try:
                if family.engine.checked_seed(saved.get("seed", "")) != family.seed:
                    family = family.reseeded(saved["seed"])
            except ConfigError:
                raise states.damaged("its seed is not valid") from None
        states.check_identity(saved, self._identity(family))
        position = saved.get("position")
        if type(position) is not int or not 0 <= position < _MOST_POSITIONS:
            raise states.damaged("its position is not a count of draws")
        if isinstance(reader := self._reader, Sequential):
            try:
                reader.law._check_memory(saved["memory"])
            except (LookupError, TypeError, ValueError) as error:
                raise states.damaged(f"its memory cannot be this process's ({error})") from None
        return family

    def _restore(self, saved: Mapping[str, Any], family: Family) -> None:
        with self._lock:
            self._settle()
            self._open(family)
            self._position = saved["position"]
            if isinstance(reader := self._reader, Sequential):
                reader.memories = {
                    reader.blocks.index(self._position): copy.deepcopy(saved["memory"])
                }

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._distribution, self._family, self._index, self.state)


def _unpickle(
    distribution: Distribution, family: Family, index: int, saved: dict[str, Any]
) -> Sampler:
    sampler = Sampler(distribution, states.check_version(saved)["name"], family, index)
    sampler._restore(saved, family)
    return sampler


def _count(value: Any, what: str, least: int = 0) -> int:
    if isinstance(value, float) and value.is_integer():  # people write 1e6
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be a whole number, not {shown(value)}.")
    if (count := operator.index(value)) < least:
        raise ValueError(f"{what} must be at least {least}, not {count}.")
    return count


def _check_out(out: object, law: Distribution, shape: tuple[int, ...] | None) -> None:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}.")
    event = law.event_shape
    if out.shape[out.ndim - len(event) :] != event or shape not in (None, out.shape):
        wanted = shape or f"(n, {', '.join(map(str, event))})"
        raise ValueError(f"out has shape {out.shape}, and these draws need shape {wanted}.")
    if not np.can_cast(law.dtype, out.dtype, "safe"):
        raise TypeError(f"out holds {out.dtype}, which would alter the draws. Use {law.dtype}.")
    if not out.flags.writeable:
        raise ValueError("out is read-only. Pass a writable array.")
