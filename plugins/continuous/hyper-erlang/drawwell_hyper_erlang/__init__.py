"""The hyper-Erlang distribution."""

import math
from typing import Self, cast

from drawwell.plugin import (
    Continuous,
    ListOf,
    Positive,
    PositiveCount,
    Register,
    Univariate,
    Weights,
    hookimpl,
    keys,
    require,
)
from drawwell_gamma import Gamma
from drawwell_mixture import Mixture


class HyperErlang(Continuous):
    """A time through one of several branches, each a row of equal exponential stages.

    f(x) = sum of probs[i] Erlang(x; shapes[i], rates[i]), for x >= 0

    Convention: a rate is that of one stage, so a branch has the mean shape / rate. `probs` are
    scaled to add up to 1.
    """

    probs: Weights = keys("probs", "weights", about="Each branch's relative chance.")
    shapes: ListOf[PositiveCount] = keys(about="The number of stages in each branch.")
    rates: ListOf[Positive] = keys(about="The rate of one stage in each branch.")

    display_name = "Hyper-Erlang"
    examples = ({"probs": [0.7, 0.3], "shapes": [2, 5], "rates": [1, 0.25]},)

    def _check(self) -> None:
        for key, values in (("shapes", self.shapes), ("rates", self.rates)):
            require(
                len(values) == len(self.probs),
                key,
                f"has {len(values)} entries, and probs has {len(self.probs)}. "
                "Give one for each branch.",
            )
        require(1 / min(self.rates) < math.inf, "rates", "holds one too small to invert. Raise it.")

    def _same_as(self) -> Univariate:
        pairs = zip(self.shapes, self.rates, strict=True)
        branches = tuple(Gamma(shape=shape, scale=1 / rate) for shape, rate in pairs)
        return cast(Univariate, Mixture(components=branches, weights=self.probs))

    def _multiplied(self, factor: float) -> Self:
        rates = tuple(rate / factor for rate in self.rates)
        return type(self)(probs=self.probs, shapes=self.shapes, rates=rates)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("hyper erlang", HyperErlang)
