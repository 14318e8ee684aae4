"""The core's own root finder and quadrature, for plugins."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Elementwise
from drawwell._numerics.quadrature import log_integral
from drawwell._numerics.roots import Inverter


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function crosses zero, to the last digits.

    Parameters
    ----------
    function
        A function of one number.
    low, high
        The ends of the search, which may lie any orders apart.

    Returns
    -------
    float
        The root, or NaN if the sign is the same at both ends.

    Examples
    --------
    >>> round(find_root(lambda x: x - 2, 1e-300, 1e300), 12)
    2.0
    """
    with np.errstate(all="ignore"):
        ends = np.array([function(low), function(high)], dtype=np.float64)
        sign = 1 if ends[0] < ends[1] else -1
        if not sign * ends[0] <= 0 <= sign * ends[1]:
            return np.nan
        inverter = Inverter(
            lambda points: sign * np.array([function(x) for x in points], dtype=np.float64),
            np.array([low, high], dtype=np.float64),
            sign * ends,
        )
        return float(inverter.first_reaching(np.zeros(1))[0])


def integrate_logs(log_f: Elementwise, edges: ArrayLike, *, whole: bool = False) -> float:
    """The log of the integral of exp(log_f), refined adaptively.

    Parameters
    ----------
    log_f
        The log of the integrand, on flat arrays.
    edges
        Finite, sorted points from one end to the other. Put some at kinks and around narrow peaks.
    whole
        Whether to sum instead, over the whole numbers from the first edge to below the last.

    Returns
    -------
    float
        The log of the integral or sum.

    Examples
    --------
    >>> round(integrate_logs(lambda x: -x, [1000, 1001, 1100]), 9)
    -1000.0
    """
    with np.errstate(all="ignore"):
        return log_integral(log_f, np.asarray(edges, dtype=np.float64), whole=whole)
