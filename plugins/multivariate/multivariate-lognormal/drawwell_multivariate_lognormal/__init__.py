"""The multivariate lognormal distribution."""

import numpy as np

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    ListOf,
    Multivariate,
    Real,
    Register,
    Source,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special.matrices import Covariance, Factored, require_rows
from drawwell_multivariate_normal import MultivariateNormal


class MultivariateLognormal(Multivariate):
    """Positive components whose logarithms are jointly normal.

    X = exp(Y), with Y multivariate normal

    Convention: the keys `mu` and `cov` are those of Y. The properties `mean` and `cov` are of X.
    """

    mu: ListOf[Real] = keys(about="The mean of each logarithm.")
    log_cov: Covariance = keys("cov", "covariance", about="The covariance of the logarithms.")

    examples = ({"mu": [1, 2], "cov": [[0.25, 0.1], [0.1, 0.16]]},)

    def _check(self) -> None:
        require_rows(self.log_cov, "cov", len(self.mu), "entry of mu")

    @statistic
    def _logs(self) -> MultivariateNormal:
        return MultivariateNormal(mu=self.mu, covariance=self.log_cov)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.mu),)

    @statistic
    def mean(self) -> Floats:
        return np.exp(self._logs.mean + self._logs.variance / 2)

    @statistic
    def mode(self) -> Floats:
        return np.asarray(np.exp(self._logs.mean - self._logs.cov.sum(axis=1)))

    @statistic
    def entropy(self) -> float:
        self._factored.require_density(self, "cov")
        return self._logs.entropy + sum(self.mu)

    @statistic
    def _factored(self) -> Factored:
        return Factored(self.log_cov)

    def _covariance(self, a: Index, b: Index) -> Floats:
        log_mean, excess = (
            self._logs.mean + self._logs.variance / 2,
            np.expm1(self._logs.cov[a + b]),
        )
        return np.sign(excess) * np.exp(log_mean[a] + log_mean[b] + np.log(np.abs(excess)))

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(self._logs.insupport(np.log(x)))

    def _logpdf(self, x: Floats) -> Floats:
        self._factored.require_density(self, "cov")
        logs = np.log(x)
        return np.asarray(self._logs.logpdf(logs) - logs.sum(axis=1))

    def _draw_batch(self, source: Source, n: int) -> Floats:
        logs: Floats = source.draw(self._logs, n)
        return np.exp(logs)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("multivariate lognormal", MultivariateLognormal)
