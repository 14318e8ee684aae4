"""The semicircle distribution."""

import math
from typing import Self

from drawwell.plugin import Continuous, Positive, Register, hookimpl, keys, require
from drawwell_beta import Beta


class Semicircle(Continuous):
    """Wigner's law: one coordinate of a point in a disc, or an eigenvalue of a random matrix.

    f(x) = 2 sqrt(radius^2 - x^2) / (pi radius^2), for |x| <= radius
    """

    radius: Positive = keys("radius", "r", about="The greatest possible value.")

    examples = ({"radius": 2},)
    median = 0.0

    def _check(self) -> None:
        require(2 * self.radius < math.inf, "radius", "is too large. Use larger units.")

    def _same_as(self) -> Beta:
        return Beta(alpha=1.5, beta=1.5, low=-self.radius, high=self.radius)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(radius=self.radius * factor)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("semicircle", Semicircle, aliases=["wigner"])
