"""Selection without replacement."""

from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Floats,
    Index,
    ListOf,
    Multivariate,
    Named,
    NonNegative,
    Outcome,
    PositiveCount,
    Register,
    Source,
    Weights,
    exact_array,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_categorical import Categorical
from drawwell_categorical.named import values_of
from drawwell_exponential import Exponential

_WAIT = Exponential(rate=1)
_AT_ONCE = 2**18  # numbers in a temporary array
_WEIGHTS = "Each value's relative chance: a list, or a table such as { bow = 3, axe = 1 }."


class Selection(Multivariate):
    """`k` entries of a list, drawn without replacement, in the order in which they were drawn.

    Each pick is values[i] with chance weights[i] / (the sum of the weights not yet picked)

    Convention: as in NumPy's `choice` and R's `sample`, the weights are those of each pick, not
    the chances of being included. Without `k` a draw is a shuffle of the whole list.
    """

    values: ListOf[Outcome] = keys("values", "labels", about="The numbers or labels to pick from.")
    k: PositiveCount | None = keys(default=None, about="How many to pick. By default, all.")
    weights: Weights | None = keys("weights", "probs", "p", default=None, about=_WEIGHTS)

    examples = (
        {"values": [1, 2, 3, 5, 8], "k": 2},
        {"values": [0, 1, 2], "weights": [1, 2, 7]},
        {"weights": {"bow": 3, "axe": 2, "map": 1}, "k": 2},
    )

    @classmethod
    def with_weights(
        cls,
        weights: Annotated[Named[NonNegative], keys(about=_WEIGHTS)],
        k: PositiveCount | None = None,
    ) -> Self:
        return cls(values=values_of(weights), k=k, weights=list(weights.values()))

    def _check(self) -> None:
        n, given = len(self.values), len(self.weights or self.values)
        require(given == n, "weights", f"has {given} entries for {n} values. Give {n}.")
        require(
            self.event_shape[0] <= (most := len(self._pool[0])),
            "k",
            f"is {self.event_shape[0]}{'' if self.k else ' by default'}, and only {most} of the "
            f"values can be picked, each once. Give a k of at most {most}.",
        )

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (self.k or len(self.values),)

    @statistic
    def _pool(self) -> tuple[NDArray[Any], Floats]:
        """The values that can be picked, and their weights."""
        numbers = [value for value in self.values if not isinstance(value, str)]
        labelled = len(numbers) < len(self.values)
        values = np.array(self.values, dtype=object) if labelled else exact_array(numbers)
        weights = np.array(self.weights or np.ones(len(values)), dtype=np.float64)
        weights /= weights.max()
        return values[weights > 0], weights[weights > 0]

    @statistic
    def dtype(self) -> Any:
        return self._pool[0].dtype

    @statistic
    def _any_pick(self) -> Categorical:
        if self.dtype == object or self._pool[1].min() < 1:
            raise self._missing("moments", "it has labels or weights. Estimate them from a sample.")
        return Categorical.with_values(self._pool[0].tolist())

    @statistic
    def mean(self) -> Floats:
        return np.full(self.event_shape, self._any_pick.mean)

    def _covariance(self, a: Index, b: Index) -> Floats:
        others = max(len(self._pool[0]) - 1, 1)
        return self._any_pick.variance * np.where(a[0] == b[0], 1, -1 / others)

    def _logpdf(self, x: Floats) -> Floats:
        values, weights = self._pool
        kinds, first, kind_of, counts = np.unique(values, True, True, True)
        if (weights != weights[first][kind_of]).any():
            raise self._missing("density", "a value is listed with two weights. List it once.")
        picks, logs = np.minimum(np.searchsorted(kinds, x), len(kinds) - 1), np.zeros(len(x))
        for rows in _batches(len(x), len(kinds)):
            left, row = np.tile(counts, (len(picks[rows]), 1)), np.arange(len(picks[rows]))
            for pick in picks[rows].T:
                logs[rows] += np.log(
                    left[row, pick] * weights[first[pick]] / (left @ weights[first])
                )
                left[row, pick] = np.maximum(left[row, pick] - 1, 0)
        return np.where((kinds[picks] == x).all(axis=1), logs, -np.inf)

    @statistic
    def _with_replacement(self) -> Categorical | None:
        """Where few are picked and a repeat is rare, it is quicker to draw a repeat again."""
        (k,), weights = self.event_shape, self._pool[1]
        rare = np.sort(weights)[::-1][: k - 1].sum() <= 0.75 * weights.sum()
        return Categorical(probs=weights.tolist()) if rare and k * k <= 4 * len(weights) else None

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        (k,), (values, weights) = self.event_shape, self._pool
        picks = np.empty((n, k), dtype=np.int64)
        if (one := self._with_replacement) is not None:
            for turn, pick in enumerate(picks.T):
                again = np.arange(n)
                while len(again):
                    pick[again] = source.draw(one, len(again))
                    again = again[(picks[again, :turn] == pick[again, None]).any(axis=1)]
            return values[picks]
        # A race: each value finishes after an exponential time, at the rate of its weight.
        for rows in _batches(n, len(values)):
            times = source.draw(_WAIT, (len(picks[rows]), len(values))) / weights
            picks[rows] = np.argsort(times, kind="stable")[:, :k]
        return values[picks]


def _batches(n: int, width: int) -> list[slice]:
    step = max(_AT_ONCE // width, 1)
    return [slice(start, start + step) for start in range(0, n, step)]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("selection", Selection)
