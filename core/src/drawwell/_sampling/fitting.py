"""A quantile function as polynomials of degree 7, each checked against the function itself."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._derive.routes import Routes
from drawwell._kernel.twin import polynomial
from drawwell._numerics.arrays import EPSILON, Bools, Floats

OCTAVES = 24  # one draw in 17 million lies beyond
_TOLERANCE = 2e-13  # at the checked points; 1e-12 is promised everywhere
_PER_OCTAVE = 16
_NUDGE = 2.0**-46  # ends are checked from just inside, since the quantile may jump there
_LEAST_WIDTH = 2.0**-31
_MOST_SPLIT = 2**13
_MOST_BREAKPOINTS = 2**17
_NODES = np.cos(np.pi * (np.arange(8) + 0.5) / 8)
_TO_SERIES = np.cos(np.arccos(_NODES)[:, None] * np.arange(8)) / np.append(8, [4] * 7)


@cache
def chebyshev_powers() -> Floats:
    """Row k holds the coefficients of the Chebyshev polynomial T_k."""
    powers = np.eye(8)
    for k in range(2, 8):
        powers[k] = 2 * np.roll(powers[k - 1], 1) - powers[k - 2]
    return powers


def _through_nodes(values: Floats) -> Floats:
    series = np.einsum("ij,jk->ik", values, _TO_SERIES)  # one matrix for both would lose digits
    coefficients: Floats = np.einsum("ij,jk->ik", series, chebyshev_powers())
    return coefficients


@dataclass(frozen=True)
class Fits:
    """Polynomials in s, which runs from -1 to 1 over each interval of p."""

    start: Floats
    end: Floats
    upper: Bools
    coefficients: Floats
    error: Floats

    def __getitem__(self, rows: NDArray[Any]) -> "Fits":
        return Fits(*(column[rows] for column in vars(self).values()))


class _Fitter:
    def __init__(self, routes: Routes) -> None:
        self.routes, self.floor = routes, 0.0
        if routes.support.low < 0 < routes.support.high:
            spread = np.ptp(routes.both_sides(np.full(2, 0.25), np.array([False, True])))
            self.floor = float(spread) if np.isfinite(spread) else 0.0

    def fit(self, start: Floats, end: Floats, upper: Bools) -> Fits:
        middle, half = ((start + end) / 2)[:, None], ((end - start) / 2)[:, None]
        inset = np.minimum(middle * _NUDGE, half / 64)
        p = middle + np.hstack([half * _NODES, inset - half, 0 * half, half - inset])
        x, s = self.routes.both_sides(p, upper), (p - middle) / half
        centre = x[:, 9:10]
        rise = np.where(x == centre, 0, x - centre)
        coefficients = _through_nodes(rise[:, :8])
        # Rounding moved the nodes a little, which matters where the quantile nears zero.
        coefficients += _through_nodes(rise[:, :8] - polynomial(coefficients[:, None], s[:, :8]))
        coefficients[:, :1] += centre
        size = np.maximum(np.abs(x).min(axis=1), self.floor)
        bend = np.abs(rise - rise[:, :1] / s[:, :1] * s).max(axis=1)
        if (straight := (bend <= 4 * EPSILON * np.abs(centre[:, 0])) & (rise[:, 0] != 0)).any():
            # Through points that are exact in binary, so that a uniform on (0, 1) gives u itself.
            far = self.routes.both_sides((middle + half / 2)[straight], upper[straight])
            coefficients[straight] = np.hstack(
                [centre[straight], 2 * (far - centre[straight]), np.zeros((len(far), 6))]
            )
        fitted = polynomial(coefficients[:, None], s)
        miss = np.where(fitted == x, 0, np.abs(fitted - x) / size[:, None]).max(axis=1)
        return Fits(start, end, upper, coefficients, np.where(np.isnan(miss), np.inf, miss))

    def breaks(self, upper: bool) -> Floats:
        """The probabilities at which the quantile has a declared kink or jump."""
        support = self.routes.support
        x = support.breakpoints[:_MOST_BREAKPOINTS]
        if support.kind == "mixed":
            x = support.within(x, [support.low, support.high])
            x = np.concatenate([x, np.nextafter(x, -np.inf)])
        p = self.routes.prob(x, upper)
        return np.unique(p[(p > 2.0 ** -(OCTAVES + 1)) & (p < 0.5)])

    def split(self, failed: Fits) -> list[Fits]:
        """Quarter what fails, the likeliest first, until it passes, is negligible or is noise."""
        finished, budget = [], _MOST_SPLIT
        hopeless = np.zeros(len(failed.start), dtype=bool)
        while True:
            width = failed.end - failed.start
            worth = (failed.error > _TOLERANCE) & (width > _LEAST_WIDTH) & ~hopeless
            order = np.argsort(-width * worth, kind="stable")
            count = min(int(worth.sum()), budget // 4)
            finished.append(failed[order[count:]])
            if not count:
                return finished
            parents, budget = failed[order[:count]], budget - 4 * count
            cuts = np.linspace(parents.start, parents.end, 5, axis=1)
            failed = self.fit(
                cuts[:, :-1].ravel(), cuts[:, 1:].ravel(), np.repeat(parents.upper, 4)
            )
            typical = np.sort(failed.error.reshape(-1, 4), axis=1)[:, 1]
            hopeless = np.repeat((typical > parents.error / 8) & (typical < 1e-5), 4)


def _joined(parts: list[Fits]) -> Fits:
    return Fits(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def grid(per_octave: int) -> Floats:
    """Rising probabilities up to a half, which cut each octave into equal parts."""
    parts = np.ldexp(1 + np.arange(per_octave) / per_octave, np.arange(-OCTAVES - 1, -1)[:, None])
    return np.append(parts, 0.5)


def fitted_quantile(routes: Routes) -> tuple[Fits, float]:
    """Fits that tile both sides, in order, and the least size that errors are relative to.

    Those that miss the tolerance have NaN for coefficients.
    """
    fitter = _Fitter(routes)
    lower, upper = (np.union1d(grid(_PER_OCTAVE), fitter.breaks(side)) for side in (False, True))
    sides = np.repeat([False, True], [len(lower) - 1, len(upper) - 1])
    first = fitter.fit(np.append(lower[:-1], upper[:-1]), np.append(lower[1:], upper[1:]), sides)
    fits = _joined(fitter.split(first))
    fits.coefficients[fits.error > _TOLERANCE] = np.nan
    return fits[np.lexsort((fits.start, fits.upper))], fitter.floor
