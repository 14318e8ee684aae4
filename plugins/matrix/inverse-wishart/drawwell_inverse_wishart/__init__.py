"""The inverse Wishart distribution."""

import math

import numpy as np

from drawwell.plugin import Floats, Index, Register, Source, hookimpl, keys, statistic
from drawwell.special.matrices import Covariance
from drawwell_gamma.variates import Shape
from drawwell_wishart.bartlett import Bartlett, require_df
from drawwell_wishart.scaled import Scaled


class InverseWishart(Scaled):
    """The inverse of a Wishart matrix: the usual prior for a covariance.

    f(X) is proportional to det(X)^(-(df + d + 1) / 2) exp(-trace(scale X^-1) / 2), for d rows

    Convention: the mean is scale / (df - d - 1), as in SciPy and Distributions.jl.
    """

    df: Shape = keys("df", "nu", about="The degrees of freedom.")
    scale: Covariance = keys(about="The scale matrix: the mean times (df - d - 1).")

    examples = ({"df": 14, "scale": [[2, 0.6], [0.6, 1]]},)

    def _check(self) -> None:
        require_df(self.df, "df", len(self.scale))

    @statistic
    def _bartlett(self) -> Bartlett:
        return Bartlett(len(self.scale), self.df - (len(self.scale) - 1))

    @statistic
    def mean(self) -> Floats:
        excess = self.df - len(self.scale) - 1
        return self._times(1 / excess if excess > 0 else math.inf)

    @statistic
    def mode(self) -> Floats:
        return self._times(1 / (self.df + len(self.scale) + 1))

    @statistic
    def entropy(self) -> float:
        inversion = (len(self.scale) + 1) * self._bartlett.mean_log_det
        return self._bartlett.entropy - inversion + self._log_jacobian

    def _covariance(self, a: Index, b: Index) -> Floats:
        if (m := self.df - len(self.scale)) <= 3:
            return self._diverging(a, b, self.mean)
        swap = 1 / m / (m - 1) / (m - 3)
        return self._isotropic(a, b, trace=2 * swap / (m - 1), swap=swap)

    def _logpdf(self, x: Floats) -> Floats:
        values = self._eigenvalues(x)
        inversion = (len(self.scale) + 1) * np.log(values).sum(axis=1)
        return np.asarray(self._bartlett.log_density(1 / values) - inversion - self._log_jacobian)

    def _draw_batch(self, source: Source, n: int) -> Floats:
        return self._from_factors(self._bartlett.inverse_factors(source, n))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("inverse wishart", InverseWishart)
