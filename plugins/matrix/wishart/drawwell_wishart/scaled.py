"""What the distributions of covariance matrices with a `scale` have in common."""

from typing import TYPE_CHECKING

import numpy as np

from drawwell.plugin import Bools, Floats, Index, MatrixVariate, statistic
from drawwell.special.matrices import Covariance, Factored, is_semidefinite
from drawwell_wishart.bartlett import gram

__all__ = ["Scaled"]


class Scaled(MatrixVariate):
    """R Y R', where R is the root of `scale` and no rotation changes the distribution of Y."""

    if TYPE_CHECKING:  # each distribution declares it, in its place among the keys
        scale: Covariance

    @statistic
    def _factored(self) -> Factored:
        return Factored(self.scale)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.scale), len(self.scale))

    @statistic
    def _log_jacobian(self) -> float:
        self._factored.require_density(self, "scale")
        return (len(self.scale) + 1) / 2 * self._factored.log_det

    def _eigenvalues(self, x: Floats) -> Floats:
        """Those of Y, rising."""
        inverse = self._factored.inverse_root
        return np.asarray(np.linalg.eigvalsh(np.nan_to_num(inverse @ x @ inverse.T)))

    def _from_factors(self, factors: Floats) -> Floats:
        return gram(self._factored.root @ factors)

    def _times(self, factor: float) -> Floats:
        """`factor` times the scale, as a mean. Off the diagonal an infinite one is undefined."""
        scale = self._factored.matrix
        if factor < np.inf:
            return factor * scale
        varies, diagonal = np.diag(scale) > 0, np.eye(len(scale), dtype=bool)
        return np.where(np.outer(varies, varies), np.where(diagonal, np.inf, np.nan), 0)

    def _isotropic(self, a: Index, b: Index, trace: float, swap: float) -> Floats:
        """The form that every such covariance has: two numbers fix it."""
        (i, j), (k, m), s = a, b, self._factored.matrix
        return np.asarray(
            trace * s[i, j] * s[k, m] + swap * (s[i, k] * s[j, m] + s[i, m] * s[j, k])
        )

    def _diverging(self, a: Index, b: Index, mean: Floats) -> Floats:
        """Covariances where the second moments are infinite."""
        (i, j), (k, m), varies = a, b, np.diag(self._factored.matrix) > 0
        same = ((i == k) & (j == m)) | ((i == m) & (j == k))
        values = np.where(same & ~np.isnan(mean[a]), np.inf, np.nan)
        return np.where(varies[i] & varies[j] & varies[k] & varies[m], values, 0)

    def _insupport(self, x: Floats) -> Bools:
        spanned = self._factored.spans(x, np.zeros(len(self.scale)))
        return np.asarray(is_semidefinite(x) & spanned.all(axis=1))
