"""The four steps on a list of outcomes, where they are plain arithmetic."""

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Univariate
from drawwell._schema.parameters import Unbounded
from drawwell._transforms.scaled import on_lattice
from drawwell._transforms.steps import Steps


class Point(Finite):
    value: Unbounded

    def _outcomes(self) -> tuple[list[float], list[float]]:
        return [self.value], [1.0]


def moved_outcomes(dist: Univariate, steps: Steps) -> tuple[Floats, Floats]:
    """The outcomes and weights of a `Finite` distribution or a point mass, after the steps."""
    if isinstance(dist, Finite):
        values, weights = dist._dw_atoms.places, dist._dw_atoms.weights
    else:
        values, weights = np.array(dist._dw_ends()[:1]), np.ones(1)
    if steps.multiply == 0:
        values = np.full(len(values), steps.shift)
    elif (values == np.floor(values)).all():
        values = on_lattice(values, steps.multiply, steps.shift)
    else:
        values = steps.multiply * values + steps.shift
    kept = (steps.truncate[0] <= values) & (values <= steps.truncate[1])
    return np.clip(values[kept], *steps.clip), weights[kept]
