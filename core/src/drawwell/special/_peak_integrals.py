"""Many integrals or sums at once, of functions that each have one smooth peak."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import EPSILON, Floats, Ints, log_sum

Integrand = Callable[[Floats, Floats], Floats]

_GRID = np.linspace(0, 1, 9)
_REACHES = 2.0 ** np.arange(0, 48, 2)
_NEGLIGIBLE = 42.0
_AGREED = 1e-12  # halving the step about squares the error, so the finer sum is far better
_MOST_ZOOMS = 60
_MOST_STEPS = 2**11
_SPREADS_A_STRIDE = 3.5  # terms are skipped only once the abrupt start at j = 0 is negligible


def integrate_peaks(
    log_f: Integrand, parameters: Floats, low: ArrayLike, high: ArrayLike
) -> Floats:
    """The logs of many integrals over the whole line, each with one peak.

    Parameters
    ----------
    log_f
        The log of the integrand, from a matrix of t and a column of parameters. It must be smooth,
        and the integrand must fall at least exponentially on both sides.
    parameters
        One value for each integral.
    low, high
        Bounds on where each peak lies.

    Returns
    -------
    ndarray
        For each parameter, the log of the integral of exp(log_f(t, parameter)).

    Examples
    --------
    >>> print(np.exp(integrate_peaks(lambda t, c: -c * t * t, np.array([np.pi]), -1, 1)))
    [1.]
    """
    column = parameters[:, None]
    with np.errstate(all="ignore"):
        peak, width, top = _locate(log_f, column, low, high)
        first, last = (_reach(log_f, column, peak, side * width, top) for side in (-1, 1))
        start, span = -first, first + last

        def log_mean(rows: Ints, shares: Floats) -> Floats:
            # The trapezoid rule in s, with t = peak + width sinh(s) to draw long tails in.
            s = start[rows] + span[rows] * shares
            logs = log_f(peak[rows] + width[rows] * np.sinh(s), column[rows]) - top[rows]
            return log_sum(logs + np.log(np.cosh(s))) - math.log(len(shares))

        live, steps = np.arange(len(column)), 32
        slack = _AGREED + 64 * EPSILON * np.abs(top[:, 0])
        means = log_mean(live, np.arange(steps) / steps)
        while len(live) and steps < _MOST_STEPS:
            between = log_mean(live, (np.arange(steps) + 0.5) / steps)
            unsettled = np.abs(between - means[live]) > slack[live]
            means[live] = np.logaddexp(means[live], between) - np.log(2)
            live, steps = live[unsettled], 2 * steps
        integrals = top[:, 0] + (means + np.log(width * span)[:, 0])
        return np.where(np.isfinite(top[:, 0]), integrals, top[:, 0])


def _locate(
    log_f: Integrand, column: Floats, low: ArrayLike, high: ArrayLike
) -> tuple[Floats, ...]:
    """Columns of each peak's place, a distance over which it falls little, and its height."""
    peak, top = np.empty_like(column), np.empty_like(column)
    left = np.zeros_like(column) + np.reshape(low, (-1, 1))
    width = np.reshape(high, (-1, 1)) - left
    live = np.arange(len(column))
    for _ in range(_MOST_ZOOMS):
        t = left[live] + width[live] * _GRID
        logs = np.fmax(log_f(t, column[live]), -np.inf)
        best = np.argmax(logs, axis=1, keepdims=True)
        peak[live], top[live] = np.take_along_axis(t, best, 1), np.take_along_axis(logs, best, 1)
        steep = top[live, 0] - logs.min(axis=1) > 2 + 64 * EPSILON * np.abs(top[live, 0])
        if not len(live := live[steep]):
            break
        width[live] /= 4
        left[live] = peak[live] - width[live] / 2
    return peak, width, top


def _reach(log_f: Integrand, column: Floats, peak: Floats, step: Floats, top: Floats) -> Floats:
    """The s beyond which each integrand is negligible, on the side that `step` points to."""
    alive = log_f(peak + step * _REACHES, column) > top - _NEGLIGIBLE
    return np.asarray(
        np.arcsinh(_REACHES[np.minimum(alive.sum(axis=1, keepdims=True), len(_REACHES) - 1)])
    )


def sum_peaks(log_term: Integrand, parameters: Floats, peak: Floats, spread: Floats) -> Floats:
    """The logs of many sums over j = 0, 1, ..., each with one peak.

    Parameters
    ----------
    log_term
        The log of a term, from j and a parameter. The terms must be smooth in j and fall at least
        as a Poisson's masses do, as in a Poisson mixture.
    parameters
        One value for each sum.
    peak, spread
        The j of the largest term, and the terms' standard deviation: the inverse square root of the
        log term's curvature there. The cost does not depend on either.

    Returns
    -------
    ndarray
        For each parameter, the log of the sum of exp(log_term(j, parameter)).

    Examples
    --------
    >>> x = np.array([100.0])
    >>> print(sum_peaks(lambda j, x: log_gamma_density(j + 1, x) + x, x, x, np.sqrt(x)))
    [100.]
    """
    column, peak = parameters[:, None], np.rint(np.maximum(peak, 0))
    with np.errstate(all="ignore"):
        # Laplace's method, whose error is of order 1 / spread^2.
        logs: Floats = log_term(peak[:, None], column)[:, 0] + np.log(np.sqrt(2 * np.pi) * spread)
        rows = spread < 1e8
        stride = np.maximum(np.floor(spread[rows] / _SPREADS_A_STRIDE), 1)
        first = peak[rows] - stride * np.minimum(np.floor(peak[rows] / stride), 50)
        j = first[:, None] + stride[:, None] * np.arange(128)
        logs[rows] = log_sum(log_term(j, column[rows])) + np.log(stride)
    return logs
