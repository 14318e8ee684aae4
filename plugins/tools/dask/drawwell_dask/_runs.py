"""A user's function over a config's experiments and replications, on any executor."""

import copy
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

import drawwell as dw

if TYPE_CHECKING:
    from distributed import Client

T = TypeVar("T")

_MOST_REPLICATIONS = 100_000  # every result is kept
_MOST_PENDING = 4096  # models handed to the executor whose results have not been collected


@dataclass(frozen=True)
class Run(Generic[T]):
    """What the function returned for one model, and which model that was."""

    experiment: int
    replication: int
    pivot: dict[str, Any]
    seed: int | Sequence[int]
    result: T


def run_experiments(
    function: Callable[[dw.Model], T],
    source: str | os.PathLike[str] | Mapping[str, Any],
    executor: "Executor | Client | None" = None,
    *,
    replications: int | range = 1,
    seed: "int | Sequence[int] | np.random.SeedSequence | None" = None,
    overrides: Mapping[str, Any] | None = None,
    antithetic: bool = False,
) -> list[Run[T]]:
    """Call a function for each experiment of a config, and in each for each replication.

    The first run to fail, in that order, raises its exception with a note of which run it was.

    Parameters
    ----------
    function
        It gets the model, and returns the run's result.
    source
        The path of a TOML or JSON file, or a mapping.
    executor
        An executor or a Dask client. With none, the runs are made in this thread.
    replications
        How many replications, or a range of them.
    seed
        The seed that all runs share. It wins over the config's.
    overrides
        Values that replace the config's, by dotted key, as `{"service.mean": 8}`.
    antithetic
        Whether to draw from 1 - u in place of each uniform u.

    Returns
    -------
    list[Run]
        The runs, in that order.

    Examples
    --------
    >>> config = {"gap": {"distribution": "exponential", "mean": 2}}
    >>> runs = run_experiments(lambda model: model.replication, config, replications=2)
    >>> [run.result for run in runs]
    [0, 1]
    """
    if not callable(function):
        raise TypeError(
            f"{function!r} is not a function. Pass the function first, then the config."
        )
    numbers = _numbers(replications)
    sweep = dw.experiments(source, seed, numbers[-1], overrides=overrides, antithetic=antithetic)
    deque(sweep, maxlen=0)  # every experiment is checked before the first run
    models = (model.replicate(number) for model in sweep for number in numbers)
    if executor is None:
        return [_labelled(model, partial(function, model)) for model in models]
    return list(_submitted(function, models, _as_executor(executor)))


def _as_executor(given: Any) -> Executor:
    # Not pure, or Dask would take a call that it has seen before for one that need not be made.
    executor = given.get_executor(pure=False) if hasattr(given, "get_executor") else given
    if not isinstance(executor, Executor):
        raise TypeError(
            f"{executor!r} is not an executor. Pass a Dask client or a concurrent.futures "
            "executor, and give the other arguments by name."
        )
    return executor


def _numbers(replications: int | range) -> range:
    if isinstance(replications, bool) or not (
        isinstance(replications, range) or hasattr(replications, "__index__")
    ):
        raise TypeError(f"replications cannot be {replications!r}. Give a whole number or a range.")
    numbers = replications if isinstance(replications, range) else range(replications)
    if not numbers:
        raise ValueError(f"replications cannot be {replications!r}. Ask for one or more.")
    if numbers[_MOST_REPLICATIONS:]:
        raise ValueError(
            f"that is too many replications: the most is {_MOST_REPLICATIONS:,}. "
            "Give a range of them to each of several calls."
        )
    return numbers


def _submitted(
    function: Callable[[dw.Model], T], models: Iterable[dw.Model], executor: Executor
) -> Iterator[Run[T]]:
    pending: deque[tuple[dw.Model, Future[T]]] = deque()

    def oldest() -> Run[T]:
        model, future = pending[0]
        run = _labelled(model, future.result)
        pending.popleft()
        return run

    try:
        for model in models:
            pending.append((model, executor.submit(_call, function, model)))
            while pending and (len(pending) >= _MOST_PENDING or pending[0][1].done()):
                yield oldest()
        while pending:
            yield oldest()
    finally:
        for _, future in reversed(pending):
            future.cancel()


def _call(function: Callable[[dw.Model], T], model: dw.Model) -> T:
    """On a copy, so that a run which the executor tries again starts from the same draws."""
    return function(copy.deepcopy(model))


def _labelled(model: dw.Model, outcome: Callable[[], T]) -> Run[T]:
    try:
        result = outcome()
    except Exception as error:
        values = ", ".join(f"{key} = {value!r}" for key, value in model.pivot.items())
        error.add_note(
            f"This was experiment {model.experiment}{f' ({values})' if values else ''}, "
            f"replication {model.replication}. To repeat it, give drawwell.load "
            f"seed={model.seed}, replication={model.replication}, experiment={model.experiment}."
        )
        raise
    return Run(model.experiment, model.replication, model.pivot, model.seed, result)
