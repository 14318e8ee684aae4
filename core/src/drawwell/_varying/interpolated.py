"""Quantiles of any family with one number left open, from 12 of its members near that number.

The members stand at Chebyshev points of a fixed quarter of an octave, a cell, so a draw does not
depend on the other rows. Where a series has not converged the answer is NaN.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from drawwell import _kernel
from drawwell._errors.problems import ConfigError
from drawwell._forks import SetupLock
from drawwell._kernel.layout import (
    SURFACE_CELLS,
    SURFACE_OCTAVES,
    SURFACE_PANELS,
    SURFACE_TERMS,
    SURFACE_WIDTH,
)
from drawwell._kernel.surface import FAILED, LINEAR, LOGGED, cells_of
from drawwell._numerics.arrays import Floats, Ints
from drawwell._protocol.univariate import Univariate
from drawwell._varying.symbols import Step
from drawwell._varying.tabled import normal_score
from drawwell.special import scipy_special as special

Members = Callable[[float], Univariate]
MARGIN = 2.0**-4
_NODES, _SCORE_TERMS = SURFACE_TERMS
_POINTS = chebyshev.chebpts2(_NODES)
_TOLERANCE, _SCORE_ERROR = 3e-11, 1e-12
_MOST_LEVELS = 512


@cache
def _matrices() -> tuple[Floats, Floats]:
    """From values at the points to Chebyshev coefficients, and from those to powers."""
    powers = np.zeros((_NODES, _NODES))
    for k, unit in enumerate(np.eye(_NODES)):
        powers[: k + 1, k] = chebyshev.cheb2poly(unit)
    halved = np.where(np.abs(_POINTS) == 1, 0.5, 1)
    return chebyshev.chebvander(_POINTS, _NODES - 1).T * np.outer(halved, halved) * 2 / 11, powers


def _members(make: Members, cell: int) -> list[Univariate]:
    """The first and last stand at the cell's first and last float, so that no jump is missed."""
    negative, rest = divmod(cell, SURFACE_CELLS // 2)
    unit = 2.0 ** (rest // 4 - SURFACE_OCTAVES) / 4
    values = unit * (4 + rest % 4 + (1 + _POINTS) / 2)
    values[-1] = np.nextafter(values[-1], 0)
    return [make(-value if negative else value) for value in values.tolist()]


_building = SetupLock()


class Surface:
    """A continuous quantile, or its logarithm, as polynomials in the number and a normal score."""

    def __init__(self, make: Members) -> None:
        self._make = make
        self._states = np.zeros(SURFACE_CELLS, np.uint8)
        self._records = np.zeros((SURFACE_CELLS, SURFACE_PANELS, SURFACE_WIDTH))  # 13 MB, if used

    def __call__(self, p: Floats, upper: bool, value: Floats) -> Floats:
        score, value = normal_score(upper).on_arrays(p), np.ascontiguousarray(value)
        out, states = np.empty(len(p)), np.empty(len(p), np.uint8)
        while not (
            least := _kernel.active().by_surface(
                value, score, self._states, self._records, out, states
            )
        ):
            with _building:
                for cell in np.unique(cells_of(value[states == 0])[0]).tolist():
                    self._states[cell] = self._states[cell] or self._build(cell)
        return (
            np.exp(out, out=out)
            if least == LOGGED
            else np.where(states == LOGGED, np.exp(out), out)
        )

    def _build(self, cell: int) -> int:
        scores = (np.arange(SURFACE_PANELS)[:, None] + (1 - SURFACE_PANELS + _POINTS) / 2) / 4
        p, upper = special.ndtr(-np.abs(scores)), scores[:, 1] > 0
        try:
            members = _members(self._make, cell)
            if any(dist._dw_kind != "continuous" for dist in members):
                return FAILED
            x = np.stack([dist._dw_routes.both_sides(p, upper) for dist in members], axis=1)
        except (ConfigError, ArithmeticError):
            return FAILED
        low, high = np.array([dist._dw_ends() for dist in members]).T[..., None]
        logged = bool((low >= 0).all())
        y, (series, powers) = np.log(x) if logged else x, _matrices()
        middle = y[:, _NODES // 2, _NODES // 2].copy()
        c = np.einsum(
            "ai,pib->pab", series, np.einsum("bj,pij->pib", series, y - middle[:, None, None])
        )
        size = np.abs(c)
        error = size[:, -1].sum(axis=1) + size[:, -2].sum(axis=1) / 8
        error += size[:, :, _SCORE_TERMS:].sum(axis=(1, 2))
        error += 8 * size[:, 0, 1] * np.abs(scores).max(axis=1) * _SCORE_ERROR / 4
        kept = np.einsum("bj,pij->pib", powers[:_SCORE_TERMS, :_SCORE_TERMS], c[..., :_SCORE_TERMS])
        kept = np.einsum("ai,pib->pab", powers, kept)
        kept[:, 0, 0] += middle
        # A draw must not round past an end of the support.
        inside = (np.minimum(x - low, high - x) > 1e-9 * np.abs(x)).all(axis=(1, 2))
        least = np.where(error <= _TOLERANCE, 0, np.inf) if logged else error / _TOLERANCE
        self._records[cell, :, :-1] = kept.reshape(SURFACE_PANELS, -1)
        self._records[cell, :, -1] = np.where(inside & np.isfinite(error), least, np.nan)
        return LOGGED if logged else LINEAR


class Levels:
    """The cdf at each likely whole number, as a series. Its error only widens what is left open."""

    def __init__(self, make: Members) -> None:
        self._make = make
        self._cells: dict[int, tuple[float, Floats, Floats] | None] = {-1: None}

    def __call__(self, p: Floats, upper: bool, value: Floats) -> Floats:
        out, level = np.full(len(p), np.nan), 1 - p if upper else p
        cells, within = cells_of(value)
        for cell in np.unique(cells).tolist():
            if cell not in self._cells:
                self._cells[cell] = self._build(cell)
            if built := self._cells[cell]:
                rows = cells == cell
                out[rows] = _first_reaching(*built, within[rows], level[rows])
        return out

    def _build(self, cell: int) -> tuple[float, Floats, Floats] | None:
        try:
            members = _members(self._make, cell)
            if any(dist._dw_kind != "whole" and dist.dtype != np.int64 for dist in members):
                return None
            ends = [dist.quantile([1e-6, 1 - 1e-6]) for dist in (members[0], members[-1])]
            first, last = float(np.min(ends)) - 1, float(np.max(ends))
            k = first + np.arange(min(last - first + 1, _MOST_LEVELS))
            c = np.array([dist.cdf(k) for dist in members]).T @ _matrices()[0].T
        except (ConfigError, ArithmeticError):
            return None
        error = 30 * np.abs(c[:, -3:]).sum(axis=1) + 1e-10
        return (first, c, np.where(error < 1e-3, error, np.inf)) if abs(first) < 2**52 else None


def _first_reaching(first: float, c: Floats, error: Floats, s: Floats, level: Floats) -> Floats:
    terms = chebyshev.chebvander(s, _NODES - 1)

    def above(k: Ints) -> Floats:
        return np.asarray(np.einsum("ij,ij->i", c[k], terms) - level)

    low, high = np.zeros(len(s), np.intp), np.full(len(s), len(c) - 1)
    for _ in range(len(c).bit_length()):
        middle = (low + high) // 2
        reached = above(middle) >= 0
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    sure = (high == low + 1) & (above(low) < -error[low]) & (above(high) > error[high])
    return np.where(sure, first + high, np.nan)


def interpolated(table: Surface | Levels, upper: bool) -> Step:
    return Step(lambda p, value: table(p, upper, value))
