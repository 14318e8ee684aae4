"""What is left of a function once its leading terms, which would cancel, are taken away."""

import math

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Floats
from drawwell._numerics.scaling import log_ratio
from drawwell.special._scipy import scipy_special as special

LOG_TAU = math.log(math.tau)
SMALL_SHAPE = 64.0  # up to here, sums of log-gamma values cancel by less than 1e-13

_BERNOULLI = np.array([1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510])
_EVEN = np.arange(2, 18, 2)
_SERIES_FROM = 10.0
_ATANH = 1 / np.arange(3, 27, 2)
_EXP = np.array([1 / math.factorial(k) for k in range(2, 13)])


def _horner(coefficients: Floats, x: Floats) -> Floats:
    total = np.full_like(x, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


@np.errstate(all="ignore")
def log1pmx(x: ArrayLike) -> Floats:
    """log(1 + x) - x, accurate near 0.

    Parameters
    ----------
    x
        Points above -1.

    Returns
    -------
    ndarray
        About -x^2 / 2, for small x.

    Examples
    --------
    >>> print(log1pmx([1e-20]))
    [-5.e-41]
    """
    x = np.asarray(x, dtype=np.float64)
    v = x / (2 + x)  # log(1 + x) = 2 atanh(v)
    series = v * (2 * v * v * _horner(_ATANH, v * v) - x)
    return np.where(np.abs(v) < 0.2, series, np.where(x == np.inf, -x, np.log1p(x) - x))


def expm1mx(x: Floats) -> Floats:
    """exp(x) - 1 - x, accurate near 0.

    Parameters
    ----------
    x
        The points.

    Returns
    -------
    ndarray
        About x^2 / 2, for small x.

    Examples
    --------
    >>> print(expm1mx(np.array([1e-20])))
    [5.e-41]
    """
    return np.where(np.abs(x) < 0.2, x * x * _horner(_EXP, x), np.expm1(x) - x)


@np.errstate(all="ignore")
def stirling_remainder(a: ArrayLike) -> Floats:
    """log Gamma(a) - (a - 1/2) log(a) + a - log(2 pi) / 2, which is about 1 / (12 a).

    Parameters
    ----------
    a
        Points above 0.

    Returns
    -------
    ndarray
        What Stirling's formula leaves out.

    Examples
    --------
    >>> print(12 * stirling_remainder([1e20]))
    [1.e-20]
    """
    a = np.asarray(a, dtype=np.float64)
    series: Floats = _horner(_BERNOULLI / (_EVEN * (_EVEN - 1)), 1 / (a * a)) / a
    if (a >= _SERIES_FROM).all():
        return series
    direct = special.gammaln(a + 1) - (a + 0.5) * np.log(a) + a - LOG_TAU / 2
    return np.where(a < _SERIES_FROM, direct, series)


@np.errstate(all="ignore")
def log_minus_digamma(a: ArrayLike) -> Floats:
    """log(a) - digamma(a), which is about 1 / (2 a).

    Parameters
    ----------
    a
        Points above 0.

    Returns
    -------
    ndarray
        The difference.

    Examples
    --------
    >>> print(log_minus_digamma([1e20]))
    [5.e-21]
    """
    a = np.asarray(a, dtype=np.float64)
    series = (0.5 + _horner(_BERNOULLI / _EVEN, 1 / (a * a)) / a) / a
    gap: Floats = np.where(a < _SERIES_FROM, np.log(a) - special.digamma(a), series)
    return gap


@np.errstate(all="ignore")
def log_beta(a: ArrayLike, b: ArrayLike) -> Floats:
    """log B(a, b). Unlike SciPy's `betaln`, it keeps its digits when one argument is large.

    Parameters
    ----------
    a, b
        The arguments, above 0.

    Returns
    -------
    ndarray
        The log of the beta function.

    Examples
    --------
    >>> print(np.exp(log_beta([1e20], 1)))
    [1.e-20]
    """
    low, high = np.minimum(a, b, dtype=np.float64), np.maximum(a, b, dtype=np.float64)
    plain = np.asarray(special.betaln(low, np.minimum(high, SMALL_SHAPE)))
    if (high <= SMALL_SHAPE).all():
        return plain
    rest = stirling_remainder(low) + stirling_remainder(high) - stirling_remainder(low + high)
    powers = low * log_ratio(low, high) - (low + high - 0.5) * np.log1p(low / high)
    return np.where(high <= SMALL_SHAPE, plain, powers + (LOG_TAU - np.log(low)) / 2 + rest)


def gamma_entropy(a: float) -> float:
    """The entropy of a gamma distribution of unit scale: a + log Gamma(a) + (1 - a) digamma(a).

    Parameters
    ----------
    a
        The shape, above 0.

    Returns
    -------
    float
        The entropy, in nats.

    Examples
    --------
    >>> round(gamma_entropy(1), 12)
    1.0
    """
    rest = stirling_remainder(a) + (a - 1) * log_minus_digamma(a)
    return (LOG_TAU + math.log(a)) / 2 + float(rest)
