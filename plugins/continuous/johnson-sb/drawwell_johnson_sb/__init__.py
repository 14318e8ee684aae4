"""The Johnson SB distribution."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import (
    Floats,
    FourMoments,
    Mapped,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import log_ratio, scaled_exp
from drawwell.special import scipy_special as special
from drawwell_logit_normal import LogitNormal
from drawwell_normal import Normal


class JohnsonSB(Mapped, FourMoments):
    """A bounded distribution with any skewness, made by bending a normal.

    gamma + delta log((X - location) / (location + scale - X)) is standard normal

    Convention: `location` is the minimum, `scale` the width. SciPy's a, b are `gamma` and `delta`.
    """

    location: Real = keys(default=0.0, about="The least possible value.")
    scale: Positive = keys(about="The width of the support.")
    gamma: Real = keys(about="Above 0 it is skewed to the right.")
    delta: Positive = keys(about="Larger gathers the draws more tightly.")

    borrowed_keys = {"a": "gamma", "b": "delta"}
    examples = ({"location": 1, "scale": 4, "gamma": 0.5, "delta": 1.5},)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(
            **dict(self) | {"location": self.location * factor, "scale": self.scale * factor}
        )

    def _base(self) -> Normal:
        return Normal(mu=-self.gamma / self.delta, sigma=1 / self.delta)

    @statistic
    def _share(self) -> LogitNormal:
        """The distribution of (X - location) / scale."""
        return LogitNormal(**dict(self._base()))

    def _four_moments(self) -> tuple[float, float, float, float]:
        share = self._share
        mean = self.location + self.scale * share.mean
        return mean, self.scale * share.std, share.skewness, share.kurtosis

    @statistic
    def modes(self) -> tuple[float, ...]:
        return tuple(self.location + self.scale * mode for mode in self._share.modes)

    @statistic
    def entropy(self) -> float:
        return math.log(self.scale) + self._share.entropy

    def _forward(self, z: Floats) -> Floats:
        inside = scaled_exp(special.log_expit(-np.abs(z)), self.scale)
        return np.where(z < 0, self.location + inside, self.location + self.scale - inside)

    def _backward(self, x: Floats) -> Floats:
        return log_ratio(x - self.location, self.maximum - x)

    def _log_slope(self, x: Floats) -> Floats:
        return log_ratio(self.scale, x - self.location) - np.log(self.maximum - x)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("johnson sb", JohnsonSB)
