"""A constant, as a distribution."""

from typing import Self

from drawwell.plugin import Exact, Finite, Register, hookimpl, keys


class Deterministic(Finite):
    """Always the same value.

    P(X = value) = 1

    Convention: the draws are int64 if the value is a whole number, and float64 if not.
    """

    value: Exact = keys("value", "mean", about="The value of every draw.")

    examples = ({"value": 2.5},)

    def _multiplied(self, factor: float) -> Self:
        whole = factor.is_integer() and abs(self.value * factor) < 2**63 and self.value % 1 == 0
        return type(self)(value=int(self.value) * int(factor) if whole else self.value * factor)

    def _outcomes(self) -> tuple[list[float], list[float]]:
        return [self.value], [1.0]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("deterministic", Deterministic, aliases=["constant"])
