"""The matrix normal distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    Matrix,
    MatrixVariate,
    Register,
    Source,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special.matrices import Covariance, require_rows
from drawwell_matrix_normal.spread import Spread
from drawwell_normal import Normal

_STANDARD = Normal(mu=0, sigma=1)


class MatrixNormal(MatrixVariate):
    """A matrix of normals, correlated from row to row and from column to column.

    cov(X_ij, X_kl) = row_cov_ik column_cov_jl

    Convention: `cov` counts the entries row by row, so it is kron(row_cov, column_cov). With a
    singular covariance, the density and the entropy are those on the subspace where the draws lie.
    """

    mu: Matrix = keys("mu", "mean", about="The mean of each entry.")
    row_cov: Covariance = keys(about="The covariance between rows.")
    column_cov: Covariance = keys("column_cov", "col_cov", about="The covariance between columns.")

    examples = (
        {
            "mean": [[0, 1, 2], [3, 4, 5]],
            "row_cov": [[2, 0.6], [0.6, 1]],
            "column_cov": [[1, 0.5, 0], [0.5, 4, -1], [0, -1, 2]],
        },
    )

    def _check(self) -> None:
        require_rows(self.row_cov, "row_cov", len(self.mu), "row of the mean")
        require_rows(self.column_cov, "column_cov", len(self.mu[0]), "column of the mean")

    @statistic
    def _spread(self) -> Spread:
        return Spread(self.mu, self.row_cov, self.column_cov)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.row_cov), len(self.column_cov))

    @statistic
    def mean(self) -> Floats:
        return self._spread.centre

    @statistic
    def mode(self) -> Floats:
        return self.mean

    @statistic
    def entropy(self) -> float:
        return (self._spread.rank * (1 + math.log(math.tau)) + self._spread.log_det) / 2

    def _covariance(self, a: Index, b: Index) -> Floats:
        return self._spread.covariance(a, b)

    def _insupport(self, x: Floats) -> Bools:
        return self._spread.spans(x)

    def _logpdf(self, x: Floats) -> Floats:
        squares = np.sum(self._spread.whitened(x) ** 2, axis=(1, 2))
        return np.asarray((self._spread.rank - squares) / 2 - self.entropy)

    def _draw_batch(self, source: Source, n: int) -> Floats:
        return self._spread(source.draw(_STANDARD, (n, *self.event_shape)))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("matrix normal", MatrixNormal)
