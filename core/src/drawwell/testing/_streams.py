"""Checks that a draw depends on nothing but seed, name, replication and position."""

import copy
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._protocol.process import Process
from drawwell._sampler import Sampler
from drawwell._sampling.readers import Sequential
from drawwell.testing._case import Case, FaultError, expect
from drawwell.testing._simulate import taken

_ADVICE = "Take all randomness from the source, and keep no state outside a process's memory."


def check_streams(case: Case) -> None:
    draws = case.draws
    # Past the first positions inversion reads a table, which costs next to nothing.
    start = 900 if case.inverted else 0
    end = min(len(draws), start + 200)
    middle = start + (end - start) * 3 // 4

    def at(position: int) -> Sampler:
        sampler = case.sampler()
        sampler.skip(position)
        return sampler

    def same(how: str, found: Any, first: int, last: int = end) -> None:
        expect(np.array_equal(found, draws[first:last]), f"{how} gives other draws. {_ADVICE}")

    few = min(middle, 8)
    sampler = case.sampler()
    singles = np.array([sampler() for _ in range(few)], dtype=draws.dtype)
    same("drawing one by one", singles.reshape(few, *draws.shape[1:]), 0, few)
    sampler.skip(max(start - few, 0))
    same("another batch size", sampler.sample(middle - max(start, few)), max(start, few), middle)
    saved = _through_json(sampler.state)
    twin = _pickled(sampler)
    resumed = case.sampler()
    resumed.state = saved
    same("a saved state", resumed.sample(end - middle), middle)
    same("a pickled sampler", twin.sample(out=np.empty_like(draws[middle:end])), middle)
    with ThreadPoolExecutor(2) as pool:
        halves = pool.map(lambda a, b: at(a).sample(b - a), (start, middle), (middle, end))
        same("skipping, on two threads,", np.concatenate(list(halves)), start)
    if isinstance(case.dist, Process):
        _check_fewer_steps(case, draws)
    elif len({str(draw) for draw in draws[start:end][:32].tolist()}) > 16:
        clone = sampler.clone("other")
        clone.skip(start)
        differs = not np.array_equal(taken(clone, 32), draws[start : start + 32])
        expect(differs, f"a clone under another name gives the same draws. {_ADVICE}")


def _pickled(sampler: Sampler) -> Sampler:
    try:
        pickle.dumps(type(sampler.distribution))
    except (pickle.PicklingError, AttributeError):  # a class in a function, or redefined since
        return copy.deepcopy(sampler)
    twin: Sampler = pickle.loads(pickle.dumps(sampler))
    return twin


def _through_json(state: Any) -> Any:
    try:
        return json.loads(json.dumps(state))
    except TypeError as error:
        raise FaultError(f"its state is not JSON ({error}). Keep plain types in memory.") from error


def _check_fewer_steps(case: Case, draws: NDArray[Any]) -> None:
    """A sampler's status is found by taking fewer steps from the same memory."""
    reader = case.sampler()._reader
    assert isinstance(reader, Sequential)
    _through_json(reader.memory(0))
    count = min(len(draws), reader.blocks.start(1) // 3 + 1)
    fewer, memory = reader.run(0, count)
    expect(
        np.array_equal(fewer, draws[:count]),
        "_steps gives other draws when it is asked for fewer. Use the source's uniforms in order.",
    )
    reader.dist._check_memory(_through_json(memory))
    reader.dist._status(memory)
