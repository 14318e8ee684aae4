"""The beta distribution."""

import math
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    Percentiles,
    Positive,
    Real,
    Register,
    Rows,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import (
    beta_tail,
    gamma_entropy,
    log_beta_density,
    log_beta_tail,
    log_beta_tail_odds,
    odds_shares,
)
from drawwell.special import scipy_special as special
from drawwell_beta._percentiles import shapes_through
from drawwell_beta._rows import odds_by_row


class Beta(Continuous):
    """A proportion, or any quantity between two known limits.

    f(x) = z^(alpha - 1) (1 - z)^(beta - 1) / (B(alpha, beta) (max - min)),
    where z = (x - min) / (max - min)

    Convention: `mean`, `sd` and `percentiles` describe x itself, not z.
    """

    alpha: Positive = keys("alpha", "a", "shape1", about="Larger moves the draws towards max.")
    beta: Positive = keys("beta", "b", "shape2", about="Larger moves the draws towards min.")
    low: Real = keys("min", default=0.0)
    high: Real = keys("max", default=1.0)

    borrowed_keys = {"alpha1": "alpha", "alpha2": "beta", "loc": "min", "scale": "max"}
    examples = (
        {"alpha": 2, "beta": 5},
        {"mean": 12, "sd": 2, "min": 5, "max": 20},
        {"percentiles": {10: 0.2, 90: 0.6}},
    )

    @classmethod
    def with_mean(cls, mean: Real, sd: Positive, low: Real = 0.0, high: Real = 1.0) -> Self:
        _require_limits(low, high)
        require(low < mean < high, "mean", _outside(low, high))
        total = (mean - low) / sd * ((high - mean) / sd) - 1
        widest = math.sqrt(mean - low) * math.sqrt(high - mean)
        require(total > 0, "sd", f"is too large for this mean. Make it less than {widest:.6g}.")
        share = total / (high - low)
        return cls(alpha=(mean - low) * share, beta=(high - mean) * share, low=low, high=high)

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles, low: Real = 0.0, high: Real = 1.0) -> Self:
        _require_limits(low, high)
        (p, x), (q, y) = percentiles
        require(low < x and y < high, "percentiles", _outside(low, high))
        alpha, beta = shapes_through(p, (x - low) / (high - x), q, (y - low) / (high - y))
        require(alpha > 0, "percentiles", "are too extreme for a beta. Give less extreme ones.")
        return cls(alpha=alpha, beta=beta, low=low, high=high)

    def _check(self) -> None:
        _require_limits(self.low, self.high)

    def _multiplied(self, factor: float) -> Self:
        low, high = self.low * factor, self.high * factor
        return type(self)(alpha=self.alpha, beta=self.beta, low=low, high=high)

    @statistic
    def _width(self) -> float:
        return self.high - self.low

    @statistic
    def _total(self) -> float:
        return self.alpha + self.beta

    @statistic
    def minimum(self) -> float:
        return self.low

    @statistic
    def maximum(self) -> float:
        return self.high

    @statistic
    def mean(self) -> float:
        return float(self._at_odds(np.array(self.alpha / self.beta)))

    @statistic
    def variance(self) -> float:
        below, above = (self._width * (shape / self._total) for shape in (self.alpha, self.beta))
        return below * above / (self._total + 1)

    @statistic
    def modes(self) -> tuple[float, ...]:
        a, b = self.alpha, self.beta
        if a > 1 and b > 1:
            return (float(self._at_odds(np.array((a - 1) / (b - 1)))),)
        if a < 1 and b < 1:
            return self.low, self.high
        if a == b:  # flat, so any point would do
            return (self.mean,)
        return (self.low if a < b else self.high,)

    @statistic
    def skewness(self) -> float:
        a, b, n = self.alpha, self.beta, self._total
        return 2 * (b - a) / (n + 2) * math.sqrt((n + 1) / a) / math.sqrt(b)

    @statistic
    def kurtosis(self) -> float:
        n = self._total
        return 1.5 * self.skewness**2 * ((n + 2) / (n + 3)) - 6 / (n + 3)

    @statistic
    def entropy(self) -> float:
        # Two independent gammas hold as much as their share and their sum, less the Jacobian.
        gammas = gamma_entropy(self.alpha) + gamma_entropy(self.beta) - gamma_entropy(self._total)
        return gammas - float(special.digamma(self._total)) + math.log(self._width)

    def _arguments(self, x: Floats) -> tuple[float, float, Floats, Floats]:
        return self.alpha, self.beta, (x - self.low) / self._width, (self.high - x) / self._width

    def _at_odds(self, odds: Floats) -> Floats:
        below, above = odds_shares(odds)
        return np.where(odds < 1, self.low + self._width * below, self.high - self._width * above)

    def _logpdf(self, x: Floats) -> Floats:
        return log_beta_density(*self._arguments(x)) - math.log(self._width)

    def _cdf(self, x: Floats) -> Floats:
        return beta_tail(*self._arguments(x))

    def _ccdf(self, x: Floats) -> Floats:
        return beta_tail(*self._arguments(x), upper=True)

    def _logcdf(self, x: Floats) -> Floats:
        return log_beta_tail(*self._arguments(x))

    def _logccdf(self, x: Floats) -> Floats:
        return log_beta_tail(*self._arguments(x), upper=True)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self._at_odds(log_beta_tail_odds(self.alpha, self.beta, log_p))

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self._at_odds(log_beta_tail_odds(self.alpha, self.beta, log_p, upper=True))

    @statistic
    def _from_nearer_end(self) -> tuple["Beta", float, float]:
        """Z, a and b with X = a + b Z, and Z mostly near 0, where floats are dense."""
        shapes = sorted([self.alpha, self.beta])
        z = Beta(alpha=shapes[0], beta=shapes[1])
        if self.alpha > self.beta:
            return z, self.high, -self._width
        return z, self.low, self._width

    def _quantile_by_row(self, rows: Rows) -> Any:
        if isinstance(self.alpha, float) or isinstance(self.beta, float):
            share = rows.quantile(Beta, alpha=self.alpha, beta=self.beta)
            return np.minimum(self.low + self._width * share, self.high)
        return self._at_odds(odds_by_row(self.alpha, self.beta, rows.p, rows.upper))

    def _mgf(self, t: Floats) -> Floats:
        """Kummer's function, from whichever end keeps its terms positive."""
        u = np.abs(t) * self._width
        shape, start = np.where(t > 0, self.alpha, self.beta), np.where(t > 0, self.low, self.high)
        values = np.empty_like(t)
        tame = (u < 500) & (self._total < 1e4)  # beyond, SciPy's overflows
        kummer = special.hyp1f1(shape[tame], self._total, u[tame])
        values[tame] = np.exp((t * start)[tame] + np.log(kummer))
        (z, end, step), rest = self._from_nearer_end, t[~tame]
        values[~tame] = np.exp(end * rest + np.log(Continuous._mgf(z, step * rest)))
        # One factor may have overflowed, though their product does not.
        lost = ~tame & ~((values > 0) & (values < np.inf))
        values[lost] = super()._mgf(t[lost])
        return values

    def _cf(self, t: Floats) -> Complexes:
        if self.alpha != self.beta or self.alpha > 50:
            z, end, step = self._from_nearer_end
            return np.asarray(np.exp(1j * end * t) * Continuous._cf(z, step * t))
        bessel = special.hyp0f1(self.alpha + 0.5, -((t * self._width / 4) ** 2))
        return np.asarray(np.exp(1j * t * self.mean) * bessel)


def _require_limits(low: float, high: float) -> None:
    require(low < high, "max", f"must be above min, which is {low:g}. Raise max, or lower min.")
    require(high - low < math.inf, "max", "is too far from min. Use larger units.")


def _outside(low: float, high: float) -> str:
    return f"must lie strictly between {low:g} and {high:g}. Change that, or set min and max."


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("beta", Beta)
