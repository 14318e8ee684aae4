"""How a family's parameters change when its draws are moved or stretched.

Adding to every draw adds as much to every quantile, and stretching them stretches every quantile.
Least squares on the quantiles' derivatives finds the change of parameters that does each, if there
is one. So an example can be carried to data of any size, and units make no difference to a fit.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from drawwell.plugin import Bools, Floats
from drawwell_fit._family import LEVELS, ParametricFamily


@dataclass(frozen=True)
class Symmetry:
    """For c X + b, a parameter v becomes v c^power + logs log(c), plus b if it is a location."""

    locations: Bools
    powers: Floats
    logs: Floats

    def carried(self, vector: Floats, factor: float, offset: float) -> Floats:
        stretched = vector * factor**self.powers + self.logs * np.log(factor)
        return np.asarray(stretched + self.locations * offset)


@cache
def symmetry_of(family: ParametricFamily) -> Symmetry:
    size = len(family.parameters)
    real = [index for index, parameter in enumerate(family.parameters) if not parameter.whole]
    if family.counts or not real:
        return Symmetry(np.zeros(size, dtype=bool), np.zeros(size), np.zeros(size))
    vector = family.examples[0]
    for index in real:  # away from 0 and 1, where a power and a logarithm look alike
        if move := family.nudged(vector, index, 0.0371):
            vector = move[0]
    quantiles = family.build(vector).quantile(LEVELS)
    slopes = np.zeros((len(LEVELS), size))
    for index in real:
        if move := family.nudged(vector, index, 1e-6):
            slopes[:, index] = (move[1].quantile(LEVELS) - quantiles) / (move[0] - vector)[index]
    moving, stretching = _solved(slopes, np.ones(len(LEVELS))), _solved(slopes, quantiles)
    ratios = np.nan_to_num(stretching / vector)
    powers = np.rint(2 * ratios) / 2
    is_power = np.abs(ratios - powers) < 0.01
    return Symmetry(
        np.abs(moving - 1) < 0.01,
        np.where(is_power, powers, 0),
        np.where(is_power, 0, np.rint(2 * stretching) / 2),
    )


def _solved(slopes: Floats, wanted: Floats) -> Floats:
    """The change of parameters that changes the quantiles so, or zeros if none does."""
    change = np.linalg.lstsq(np.nan_to_num(slopes), wanted, rcond=1e-7)[0]
    met = np.abs(slopes @ change - wanted).max() < 2e-5 * np.abs(wanted).max()
    return np.asarray(change, dtype=np.float64) if met else np.zeros(slopes.shape[1])
