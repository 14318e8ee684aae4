"""The multivariate normal distribution."""

import math
from typing import Annotated, Self

import numpy as np

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    ListOf,
    Multivariate,
    NonNegative,
    Real,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special.matrices import (
    Correlations,
    Covariance,
    Factored,
    correlation_matrix,
    require_rows,
)
from drawwell_normal import Normal

_STANDARD = Normal(mu=0, sigma=1)


class MultivariateNormal(Multivariate):
    """Correlated normal components: every weighted sum of them is normal too.

    f(x) = exp(-(x - mu)' cov^-1 (x - mu) / 2) / sqrt(det(2 pi cov))

    Convention: `correlation` is a matrix, or one number for every pair. With a singular `cov`, the
    density and the entropy are those on the subspace where the draws lie, as in SciPy.
    """

    mu: ListOf[Real] = keys("mu", "mean", about="The mean of each component.")
    covariance: Covariance = keys("cov", "covariance", about="The covariance matrix.")

    examples = (
        {"mean": [1, -1], "cov": [[2, 0.6], [0.6, 1]]},
        {"mean": [170, 70], "sd": [8, 12], "correlation": 0.6},
        {"mean": [0, 0], "precision": [[2, -1], [-1, 2]]},
    )

    @classmethod
    def with_sd(
        cls,
        mu: ListOf[Real],
        sd: Annotated[ListOf[NonNegative], keys(about="Each component's standard deviation.")],
        correlation: Annotated[Correlations, keys(about="Pearson's, between the components.")],
    ) -> Self:
        require(
            len(sd) == len(mu),
            "sd",
            f"has {len(sd)} entries and the mean has {len(mu)}. Give one for each.",
        )
        matrix = correlation_matrix(correlation, "correlation", len(mu), "entry of the mean")
        with np.errstate(over="raise"):
            return cls(mu=mu, covariance=(np.outer(sd, sd) * matrix).tolist())

    @classmethod
    def with_precision(
        cls,
        mu: ListOf[Real],
        precision: Annotated[Covariance, keys(about="The inverse of the covariance.")],
    ) -> Self:
        require_rows(precision, "precision", len(mu), "entry of the mean")
        factored = Factored(precision)
        require(
            not factored.singular,
            "precision",
            "is singular, so some variance would be infinite. Make it positive definite.",
        )
        with np.errstate(over="raise"):
            return cls(mu=mu, covariance=(factored.inverse_root.T @ factored.inverse_root).tolist())

    def _check(self) -> None:
        require_rows(self.covariance, "cov", len(self.mu), "entry of the mean")

    @statistic
    def _factored(self) -> Factored:
        return Factored(self.covariance)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.mu),)

    @statistic
    def mean(self) -> Floats:
        return np.array(self.mu)

    @statistic
    def mode(self) -> Floats:
        return self.mean

    @statistic
    def entropy(self) -> float:
        return (self._factored.rank * (1 + math.log(math.tau)) + self._factored.log_det) / 2

    def _covariance(self, a: Index, b: Index) -> Floats:
        return self._factored.matrix[a + b]

    def _insupport(self, x: Floats) -> Bools:
        return self._factored.spans(x, self.mean)

    def _logpdf(self, x: Floats) -> Floats:
        z = self._factored.whitened(x - self.mean)
        return np.asarray((self._factored.rank - np.sum(z * z, axis=1)) / 2 - self.entropy)

    def _draw_batch(self, source: Source, n: int) -> Floats:
        draws: Floats = source.draw(_STANDARD, (n, len(self.mu))) @ self._factored.root.T
        draws += self.mean
        return draws


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register(
        "multivariate normal", MultivariateNormal, aliases=["multivariate gaussian", "mvnormal"]
    )
