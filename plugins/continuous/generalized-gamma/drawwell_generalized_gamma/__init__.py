"""The generalized gamma distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    FourMoments,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import GammaRoot, PowerMoments


class GeneralizedGamma(Continuous, FourMoments):
    """A lifetime that holds the gamma (power 1) and the Weibull (shape 1) as special cases.

    (X / scale)^power is a gamma of that `shape`, with scale 1

    Convention: SciPy's a and c are `shape` and `power`. Stacy's d is shape times power.
    """

    shape: Positive = keys(about="The shape of the gamma.")
    power: Real = keys(about="Larger is narrower. Below 0, the upper tail is a power law.")
    scale: Positive = keys(about="Stretches the draws.")

    borrowed_keys = {"a": "shape", "c": "power"}
    examples = ({"shape": 2, "power": 1.5, "scale": 3}, {"shape": 3, "power": -2, "scale": 1})
    fit_only_when_named = True
    minimum = 0.0

    def _check(self) -> None:
        require(self.power != 0, "power", "cannot be 0. For that limit, use a lognormal.")

    @classmethod
    def _estimate(cls, x: Floats) -> dict[str, float]:
        return {"shape": x.mean() ** 2 / x.var(), "power": 1.0, "scale": x.var() / x.mean()}

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, power=self.power, scale=self.scale * factor)

    def _four_moments(self) -> tuple[float, float, float, float]:
        return PowerMoments(1 / self.power, [self.shape]).times(self.scale)

    @statistic
    def _root(self) -> GammaRoot:
        """That of X / scale, or of scale / X if the power is negative."""
        return GammaRoot(self.shape, abs(self.power))

    def _reduced(self, x: Floats) -> Floats:
        return x / self.scale if self.power > 0 else self.scale / x

    def _logpdf(self, x: Floats) -> Floats:
        y = self._reduced(x)
        stretch = 0 if self.power > 0 else 2 * np.log(y)
        return self._root.log_density(y) + stretch - math.log(self.scale)

    def _logcdf(self, x: Floats) -> Floats:
        return self._root.log_tail(self._reduced(x), upper=self.power < 0)

    def _logccdf(self, x: Floats) -> Floats:
        return self._root.log_tail(self._reduced(x), upper=self.power > 0)

    def _inverse(self, log_p: Floats, upper: bool) -> Floats:
        y = self._root.log_tail_inverse(log_p, upper=upper == (self.power > 0))
        return self.scale * y if self.power > 0 else self.scale / y

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self._inverse(log_p, upper=False)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self._inverse(log_p, upper=True)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("generalized gamma", GeneralizedGamma, aliases=["generalised gamma"])
