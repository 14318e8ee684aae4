"""The Bernoulli distribution."""

import math
from typing import Annotated, Any

from drawwell.plugin import Finite, Probability, Real, Register, Rows, hookimpl, keys, statistic


class Bernoulli(Finite):
    """One trial: 1 for a success, 0 for a failure.

    P(1) = p and P(0) = 1 - p; logit = log(p / (1 - p))
    """

    p: Probability = keys(about="The chance of a 1.")

    examples = ({"p": 0.3}, {"logit": 1.5})

    @classmethod
    def with_logit(cls, logit: Annotated[Real, keys(about="The log odds of a 1.")]) -> "Bernoulli":
        p = _expit(logit)
        return cls(p=p) if p < 0.99 else _NearlySure(p=p, logit=logit)

    @statistic
    def _failure(self) -> float:
        return 1 - self.p

    def _outcomes(self) -> tuple[list[int], list[float]]:
        return [0, 1], [self._failure, self.p]

    def _quantile_by_row(self, rows: Rows) -> Any:
        return 1.0 * (rows.p < self.p if rows.upper else rows.p > 1 - self.p)


class _NearlySure(Bernoulli):
    """Keeps the logit, because 1 - p would lose the chance of a failure to rounding."""

    logit: Real

    display_name = "Bernoulli"

    @statistic
    def _failure(self) -> float:
        return _expit(-self.logit)


def _expit(x: float) -> float:
    return math.exp(min(x, 0)) / (1 + math.exp(-abs(x)))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("bernoulli", Bernoulli)
