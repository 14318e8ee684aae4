"""Zipf's distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Discrete,
    Floats,
    NonNegative,
    PositiveCount,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_zipf._power_sums import power_sum

_STEEP = 8  # past this, nearly every draw is 1 and raw moments cancel: the core sums instead


class Zipf(Discrete):
    """The rank of an item, when popularity falls as a power of rank.

    P(k) is proportional to k^-exponent, for k = 1, ..., n

    Convention: without `n` there is no last rank (NumPy's `zipf`, the zeta distribution), and the
    exponent must be above 1. Below about 1.85, such draws can pass 2^63 and are float64; below
    1.06 they can pass the largest float, and are then inf.
    """

    exponent: NonNegative = keys(
        "exponent", "s", "a", "alpha", about="The power: larger favours low ranks."
    )
    n: PositiveCount | None = keys(default=None, about="The last rank.")

    examples = ({"exponent": 0.9, "n": 1000}, {"exponent": 3.5})
    minimum = 1

    def _check(self) -> None:
        require(
            self.n or self.exponent > 1,
            "exponent",
            "must be above 1 when there is no last rank. Raise it, or add n.",
        )

    @statistic
    def maximum(self) -> float:
        return self.n or math.inf

    def _sum(self, exponent: complex) -> complex:
        total: complex = power_sum(exponent, 1.0, float(self.maximum)).item()
        return total

    @statistic
    def _log_total(self) -> float:
        return float(np.logaddexp(0, self._log_above(np.ones(1))[0])) if self.maximum > 1 else 0.0

    def _log_above(self, k: Floats) -> Floats:
        """The log of the sum of the weights of the ranks above k."""
        rest = np.log(power_sum(self.exponent, k + 1, float(self.maximum)))
        return np.asarray(rest - self.exponent * np.log1p(k))

    def _raw(self, order: int) -> float:
        if self.n is None and self.exponent <= order + 1:
            return math.inf
        return self._sum(self.exponent - order).real / self._sum(self.exponent).real

    def _central(self, order: int) -> float:
        if math.isinf(self._raw(order)):
            return math.inf
        terms = (self._raw(j) * (-self.mean) ** (order - j) for j in range(order + 1))
        return math.fsum(math.comb(order, j) * term for j, term in enumerate(terms))

    @property
    def _nearly_constant(self) -> bool:
        return self.exponent > _STEEP or self.n == 1

    @statistic
    def mean(self) -> float:
        return self._raw(1)

    @statistic
    def variance(self) -> float:
        return super().variance if self._nearly_constant else self._central(2)

    @statistic
    def skewness(self) -> float:
        return super().skewness if self._nearly_constant else self._central(3) / self.std**3

    @statistic
    def kurtosis(self) -> float:
        return super().kurtosis if self._nearly_constant else self._central(4) / self.std**4 - 3

    @statistic
    def entropy(self) -> float:
        # The mean of log k is minus the slope of the log total: found by a complex step.
        total = self._sum(complex(self.exponent, 1e-30))
        return self._log_total - self.exponent * total.imag / 1e-30 / total.real

    @statistic
    def modes(self) -> tuple[float, ...]:
        return (1,)

    def _logpdf(self, k: Floats) -> Floats:
        return -self.exponent * np.log(k) - self._log_total

    def _cdf(self, k: Floats) -> Floats:
        return np.asarray(power_sum(self.exponent, 1.0, k) * math.exp(-self._log_total))

    def _logccdf(self, k: Floats) -> Floats:
        logs = self._log_above(k) - self._log_total
        if (high := logs > -0.1).any():
            logs[high] = np.log1p(-self._cdf(k[high]))
        return logs

    def _invlogccdf(self, log_p: Floats) -> Floats:
        """A guess, which the core checks: the weights above k, as an integral from k + 1/2."""
        power, log_end = 1 - self.exponent, math.log(self.maximum + 0.5)
        log_weight = log_p + self._log_total
        if power > 0:
            log_k = log_end + np.log1p(-power * np.exp(log_weight - power * log_end)) / power
        elif power < 0:
            log_k = np.logaddexp(power * log_end, math.log(-power) + log_weight) / power
        else:
            log_k = log_end - np.exp(log_weight)
        return np.fmax(np.ceil(np.exp(log_k) - 0.5), 1)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("zipf", Zipf, aliases=["zeta", "zipfian"])
