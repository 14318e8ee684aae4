"""The regularised incomplete gamma functions and their inverses, for any shape and any tail.

`scipy.special` serves ordinary arguments. Its series stop short from shapes of about 1e6 on, and
it has no logarithms, so large shapes and far tails are integrated instead.
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import LOG_HALF, Floats, log1mexp
from drawwell.special._log_concave import UNDERFLOWS, log_tail_width, newton
from drawwell.special._saddle_point import either, floats, log_gamma_density, picked
from drawwell.special._scipy import scipy_special as special
from drawwell.special._stirling import expm1mx

_LARGE_SHAPE = 1e4


@np.errstate(all="ignore")
def gamma_tail(a: ArrayLike, x: ArrayLike, *, upper: bool = False) -> Floats:
    """The regularised incomplete gamma function P(a, x), or its complement Q(a, x).

    Parameters
    ----------
    a
        The shape, above 0.
    x
        The points.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The chance that a gamma of unit scale is below x, or with `upper` above it.

    Examples
    --------
    >>> print(gamma_tail(1, np.log([4]), upper=True))
    [0.25]
    """
    a, x = floats(a, x)

    def large(a: Floats, x: Floats) -> Floats:
        return np.exp(_integrated(a, x, upper))

    return either(a > _LARGE_SHAPE, large, partial(_ordinary, upper=upper), a, x)


@np.errstate(all="ignore")
def log_gamma_tail(a: ArrayLike, x: ArrayLike, *, upper: bool = False) -> Floats:
    """The logarithm of `gamma_tail`, accurate where that underflows and where it is near 1.

    Parameters
    ----------
    a
        The shape, above 0.
    x
        The points.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The log of the chance.

    Examples
    --------
    >>> print(log_gamma_tail(1, [5000], upper=True))
    [-5000.]
    """
    a, x = floats(a, x)
    integrated, ordinary = partial(_integrated, upper=upper), partial(_log_ordinary, upper=upper)
    return either(a > _LARGE_SHAPE, integrated, ordinary, a, x)


def _log_ordinary(a: Floats, x: Floats, upper: bool) -> Floats:
    p = _ordinary(a, x, upper)
    logs = np.asarray(np.log(p))
    if (rows := p > 0.9).any():
        logs[rows] = np.log1p(-_ordinary(picked(a, rows), picked(x, rows), not upper))
    if (rows := (p < UNDERFLOWS) & (np.abs(x - a) > 0.5)).any():
        logs[rows] = _integrated(picked(a, rows), picked(x, rows), upper)
    return logs


def _ordinary(a: Floats, x: Floats, upper: bool) -> Floats:
    return np.asarray(special.gammaincc(a, x) if upper else special.gammainc(a, x))


def _integrated(a: Floats, x: Floats, upper: bool) -> Floats:
    def bend(s: Floats, x: Floats, direction: Floats) -> Floats:
        return x * expm1mx(direction * s)

    above = x > a
    width = log_tail_width(bend, np.abs(x - a), x, x, np.where(above, 1.0, -1.0))
    nearer = np.where((x == 0) | (x == np.inf), -np.inf, _log_density_of_log(a, x) + width)
    return np.where(above == upper, nearer, log1mexp(nearer))


def _log_density_of_log(a: Floats, x: Floats) -> Floats:
    return log_gamma_density(a, x) + np.log(x)


@np.errstate(all="ignore")
def gamma_tail_inverse(a: float, p: ArrayLike, *, upper: bool = False) -> Floats:
    """The x at which `gamma_tail` is p.

    Parameters
    ----------
    a
        The shape, above 0.
    p
        The tail's chance.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The quantiles.

    Examples
    --------
    >>> print(np.exp(gamma_tail_inverse(1, [0.25], upper=True)))
    [4.]
    """
    p = np.asarray(p, dtype=np.float64)

    def solved(p: Floats) -> Floats:
        return log_gamma_tail_inverse(a, np.log(p), upper=upper)

    if a > _LARGE_SHAPE:
        return solved(p)
    inverse = special.gammainccinv if upper else special.gammaincinv
    return either(p < UNDERFLOWS, solved, lambda p: np.asarray(inverse(a, p)), p)


@np.errstate(all="ignore")
def log_gamma_tail_inverse(a: float, log_p: ArrayLike, *, upper: bool = False) -> Floats:
    """The x at which `log_gamma_tail` is log_p.

    Parameters
    ----------
    a
        The shape, above 0.
    log_p
        The log of the tail's chance.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The quantiles.

    Examples
    --------
    >>> print(log_gamma_tail_inverse(1, [-5000], upper=True))
    [5000.]
    """

    def other(log_p: Floats) -> Floats:
        return _solved(a, log1mexp(log_p), not upper)

    log_p = np.asarray(log_p, dtype=np.float64)
    return either(log_p > LOG_HALF, other, partial(_solved, a, upper=upper), log_p)


def _solved(a: float, log_p: Floats, upper: bool) -> Floats:
    shape, log_p = log_p.shape, log_p.ravel()
    z = special.ndtri_exp(log_p) * (-1 if upper else 1)
    guess = a * (1 - 1 / (9 * a) + z / (3 * np.sqrt(a))) ** 3  # Wilson and Hilferty, 1931
    if upper:  # Chernoff's bound gives a point beyond the root
        guess = np.minimum(np.maximum(guess, a), a - log_p + np.sqrt(2 * a) * np.sqrt(-log_p))
    else:  # and so does P < x^a / Gamma(a + 1)
        guess = np.maximum(guess, np.exp((log_p + special.gammaln(a + 1)) / a))
    if a <= _LARGE_SHAPE:
        p = np.exp(log_p)
        inverse = special.gammainccinv if upper else special.gammaincinv
        guess = np.where(p < UNDERFLOWS, guess, inverse(a, p))
    log_tail = partial(log_gamma_tail, a, upper=upper)
    x = newton(log_tail, partial(_log_density_of_log, np.asarray(a)), log_p, guess, upper)
    return np.where(log_p == -np.inf, np.inf if upper else 0.0, x).reshape(shape)
