"""The categorical distribution."""

from collections.abc import Sequence
from typing import Annotated

from drawwell.plugin import (
    Finite,
    ListOf,
    Named,
    NonNegative,
    Outcome,
    Register,
    Weights,
    exact_array,
    hookimpl,
    keys,
    require,
)
from drawwell_categorical.named import values_of

_TABLE = "A table from each value to its relative chance: { saddle = 20, apple = 15 }."


class Categorical(Finite):
    """One of a list of numbers or labels, each with its own chance.

    P(values[i]) = probs[i] / sum(probs)

    Convention: without `values` the outcomes are 0, 1, ...; in Distributions.jl they start at 1.
    Without `probs` all are equally likely. If any value is text, all are labels, in listed order.
    """

    probs: Weights = keys("probs", "weights", "p", about="Each value's relative chance.")
    values: ListOf[Outcome] | None = keys(
        "values", "labels", default=None, about="The numbers or labels to draw."
    )

    examples = (
        {"probs": [0.2, 0.5, 0.3]},
        {"weights": [6, 3, 1], "values": ["walk", "bus", "car"]},
        {"values": [0.5, 1, 2, 4]},
        {"weights": {"saddle": 20, "apple": 15}},
    )

    @classmethod
    def with_values(cls, values: ListOf[Outcome]) -> "Categorical":
        return cls(probs=(1 / len(values),) * len(values), values=values)

    @classmethod
    def with_table(cls, probs: Annotated[Named[NonNegative], keys(about=_TABLE)]) -> "Categorical":
        return cls(probs=list(probs.values()), values=values_of(probs))

    def _check(self) -> None:
        if self.values is not None:
            require(
                len(self.values) == len(self.probs),
                "values",
                f"has {len(self.values)} entries, and there are {len(self.probs)} chances. "
                "Give one chance for each value.",
            )
            numbers = [value for value in self.values if not isinstance(value, str)]
            if len(numbers) == len(self.values):
                exact_array(numbers)  # refuses what would be rounded

    def _outcomes(self) -> tuple[Sequence[float | str], Sequence[float]]:
        return self.values or range(len(self.probs)), self.probs


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("categorical", Categorical, aliases=["choice"])
