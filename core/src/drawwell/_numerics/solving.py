"""The core's own root finder and quadrature, for plugins."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Elementwise
from drawwell._numerics.quadrature import log_integral
from drawwell._numerics.roots import Inverter


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where `function` crosses zero, to the last digits. The ends may lie any orders apart.

    Returns NaN if it has the same sign at both ends, so that the caller can say what is possible.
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
    """The log of the integral of exp(log_f) across finite, sorted `edges`, refined adaptively.

    With `whole`, the log of its sum over the whole numbers from the first edge to below the last.
    Put edges at kinks and around narrow peaks.
    """
    with np.errstate(all="ignore"):
        return log_integral(log_f, np.asarray(edges, dtype=np.float64), whole=whole)
