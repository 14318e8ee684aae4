"""A chain whose parameter is solved from a mean, and a parameter that is a chain."""

import math
from typing import Annotated, Self, TypeAlias

from pydantic import BeforeValidator

from drawwell._chains.chain import Chain
from drawwell._errors.problems import require
from drawwell._numerics.search import Search, scaled
from drawwell._protocol.distribution import Nested
from drawwell._protocol.univariate import Univariate
from drawwell._schema.parameters import NonNegative, Positive, PositiveCount, keys


class TunableChain(Chain):
    """A chain that exits sooner as its parameter `c` grows, so that a `mean` can stand for c."""

    c: NonNegative = keys(about="Larger makes streaks end sooner.")

    @classmethod
    def with_mean(cls, mean: Positive, initial_state: PositiveCount = 1) -> Self:
        """The chain whose streaks have this mean length."""
        require(mean >= 1, "mean", f"is {mean:g}, but a streak is at least 1 long. Raise it.")
        search = Search(lambda c: cls(c=c, initial_state=initial_state).mean, mean)
        guess = max(mean**-2, 1e-300)
        c = search.root(scaled(guess, 1 if search.value(guess) > mean else -1))
        nearest = min(search.tried.values(), key=lambda value: abs(math.log(value / mean)))
        require(
            not math.isnan(c),
            "mean",
            f"is {mean:g}, which no c gives. Choose one no further than {nearest:g}.",
        )
        chain = cls(c=c, initial_state=initial_state)
        require(
            mean > 1 or chain.is_finite,
            "mean",
            "is 1, which this chain only nears as c grows. Raise it, or use a chain that always "
            "exits at once.",
        )
        return chain


def _as_chain(value: object) -> object:
    if isinstance(value, Univariate):
        return Chain.from_distribution(value)
    return Chain.from_function(value) if callable(value) and not isinstance(value, type) else value


AnyChain: TypeAlias = Nested[Annotated[Chain, BeforeValidator(_as_chain)]]
"""A parameter that takes a chain, any distribution on 1, 2, ..., or in Python a function e(k)."""
