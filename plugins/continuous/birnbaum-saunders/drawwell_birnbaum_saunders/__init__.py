"""The Birnbaum-Saunders distribution."""

from typing import Self

import numpy as np

from drawwell.plugin import Floats, FourMoments, Mapped, Positive, Register, hookimpl, keys
from drawwell_normal import Normal


class BirnbaumSaunders(Mapped, FourMoments):
    """The time until a crack that grows by many small steps breaks a part.

    (sqrt(X / scale) - sqrt(scale / X)) / shape is standard normal

    Convention: `scale` is the median. SciPy calls this `fatiguelife`, and its c is `shape`.
    """

    shape: Positive = keys("shape", "alpha", about="Larger is wider and more skewed.")
    scale: Positive = keys("scale", "beta", about="The median.")

    display_name = "Birnbaum-Saunders"
    borrowed_keys = {"c": "shape"}
    examples = ({"shape": 0.5, "scale": 2},)
    fit_only_when_named = True

    @classmethod
    def _estimate(cls, x: Floats) -> dict[str, float]:
        harmonic = 1 / np.mean(1 / x)  # the means of X and of 1 / X give both parameters
        ratio = np.sqrt(x.mean() / harmonic)
        return {"shape": np.sqrt(2 * (ratio - 1)), "scale": harmonic * ratio}

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)

    def _four_moments(self) -> tuple[float, float, float, float]:
        spread = np.hypot(1, self.shape * 1.25**0.5)
        share = self.shape / spread
        mean = self.scale * (1 + self.shape * self.shape / 2)
        skewness = share * (5.5 * share**2 + 3 / spread / spread)
        kurtosis = share**2 * (34.875 * share**2 + 15 / spread / spread)
        return mean, self.scale * self.shape * spread, skewness, kurtosis

    def _base(self) -> Normal:
        return Normal(mu=0, sigma=1)

    def _forward(self, z: Floats) -> Floats:
        root = np.exp(np.arcsinh(self.shape * z / 2))
        return np.asarray(self.scale * root * root)

    def _backward(self, x: Floats) -> Floats:
        return np.asarray((x - self.scale) / np.sqrt(x) / np.sqrt(self.scale) / self.shape)

    def _log_slope(self, x: Floats) -> Floats:
        log_x, log_scale = np.log(x), np.log(self.scale)
        slope = np.logaddexp(log_x, log_scale) - 1.5 * log_x - log_scale / 2
        return np.asarray(slope - np.log(2 * self.shape))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("birnbaum saunders", BirnbaumSaunders, aliases=["fatigue life"])
