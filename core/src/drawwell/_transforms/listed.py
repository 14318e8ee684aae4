"""The steps on a list of outcomes, where they are plain arithmetic."""

from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._derive.whole import LAST_EXACT, exact_array
from drawwell._numerics.arrays import Floats
from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Univariate
from drawwell._schema.parameters import Unbounded
from drawwell._transforms.scaled import on_lattice
from drawwell._transforms.steps import ROUNDED, Steps


class Point(Finite):
    value: Unbounded

    def _outcomes(self) -> tuple[list[float], list[float]]:
        return [self.value], [1.0]


def moved_outcomes(dist: Univariate, steps: Steps) -> tuple[NDArray[Any], Floats]:
    """The outcomes and weights of a `Finite` distribution or a point mass, after the steps."""
    if isinstance(dist, Finite):
        values, weights = dist._dw_numbers, dist._dw_atoms.weights
    else:
        values, weights = np.array(dist._dw_ends()[:1]), np.ones(1)
    whole = (values == np.floor(values)).all()
    reach = (abs(steps.multiply) + 1) * np.abs(values).max() + abs(steps.shift)
    if whole and LAST_EXACT <= reach < np.inf and steps.multiply % 1 == steps.shift % 1 == 0:
        listed = dist.outcomes.tolist() if isinstance(dist, Finite) else [dist.minimum]
        moved = [int(steps.multiply) * int(value) + int(steps.shift) for value in listed]
        if max(map(abs, moved)) < 2**63:
            low, high = steps.truncate
            rows = [low <= value <= high for value in moved]
            low, high = steps.clip
            if steps.round:  # only an end can be a fraction
                low, high = (ROUNDED[steps.round](x) if x % 1 else x for x in (low, high))
            clipped = [min(max(x, low), high) for x in compress(moved, rows)]
            return exact_array(clipped), weights[rows]
    if steps.multiply == 0:
        values = np.full(len(values), float(steps.shift))
    elif whole:
        values = on_lattice(values, float(steps.multiply), float(steps.shift))
    else:
        values = steps.multiply * values + steps.shift
    kept = (steps.truncate[0] <= values) & (values <= steps.truncate[1])
    values = np.clip(values[kept], float(steps.clip[0]), float(steps.clip[1]))
    return ROUNDED[steps.round](values) if steps.round else values, weights[kept]
