"""The matrix F distribution."""

import math

import numpy as np

from drawwell.plugin import Floats, Index, Register, Source, hookimpl, keys, statistic
from drawwell.special.matrices import Covariance
from drawwell_gamma.variates import Shape
from drawwell_wishart.bartlett import BartlettPair
from drawwell_wishart.scaled import Scaled


class MatrixF(Scaled):
    """The ratio of two Wishart matrices: an inverse Wishart whose scale is a Wishart.

    f(X) is proportional to det(X)^((df1 - d - 1) / 2) det(scale + X)^(-(df1 + df2) / 2),
    for d rows

    Convention: the mean is scale df1 / (df2 - d - 1), as in Distributions.jl, so for d = 1 the
    usual F has scale = df2 / df1. Below df1 = d + 1 the mode is NaN.
    """

    df1: Shape = keys("df1", "n1", about="The numerator's degrees of freedom.")
    df2: Shape = keys("df2", "n2", about="The denominator's degrees of freedom.")
    scale: Covariance = keys(about="The scale matrix of the numerator.")

    examples = ({"df1": 5, "df2": 14, "scale": [[2, 0.6], [0.6, 1]]},)

    def _check(self) -> None:
        _ = self._pair  # which refuses too few degrees of freedom

    @statistic
    def _pair(self) -> BartlettPair:
        return BartlettPair(len(self.scale), self.df1, self.df2)

    @statistic
    def mean(self) -> Floats:
        excess = self.df2 - len(self.scale) - 1
        return self._times(self.df1 / excess if excess > 0 else math.inf)

    @statistic
    def mode(self) -> Floats:
        if (excess := self.df1 - len(self.scale) - 1) < 0:
            return np.full(self.event_shape, np.nan)
        return self._times(excess / (self.df2 + len(self.scale) + 1))

    @statistic
    def entropy(self) -> float:
        odds = (len(self.scale) + 1) * self._pair.mean_log_det_of_rest
        return self._pair.entropy - odds + self._log_jacobian

    def _covariance(self, a: Index, b: Index) -> Floats:
        if (m := self.df2 - len(self.scale)) <= 3:
            return self._diverging(a, b, self.mean)
        swap = self.df1 / m * (self.df1 + m - 1) / (m - 1) / (m - 3)
        return self._isotropic(a, b, trace=2 * swap / (m - 1), swap=swap)

    def _logpdf(self, x: Floats) -> Floats:
        """Y (I + Y)^-1 is a matrix beta."""
        y = self._eigenvalues(x)
        odds = (len(self.scale) + 1) * np.log1p(y).sum(axis=1)
        return np.asarray(
            self._pair.log_density(y / (1 + y), 1 / (1 + y)) - odds - self._log_jacobian
        )

    def _draw_batch(self, source: Source, n: int) -> Floats:
        first, second = self._pair.factors(source, n)
        return self._from_factors(first @ np.linalg.inv(second.mT))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("matrix f", MatrixF)
