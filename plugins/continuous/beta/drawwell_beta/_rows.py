"""The quantile for many pairs of shapes at once."""

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import beta_tail
from drawwell.special import scipy_special as special

_MOST_STEPS = 12


def odds_by_row(alpha: Floats, beta: Floats, p: Floats, upper: bool) -> Floats:
    """x / (1 - x) at each row's quantile, or NaN.

    The log of the nearer tail is concave in y, the log of the odds, so Newton's method converges.
    Near the root two more terms of the inverse series make most rows need two evaluations.
    """
    mirrored = (p > 0.5) ^ upper
    a, b = np.where(mirrored, beta, alpha), np.where(mirrored, alpha, beta)
    p, found = np.minimum(p, 1 - p), np.full(len(p), np.nan)
    live = np.flatnonzero((np.minimum(a, b) > 0.01) & (np.maximum(a, b) < 1e7))
    a, b, p = a[live], b[live], p[live]
    log_beta = special.betaln(a, b)
    y = _start(a, b, p, log_beta)
    for _ in range(_MOST_STEPS):
        x, rest = special.expit(y), special.expit(-y)
        tail = beta_tail(a, b, x, rest)
        slope = np.exp(a * np.log(x) + b * np.log(rest) - log_beta) / tail
        step = np.log(p / tail) / slope
        bend, twist = a * rest - b * x - slope, (a + b) * x * rest
        size = np.abs(step) * (np.abs(bend) + np.sqrt(twist) + np.sqrt(np.abs(bend) * slope))
        series = 1 + step * (step * (bend * (2 * bend + slope) + twist) / 6 - bend / 2)
        y = y + step * np.where(size < 1, series, 1)
        done = (size < 2e-3) & (np.abs(step) < 2e-3)
        found[live[done]] = y[done]
        if done.all():
            break
        live, a, b, p, log_beta, y = (v[~done] for v in (live, a, b, p, log_beta, y))
    return np.exp(np.where(mirrored, -found, found))


def _start(a: Floats, b: Floats, p: Floats, log_beta: Floats) -> Floats:
    """Cornish-Fisher's, from rough cumulants of y, but not below the power law of the far tail."""
    z, first, second = special.ndtri(p), 1 / a, 1 / b
    variance = first * (1 + first / 2) + second * (1 + second / 2)
    third = second**2 * (1 + second) - first**2 * (1 + first)
    mean = np.log((a + 0.5) / (b + 0.5)) - first + second
    normal = mean + np.sqrt(variance) * z + third / variance * (z * z - 1) / 6
    return np.asarray(np.maximum(np.minimum(normal, mean), (np.log(p * a) + log_beta) / a))
