"""Wishart matrices of identity scale, which the other distributions of matrices are made from."""

import math

import numpy as np

from drawwell.plugin import Floats, Source, require
from drawwell.special import digamma_rise, gamma_entropy, log_gamma_density, log_minus_digamma
from drawwell_gamma.variates import Gammas
from drawwell_normal import Normal

__all__ = ["Bartlett", "BartlettPair", "gram", "require_df"]

_STANDARD = Normal(mu=0, sigma=1)
_LEAST_DIAGONAL = 1e-200  # its square is 0 already, and its inverse is still finite


def require_df(df: float, key: str, dimension: int) -> None:
    require(
        df > dimension - 1,
        key,
        f"must be above {dimension - 1}, the dimension less 1, not {df:g}. Raise it.",
    )


def gram(factors: Floats) -> Floats:
    """F F' for a batch of F, exactly symmetric."""
    half = factors @ (factors.mT / 2)
    return np.asarray(half + half.mT)


class Bartlett:
    """W = T T', where T is lower triangular with independent entries (Bartlett's decomposition).

    They are standard normal below the diagonal, and T_ii^2 / 2 is a gamma of shape (df - i) / 2.
    `surplus` is df - (dimension - 1), given like this so that a tiny one keeps its digits. If it
    is a whole number below 1, T has only df columns and W is singular.
    """

    def __init__(self, dimension: int, surplus: float) -> None:
        shapes = (surplus + np.arange(dimension)[::-1]) / 2
        self.dimension, self.shapes = dimension, shapes[shapes > 0]
        self._gammas = Gammas(self.shapes)
        self._below = np.tril_indices(dimension, -1, len(self.shapes))
        self._powers = np.arange(dimension)[::-1] / 2  # of each T_ii^2 in the Jacobian

    def factors(self, source: Source, n: int) -> Floats:
        """n draws of T."""
        rank, (rows, columns) = len(self.shapes), self._below
        factors, diagonal = np.zeros((n, self.dimension, rank)), np.arange(rank)
        roots = math.sqrt(2) * np.exp(self._gammas.logs(source, n).T / 2)
        factors[:, diagonal, diagonal] = np.maximum(roots, _LEAST_DIAGONAL)
        factors[:, rows, columns] = source.draw(_STANDARD, (n, len(rows)))
        return factors

    def inverse_factors(self, source: Source, n: int) -> Floats:
        """n draws of the inverse of T', whose `gram` is the inverse of W."""
        return np.asarray(np.linalg.inv(self.factors(source, n).mT))

    def log_density(self, eigenvalues: Floats) -> Floats:
        """Of W at matrices with these eigenvalues. By way of T, it keeps its digits at huge df."""
        terms = log_gamma_density(self.shapes, eigenvalues / 2) - self._powers * np.log(eigenvalues)
        constant = self.dimension * math.log(2) + self._powers.sum() * math.log(math.tau)
        return np.asarray(terms.sum(axis=-1) - constant)

    @property
    def _mean_logs(self) -> Floats:
        return np.asarray(np.log(2 * self.shapes) - log_minus_digamma(self.shapes))

    @property
    def mean_log_det(self) -> float:
        return float(self._mean_logs.sum())

    @property
    def entropy(self) -> float:
        diagonal = math.fsum(map(gamma_entropy, self.shapes)) + self.dimension * math.log(2)
        return diagonal + float(self._powers @ (1 + math.log(math.tau) + self._mean_logs))


class BartlettPair:
    """Two independent Wishart matrices, and the share U that the first has of their sum."""

    def __init__(self, dimension: int, df1: float, df2: float) -> None:
        require_df(df1, "df1", dimension)
        require_df(df2, "df2", dimension)
        self._dimension, self._df1, self._df2 = dimension, df1, df2
        self._scalars = Gammas([df1 / 2, df2 / 2])
        self.first, self.second, self._sum = (
            Bartlett(dimension, df - (dimension - 1)) for df in (df1, df2, df1 + df2)
        )

    def log_density(self, shares: Floats, rests: Floats) -> Floats:
        """Of U, from the eigenvalues of U and of I - U. It is independent of the sum: fix that."""
        d, total = self._dimension, self._df1 + self._df2
        both = self.first.log_density(total * shares) + self.second.log_density(total * rests)
        return both - self._sum.log_density(np.full(d, total)) + d * (d + 1) / 2 * math.log(total)

    @property
    def entropy(self) -> float:
        parts = self.first.entropy + self.second.entropy - self._sum.entropy
        return parts - (self._dimension + 1) / 2 * self._sum.mean_log_det

    @property
    def mean_log_det_of_rest(self) -> float:
        return -float(digamma_rise(self.second.shapes, self._df1 / 2).sum())

    def factors(self, source: Source, n: int) -> tuple[Floats, Floats]:
        """n draws of each T, up to a factor that they share."""
        if self._dimension > 1:
            return self.first.factors(source, n), self.second.factors(source, n)
        # Here both can underflow at once, and their ratio would be lost.
        roots = np.sqrt(self._scalars.relative(source, n))[:, :, None, None]
        return roots[0], np.maximum(roots[1], _LEAST_DIAGONAL)
