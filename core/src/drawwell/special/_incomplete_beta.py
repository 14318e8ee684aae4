"""The regularised incomplete beta function and its inverse, for any shapes and any tail.

`scipy.special` serves ordinary arguments; large shapes and far tails are integrated. Its inverse
is only a first guess, since it can be off by a factor of 2 at p = 1e-25.
"""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import LOG_HALF, Floats, log1mexp
from drawwell.special._log_concave import UNDERFLOWS, log_tail_width, newton
from drawwell.special._saddle_point import either, floats, log_beta_density, picked, shortfall
from drawwell.special._scipy import scipy_special as special
from drawwell.special._stirling import expm1mx, log_beta

_LARGE_SHAPE = 2e3
_DIGITS_LOST = 2.0**-7  # a smaller y is not told well enough by x = 1 - y


def _as_lower_tail(
    a: ArrayLike, b: ArrayLike, x: ArrayLike, y: ArrayLike | None, upper: bool
) -> list[Floats]:
    y = np.subtract(1.0, x) if y is None else y
    return floats(b, a, y, x) if upper else floats(a, b, x, y)


@np.errstate(all="ignore")
def beta_tail(
    a: ArrayLike, b: ArrayLike, x: ArrayLike, y: ArrayLike | None = None, *, upper: bool = False
) -> Floats:
    """The regularised incomplete beta function I_x(a, b).

    Parameters
    ----------
    a, b
        The shapes, above 0.
    x, y
        The point, and 1 - x where that is known better than by subtracting.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The chance that a beta is below x, or with `upper` above it.

    Examples
    --------
    >>> print(beta_tail(2, 1, [0.5]))
    [0.25]
    """
    a, b, x, y = _as_lower_tail(a, b, x, y, upper)
    large = np.minimum(a, b) > _LARGE_SHAPE
    return either(large, lambda *point: np.exp(_integrated(*point)), _ordinary, a, b, x, y)


@np.errstate(all="ignore")
def log_beta_tail(
    a: ArrayLike, b: ArrayLike, x: ArrayLike, y: ArrayLike | None = None, *, upper: bool = False
) -> Floats:
    """The logarithm of `beta_tail`, accurate where that underflows and where it is near 1.

    Parameters
    ----------
    a, b
        The shapes, above 0.
    x, y
        The point, and 1 - x where that is known better than by subtracting.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The log of the chance.

    Examples
    --------
    >>> print(log_beta_tail(2000, 1, [0.5]) / np.log(2))
    [-2000.]
    """
    a, b, x, y = _as_lower_tail(a, b, x, y, upper)
    return either(np.minimum(a, b) > _LARGE_SHAPE, _integrated, _log_ordinary, a, b, x, y)


