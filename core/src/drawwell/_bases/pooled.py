"""The moments of a distribution that is drawn from one of several parts."""

import math
from collections.abc import Sequence

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate


class Pooled(Univariate):
    """Takes its moments from those of its parts, by the law of total expectation."""

    def _parts(self) -> Sequence[tuple[float, Univariate]]:
        """Each part that can occur, after its chance."""
        raise NotImplementedError

    def _dw_each(self, name: str) -> Floats:
        return np.array([getattr(dist, name) for _, dist in self._parts()], dtype=np.float64)

    def _dw_averaged(self, values: Floats) -> float:
        chances = np.array([chance for chance, _ in self._parts()])
        # An infinite moment stays so, even if the chance of its part underflows.
        return float(np.sum(np.where(np.isfinite(values), chances * values, values)))

    @statistic
    def _dw_offsets(self) -> Floats:
        """Each part's mean less the whole's, taken about the likeliest part so little cancels."""
        means = self._dw_each("mean")
        offsets: Floats = means - means[np.argmax([chance for chance, _ in self._parts()])]
        return offsets - self._dw_averaged(offsets)

    @statistic
    def mean(self) -> float:
        return self._dw_averaged(self._dw_each("mean"))

    @statistic
    def variance(self) -> float:
        if self._dw_is_point:
            return 0.0
        if not math.isfinite(self.mean):
            return abs(self.mean)
        return self._dw_averaged(self._dw_each("variance") + self._dw_offsets**2)

    def _dw_standardised(self, order: int) -> float:
        if not 0 < self.variance < math.inf:
            return math.nan
        offset, spread = self._dw_offsets / self.std, self._dw_each("std") / self.std
        third = np.where(spread > 0, self._dw_each("skewness") * spread**3, 0)
        if order == 3:
            return self._dw_averaged(third + 3 * offset * spread**2 + offset**3)
        fourth = np.where(spread > 0, (self._dw_each("kurtosis") + 3) * spread**4, 0)
        if np.isinf(fourth).any():
            return math.inf
        return self._dw_averaged(
            fourth + 4 * offset * third + 6 * (offset * spread) ** 2 + offset**4
        )

    @statistic
    def skewness(self) -> float:
        return self._dw_standardised(3)

    @statistic
    def kurtosis(self) -> float:
        return self._dw_standardised(4) - 3
