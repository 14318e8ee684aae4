"""The PERT distribution."""

import math
from typing import Self

from drawwell.plugin import (
    Continuous,
    Floats,
    NonNegative,
    Real,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_beta import Beta


class Pert(Continuous):
    """An expert's three estimates (least, most likely, greatest) as a smooth curve.

    A beta on [min, max] with alpha = 1 + weight (mode - min) / (max - min) and
    beta = 1 + weight (max - mode) / (max - min)

    Convention: the variance is that beta's, not the rule of thumb ((max - min) / 6)^2.
    """

    low: Real = keys("min")
    mode: Real = keys("mode", "most_likely")
    high: Real = keys("max")
    weight: NonNegative = keys("weight", "lambda", "shape", default=4.0, about="The mode's weight.")

    display_name = "PERT"
    examples = ({"min": 2, "mode": 5, "max": 14}, {"min": 0, "mode": 3, "max": 4, "weight": 2})

    def _check(self) -> None:
        require(self.low <= self.high, "max", f"is below min, which is {self.low:g}. Swap them.")
        require(self.high - self.low < math.inf, "max", "is too far from min. Use larger units.")
        require(
            self.low <= self.mode <= self.high,
            "mode",
            f"is outside min and max. Give a value from {self.low:g} to {self.high:g}.",
        )

    @classmethod
    def _estimate(cls, x: Floats) -> dict[str, float]:
        """A start. The weight is left out, as fitting it too would make this a beta."""
        margin = (x[-1] - x[0]) / 10
        return {"low": x[0] - margin, "mode": x[len(x) // 2], "high": x[-1] + margin}

    def _same_as(self) -> Beta | None:
        if not (width := self.high - self.low):
            return None
        alpha = 1 + self.weight * ((self.mode - self.low) / width)
        beta = 1 + self.weight * ((self.high - self.mode) / width)
        return Beta(alpha=alpha, beta=beta, low=self.low, high=self.high)

    def _multiplied(self, factor: float) -> Self:
        low, mode, high = self.low * factor, self.mode * factor, self.high * factor
        return type(self)(low=low, mode=mode, high=high, weight=self.weight)

    @statistic
    def minimum(self) -> float:
        return self.low

    @statistic
    def maximum(self) -> float:
        return self.high


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("pert", Pert, aliases=["beta pert"])
