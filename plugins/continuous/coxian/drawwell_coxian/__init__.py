"""The Coxian distribution."""

from typing import Self

import numpy as np

from drawwell.plugin import Floats, ListOf, Positive, Probability, Register, hookimpl, keys, require
from drawwell_phase_type import AbsorptionTime


class Coxian(AbsorptionTime):
    """Exponential phases in a row, with a chance of finishing after each.

    X = E_1 + ... + E_N, where E_i is exponential with the i-th rate and N is the phase that exits

    Convention: `exit_probs` are the chances of finishing, for each phase but the last. Some books
    give the chances of going on.
    """

    rates: ListOf[Positive] = keys(about="The rate of each phase, in order.")
    exit_probs: tuple[Probability, ...] = keys(
        about="The chance of finishing after each phase but the last."
    )

    examples = ({"rates": [2, 1, 0.5], "exit_probs": [0.3, 0.6]},)

    def _check(self) -> None:
        self._check_limits("rates", self.rates)
        require(
            len(self.exit_probs) == len(self.rates) - 1,
            "exit_probs",
            f"has {len(self.exit_probs)} entries for {len(self.rates)} rates. "
            f"Give {len(self.rates) - 1}: the last phase always finishes.",
        )

    def _phases(self) -> tuple[Floats, Floats, Floats]:
        rates, chances = np.array(self.rates), np.array([*self.exit_probs, 1])
        return np.eye(len(rates))[0], np.diag((rates * (1 - chances))[:-1], 1), rates * chances

    def _multiplied(self, factor: float) -> Self:
        rates = tuple(rate / factor for rate in self.rates)
        return type(self)(rates=rates, exit_probs=self.exit_probs)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("coxian", Coxian)
