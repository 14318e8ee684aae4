"""A cdf of counts may add up every term, so it is not asked long after it has reached 1."""

import numpy as np

from drawwell._numerics.arrays import Elementwise, Floats, patch


class UntilSettled:
    """It doubles its reach from `start` only as far as it is asked, or as the cdf still rises."""

    def __init__(self, cdf: Elementwise, start: float) -> None:
        self._cdf, self._start, self._known = cdf, start, (256.0, False)

    def __call__(self, k: Floats) -> Floats:
        reach, settled = self._known
        while not settled and self._start + reach < min(k.max(initial=0), 2.0**53):
            before, rest = 1 - self._cdf(self._start + np.array([reach / 2, reach]))
            settled = rest <= 0 or rest == before < 1e-13
            reach *= 1 if settled else 2
            self._known = reach, settled
        return patch(np.ones_like(k), (k <= self._start + reach) | (not settled), self._cdf, k)
