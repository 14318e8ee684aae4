"""The F distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Continuous,
    Floats,
    Positive,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log1mexp
from drawwell_beta_prime import BetaPrime

_LARGEST_ODDS = 1e300


class F(Continuous):
    """The ratio of two independent estimates of one variance.

    f(x) = c (c x)^(df1 / 2 - 1) (1 + c x)^(-(df1 + df2) / 2) / B(df1 / 2, df2 / 2),
    where c = df1 / df2, for x >= 0

    Convention: `df1` belongs to the numerator.
    """

    df1: Positive = keys("df1", "dfn", "d1", about="The numerator's degrees of freedom.")
    df2: Positive = keys("df2", "dfd", "d2", about="The denominator's degrees of freedom.")

    examples = ({"df1": 5, "df2": 12},)
    minimum = 0.0

    @statistic
    def _odds(self) -> BetaPrime:
        return BetaPrime(alpha=self.df1 / 2, beta=self.df2 / 2)

    @statistic
    def _scale(self) -> float:
        return self.df2 / self.df1

    def _check(self) -> None:
        require(0 < self._scale < math.inf, "df2", "is too far from df1. Bring them closer.")

    @statistic
    def _edge(self) -> float:
        """Past this the odds would overflow, and the tail is a pure power."""
        return _LARGEST_ODDS * self._scale

    def _split(self, x: Floats) -> tuple[Floats, Floats]:
        """The odds, up to the edge, and the logarithm of the factor by which x is past it."""
        return np.minimum(x, self._edge) / self._scale, np.log(np.maximum(x / self._edge, 1))

    def _logpdf(self, x: Floats) -> Floats:
        odds, past = self._split(x)
        logs: Floats = self._odds.logpdf(odds) - (self.df2 / 2 + 1) * past
        return logs - math.log(self._scale)

    def _logccdf(self, x: Floats) -> Floats:
        odds, past = self._split(x)
        return np.asarray(self._odds.logccdf(odds) - self.df2 / 2 * past)

    def _logcdf(self, x: Floats) -> Floats:
        logs: Floats = self._odds.logcdf(x / self._scale)
        logs[x > self._edge] = log1mexp(self._logccdf(x[x > self._edge]))
        return logs

    def _placed(self, odds: Floats, log_above: Floats) -> Floats:
        x, far = odds * self._scale, odds > _LARGEST_ODDS
        if far.any():
            fall = self._odds.logccdf(_LARGEST_ODDS) - log_above[far]
            x[far] = self._edge * np.exp(2 * fall / self.df2)
        return x

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self._placed(self._odds.invlogcdf(log_p), log1mexp(log_p))

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self._placed(self._odds.invlogccdf(log_p), log_p)

    @statistic
    def mean(self) -> float:
        return self.df2 / (self.df2 - 2) if self.df2 > 2 else math.inf

    @statistic
    def variance(self) -> float:
        return self._odds.variance * self._scale * self._scale

    @statistic
    def mode(self) -> float:
        return self._odds.mode * self._scale

    @statistic
    def skewness(self) -> float:
        return self._odds.skewness

    @statistic
    def kurtosis(self) -> float:
        return self._odds.kurtosis

    @statistic
    def entropy(self) -> float:
        return self._odds.entropy + math.log(self._scale)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("f", F, aliases=["fisher snedecor"])
