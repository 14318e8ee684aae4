"""The binomial mass, from which those of urn models are built."""

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Floats
from drawwell.special._saddle_point import floats, log_beta_density


def log_binomial_mass(k: ArrayLike, n: ArrayLike, p: ArrayLike, q: ArrayLike) -> Floats:
    """log(C(n, k) p^k q^(n - k)) for p + q = 1, with nothing large cancelling at any n.

    Parameters
    ----------
    k, n
        The successes, and the trials.
    p, q
        The chances of a success and of a failure.

    Returns
    -------
    ndarray
        The log mass.

    Examples
    --------
    >>> print(np.exp(log_binomial_mass([1], 2, 0.5, 0.5)))
    [0.5]
    """
    k, n = floats(k, n)
    return log_beta_density(k + 1, n - k + 1, p, q) - np.log1p(n)
