"""Tails and quantiles of a distribution whose density is log-concave in s = log(x).

The gamma is one such distribution, and the odds of a beta are another.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from drawwell._numerics.arrays import Floats

UNDERFLOWS = 1e-250  # scipy.special loses digits somewhat before its results leave the floats
SMALLEST, LARGEST = 2.0**-1022, 2.0**1022

_DROP = 42.0
_NODES = 28
_ROWS_AT_ONCE = 512
_MOST_STEPS = 100


@cache
def _rule() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    return (1 + nodes) / 2, weights / 2


def log_tail_width(
    bend: Callable[..., Floats], slope: Floats, curvature: Floats, *arguments: Floats
) -> Floats:
    """The log of a tail's mass over the density at its start, by Gauss-Legendre quadrature.

    That is the integral of exp(-slope s - bend(s, *arguments)) over s > 0. The bend must be close
    to curvature s^2 / 2, as it is for large shapes, or small beside slope s, as it is far out.
    """
    nodes, weights = _rule()
    reach = _DROP / (slope / 2 + np.hypot(slope / 2, np.sqrt(_DROP / 2) * np.sqrt(curvature)))
    columns = [column.reshape(-1, 1) for column in np.broadcast_arrays(reach, slope, *arguments)]
    means = np.empty(reach.size)
    for start in range(0, reach.size, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        length, rate, *rest = (column[rows] for column in columns)
        s = length * nodes
        means[rows] = (np.exp(-rate * s - bend(s, *rest)) * weights).sum(axis=1)
    logs: Floats = np.log(reach * means.reshape(reach.shape))
    return logs


def newton(
    log_tail: Callable[[Floats], Floats],
    log_density: Callable[[Floats], Floats],
    log_p: Floats,
    guess: Floats,
    upper: bool,
) -> Floats:
    """The x at which `log_tail` is `log_p`; NaN if it is not found. `log_density` is that of s.

    The log tail is concave in s, so after its first step Newton's method cannot overshoot. Each
    point stops on its own, so its result does not depend on the others.
    """
    x, live = np.clip(guess, SMALLEST, LARGEST), np.arange(len(guess))
    for _ in range(_MOST_STEPS):
        here, target = x[live], log_p[live]
        logs = log_tail(here)
        width = np.exp(logs - log_density(here))
        # The difference of two huge logarithms is rounding noise; a secant's slope is not.
        if (huge := logs < -1e10).any():
            width[huge] = 1e-9 / np.abs(log_tail(here[huge] * (1 + 1e-9)) - logs[huge])
        step = (logs - target if upper else target - logs) * width
        moved = here + here * np.expm1(step)
        moved = np.where(np.abs(step) < 0.5, moved, np.exp(np.log(here) + step))
        x[live] = np.clip(moved, SMALLEST, LARGEST)
        beyond = (x[live] == here) & (moved != here)
        x[live[beyond]] = moved[beyond]
        close = (np.abs(logs - target) < -1e-9 * target) & (np.abs(step) < 1e-8)
        live = live[~(close | beyond | (np.abs(step) < 4e-16) | np.isnan(step))]
        if not len(live):
            break
    x[live] = np.nan
    return x
