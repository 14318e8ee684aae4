"""The moments of exp(Y), where Y has a density in proportion to exp(-alpha y) from 0 to `span`."""

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import log1mexp, scaled_exp
from drawwell.special import scipy_special as special


def four_moments(alpha: float, span: float, scale: float) -> tuple[float, float, float, float]:
    """The mean, standard deviation, skewness and excess kurtosis of scale * exp(Y)."""
    logs = _log_exprel((np.arange(5.0) - alpha) * span)
    logs = logs[1:] - logs[0]
    narrow = span <= 2 or alpha >= 10
    log_std, skewness, kurtosis = _by_gauss(alpha, span) if narrow else _from_raw(*logs)
    mean, std = scaled_exp([logs[0], log_std], scale).tolist()
    return mean, std, skewness, kurtosis


def _log_exprel(z: Floats) -> Floats:
    """log((exp(z) - 1) / z), without overflow."""
    return np.asarray(np.maximum(z, 0) + np.log(special.exprel(-np.abs(z))))


def _from_raw(first: float, second: float, third: float, fourth: float) -> tuple[float, ...]:
    """Given the logarithms of the raw moments, which may themselves be beyond floats."""
    log_variance = second + float(log1mexp(np.asarray(2 * first - second)))
    cubes = np.exp(np.array([third, second + first, 3 * first]) - 1.5 * log_variance)
    fourths = np.array([fourth, third + first, second + 2 * first, 4 * first]) - 2 * log_variance
    return log_variance / 2, cubes @ [1, -3, 2], np.exp(fourths) @ [1, -4, 6, -3] - 3


def _by_gauss(alpha: float, span: float) -> tuple[float, ...]:
    """For a range so narrow that raw moments would cancel, and so smooth that one rule is exact."""
    reach = min(span, 60 / (alpha - 4)) if alpha >= 10 else span
    nodes, weights = special.roots_sh_legendre(64)
    weights = weights * np.exp(-alpha * reach * nodes)
    x = np.expm1(reach * nodes) / reach
    x -= np.average(x, weights=weights)
    second, third, fourth = (np.average(x**order, weights=weights) for order in (2, 3, 4))
    return np.log(reach) + np.log(second) / 2, third / second**1.5, fourth / second**2 - 3
