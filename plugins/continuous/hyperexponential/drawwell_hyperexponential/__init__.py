"""The hyperexponential distribution."""

import math
from typing import Self, cast

from drawwell.plugin import (
    Continuous,
    ListOf,
    Positive,
    Register,
    Univariate,
    Weights,
    hookimpl,
    keys,
    require,
)
from drawwell_exponential import Exponential
from drawwell_mixture import Mixture


class Hyperexponential(Continuous):
    """An exponential time whose rate is itself chosen at random, so that sd is at least the mean.

    f(x) = sum of probs[i] rates[i] exp(-rates[i] x), for x >= 0

    Convention: `probs` are scaled to add up to 1. From `mean` and `sd` it has two branches with
    balanced means: each adds the same share to the mean.
    """

    probs: Weights = keys("probs", "weights", about="Each branch's relative chance.")
    rates: ListOf[Positive] = keys(about="The rate of each branch.")

    examples = ({"probs": [0.9, 0.1], "rates": [2, 0.1]}, {"mean": 10, "sd": 25})
    mode = 0.0

    @classmethod
    def with_mean(cls, mean: Positive, sd: Positive) -> Self:
        require(
            sd >= mean,
            "sd",
            f"cannot be below the mean, {mean:g}, for a hyperexponential. "
            'Raise it, or use "gamma", which takes any mean and sd.',
        )
        size = math.hypot(sd, mean)
        gap = math.sqrt((sd - mean) / size * ((sd + mean) / size))
        rare = (mean / size) ** 2 / (1 + gap)  # (1 - gap) / 2, which would cancel
        return cls(probs=(1 - rare, rare), rates=((1 + gap) / mean, 2 * rare / mean))

    def _check(self) -> None:
        require(
            len(self.rates) == len(self.probs),
            "rates",
            f"has {len(self.rates)} entries, and probs has {len(self.probs)}. "
            "Give one for each branch.",
        )

    def _same_as(self) -> Univariate:
        branches = tuple(Exponential(rate=rate) for rate in self.rates)
        return cast(Univariate, Mixture(components=branches, weights=self.probs))

    def _multiplied(self, factor: float) -> Self:
        return type(self)(probs=self.probs, rates=tuple(rate / factor for rate in self.rates))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("hyperexponential", Hyperexponential)
