"""The matrix t distribution."""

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
from drawwell.special import digamma_rise, log_beta
from drawwell.special.matrices import Covariance, require_rows
from drawwell_gamma.variates import Shape
from drawwell_matrix_normal.spread import Spread
from drawwell_normal import Normal
from drawwell_wishart.bartlett import Bartlett

_STANDARD = Normal(mu=0, sigma=1)


class MatrixT(MatrixVariate):
    """A matrix normal whose row covariance is an inverse Wishart, which gives it heavy tails.

    f(X) is proportional to det(I + row_scale^-1 D column_scale^-1 D')^(-m / 2),
    where D = X - location and m = df + rows + columns - 1

    Convention: the scales are those of Distributions.jl and SciPy, so `cov` is
    kron(row_scale, column_scale) / (df - 2), and one row is a multivariate t whose scale is divided
    by `df`.
    """

    df: Shape = keys("df", "nu", about="The degrees of freedom.")
    location: Matrix | None = keys(
        "location", "mu", default=None, about="The centre of each entry."
    )
    row_scale: Covariance = keys(about="The scale matrix between rows.")
    column_scale: Covariance = keys(
        "column_scale", "col_scale", about="The scale matrix between columns."
    )

    examples = (
        {
            "df": 9,
            "location": [[0, 1, 2], [3, 4, 5]],
            "row_scale": [[2, 0.6], [0.6, 1]],
            "column_scale": [[1, 0.5, 0], [0.5, 4, -1], [0, -1, 2]],
        },
    )

    def _check(self) -> None:
        if self.location is not None:
            require_rows(self.row_scale, "row_scale", len(self.location), "row of the location")
            require_rows(
                self.column_scale, "column_scale", len(self.location[0]), "column of the location"
            )

    @statistic
    def _spread(self) -> Spread:
        return Spread(
            self.location or np.zeros(self.event_shape), self.row_scale, self.column_scale
        )

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.row_scale), len(self.column_scale))

    @statistic
    def mode(self) -> Floats:
        return self._spread.centre

    @statistic
    def mean(self) -> Floats:
        return np.where((self.df > 1) | (self.variance == 0), self.mode, np.nan)

    @statistic
    def _shapes(self) -> Floats:
        """The arguments of the gamma functions in the density."""
        return (self.df + np.arange(self._spread.rows.rank)) / 2

    @statistic
    def _power(self) -> float:
        return (self.df + self._spread.rows.rank + self._spread.columns.rank - 1) / 2

    @statistic
    def _log_peak(self) -> float:
        if not self._spread.rank:
            return 0.0
        half = self._spread.columns.rank / 2
        rising = np.sum(math.lgamma(half) - log_beta(self._shapes, half))
        return float(rising) - (self._spread.rank * math.log(math.pi) + self._spread.log_det) / 2

    @statistic
    def entropy(self) -> float:
        mean_log_det = digamma_rise(self._shapes, self._spread.columns.rank / 2).sum()
        return self._power * float(mean_log_det) - self._log_peak

    def _covariance(self, a: Index, b: Index) -> Floats:
        product = self._spread.covariance
        if self.df > 2:
            return product(a, b) / (self.df - 2)
        values = np.where((a[0] == b[0]) & (a[1] == b[1]) & (self.df > 1), np.inf, np.nan)
        return np.where((product(a, a) == 0) | (product(b, b) == 0), 0, values)

    def _insupport(self, x: Floats) -> Bools:
        return self._spread.spans(x)

    def _logpdf(self, x: Floats) -> Floats:
        sizes = np.linalg.svd(np.nan_to_num(self._spread.whitened(x)), compute_uv=False)
        log_det = np.logaddexp(0, 2 * np.log(sizes)).sum(axis=1)
        return np.asarray(self._log_peak - self._power * log_det)

    @statistic
    def _bartlett(self) -> Bartlett:
        return Bartlett(min(self.event_shape), self.df)

    def _draw_batch(self, source: Source, n: int) -> Floats:
        """Rows and columns play the same part, so the Wishart is on the shorter side."""
        factors = self._bartlett.inverse_factors(source, n)
        z = source.draw(_STANDARD, (n, *self.event_shape))
        return self._spread(factors @ z if z.shape[1] <= z.shape[2] else z @ factors.mT)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("matrix t", MatrixT)
