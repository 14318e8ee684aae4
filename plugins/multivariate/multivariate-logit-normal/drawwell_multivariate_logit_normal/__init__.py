"""The multivariate logit-normal distribution."""

import math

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
from drawwell.special import scipy_special as special
from drawwell.special.matrices import Covariance, Factored, require_rows
from drawwell_multivariate_normal import MultivariateNormal

_MOST_VALUES = 2**23  # in the grid that the moments are integrated on
_REACH = 7.5  # standard deviations


class MultivariateLogitNormal(Multivariate):
    """Shares that add up to 1, whose log ratios to the last share are jointly normal.

    X = softmax(Y_1, ..., Y_d, 0), with Y multivariate normal

    Convention: `mu` and `cov` are those of Y, so a draw has one more component than `mu`. The
    moments have no closed form; they are integrated, which is feasible up to 3 or 4 dimensions.
    """

    mu: ListOf[Real] = keys(about="The mean of each log ratio.")
    logit_cov: Covariance = keys("cov", "covariance", about="The covariance of the log ratios.")

    examples = ({"mu": [0, 1], "cov": [[2, 0.6], [0.6, 1]]},)

    def _check(self) -> None:
        require_rows(self.logit_cov, "cov", len(self.mu), "entry of mu")

    @statistic
    def _logits(self) -> MultivariateNormal:
        return MultivariateNormal(mu=self.mu, covariance=self.logit_cov)

    @statistic
    def _factored(self) -> Factored:
        return Factored(self.logit_cov)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.mu) + 1,)

    @statistic
    def _grid(self) -> tuple[Floats, Floats]:
        """Log shares and their weights: the trapezoidal rule along each principal axis of Y."""
        variances, axes = np.linalg.eigh(self._factored.matrix)
        axes = (axes * np.sqrt(np.abs(variances))).T[len(self.mu) - self._factored.rank :]
        # The softmax has poles pi / spread from the real line, so the error is near exp(-25).
        steps = 0.75 / np.hypot(1, np.ptp(_with_zero(axes), axis=1))
        counts = np.ceil(_REACH / steps)
        if np.prod(2 * counts + 1) * self.event_shape[0] > _MOST_VALUES:
            raise self._missing(
                "moments here", "their integral is too large. Estimate them from a sample."
            )
        logits, weights = np.array([self.mu]), np.ones(1)
        for axis, step, count in zip(axes, steps, counts, strict=True):
            z = step * np.arange(-count, count + 1)
            logits = (logits[:, None] + z[:, None] * axis).reshape(-1, len(axis))
            weights = np.outer(weights, np.exp(-z * z / 2)).ravel()
            likely = weights > math.exp(-(_REACH**2) / 2)
            logits, weights = logits[likely], weights[likely]
        return special.log_softmax(_with_zero(logits), axis=1), weights / weights.sum()

    @statistic
    def mean(self) -> Floats:
        logs, weights = self._grid
        return weights @ np.exp(logs)

    @statistic
    def entropy(self) -> float:
        self._factored.require_density(self, "cov")
        logs, weights = self._grid
        return self._logits.entropy + float(weights @ logs.sum(axis=1))

    def _covariance(self, a: Index, b: Index) -> Floats:
        logs, weights = self._grid
        centred = np.exp(logs) - self.mean
        return np.asarray((weights * centred.T) @ centred)[a + b]

    def _insupport(self, x: Floats) -> Bools:
        shares = (x >= 0).all(axis=1) & (np.abs(x.sum(axis=1) - 1) <= 1e-9)
        if not self._factored.singular:
            return np.asarray(shares)
        return np.asarray(shares & self._logits.insupport(np.log(x[:, :-1]) - np.log(x[:, -1:])))

    def _logpdf(self, x: Floats) -> Floats:
        self._factored.require_density(self, "cov")
        logs = np.log(x)
        return np.asarray(self._logits.logpdf(logs[:, :-1] - logs[:, -1:]) - logs.sum(axis=1))

    def _draw_batch(self, source: Source, n: int) -> Floats:
        return special.softmax(_with_zero(source.draw(self._logits, n)), axis=1)


def _with_zero(logits: Floats) -> Floats:
    return np.pad(logits, ((0, 0), (0, 1)))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("multivariate logit normal", MultivariateLogitNormal, aliases=["logistic normal"])
