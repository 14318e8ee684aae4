"""The Wishart distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import scipy_special as special
from drawwell.special.matrices import Covariance
from drawwell_gamma.variates import Shape
from drawwell_wishart.bartlett import Bartlett
from drawwell_wishart.scaled import Scaled


class Wishart(Scaled):
    """The scatter matrix, sum(z z'), of `df` normal vectors whose covariance is `scale`.

    f(X) is proportional to det(X)^((df - d - 1) / 2) exp(-trace(scale^-1 X) / 2), for d rows

    Convention: `df` is any number above d - 1, or a whole number. A smaller whole one gives
    matrices of rank `df`, with Uhlig's density. Below df = d + 1 the mode is NaN.
    """

    df: Shape = keys("df", "nu", about="The degrees of freedom.")
    scale: Covariance = keys(about="The scale matrix: the mean over df.")

    examples = ({"df": 5, "scale": [[2, 0.6], [0.6, 1]]},)

    def _check(self) -> None:
        require(
            not self._low_rank or self.df.is_integer(),
            "df",
            f"must be a whole number or above {len(self.scale) - 1}, the dimension less 1, not "
            f"{self.df:g}. Round it or raise it.",
        )

    @statistic
    def _low_rank(self) -> bool:
        return self.df <= len(self.scale) - 1

    @statistic
    def _bartlett(self) -> Bartlett:
        return Bartlett(len(self.scale), self.df - (len(self.scale) - 1))

    @statistic
    def mean(self) -> Floats:
        return self._times(self.df)

    @statistic
    def mode(self) -> Floats:
        excess = self.df - len(self.scale) - 1
        return self._times(excess) if excess >= 0 else np.full(self.event_shape, np.nan)

    @statistic
    def entropy(self) -> float:
        if self._low_rank:
            raise self._missing("entropy", "its draws are singular. Raise df to the dimension.")
        return self._bartlett.entropy + self._log_jacobian

    def _covariance(self, a: Index, b: Index) -> Floats:
        return self._isotropic(a, b, trace=0, swap=self.df)

    def _insupport(self, x: Floats) -> Bools:
        inside = super()._insupport(x)
        if self._low_rank:
            values = self._eigenvalues(x)
            inside &= values[:, -int(self.df) - 1] <= 1e-9 * values[:, -1]
        return inside

    def _logpdf(self, x: Floats) -> Floats:
        if not self._low_rank:
            return self._bartlett.log_density(self._eigenvalues(x)) - self._log_jacobian
        self._factored.require_density(self, "scale")
        d, rank = len(self.scale), int(self.df)
        log_det = np.log(np.linalg.eigvalsh(x)[:, -rank:]).sum(axis=1)
        constant = d * math.log(2) + self._factored.log_det + (d - rank) * math.log(math.pi)
        kernel = (rank - d - 1) * log_det - self._eigenvalues(x).sum(axis=1) - rank * constant
        return np.asarray(kernel / 2 - special.multigammaln(rank / 2, rank))

    def _draw_batch(self, source: Source, n: int) -> Floats:
        return self._from_factors(self._bartlett.factors(source, n))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("wishart", Wishart)
