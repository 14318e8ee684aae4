"""The inverse gamma distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import Floats, Mapped, Positive, Register, hookimpl, keys, statistic
from drawwell.special import gamma_entropy
from drawwell.special import scipy_special as special
from drawwell_gamma import Gamma


class InverseGamma(Mapped):
    """One over a gamma: a positive quantity with a heavy tail, also called Pearson's type V.

    f(x) = scale^shape x^(-shape - 1) exp(-scale / x) / Gamma(shape), for x > 0

    Convention: `scale` is that of x itself, which is the rate of the gamma 1 / x.
    """

    shape: Positive = keys("shape", "alpha", about="The power of the tail: smaller is heavier.")
    scale: Positive = keys("scale", "beta", "theta", about="The rate of the gamma 1 / x.")

    borrowed_keys = {"a": "shape"}
    examples = ({"shape": 5, "scale": 2},)
    decreasing = True

    def _base(self) -> Gamma:
        return Gamma(shape=self.shape, scale=1)

    def _forward(self, z: Floats) -> Floats:
        return self.scale / z

    def _backward(self, x: Floats) -> Floats:
        return self.scale / x

    def _log_slope(self, x: Floats) -> Floats:
        logs: Floats = math.log(self.scale) - 2 * np.log(x)
        return logs

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)

    @statistic
    def mean(self) -> float:
        return self.scale / (self.shape - 1) if self.shape > 1 else math.inf

    @statistic
    def variance(self) -> float:
        return self.mean * self.mean / (self.shape - 2) if self.shape > 2 else math.inf

    @statistic
    def mode(self) -> float:
        return self.scale / (self.shape + 1)

    @statistic
    def skewness(self) -> float:
        a = self.shape
        if a > 3:
            return 4 * math.sqrt(a - 2) / (a - 3)
        return math.inf if a > 2 else math.nan

    @statistic
    def kurtosis(self) -> float:
        a = self.shape
        if a > 4:
            return (30 * a - 66) / (a - 3) / (a - 4)
        return math.inf if a > 2 else math.nan

    @statistic
    def entropy(self) -> float:
        mean_log = float(special.digamma(self.shape))
        return gamma_entropy(self.shape) + math.log(self.scale) - 2 * mean_log


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("inverse gamma", InverseGamma, aliases=["inv gamma", "pearson v"])
