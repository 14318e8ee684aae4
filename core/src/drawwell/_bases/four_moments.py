"""Distributions whose moments come out of one calculation."""

import math

from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate


class FourMoments(Univariate):
    """A second base class: write `_four_moments` in place of five statistics."""

    def _four_moments(self) -> tuple[float, float, float, float]:
        """The mean, standard deviation, skewness and excess kurtosis. A point mass is not asked."""
        raise NotImplementedError

    @statistic
    def _dw_four(self) -> tuple[float, ...]:
        if self._dw_is_point:
            return self.minimum, 0.0, math.nan, math.nan
        return tuple(map(float, self._four_moments()))

    @statistic
    def mean(self) -> float:
        return self._dw_four[0]

    @statistic
    def std(self) -> float:
        return self._dw_four[1]

    @statistic
    def variance(self) -> float:
        return self.std * self.std

    @statistic
    def skewness(self) -> float:
        return self._dw_four[2]

    @statistic
    def kurtosis(self) -> float:
        return self._dw_four[3]
