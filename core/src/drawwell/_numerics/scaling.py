"""Into and out of logarithms, relative to a scale."""

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Floats


def log_ratio(x: ArrayLike, scale: ArrayLike) -> Floats:
    """log(x / scale), accurate where the two are close and where their ratio is beyond floats.

    Parameters
    ----------
    x, scale
        The numerator and the denominator.

    Returns
    -------
    ndarray
        The log of their ratio.

    Examples
    --------
    >>> print(log_ratio([1e300], 1e-300) / np.log(10))
    [600.]
    """
    x, scale = np.asarray(x, dtype=np.float64), np.asarray(scale, dtype=np.float64)
    with np.errstate(all="ignore"):
        ratio = x / scale
        far = np.where((ratio > 1e-300) & (ratio < 1e300), np.log(ratio), np.log(x) - np.log(scale))
        return np.asarray(np.where((ratio > 0.5) & (ratio < 2), np.log1p((x - scale) / scale), far))


def scaled_exp(z: ArrayLike, scale: ArrayLike) -> Floats:
    """scale * exp(z), the inverse of `log_ratio`, even where exp(z) alone is beyond floats.

    Parameters
    ----------
    z, scale
        The exponent and the factor.

    Returns
    -------
    ndarray
        The product.

    Examples
    --------
    >>> print(scaled_exp([600 * np.log(10)], 1e-300))
    [1.e+300]
    """
    z, scale = np.asarray(z, dtype=np.float64), np.asarray(scale, dtype=np.float64)
    with np.errstate(all="ignore"):
        return np.asarray(np.where(np.abs(z) < 700, scale * np.exp(z), np.exp(z + np.log(scale))))
