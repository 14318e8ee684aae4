"""The robust soliton distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Discrete,
    Floats,
    Positive,
    PositiveCount,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import scipy_special as special


class Soliton(Discrete):
    """How many of k blocks go into one packet of a Luby transform code.

    P(i) is proportional to rho(i) + tau(i), for i = 1, ..., k. rho is 1 / k at 1, then
    1 / (i (i - 1)). tau is 1 / (i m) below m, log(k / (m delta)) / m at m, and 0 above it.

    Convention: the spike is placed by `m`, as in Distributions.jl. Luby's R is k / m.
    """

    k: PositiveCount = keys(about="The number of blocks.")
    m: PositiveCount = keys(about="Where the spike is.")
    delta: Positive = keys(about="The accepted chance that decoding fails.")

    examples = ({"k": 100, "m": 20, "delta": 0.05},)
    fit_only_when_named = True
    minimum = 1

    def _check(self) -> None:
        require(self.k < 2**53, "k", "must be below 2^53, as floats count no further. Lower it.")
        require(self.delta < 1, "delta", "must be below 1: it is a chance of failure. Lower it.")
        require(self.m <= self.k, "m", f"must be at most k, {self.k}. Lower it.")

    @statistic
    def maximum(self) -> float:
        return self.k

    @statistic
    def _spike(self) -> float:
        return (math.log1p((self.k - self.m) / self.m) - math.log(self.delta)) / self.m

    @statistic
    def _total(self) -> float:
        return float(1 + (special.digamma(self.m) + np.euler_gamma) / self.m + self._spike)

    def _breakpoints(self) -> list[float]:
        return [2, self.m, self.m + 1]

    def _pdf(self, i: Floats) -> Floats:
        ideal = np.where(i == 1, 1 / self.k, 1 / (i * (i - 1)))
        extra = np.where(i < self.m, 1 / (i * self.m), self._spike * (i == self.m))
        return np.asarray((ideal + extra) / self._total)

    # rho telescopes, and tau adds up to a harmonic number.

    def _cdf(self, i: Floats) -> Floats:
        harmonic = special.digamma(np.minimum(i + 1, self.m)) + np.euler_gamma
        below = 1 / self.k + (i - 1) / i + harmonic / self.m + self._spike * (i >= self.m)
        return np.asarray(below / self._total)

    def _ccdf(self, i: Floats) -> Floats:
        extra = (special.digamma(self.m) - special.digamma(i + 1)) / self.m + self._spike
        return ((self.k - i) / i / self.k + np.where(i < self.m, extra, 0)) / self._total


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("soliton", Soliton, aliases=["robust soliton"])
