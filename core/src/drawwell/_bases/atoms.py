"""Where the mass of a discrete distribution lies."""

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Univariate

_MOST_LISTED = 2**16


def likely_atoms(dist: Univariate) -> Floats:
    """The outcomes that are worth listing: a run of them about the median."""
    if isinstance(dist, Finite):
        return dist._dw_atoms.places
    if (own := dist._dw_spaced()) is not None:
        return own
    with np.errstate(all="ignore"):
        first, middle = dist._dw_routes.inverse(np.array([2.0**-53, 0.5]), False)
        last = dist._dw_routes.inverse(np.array([2.0**-53]), True)[0]
    if not abs(middle) < 2.0**52:
        return np.empty(0)
    first = max(first, min(middle - _MOST_LISTED // 2, last - _MOST_LISTED))
    return np.arange(first, min(last, first + _MOST_LISTED) + 1, dtype=np.float64)
