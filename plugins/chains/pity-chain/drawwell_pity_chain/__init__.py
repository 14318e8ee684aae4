"""The pity chain."""

import numpy as np

from drawwell.plugin import (
    Chain,
    Floats,
    NonNegative,
    PositiveCount,
    Probability,
    Register,
    hookimpl,
    keys,
    require,
)


class PityChain(Chain):
    """Tries until a prize, with a chance that climbs from try `soft` and is certain at `hard`.

    e(k) = base + step max(0, k - soft + 1), and 1 at k = hard
    """

    base: Probability = keys(about="The chance of the prize at each try before soft.")
    soft: PositiveCount = keys(about="The first try with a raised chance.")
    step: NonNegative = keys(about="What each try from soft on adds to the chance.")
    hard: PositiveCount = keys(about="The try at which the prize is certain.")

    examples = ({"base": 0.006, "soft": 74, "step": 0.06, "hard": 90},)

    def _check(self) -> None:
        require(
            self.soft <= self.hard,
            "soft",
            f"is {self.soft}, after the prize is certain at hard = {self.hard}. Lower it.",
        )

    def _exit_probability(self, k: Floats) -> Floats:
        return self.base + self.step * np.maximum(0, k - self.soft + 1)

    def _last_state(self) -> float:
        if self.base == 1:
            return 1
        # A sum that only rounding keeps below 1 has reached it.
        climb = np.ceil((1 - self.base) * (1 - 2.0**-50) / np.float64(self.step))
        return min(self.soft - 1 + float(climb), self.hard)

    def _breakpoints(self) -> list[float]:
        return [
            state - self.initial_state + 1 for state in (self.soft - 1, self.soft, self.hard - 1)
        ]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("pity chain", PityChain)
