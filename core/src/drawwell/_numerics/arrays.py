"""Array types, and float64 as an ordered set."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.inexact[Any]]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Elementwise: TypeAlias = Callable[[Floats], Floats]

EPSILON = 2.0**-52
LOG_HALF = -0.6931471805599453


class FineDraws(Protocol):
    def __call__(self, u: Floats, spare: NDArray[np.uint64], /) -> Ints: ...


def ordinal(x: Floats) -> Ints:
    """Number the floats in order, so that neighbours differ by 1 and zero is 0."""
    size = np.abs(x).view(np.int64)
    return np.where(x < 0, -size, size)


def from_ordinal(n: Ints) -> Floats:
    size = np.abs(n).view(np.float64)
    return np.where(n < 0, -size, size)


def between(low: Floats, high: Floats, share: Floats | float = 0.5) -> Floats:
    """The float that has `share` of the floats of [low, high] below it."""
    a, b = ordinal(low), ordinal(high)
    half = (((b >> 1) - (a >> 1)) * share).astype(np.int64)  # b - a itself can overflow
    near = ((b - a) * share).astype(np.int64)
    return from_ordinal(np.where(half < 2**40, a + near, a + half + half))


def log1mexp(x: Floats) -> Floats:
    """log(1 - exp(x)) for x <= 0, accurate at both ends (Maechler, 2012).

    Parameters
    ----------
    x
        Logarithms of chances.

    Returns
    -------
    ndarray
        The logarithms of their complements.

    Examples
    --------
    >>> print(log1mexp(np.array([-100.0])))
    [-3.72007598e-44]
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(x > LOG_HALF, np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def log_sum(logs: Floats, axis: int = -1) -> Floats:
    """log(sum(exp(logs))) along an axis, without overflow.

    Parameters
    ----------
    logs
        The logarithms of the terms.
    axis
        The axis to sum along.

    Returns
    -------
    ndarray
        The log of the sum.

    Examples
    --------
    >>> print(log_sum(np.array([[1000.0, 1000.0]])))
    [1000.69314718]
    """
    top = np.max(logs, axis=axis, keepdims=True, initial=-np.inf)
    top = np.where(np.isfinite(top), top, 0.0)
    with np.errstate(divide="ignore", over="ignore"):
        total: Floats = np.log(np.sum(np.exp(logs - top), axis=axis)) + np.squeeze(top, axis)
    return total


def rescaled(weights: Floats) -> Floats:
    """Scaled by a power of two, so that counts stay exact and huge weights do not overflow."""
    scaled: Floats = np.ldexp(weights, -np.frexp(weights.max())[1])
    return scaled


def patch(values: Floats, where: Bools, function: Elementwise, x: Floats) -> Floats:
    """Replace `values` by `function(x)` at `where`, calling it only if there is work."""
    if np.count_nonzero(where):  # sooner than `any`
        values[where] = function(x[where])
    return values
