"""A shuffle bag."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Count,
    ListOf,
    Named,
    Outcome,
    Process,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_categorical import Categorical
from drawwell_categorical.named import values_of

_MOST_PIECES = 1_000_000
_KIND_BITS = 20  # of a sorting key; the other 43 are random
_MOST_FIGURES = 20
_COUNTS = "How many of each value the bag holds: a list, or a table such as { I = 1, T = 2 }."


class ShuffleBag(Process):
    """Pieces that are drawn from a bag until it is empty, when it is filled again.

    Each pass gives values[i] exactly counts[i] times, in a new order

    Convention: it starts with a full bag. Without `counts` there is one of each value.
    """

    values: ListOf[Outcome] = keys("values", "labels", about="The numbers or labels to draw.")
    counts: ListOf[Count] | None = keys(default=None, about=_COUNTS)

    examples = (
        {"values": ["I", "J", "L", "O", "S", "T", "Z"]},
        {"values": [0, 1], "counts": [3, 1]},
        {"counts": {"hit": 9, "miss": 1}},
    )

    @classmethod
    def with_counts(cls, counts: Annotated[Named[Count], keys(about=_COUNTS)]) -> Self:
        return cls(values=values_of(counts), counts=list(counts.values()))

    def _check(self) -> None:
        n, counts = len(self.values), self._listed_counts
        require(len(counts) == n, "counts", f"has {len(counts)} entries for {n} values. Give {n}.")
        require(any(counts), "counts", "are all 0. Put something in the bag.")
        require(
            sum(counts) <= _MOST_PIECES,
            "counts" if self.counts else "values",
            f"make {sum(counts):,} pieces, and the limit is {_MOST_PIECES:,}. Use a smaller bag, "
            "or a categorical.",
        )
        self._one_draw  # noqa: B018  (it refuses numbers that would be rounded)

    @property
    def _listed_counts(self) -> list[int]:
        return list(self.counts or [1] * len(self.values))

    @statistic
    def _one_draw(self) -> Categorical:
        return Categorical(probs=self._listed_counts, values=self.values)

    @statistic
    def labels(self) -> tuple[Outcome, ...]:
        """The different values in the bag."""
        return tuple(self._one_draw.outcomes.tolist())

    @statistic
    def _full(self) -> list[int]:
        counts: Counter[Outcome] = Counter()
        for value, count in zip(self.values, self._listed_counts, strict=True):
            counts[value] += count
        return [counts[label] for label in self.labels]

    @statistic
    def dtype(self) -> Any:
        return self._one_draw.dtype

    @statistic
    def mean(self) -> float:
        return self._one_draw.mean

    @statistic
    def variance(self) -> float:
        return self._one_draw.variance

    @statistic
    def std(self) -> float:
        return self._one_draw.std

    def _expected(self) -> Mapping[str, Any]:
        shares = zip(self.labels[:_MOST_FIGURES], self._full, strict=False)
        size = sum(self._full)
        return {f"share of {v}": (count / size, partial(_share, v, size)) for v, count in shares}

    def _start(self, source: Source) -> list[int]:
        """The memory is how many of each value are left."""
        return list(self._full)

    def _steps(self, left: list[int], source: Source, n: int) -> tuple[NDArray[Any], list[int]]:
        kinds = _shuffled(left, source, 1, n)
        if (more := n - len(kinds)) > 0:
            size = sum(self._full)
            later = _shuffled(self._full, source, -(-more // size), more)
            kinds, left = np.append(kinds, later), self._full
            taken = later[more - more % size :]
        else:
            taken = kinds
        after = np.array(left) - np.bincount(taken, minlength=len(left))
        return self._one_draw.outcomes[kinds], after.tolist() if after.any() else list(self._full)

    def _status(self, left: list[int]) -> Mapping[str, Any]:
        counts, total = dict(zip(self.labels, left, strict=True)), sum(left)
        return {"left": counts, "next": {label: n / total for label, n in counts.items()}}

    def _check_memory(self, left: Any) -> None:
        pairs = zip(left, self._full, strict=True)
        if not all(type(n) is int and 0 <= n <= most for n, most in pairs) or not any(left):
            raise ValueError("it is not what this bag can have left")


def _shuffled(counts: list[int], source: Source, passes: int, n: int) -> NDArray[np.int64]:
    """The first n pieces of some passes, each sorted by a uniform for every piece."""
    pieces = np.repeat(np.arange(len(counts)), counts)
    order = (source.uniforms((passes, len(pieces))) * 2.0 ** (63 - _KIND_BITS)).astype(np.int64)
    order <<= _KIND_BITS
    order |= pieces
    if 0 < n < len(pieces):
        order = np.partition(order, n - 1)[:, :n]
    order.sort()
    return np.asarray(order.ravel()[:n] & (2**_KIND_BITS - 1))


def _share(label: Outcome, size: int, draws: NDArray[Any]) -> float:
    """NaN for less than a pass, since parts of one are not independent."""
    return float(np.mean(draws == label)) if len(draws) >= size else np.nan


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("shuffle bag", ShuffleBag)
