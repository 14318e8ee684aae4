"""A sampler's next draws as a lazy Dask array."""

import copy
import itertools
import json
import math
import operator
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell import Distribution, Sampler

if TYPE_CHECKING:
    from dask.array import Array

Chunks: TypeAlias = int | str | Sequence[int | str | Sequence[int]]
Cuts: TypeAlias = tuple[tuple[int, ...], ...]  # for each axis, the lengths of its chunks

_MOST_CHUNKS = 10**6


def as_array(sampler: Sampler, size: int | Sequence[int], chunks: Chunks = "auto") -> "Array":
    """What `sampler.sample(size)` would give, bit for bit, drawn only when it is computed.

    Parameters
    ----------
    sampler
        It moves on past these draws, so a second call gives new ones. A process has to make them
        once to do so.
    size
        The number of draws, or their shape.
    chunks
        As in Dask, for the axes of `size`. A vector is never cut.

    Returns
    -------
    dask.array.Array
        The draws.

    Examples
    --------
    >>> as_array(dw.distribution("exponential", mean=2).sampler(seed=1), 10**9).shape
    (1000000000,)
    """
    # Dask is imported on use, since every worker of `run_experiments` imports this package.
    from dask.array import Array
    from dask.base import tokenize

    if not isinstance(sampler, Sampler):
        raise TypeError(
            f"as_array takes a sampler, not {type(sampler).__name__}. "
            "Pass distribution.sampler(name, seed) or model[name]."
        )
    dist, shape = sampler.distribution, _shape(size)
    drawn, wanted = _cuts(shape, chunks, dist)
    # No dicts: some versions of Dask order their items by hash, which varies between processes.
    token = tokenize(json.dumps(sampler.state), _parameters(dist), drawn)
    name, source = f"draws-{token}", f"sampler-{token}"
    graph: dict[Any, Any] = {source: copy.copy(sampler)}
    whole_draw = [(length,) for length in dist.event_shape]
    indices = itertools.product(*(range(len(axis)) for axis in (*drawn, *whole_draw)))
    for index, block in zip(indices, itertools.product(*drawn), strict=True):
        graph[name, *index] = (partial(_draw, sampler.state, block), source)
        sampler.skip(math.prod(block))
    meta = np.empty((0,) * (len(shape) + len(whole_draw)), dist.dtype)
    array: Array = Array(graph, name, (*drawn, *whole_draw), meta=meta).rechunk(
        (*wanted, *whole_draw)
    )
    return array


def _draw(state: dict[str, Any], block: tuple[int, ...], source: Sampler) -> NDArray[Any]:
    sampler = copy.copy(source)  # tasks share the source, and may run more than once
    sampler.state = state
    draws: NDArray[Any] = sampler.sample(block)
    return draws


def _shape(size: int | Sequence[int]) -> tuple[int, ...]:
    given: Sequence[Any] = size if isinstance(size, tuple | list) else (size,)
    lengths = [int(n) if isinstance(n, float) and n.is_integer() else n for n in given]
    if not lengths or any(isinstance(n, bool) or not hasattr(n, "__index__") for n in lengths):
        raise TypeError(f"size cannot be {size!r}. Give a whole number, or a tuple of them.")
    if min(lengths) < 0:
        raise ValueError(f"size cannot be {size!r}. Give lengths of 0 or more.")
    return tuple(map(operator.index, lengths))


def _cuts(shape: tuple[int, ...], chunks: Chunks, dist: Distribution) -> tuple[Cuts, Cuts]:
    """The chunks to draw, each one stretch of the stream, and the chunks that were asked for."""
    import dask
    from dask.array.core import normalize_chunks
    from dask.utils import parse_bytes

    # Labels are shared between the draws, so they too take one word each.
    one_draw = np.dtype((np.void, np.dtype(dist.dtype).itemsize * math.prod(dist.event_shape)))
    try:
        size = chunks if isinstance(chunks, str) and chunks != "auto" else None
        most = parse_bytes(size or dask.config.get("array.chunk-size")) // one_draw.itemsize
        steps = _stretch(shape, most) if isinstance(chunks, str) else chunks
        count = _count(shape, steps, most)
        wanted = normalize_chunks(steps, shape, dtype=one_draw) if count <= _MOST_CHUNKS else None
    except (ValueError, TypeError, IndexError, ZeroDivisionError) as error:
        raise ValueError(
            f"chunks cannot be {chunks!r} for a size of {shape}. Give a length, one for each axis, "
            'a size such as "64MB", or "auto".'
        ) from error
    if wanted is None:
        raise ValueError(
            f"that is about {count:.3g} chunks, and the most is {_MOST_CHUNKS:,}. "
            "Give larger chunks, or a smaller size."
        )
    largest = [max(axis) for axis in wanted]
    first_long = next((axis for axis, length in enumerate(largest) if length > 1), len(shape))
    if all(len(axis) == 1 for axis in wanted[first_long + 1 :]):
        return wanted, wanted
    return normalize_chunks(_stretch(shape, math.prod(largest)), shape), wanted


def _stretch(shape: tuple[int, ...], draws: int) -> tuple[int, ...]:
    """The largest block of at most so many draws that are neighbours in the stream."""
    after = (math.prod(shape[axis + 1 :]) for axis in range(len(shape)))
    return tuple(max(1, min(n, draws // max(1, row))) for n, row in zip(shape, after, strict=True))


def _count(shape: tuple[int, ...], chunks: Chunks, automatic: int) -> float:
    """About how many chunks there are. Dask would fill the memory to list too many."""
    each = chunks if isinstance(chunks, Sequence) else (chunks,) * len(shape)
    steps = zip(shape, (automatic if step == "auto" else step for step in each), strict=False)
    return math.prod(n / k for n, k in steps if isinstance(k, int | float | np.integer) and k > 0)


def _parameters(value: object) -> object:
    """In full, for the token: a saved state knows them only to nine digits."""
    if isinstance(value, Distribution):
        return type(value), [(key, _parameters(entry)) for key, entry in value]
    if isinstance(value, tuple):
        return [_parameters(entry) for entry in value]
    return value
