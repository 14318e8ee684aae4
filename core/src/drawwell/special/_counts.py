"""A fast first guess at the quantiles of a bell-shaped distribution on whole numbers."""

from collections.abc import Callable

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell.special._scipy import scipy_special as special

_MOST_STEPS = 8


def guess_count(
    tail: Callable[[Floats], Floats],
    p: Floats,
    moments: tuple[float, float, float],
    *,
    upper: bool = False,
) -> Floats:
    """A fast guess at a discrete quantile, for a `_quantile`, which the core then checks.

    Parameters
    ----------
    tail
        The cdf, or with `upper` the ccdf. It must take any whole number.
    p
        The tail's chances.
    moments
        The mean, standard deviation and skewness, for the Cornish-Fisher expansion.
    upper
        Whether to take the upper tail.

    Returns
    -------
    ndarray
        The least k at which `tail` reaches p, or a k near it.

    Examples
    --------
    >>> counts = dw.distribution("poisson", mean=100)
    >>> print(guess_count(counts.cdf, np.array([0.5, 0.99]), (100, 10, 0.1)))
    [100. 124.]
    """
    (mean, sd, skewness), sign = moments, -1 if upper else 1
    z = sign * special.ndtri(p)
    k: Floats = np.maximum(np.rint(mean + sd * (z + np.clip(skewness, -2, 2) * (z * z - 1) / 6)), 0)
    live = np.arange(len(p))
    for _ in range(_MOST_STEPS):
        levels = sign * tail(np.concatenate([k[live] - 1, k[live]])).reshape(2, -1)
        step = (levels < sign * p[live]).sum(axis=0) - 1
        k[live] += step
        if not len(live := live[step != 0]):
            break
    return k
