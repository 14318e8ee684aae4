"""The rows that are fitted, whether they came from a file or from Python."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Bools, Floats, require
from drawwell_fit._sample import Sample, Spans, Tally, middles

_MOST_GROUPS = 200


@dataclass(frozen=True)
class Observations:
    """Each value lies above `lower` and up to `upper`, or is both. Either may be infinite."""

    lower: Floats
    upper: Floats
    weights: Floats | None = None
    heading: str = ""
    is_flagged: bool = False
    are_durations: bool = False
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, x: Floats, cut: Bools | None = None, heading: str = "") -> Self:
        upper = x if cut is None else np.where(cut, np.inf, x)
        return cls(x, upper, None, heading, cut is not None)

    @property
    def x(self) -> Floats:
        """A value for each row."""
        return self.lower if self.lower is self.upper else middles(self.lower, self.upper)

    @property
    def has_shares(self) -> bool:
        """Whether the weights are other than counts."""
        return self.weights is not None and bool((self.weights % 1).any())

    def only(self, rows: NDArray[Any]) -> Self:
        weights = None if self.weights is None else self.weights[rows]
        return replace(self, lower=self.lower[rows], upper=self.upper[rows], weights=weights)

    def sample(self) -> Sample:
        """Weights that are no counts say nothing of a sample's size, so each row counts as one."""
        lower, upper, weights = self.lower, self.upper, self.weights
        if weights is None:
            weights = np.ones(len(lower))
        require(weights.any(), "weights", "are all 0. Give how often each value was seen.")
        require(weights.sum() < 1e12, "weights", "add up to over 1e12, the limit. Scale them down.")
        if self.has_shares:
            weights = weights * (np.count_nonzero(weights) / weights.sum())
        exact, cut = (weights > 0) & (lower == upper), (weights > 0) & (upper == np.inf)
        between = (weights > 0) & ~exact & ~cut
        require(
            (exact | between).any(),
            "censored" if self.is_flagged else "upper",
            "marks every value as cut short, which leaves nothing to estimate from. "
            "Mark only those whose end was not seen.",
        )
        require(
            np.isfinite(lower[weights > 0]).any(),
            "lower",
            "is empty throughout, which leaves nothing to estimate from. Give some bounds.",
        )
        return Sample(
            Tally.of(lower[exact], weights[exact]),
            Tally.of(lower[cut], weights[cut]),
            Spans.of(lower[between], upper[between], weights[between]),
        )


def groups_of(labels: Sequence[str]) -> Iterator[tuple[str, NDArray[np.intp]]]:
    """Each label, as first spelled, with its rows. Letter case and spacing make no difference."""
    plain = {label: " ".join(label.casefold().split()) for label in dict.fromkeys(labels)}
    names = {key: label for label, key in reversed(plain.items())}
    require(
        len(names) <= _MOST_GROUPS,
        "by",
        f"has {len(names):,} different values, and the limit is {_MOST_GROUPS}. "
        "Choose a column of a few labels.",
    )
    numbers = {key: number for number, key in enumerate(dict.fromkeys(plain.values()))}
    codes = np.array([numbers[plain[label]] for label in labels])
    for key, number in numbers.items():
        yield names[key], np.flatnonzero(codes == number)
