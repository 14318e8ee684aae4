"""The Johnson SU distribution."""

from typing import Self

import numpy as np

from drawwell.plugin import Floats, FourMoments, Mapped, Positive, Real, Register, hookimpl, keys
from drawwell.special import scaled_exp
from drawwell_normal import Normal


class JohnsonSU(Mapped, FourMoments):
    """An unbounded distribution with any skewness and heavy tails, made by bending a normal.

    gamma + delta asinh((X - location) / scale) is standard normal

    Convention: SciPy's a and b are `gamma` and `delta`. A positive `gamma` skews it to the left.
    """

    location: Real = keys(default=0.0, about="The centre, when gamma is 0.")
    scale: Positive = keys(about="Stretches the draws about the location.")
    gamma: Real = keys(about="Above 0 it is skewed to the left.")
    delta: Positive = keys(about="Smaller makes the tails heavier.")

    borrowed_keys = {"a": "gamma", "b": "delta"}
    examples = ({"location": 1, "scale": 4, "gamma": 0.5, "delta": 1.5},)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(
            **dict(self) | {"location": self.location * factor, "scale": self.scale * factor}
        )

    def _base(self) -> Normal:
        return Normal(mu=-self.gamma / self.delta, sigma=1 / self.delta)

    def _four_moments(self) -> tuple[float, float, float, float]:
        """Johnson's formulas in w = exp(1 / delta^2), each divided through by its largest term."""
        log_w, offset = 1 / self.delta / self.delta, abs(self.gamma) / self.delta
        w, v, q = np.exp([min(log_w, 700), -log_w, -2 * offset])
        lean, rest = np.sign(self.gamma) * np.expm1(-2 * offset) / 2, -np.expm1(-log_w)
        spread = (1 + q * q) / 2 + v * q
        shift = np.sign(lean) * scaled_exp(log_w / 2 + offset, self.scale * abs(lean))
        std = scaled_exp(log_w + offset, self.scale * np.sqrt(rest * spread / 2))
        third = lean * ((1 + 2 * v) * (1 + q + q * q) + 3 * v * v * q) * np.sqrt(rest * w / 2) * w
        fourth = (w**4 + 2 * w**3 + 3 * w**2 - 3) * (1 + q**4) / 2
        fourth += 2 * (w + 2) * q * (1 + q * q) + 3 * v * (2 + v) * q * q
        return self.location + shift, float(std), third / spread**1.5, fourth / (2 * spread**2) - 3

    def _forward(self, z: Floats) -> Floats:
        return self.location + self.scale * np.sinh(z)

    def _backward(self, x: Floats) -> Floats:
        return np.arcsinh((x - self.location) / self.scale)

    def _log_slope(self, x: Floats) -> Floats:
        return -np.log(np.hypot(x - self.location, self.scale))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("johnson su", JohnsonSU)
