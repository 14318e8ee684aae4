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
        Sorted points from end to end, which may be infinite. Put some at kinks and narrow peaks.
    whole
        Whether to sum instead, over the whole numbers from the first edge to below the last.

    Returns
    -------
    float
        The log of the integral or sum.

    Examples
    --------
    >>> round(integrate_logs(lambda x: -x, [1000, np.inf]), 9)
    -1000.0
    """
    edges = np.asarray(edges, dtype=np.float64)
    if np.isnan(edges).any() or (edges[1:] < edges[:-1]).any():
        raise ValueError("the edges of an integral must be numbers in rising order. Sort them.")
    finite, steps = edges[np.isfinite(edges)], np.ldexp(1.0, np.arange(0 if whole else -200, 997))
    with np.errstate(all="ignore"):
        if len(finite) == len(edges) or edges[0] == edges[-1]:
            return log_integral(log_f, finite, whole=whole)
        finite, open_ends = finite if len(finite) else np.zeros(1), np.isinf(edges[[0, -1]])
        lower, upper = (
            finite[0] - steps[: None if open_ends[0] else 0],
            finite[-1] + steps[: None if open_ends[1] else 0],
        )
        edges = np.unique(np.concatenate([lower, finite, upper]))
        total = log_integral(log_f, edges, whole=whole)
        # What is left is a power law's, if the last two octaves still hold anything.
        for x in (edges[2::-1], edges[-3:]):
            if np.abs(x[-1]) >= steps[-2]:
                before, last = (
                    log_integral(log_f, np.sort(x[i : i + 2]), whole=False) for i in (0, 1)
                )
                if last > total - 50:
                    rest = (
                        last - np.log(np.expm1(before - last)) if before - last > 1e-9 else np.inf
                    )
                    total = float(np.logaddexp(total, rest))
        return total
