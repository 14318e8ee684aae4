"""Differences of the digamma function."""

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Floats
from drawwell.special._stirling import log_minus_digamma


def digamma_rise(a: ArrayLike, step: ArrayLike) -> Floats:
    """digamma(a + step) - digamma(a), accurate where a is huge.

    Parameters
    ----------
    a, step
        Where the rise starts, and its length.

    Returns
    -------
    ndarray
        The difference.

    Examples
    --------
    >>> print(digamma_rise([1e20], 1))
    [1.e-20]
    """
    return np.asarray(
        np.log1p(np.divide(step, a)) + log_minus_digamma(a) - log_minus_digamma(np.add(a, step))
    )