def _ordinary(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    def by_x(a: Floats, b: Floats, x: Floats, _: Floats) -> Floats:
        return np.asarray(special.betainc(a, b, x))

    def by_y(a: Floats, b: Floats, _: Floats, y: Floats) -> Floats:
        # betaincc is ten times as slow, and near 1 it loses half its digits at a = b = 1/2.
        p = np.asarray(1 - special.betainc(b, a, y))
        if (rows := p < 0.1).any():
            p[rows] = special.betaincc(*(picked(value, rows) for value in (b, a, y)))
        return np.asarray(p, dtype=np.float64)

    return either(y > _DIGITS_LOST, by_x, by_y, a, b, x, y)


def _log_ordinary(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    p = _ordinary(a, b, x, y)
    logs = np.asarray(np.log(p))
    if (rows := p > 0.9).any():
        logs[rows] = np.log1p(-_ordinary(*(picked(value, rows) for value in (b, a, y, x))))
    if (rows := (p < UNDERFLOWS) & (a * y - b * x > 0.5)).any():
        logs[rows] = _integrated(*(picked(value, rows) for value in (a, b, x, y)))
    return logs


def _integrated(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    def bend(s: Floats, n: Floats, x: Floats, y: Floats) -> Floats:
        return n * np.log1p(y * expm1mx(x * s) + x * expm1mx(-y * s))

    short, n = shortfall(a, b, x, y), a + b
    below = short >= 0
    near, far = np.where(below, x, y), np.where(below, y, x)
    width = log_tail_width(bend, np.abs(short), n * x * y, n, near, far)
    nearer = np.where(near == 0, -np.inf, _log_density_of_logit(a, b, x, y) + width)
    return np.where(below, nearer, log1mexp(nearer))


def _log_density_of_logit(a: ArrayLike, b: ArrayLike, x: Floats, y: Floats) -> Floats:
    return log_beta_density(a, b, x, y) + np.log(x * y)


@np.errstate(all="ignore")
def odds_shares(odds: ArrayLike) -> tuple[Floats, Floats]:
    """The x and y = 1 - x whose ratio is `odds`, each to full precision.

    Parameters
    ----------
    odds
        Ratios x / (1 - x).

    Returns
    -------
    x, y : ndarray
        The two shares.

    Examples
    --------
    >>> print(*odds_shares([3.0]))
    [0.75] [0.25]
    """
    odds = np.asarray(odds, dtype=np.float64)
    y = 1 / (1 + odds)
    return np.where(odds > 1, 1 - y, odds / (1 + odds)), y


@np.errstate(all="ignore")
def log_beta_tail_odds(a: float, b: float, log_p: ArrayLike, *, upper: bool = False) -> Floats:
    """The odds x / (1 - x) at which `log_beta_tail` is log_p. Odds resolve both ends of (0, 1).

    Parameters
    ----------
    a, b
        The shapes, above 0.
    log_p
        The log of the tail's chance.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The odds. `odds_shares` turns them into x and 1 - x.

    Examples
    --------
    >>> print(log_beta_tail_odds(1, 1, np.log([0.2])))
    [0.25]
    """

    def other(log_p: Floats) -> Floats:
        return _solved(a, b, log1mexp(log_p), not upper)

    log_p = np.asarray(log_p, dtype=np.float64)
    return either(log_p > LOG_HALF, other, partial(_solved, a, b, upper=upper), log_p)


def _solved(a: float, b: float, log_p: Floats, upper: bool) -> Floats:
    shape, log_p = log_p.shape, log_p.ravel()
    odds = newton(
        lambda odds: log_beta_tail(a, b, *odds_shares(odds), upper=upper),
        lambda odds: _log_density_of_logit(a, b, *odds_shares(odds)),
        log_p,
        1 / _guess(b, a, log_p) if upper else _guess(a, b, log_p),
        upper,
    )
    if a == b:  # for tiny shapes the tail is too flat here to say so
        odds[log_p == LOG_HALF] = 1
    return np.where(log_p == -np.inf, np.inf if upper else 0.0, odds).reshape(shape)


def _guess(a: float, b: float, log_p: Floats) -> Floats:
    """Odds near those at which the lower tail is exp(log_p)."""

    def by_scipy(log_p: Floats) -> Floats:
        x = special.betaincinv(a, b, np.exp(log_p))
        return np.asarray(x / (1 - x))

    def by_bound(log_p: Floats) -> Floats:
        """I < odds^a / (a B(a, b)), so the root is not below this."""
        return np.exp((log_p + math.log(a) + log_beta(a, b)) / a)

    def by_limit(log_p: Floats) -> Floats:
        if min(a, b) > 100:  # the log odds are nearly normal
            odds = a / b * np.exp(special.ndtri_exp(log_p) * math.sqrt(1 / a + 1 / b))
        elif a > b:  # odds are a ratio of two gammas, and the larger is nearly constant
            odds = a / np.where(log_p > -600, special.gammainccinv(b, np.exp(log_p)), b - log_p)
        else:
            odds = np.asarray(special.gammaincinv(a, np.exp(log_p)), dtype=np.float64) / b
        return np.asarray(np.maximum(odds, by_bound(log_p)))

    if max(a, b) > _LARGE_SHAPE:
        return by_limit(log_p)
    if min(a, b) < 0.2:
        return by_bound(log_p)
    return either(log_p > -23, by_scipy, by_bound, log_p)
