"""The matrix beta distribution."""

import numpy as np

from drawwell.plugin import (
    Bools,
    Dimension,
    Floats,
    Index,
    MatrixVariate,
    Register,
    Source,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special.matrices import is_semidefinite
from drawwell_gamma.variates import Shape
from drawwell_wishart.bartlett import BartlettPair, gram


class MatrixBeta(MatrixVariate):
    """The share that one Wishart matrix has of its sum with another.

    f(X) is proportional to det(X)^((df1 - d - 1) / 2) det(I - X)^((df2 - d - 1) / 2),
    where d is `dimension`

    Convention: for d = 1 it is a beta with alpha = df1 / 2 and beta = df2 / 2, as in
    Distributions.jl. With either df below d + 1 the mode is NaN.
    """

    dimension: Dimension = keys(about="The number of rows.")
    df1: Shape = keys("df1", "n1", about="The degrees of freedom of the part.")
    df2: Shape = keys("df2", "n2", about="The degrees of freedom of the rest.")

    examples = ({"dimension": 2, "df1": 4, "df2": 6},)

    def _check(self) -> None:
        _ = self._pair  # which refuses too few degrees of freedom

    @statistic
    def _pair(self) -> BartlettPair:
        return BartlettPair(self.dimension, self.df1, self.df2)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (self.dimension, self.dimension)

    @statistic
    def mean(self) -> Floats:
        return self.df1 / (self.df1 + self.df2) * np.eye(self.dimension)

    @statistic
    def mode(self) -> Floats:
        excess = np.array([self.df1, self.df2]) - self.dimension - 1
        return np.eye(self.dimension) * (excess[0] / excess.sum() if excess.min() >= 0 else np.nan)

    @statistic
    def entropy(self) -> float:
        return self._pair.entropy

    def _covariance(self, a: Index, b: Index) -> Floats:
        (i, j), (k, m), n = a, b, np.float64(self.df1 + self.df2)
        same, diagonals = ((i == k) & (j == m)) | ((i == m) & (j == k)), (i == j) & (k == m)
        pattern = np.select([same & diagonals, same, diagonals], [2, n / (n - 1), -2 / (n - 1)])
        return np.asarray(self.df1 / n * (self.df2 / n) / (n + 2) * pattern)

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(is_semidefinite(x) & (np.linalg.eigvalsh(x)[:, -1] <= 1 + 1e-12))

    def _logpdf(self, x: Floats) -> Floats:
        rests = np.linalg.eigvalsh(np.eye(self.dimension) - x)
        return self._pair.log_density(np.asarray(np.linalg.eigvalsh(x)), np.asarray(rests))

    def _draw_batch(self, source: Source, n: int) -> Floats:
        """L^-1 T1, for the Cholesky factor L of the sum. QR finds it without forming the sum."""
        q, r = np.linalg.qr(np.concatenate(self._pair.factors(source, n), axis=2).mT)
        signs = np.copysign(1, np.diagonal(r, axis1=1, axis2=2))
        return gram(q[:, : self.dimension].mT * signs[:, :, None])


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("matrix beta", MatrixBeta)
