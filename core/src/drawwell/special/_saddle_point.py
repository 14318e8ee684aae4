"""Gamma and beta densities at any shapes, and with them the Poisson and binomial masses.

Large shapes take the saddle-point form (Loader, 2000), in which no large terms cancel.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Bools, Floats
from drawwell.special._scipy import scipy_special as special
from drawwell.special._stirling import LOG_TAU, SMALL_SHAPE, log1pmx, log_beta, stirling_remainder


def floats(*values: ArrayLike) -> list[Floats]:
    return [np.asarray(value, dtype=np.float64) for value in values]


def either(
    condition: Bools, yes: Callable[..., Floats], no: Callable[..., Floats], *arguments: Floats
) -> Floats:
    """`np.where` for functions: each is called only on its own elements of the arguments."""
    count = np.count_nonzero(condition)
    if count in (0, condition.size):
        return yes(*arguments) if count else no(*arguments)
    shape = np.broadcast(condition, *arguments).shape
    values = np.empty(shape)
    for rows, function in ((condition, yes), (~condition, no)):
        rows = np.broadcast_to(rows, shape)
        values[rows] = function(*(picked(argument, rows) for argument in arguments))
    return values


def picked(argument: Floats, rows: Bools) -> Floats:
    """A scalar stays one, so that what depends on it alone is computed once."""
    return np.broadcast_to(argument, rows.shape)[rows] if argument.ndim else argument


def _power(exponent: Floats, logs: Floats) -> Floats:
    """The logarithm of a power, with 0^0 = 1."""
    return exponent * logs if exponent.all() else np.where(exponent == 0, 0.0, exponent * logs)


def _deviance(a: Floats, mean: Floats, excess: Floats) -> Floats:
    """a log(a / mean) + mean - a, given the excess mean - a to full precision."""
    ratio = mean / a
    logs = np.where(ratio > 1e-300, np.log(ratio), np.log(mean) - np.log(a))
    return np.where(ratio > 0.5, -a * log1pmx(excess / a), excess - a * logs)


@np.errstate(all="ignore")
def log_gamma_density(a: ArrayLike, x: ArrayLike) -> Floats:
    """log(x^(a-1) exp(-x) / Gamma(a)). At a = k + 1 it is the Poisson mass of k for the mean x.

    Parameters
    ----------
    a
        The shape, above 0.
    x
        The points.

    Returns
    -------
    ndarray
        The log density of a gamma of unit scale.

    Examples
    --------
    >>> print(log_gamma_density(1, [3]))
    [-3.]
    """
    a, x = floats(a, x)
    return either(
        a > SMALL_SHAPE, _gamma_saddle, _gamma_plain, a, np.minimum(x, np.finfo(float).max)
    )


def _gamma_plain(a: Floats, x: Floats) -> Floats:
    logs: Floats = _power(a - 1, np.log(x)) - x - special.gammaln(a)
    return logs


def _gamma_saddle(a: Floats, x: Floats) -> Floats:
    peak = (np.log(a) - LOG_TAU) / 2 - stirling_remainder(a)
    return np.where(x == 0, -np.inf, peak - _deviance(a, x, x - a) - np.log(x))


@np.errstate(all="ignore")
def log_beta_density(
    a: ArrayLike, b: ArrayLike, x: ArrayLike, y: ArrayLike | None = None
) -> Floats:
    """The log density of a beta distribution: log(x^(a-1) y^(b-1) / B(a, b)).

    At a = k + 1 and b = n - k + 1 it is n + 1 times the binomial mass of k for the chance x.

    Parameters
    ----------
    a, b
        The shapes, above 0.
    x, y
        The point, and 1 - x where that is known better than by subtracting.

    Returns
    -------
    ndarray
        The log density.

    Examples
    --------
    >>> print(np.exp(log_beta_density(2, 2, [0.5])))
    [1.5]
    """
    a, b, x = floats(a, b, x)
    y = 1 - x if y is None else np.asarray(y, dtype=np.float64)
    return either(np.minimum(a, b) > SMALL_SHAPE, _beta_saddle, _beta_plain, a, b, x, y)


def _log_share(x: Floats, y: Floats, exponent: Floats) -> Floats:
    """log(x) for x + y = 1. A large exponent would magnify the rounding of an x near 1."""
    if not (large := exponent > SMALL_SHAPE).any():
        return np.log(x)
    return np.where(large & (y < x), np.log1p(-y), np.log(x))


def _beta_plain(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    return _power(a - 1, _log_share(x, y, a)) + _power(b - 1, _log_share(y, x, b)) - log_beta(a, b)


def _beta_saddle(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    n, short = a + b, shortfall(a, b, x, y)
    rest = stirling_remainder(n) - stirling_remainder(a) - stirling_remainder(b)
    peak = (np.log(a / n * b) - LOG_TAU) / 2 + rest
    fall = _deviance(a, n * x, -short) + _deviance(b, n * y, short)
    return np.where(x * y == 0, -np.inf, peak - fall - np.log(x * y))


def shortfall(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """a - (a + b) x, for x + y = 1, with the smaller of the two taken as exact.

    Rounding the product would move a binomial of 1e15 trials by 1e-9 of its spread.
    """
    lower = x <= y
    share, n = np.minimum(x, y), a + b
    lost_in_sum = np.minimum(a, b) - (n - np.maximum(a, b))
    (n_high, n_low), (high, low) = _halves(n), _halves(share)
    product = n * share
    lost = (n_high * high - product + n_high * low + n_low * high) + n_low * low  # Dekker, 1971
    short = (np.where(lower, a, b) - product) - (lost + lost_in_sum * share)
    return np.where(lower, short, -short)


def _halves(x: Floats) -> tuple[Floats, Floats]:
    """Two numbers of 26 bits that add up to x, so that their products are exact."""
    mantissa, exponent = np.frexp(x)
    high = np.ldexp(np.rint(mantissa * 2.0**26), exponent - 26)
    return high, x - high
