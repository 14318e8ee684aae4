"""The hypoexponential distribution."""

from typing import Self

import numpy as np

from drawwell.plugin import Floats, ListOf, Positive, Register, hookimpl, keys
from drawwell_phase_type import AbsorptionTime


class Hypoexponential(AbsorptionTime):
    """The time through exponential stages, one after another. Their rates may be equal.

    X = E_1 + ... + E_n, where E_i is exponential with the i-th rate
    """

    rates: ListOf[Positive] = keys(about="The rate of each stage.")

    examples = ({"rates": [2, 2, 0.5]},)

    def _check(self) -> None:
        self._check_limits("rates", self.rates)

    def _phases(self) -> tuple[Floats, Floats, Floats]:
        rates, each = np.array(self.rates), np.eye(len(self.rates))
        return each[0], np.diag(rates[:-1], 1), rates * each[-1]

    def _multiplied(self, factor: float) -> Self:
        return type(self)(rates=tuple(rate / factor for rate in self.rates))

    def _plus(self, other: object) -> "Hypoexponential | None":
        if type(other) is not Hypoexponential:
            return None
        return Hypoexponential(rates=(*self.rates, *other.rates))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("hypoexponential", Hypoexponential, aliases=["generalized erlang"])
