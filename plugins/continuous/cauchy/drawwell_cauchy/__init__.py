"""The Cauchy distribution."""

import math

import numpy as np

from drawwell.plugin import Complexes, Floats, LocationScale, Register, hookimpl, statistic


class Cauchy(LocationScale):
    """A bell with tails so heavy that it has no mean: the ratio of two normals.

    f(x) = 1 / (pi scale (1 + z^2)), where z = (x - location) / scale
    """

    examples = ({"location": 1, "scale": 2},)
    symmetric = True
    mean = variance = skewness = kurtosis = math.nan

    def _plus(self, other: object) -> "Cauchy | None":
        if type(other) is not Cauchy:
            return None
        return Cauchy(location=self.location + other.location, scale=self.scale + other.scale)

    def _negated(self) -> "Cauchy":
        return Cauchy(location=-self.location, scale=self.scale)

    @statistic
    def mode(self) -> float:
        return self.location

    @statistic
    def entropy(self) -> float:
        return math.log(4 * math.pi) + math.log(self.scale)

    def _logpdf(self, z: Floats) -> Floats:
        log_root: Floats = np.log(np.hypot(1, z))  # 1 + z^2 would overflow
        return -math.log(math.pi) - 2 * log_root

    def _cdf(self, z: Floats) -> Floats:
        return np.arctan2(1, -z) / np.pi

    def _quantile(self, p: Floats) -> Floats:
        return np.where(p < 0.25, -1 / np.tan(np.pi * p), np.tan(np.pi * (p - 0.5)))

    def _mgf(self, t: Floats) -> Floats:
        return np.full_like(t, np.inf)

    def _cf(self, t: Floats) -> Complexes:
        return np.exp(1j * t * self.location - self.scale * np.abs(t))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("cauchy", Cauchy, aliases=["lorentz"])
