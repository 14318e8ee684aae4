"""The gaps of a share of the arrivals, where their own distribution cannot be scaled."""

import math

import numpy as np
from numpy.typing import ArrayLike

from drawwell._protocol.discrete import Finite
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.drawn import SamplerOnly
from drawwell._protocol.source import Source


class Never(Finite):
    """The gap before an arrival that has no share."""

    saved_name = "Never"
    variance = 0.0

    def _outcomes(self) -> tuple[list[float], list[float]]:
        return [math.inf], [1.0]


class Stretched(SamplerOnly):
    """The gaps of a plugin that only draws, each times a factor."""

    saved_name = "Stretched"
    gaps: Distribution
    factor: float

    def _draw_batch(self, source: Source, n: int, /) -> ArrayLike:
        return source.draw(self.gaps, n).astype(np.float64) * self.factor
