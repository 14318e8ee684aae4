"""The von Mises-Fisher distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    ListOf,
    Multivariate,
    NonNegative,
    Real,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_normal import Normal
from drawwell_von_mises_fisher._angle import Angle, drop

_STANDARD = Normal(mu=0, sigma=1)


class VonMisesFisher(Multivariate):
    """Unit vectors scattered around a direction.

    f(x) is proportional to exp(kappa direction' x), on the unit sphere

    Convention: `direction` is scaled to length 1, and `kappa` = 0 is uniform. The density is by
    area, and the mean is the ordinary one, inside the sphere.
    """

    direction: ListOf[Real] = keys("direction", "mu", about="The mean direction.")
    kappa: NonNegative = keys("kappa", "concentration", about="Larger gathers the vectors.")

    examples = ({"direction": [1, 2, 2], "kappa": 5},)

    def _check(self) -> None:
        require(len(self.direction) > 1, "direction", "has 1 entry. Give at least 2.")
        require(any(self.direction), "direction", "is all zeros. Make it point somewhere.")
        require(self.kappa <= 1e100, "kappa", "must be at most 1e100. Lower it.")

    @statistic
    def _angle(self) -> Angle:
        return Angle(dimension=len(self.direction), kappa=self.kappa)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.direction),)

    @statistic
    def mode(self) -> Floats:
        scaled = np.array(self.direction) / max(map(abs, self.direction))
        return np.asarray(scaled / math.hypot(*scaled))

    @statistic
    def _across(self) -> float:
        """The variance in any direction at right angles to the mode."""
        return self._angle.mean_of(lambda t: np.sin(t) ** 2) / (len(self.direction) - 1)

    @statistic
    def _mean_drop(self) -> float:
        return self._angle.mean_of(drop)

    @statistic
    def mean(self) -> Floats:
        if self._mean_drop < 0.5:
            return (1 - self._mean_drop) * self.mode
        return self.kappa * self._across * self.mode  # the same by parts, and accurate near 0

    @statistic
    def _log_peak(self) -> float:
        half = (len(self.direction) - 1) / 2
        log_equator = math.log(2) + half * math.log(math.pi) - math.lgamma(half)
        return -log_equator - self._angle.log_total

    @statistic
    def entropy(self) -> float:
        return self.kappa * self._mean_drop - self._log_peak

    def _covariance(self, a: Index, b: Index) -> Floats:
        along = self._angle.mean_of(lambda t: (drop(t) - self._mean_drop) ** 2)
        projection = self.mode[a] * self.mode[b]
        return np.asarray(along * projection + self._across * ((a[0] == b[0]) - projection))

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(np.abs(np.linalg.norm(x, axis=1) - 1) <= 1e-9)

    def _logpdf(self, x: Floats) -> Floats:
        return np.asarray(self._log_peak - self.kappa * np.sum((x - self.mode) ** 2, axis=1) / 2)

    @statistic
    def _mirror(self) -> Floats:
        """The normal of the reflection that swaps the first axis with the mode, or its opposite."""
        normal = self.mode.copy()
        normal[0] += math.copysign(1, normal[0])
        return normal / math.sqrt(abs(normal[0]))

    def _draw_batch(self, source: Source, n: int) -> Floats:
        angle, mirror = source.draw(self._angle, n), self._mirror
        across = source.draw(_STANDARD, (len(mirror) - 1, n))
        across *= np.sin(angle) / np.linalg.norm(across, axis=0)
        draws = np.vstack([-math.copysign(1, mirror[0]) * np.cos(angle), across])
        return np.asarray(draws - np.outer(mirror, mirror @ draws)).T


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("von mises fisher", VonMisesFisher)
