"""A table-driven state machine, walked by the kernel with one uniform for each step.

How a uniform picks the next state is frozen; docs/streaks.md states it. The guide is only a short
cut: for the first states, the next state of each 256th of the unit interval, if it has just one.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell import _kernel
from drawwell._kernel.sequential import UNGUIDED
from drawwell._numerics.arrays import Floats, Ints

_BUCKETS, _MOST_GUIDED = 256, 2048
_MARGIN = 2.0**-50  # covers the rounding of 1 - u


class StateMachine:
    """States 0, 1, ... State s exits with chance `exits[s]`, or else lingers on to s + 1.

    On exit, row `rows[s]` of the weights in `transition` picks one of the states in `targets`.
    Arriving in state s gives `outputs[s]`. With a square `transition` alone it is a Markov chain.
    An exit of NaN marks where the table stops: a walk that arrives there ends early.
    By default every exit is 1, and `rows`, `targets` and `outputs` count from 0.

    Examples
    --------
    >>> machine = StateMachine([[1]], exits=[0, 0.5, 1], rows=[0, 0, 0], outputs=[1, 0, 0])
    >>> machine.walk(0, np.array([0.9, 0.2, 0.1, 0.3, 0.8]))
    (array([0, 0, 1, 0, 1]), 0)
    """

    def __init__(
        self,
        transition: ArrayLike,
        *,
        exits: ArrayLike | None = None,
        rows: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        outputs: ArrayLike | None = None,
    ) -> None:
        weights = np.asarray(transition, dtype=np.float64)
        _demand(weights.ndim == 2 and weights.size, "transition", "a matrix")
        with np.errstate(all="ignore"):
            tails = np.cumsum(weights[:, ::-1], axis=1)[:, ::-1]
            self._tails = np.ascontiguousarray(tails / tails[:, :1])
        sound = (weights >= 0).all() and np.isfinite(self._tails).all()
        _demand(sound, "transition", "finite weights of 0 or more, and some in every row")
        self._exits = np.array(np.ones(len(weights)) if exits is None else exits, dtype=np.float64)
        chances, n = self._exits, self._exits.size
        valid = chances.ndim == 1 and n and not ((chances < 0) | (chances > 1)).any()
        _demand(valid and not chances[-1] < 1, "exits", "a chance for each state, the last one 1")
        self._rows = _indices(rows, "rows", n, len(weights))
        self._targets = _indices(targets, "targets", weights.shape[1], n)
        self._outputs = _indices(outputs, "outputs", n, None)
        self._guide = self._guided()

    def _guided(self) -> NDArray[np.uint16]:
        ends = np.arange(_BUCKETS + 1) / _BUCKETS - 1  # of u - 1, so that the levels rise
        guide = np.full((min(len(self._exits), _MOST_GUIDED), _BUCKETS), UNGUIDED, dtype=np.uint16)
        lowest, highest = np.maximum(ends[:-1] - _MARGIN, 2.0**-53 - 1), ends[1:]
        for state, chance in enumerate(self._exits[: len(guide)]):
            if not np.isnan(chance):
                levels = -chance * self._tails[self._rows[state]]
                first, last = levels.searchsorted(lowest), levels.searchsorted(highest)
                after = np.where(first, self._targets[first - 1], state + 1)
                guide[state] = np.where((first == last) & (after < UNGUIDED), after, UNGUIDED)
        return guide

    def walk(self, state: int, u: Floats) -> tuple[Ints, int]:
        """From `state`, a step for each uniform. Returns the outputs and the last state."""
        _demand(0 <= state < len(self._exits), "state", f"from 0 to {len(self._exits) - 1}")
        u = np.ascontiguousarray(u, dtype=np.float64).reshape(-1)
        out = np.empty(len(u), dtype=np.int64)
        tables = self._exits, self._rows, self._outputs, self._tails, self._targets, self._guide
        count, state = _kernel.active().walk(state, u, out, *tables)
        return out[:count], state


def _demand(condition: object, name: str, wanted: str) -> None:
    if not condition:
        raise ValueError(f"a state machine cannot take this {name}. Give {wanted}.")


def _indices(given: ArrayLike | None, name: str, count: int, limit: int | None) -> Ints:
    values = np.arange(count) if given is None else np.asarray(given)
    _demand(values.shape == (count,) and values.dtype.kind in "iu", name, f"{count} whole numbers")
    if limit is not None:
        _demand(((values >= 0) & (values < limit)).all(), name, f"numbers from 0 to {limit - 1}")
    return values.astype(np.int64)
