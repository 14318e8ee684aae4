"""The metalog's quantile, as a function of the log odds z of the probability p."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from drawwell.plugin import Floats

MOST_TERMS = 16
# For each term, in Keelin's order: its power of c = p - 1/2, and whether it is also times z.
_POWERS = np.arange(MOST_TERMS + 1) // 2
_TIMES_Z = np.array([0, 1, 1, 0] + [0, 1] * MOST_TERMS)[: MOST_TERMS + 1]
_GRID = np.linspace(-48, 48, 2**13 + 1)  # beyond it c is constant, and the curve is straight
_NEWTON_STEPS = 8


class Curve:
    """m(c) + s(c) z, for polynomials m and s."""

    def __init__(self, coefficients: Sequence[float]) -> None:
        n = len(coefficients)
        both = np.zeros((2, _POWERS[n - 1] + 1))
        both[_TIMES_Z[:n], _POWERS[:n]] = coefficients
        self._m, self._s = both

    def value(self, z: Floats) -> Floats:
        c = np.tanh(z / 2) / 2
        return np.asarray(polyval(c, self._m) + polyval(c, self._s) * z)

    def slope(self, z: Floats) -> Floats:
        z = np.clip(z, _GRID[0], _GRID[-1])
        c = np.tanh(z / 2) / 2
        bend = polyval(c, polyder(self._m)) + polyval(c, polyder(self._s)) * z
        return np.asarray(polyval(c, self._s) + bend / (2 * np.cosh(z / 2)) ** 2)

    def falls_at(self) -> float | None:
        """The z nearest the middle at which it does not rise, if there is one."""
        slopes = self.slope(_GRID)
        least = _GRID[np.argmin(slopes)]
        z = np.append(_GRID, least + np.linspace(-1, 1, 1001) * (_GRID[1] - _GRID[0]))
        falling = z[~(self.slope(z) > 0)]
        return float(falling[np.argmin(np.abs(falling))]) if len(falling) else None

    @cached_property
    def _levels(self) -> Floats:
        return self.value(_GRID)

    def inverse(self, y: Floats) -> Floats:
        """Newton's method, kept within the step of the grid that holds y."""
        walls = np.concatenate([[-np.inf], _GRID, [np.inf]])
        step = np.searchsorted(self._levels, y)
        z = np.interp(y, self._levels, _GRID)
        for _ in range(_NEWTON_STEPS):
            z = np.clip(z - (self.value(z) - y) / self.slope(z), walls[step], walls[step + 1])
        return np.where(np.isnan(z), y * np.inf, z)


def through(z: Floats, y: Floats) -> list[list[float]]:
    """The coefficients of each curve with as many terms as points that passes through them all.

    With 7, 11 or 15 terms, the usual ones cannot meet probabilities that lie evenly about 1/2. So
    a second curve has the next term in place of the last.
    """
    n, found = len(z), []
    basis = (np.tanh(z / 2) / 2)[:, None] ** _POWERS * z[:, None] ** _TIMES_Z
    for last in (n - 1, n) if n > 3 and n % 4 == 3 else (n - 1,):
        used, coefficients = [*range(n - 1), last], np.zeros(last + 1)
        middle = y[n // 2]  # taken off, so that a narrow curve far from 0 keeps its digits
        coefficients[used] = np.linalg.lstsq(basis[:, used], y - middle)[0]
        misses = basis[:, : last + 1] @ coefficients - (y - middle)
        coefficients[0] += middle
        if np.abs(misses).max() <= 1e-10 * np.ptp(y):
            found.append(coefficients.tolist())
    return found
