"""The Pareto distribution."""

import math
from typing import Self

from drawwell.plugin import (
    Continuous,
    Floats,
    Positive,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_ratio, scaled_exp


class Pareto(Continuous):
    """A power-law tail above a least value: incomes, file sizes, job lengths.

    P(X > x) = (scale / x)^shape, for x >= scale

    Convention: this is type I, which starts at `scale`. NumPy's `pareto` starts at 0: for that,
    take scale = 1 and shift = -1. `mean` needs a shape above 1.
    """

    shape: Positive = keys("shape", "alpha", about="The power of the tail: smaller is heavier.")
    scale: Positive = keys(about="The least possible value.")

    borrowed_keys = {
        "b": "shape",
        "xm": "scale",
        "a": "NumPy's pareto(a) starts at 0. For that, write shape, scale = 1 and shift = -1.",
    }
    examples = ({"shape": 2.1, "scale": 1}, {"shape": 5, "mean": 10})

    @classmethod
    def with_mean(cls, shape: Positive, mean: Positive) -> Self:
        require(
            shape > 1, "shape", "must be above 1 for the mean to exist. Raise it, or give scale."
        )
        return cls(shape=shape, scale=mean * ((shape - 1) / shape))

    @classmethod
    def _estimate(cls, x: Floats) -> Self:
        return cls(shape=1 / log_ratio(x, x[0]).mean(), scale=x[0])

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)

    @statistic
    def minimum(self) -> float:
        return self.scale

    @statistic
    def mode(self) -> float:
        return self.scale

    @statistic
    def mean(self) -> float:
        return self.scale * (self.shape / (self.shape - 1)) if self.shape > 1 else math.inf

    @statistic
    def std(self) -> float:
        a = self.shape
        return self.scale / (a - 1) * math.sqrt(a / (a - 2)) if a > 2 else math.inf

    @statistic
    def variance(self) -> float:
        return self.std * self.std

    @statistic
    def skewness(self) -> float:
        if (a := self.shape) <= 3:
            return math.inf if a > 2 else math.nan
        return 2 * ((a + 1) / (a - 3)) * math.sqrt((a - 2) / a)

    @statistic
    def kurtosis(self) -> float:
        if (a := self.shape) <= 4:
            return math.inf if a > 2 else math.nan
        return 6 * ((a + 1 - (6 + 2 / a) / a) / (a - 3)) * (a / (a - 4))

    @statistic
    def entropy(self) -> float:
        return float(log_ratio(self.scale, self.shape)) + 1 + 1 / self.shape

    def _logpdf(self, x: Floats) -> Floats:
        return log_ratio(self.shape, x) + self._logccdf(x)

    def _logccdf(self, x: Floats) -> Floats:
        return -self.shape * log_ratio(x, self.scale)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return scaled_exp(-log_p / self.shape, self.scale)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("pareto", Pareto)
