"""The list chain."""

from typing import Annotated, Self

import numpy as np

from drawwell.plugin import (
    Chain,
    Floats,
    ListOf,
    PositiveCount,
    Probability,
    Register,
    hookimpl,
    keys,
    statistic,
)


class ListChain(Chain):
    """A streak whose chance of ending at each step is given in a list.

    e(k) = entry k of exit_probs, or 1 minus that of linger_probs; then 1
    """

    exit_probs: ListOf[Probability] = keys(about="The chance of ending at each step.")

    examples = ({"exit_probs": [0.1, 0.2, 0.5]}, {"linger_probs": [0.9, 0.8, 0.5]})

    @classmethod
    def with_linger_probs(
        cls,
        linger_probs: Annotated[
            ListOf[Probability], keys(about="The chance of going on at each step.")
        ],
        initial_state: PositiveCount = 1,
    ) -> Self:
        return cls(exit_probs=tuple(1 - p for p in linger_probs), initial_state=initial_state)

    @statistic
    def _table(self) -> Floats:
        return np.append(self.exit_probs, 1.0)

    def _exit_probability(self, k: Floats) -> Floats:
        return self._table[np.minimum(k, len(self._table)).astype(np.int64) - 1]

    def _last_state(self) -> float:
        first = min(self.initial_state, len(self._table))
        return first + int(np.argmax(self._table[first - 1 :] == 1))

    def _breakpoints(self) -> Floats:
        return np.arange(1.0, self.maximum)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("list chain", ListChain)
