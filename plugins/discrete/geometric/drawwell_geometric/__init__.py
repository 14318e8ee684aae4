"""The geometric distribution."""

import math
from typing import Any

import numpy as np

from drawwell.plugin import (
    Complexes,
    Discrete,
    Floats,
    NonNegative,
    Probability,
    Register,
    Rows,
    hookimpl,
    keys,
    require,
    statistic,
)


class Geometric(Discrete):
    """How many independent trials fail before the first success.

    P(k) = p (1 - p)^k, for k = 0, 1, ...

    Convention: it starts at 0, as in R and Distributions.jl. NumPy and SciPy count the successful
    trial too, and start at 1: for that, add `shift = 1`.
    """

    p: Probability = keys(about="The chance that one trial succeeds.")

    examples = ({"p": 0.2}, {"mean": 12})
    minimum = 0

    @classmethod
    def with_mean(cls, mean: NonNegative) -> "Geometric":
        p = 1 / (1 + mean)
        return _SeldomFailing(p=p, mean=mean) if 0 < mean < 0.01 else cls(p=p)

    def _check(self) -> None:
        require(self.p > 0, "p", "must be above 0, or no trial ever succeeds. Raise it.")

    @statistic
    def _failure(self) -> float:
        return 1 - self.p

    @statistic
    def _log_failure(self) -> float:
        return float(np.log1p(-self.p) if self.p < 0.5 else np.log(self._failure))

    @statistic
    def _log_success(self) -> float:
        return math.log(self.p) if self.p < 0.5 else -math.log1p(self.mean)

    @statistic
    def maximum(self) -> float:
        return math.inf if self._failure else 0

    @statistic
    def mean(self) -> float:
        return self._failure / self.p

    @statistic
    def variance(self) -> float:
        return self.mean / self.p

    @statistic
    def std(self) -> float:
        return math.sqrt(self._failure) / self.p

    @statistic
    def skewness(self) -> float:
        return (1 + self._failure) / math.sqrt(self._failure) if self._failure else math.nan

    @statistic
    def kurtosis(self) -> float:
        return 6 + self.p**2 / self._failure if self._failure else math.nan

    @statistic
    def entropy(self) -> float:
        return (
            -self._log_success - self._failure * (self._log_failure / self.p)
            if self._failure
            else 0.0
        )

    @statistic
    def modes(self) -> tuple[int, ...]:
        return (0,)

    def _logpdf(self, k: Floats) -> Floats:
        return k * self._log_failure + self._log_success

    def _logccdf(self, k: Floats) -> Floats:
        return (k + 1) * self._log_failure

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return np.ceil(log_p / self._log_failure) - 1

    def _quantile_by_row(self, rows: Rows) -> Any:
        k = np.log(rows.p) if rows.upper else np.log1p(-rows.p)
        k = k / np.log1p(-self.p)
        whole = np.floor(k * (1 + 1e-12))
        return np.where(whole < k * (1 - 1e-12), whole, np.nan)  # NaN where rounding could decide

    def _mgf(self, t: Floats) -> Floats:
        rest = 1 - self.mean * np.expm1(t)
        return np.where(rest > 0, 1 / rest, np.inf)

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(1 / (1 - self.mean * np.expm1(1j * t)))


class _SeldomFailing(Geometric):
    """Keeps the mean, because 1 - p would lose the chance of a failure to rounding."""

    mean: NonNegative

    display_name = "Geometric"

    @statistic
    def _failure(self) -> float:
        return self.mean * self.p


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("geometric", Geometric)
