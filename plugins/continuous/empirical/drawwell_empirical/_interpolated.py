"""Observed values, with the stretches between them filled in."""

import math

import numpy as np
from numpy.typing import ArrayLike

from drawwell.plugin import Continuous, Floats, Piecewise, require


class InterpolatedWithTies(Piecewise):
    """A quantile that is straight between sorted values. A value seen twice keeps an atom."""

    values: tuple[float, ...]
    weights: tuple[float, ...] | None = None

    display_name = "Interpolated Empirical"

    def _pieces(self) -> tuple[ArrayLike, ArrayLike, ArrayLike]:
        """Each observation gives half its weight to the stretch on either side of it."""
        values, index, counts = np.unique(self.values, return_inverse=True, return_counts=True)
        each = np.bincount(index, self.weights) / counts
        atoms, stretches = each * (counts - 1), (each[:-1] + each[1:]) / 2
        weights = np.empty(2 * len(values) - 1)
        weights[::2], weights[1::2] = atoms, stretches
        return np.repeat(values, 2), weights, 0


class Interpolated(InterpolatedWithTies, Continuous):
    """The same where all values differ, so that there is a density."""


def interpolated(values: Floats, weights: Floats) -> InterpolatedWithTies:
    values, weights = values[weights > 0], weights[weights > 0] / weights.max()
    require(
        math.isfinite(float(values.max()) - float(values.min())),
        "values",
        "lie too far apart. Scale them down.",
    )
    dist = Interpolated if len(np.unique(values)) == len(values) else InterpolatedWithTies
    return dist(values=values.tolist(), weights=None if (weights == 1).all() else weights.tolist())
