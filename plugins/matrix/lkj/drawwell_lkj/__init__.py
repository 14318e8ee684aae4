"""The LKJ distribution of correlation matrices."""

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
from drawwell.special import digamma_rise, log1pmx, log_beta, stirling_remainder
from drawwell.special.matrices import is_semidefinite
from drawwell_gamma.variates import Shape
from drawwell_wishart.bartlett import Bartlett, gram


class LKJ(MatrixVariate):
    """Random correlation matrices: uniform at `eta` = 1, and nearer the identity as it grows.

    f(R) is proportional to det(R)^(eta - 1)

    Convention: with `cholesky`, draws are the lower triangular L with L L' = R, and the density is
    over L's entries below the diagonal. Below `eta` = 1 the mode is NaN.
    """

    dimension: Dimension = keys(about="The number of rows.")
    eta: Shape = keys(about="Larger makes the correlations weaker.")
    cholesky: bool = keys(default=False, about="Whether to draw the Cholesky factor.")

    examples = ({"dimension": 3, "eta": 2}, {"dimension": 3, "eta": 2, "cholesky": True})

    @statistic
    def _bartlett(self) -> Bartlett:
        """R is the correlation matrix of a Wishart with df = 2 eta + d - 1."""
        return Bartlett(self.dimension, 2 * self.eta)

    @statistic
    def _powers(self) -> Floats:
        """Of each L_ii^2 in the density."""
        return self._bartlett.shapes - 1 if self.cholesky else np.full(self.dimension, self.eta - 1)

    @statistic
    def _log_total(self) -> float:
        k = np.arange(1, self.dimension)
        return float(k @ log_beta(0.5, self.eta + (k - 1) / 2))

    @statistic
    def _diagonal(self) -> tuple[Floats, Floats]:
        """The means and variances on the diagonal. Each L_ii^2 is a beta."""
        if not self.cholesky:
            return np.ones(self.dimension), np.zeros(self.dimension)
        a = self._bartlett.shapes
        # log(Gamma(a + 1/2) / (Gamma(a) sqrt(a))), in a form that does not cancel
        logs = a * log1pmx(0.5 / a) + stirling_remainder(a + 0.5) - stirling_remainder(a)
        squares, gap = a / a[0], np.minimum(logs - logs[0], 0)
        return np.sqrt(squares) * np.exp(gap), squares * np.abs(np.expm1(2 * gap))

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (self.dimension, self.dimension)

    @statistic
    def mean(self) -> Floats:
        return np.diag(self._diagonal[0])

    @statistic
    def mode(self) -> Floats:
        return np.eye(self.dimension) * (1 if self.eta >= 1 or self.dimension == 1 else np.nan)

    @statistic
    def entropy(self) -> float:
        falls = digamma_rise(self._bartlett.shapes, np.arange(self.dimension) / 2)
        return self._log_total + float(self._powers @ falls)

    def _covariance(self, a: Index, b: Index) -> Floats:
        (i, j), (k, m) = a, b
        same = (i == k) & (j == m)
        same = same & (i >= j) if self.cholesky else same | ((i == m) & (j == k))
        variances = np.where(i == j, self._diagonal[1][i], 0.5 / self._bartlett.shapes[0])
        return np.where(same, variances, 0)

    def _insupport(self, x: Floats) -> Bools:
        diagonal = np.diagonal(x, axis1=1, axis2=2)
        if not self.cholesky:
            return np.asarray(is_semidefinite(x) & (np.abs(diagonal - 1) <= 1e-9).all(axis=1))
        rows = (np.abs(np.sum(x * x, axis=2) - 1) <= 1e-9) & (diagonal >= 0)
        return np.asarray(rows.all(axis=1) & ~np.triu(x, 1).any(axis=(1, 2)))

    def _logpdf(self, x: Floats) -> Floats:
        if self.cholesky:
            others, diagonal = np.sum(np.tril(x, -1) ** 2, axis=2), np.diagonal(x, axis1=1, axis2=2)
            logs = np.where(others < 0.5, np.log1p(-others), 2 * np.log(diagonal))
        else:  # the eigenvalues of R - I add up to 0, and at a huge eta they are tiny
            logs = log1pmx(np.maximum(np.linalg.eigvalsh(np.tril(x, -1)), -1))
        return np.asarray(
            np.sum(logs * self._powers, axis=1, where=self._powers != 0) - self._log_total
        )

    def _draw_batch(self, source: Source, n: int) -> Floats:
        factors = self._bartlett.factors(source, n)
        factors[:, 0, 0] = 1
        factors /= np.linalg.norm(factors, axis=2, keepdims=True)
        if self.cholesky:
            return factors
        return np.where(np.eye(self.dimension, dtype=bool), 1, np.clip(gram(factors), -1, 1))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("lkj", LKJ)
