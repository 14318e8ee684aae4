"""The gamma distribution."""

import math
from typing import Annotated, Any, Self

import numpy as np

from drawwell.plugin import (
    Complexes,
    Continuous,
    Floats,
    Percentiles,
    Positive,
    Register,
    Rows,
    hookimpl,
    keys,
    load_context,
    require,
    statistic,
)
from drawwell.special import (
    find_root,
    gamma_entropy,
    gamma_tail,
    gamma_tail_inverse,
    log_gamma_density,
    log_gamma_tail,
    log_gamma_tail_inverse,
)


class Gamma(Continuous):
    """A positive, right-skewed time: the sum of `shape` exponential stages, if that is whole.

    f(x) = x^(shape - 1) exp(-x / scale) / (Gamma(shape) scale^shape), for x >= 0

    Convention: `rate` is 1 / scale. As gaps between events, the draws give rate / shape events for
    each unit of time.
    """

    shape: Positive = keys("shape", "k", "alpha", about="Larger is less skewed; 1 is exponential.")
    scale: Positive = keys("scale", "theta", about="The mean over the shape.")

    borrowed_keys = {
        "a": "shape",
        "beta": "It is the rate in Stan and the scale in sim-tools. Write rate or scale.",
    }
    examples = (
        {"shape": 2.5, "scale": 4},
        {"shape": 0.3, "rate": 2},
        {"shape": 2, "mean": 10},
        {"mean": 10, "sd": 3},
        {"percentiles": {10: 3.0, 90: 12.0}},
    )
    minimum = 0.0

    @classmethod
    def with_rate(
        cls, shape: Positive, rate: Annotated[Positive, keys(about="One over the scale.")]
    ) -> Self:
        if (context := load_context()).use == "arrival" and shape != 1:
            context.warn(
                "rate",
                f"is 1/scale, not the rate of arrivals, which is rate/shape = {rate / shape:.6g}. "
                f"For arrivals at the rate {rate:.6g}, write mean = {1 / rate:.6g} instead.",
            )
        return cls(shape=shape, scale=1 / rate)

    @classmethod
    def with_mean(cls, shape: Positive, mean: Positive) -> Self:
        return cls(shape=shape, scale=mean / shape)

    @classmethod
    def with_sd(cls, mean: Positive, sd: Positive) -> Self:
        return cls(shape=(mean / sd) ** 2, scale=sd / mean * sd)

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        require(x > 0, "percentiles", "must be positive for a gamma. Give values above 0.")

        def excess(shape: float) -> float:
            low, high = gamma_tail_inverse(shape, [p, q])
            return float(np.log(high / low * (x / y))) if low else math.inf

        shape = find_root(excess, 1e-4, 1e30)
        met = shape > 0 and abs(excess(shape)) < 1e-9
        require(met, "percentiles", "are too extreme for a gamma. Give less extreme ones.")
        return cls(shape=shape, scale=y / float(gamma_tail_inverse(shape, q)))

    @classmethod
    def _estimate(cls, x: Floats) -> dict[str, float]:
        return {"shape": x.mean() ** 2 / x.var(), "scale": x.var() / x.mean()}  # by moments

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)

    def _plus(self, other: object) -> "Gamma | None":
        if type(other) is not Gamma or other.scale != self.scale:
            return None
        return Gamma(shape=self.shape + other.shape, scale=self.scale)

    @statistic
    def mean(self) -> float:
        return self.shape * self.scale

    @statistic
    def variance(self) -> float:
        return self.mean * self.scale

    @statistic
    def std(self) -> float:
        return math.sqrt(self.shape) * self.scale

    @statistic
    def mode(self) -> float:
        return max(self.shape - 1, 0) * self.scale

    @statistic
    def skewness(self) -> float:
        return 2 / math.sqrt(self.shape)

    @statistic
    def kurtosis(self) -> float:
        return 6 / self.shape

    @statistic
    def entropy(self) -> float:
        return gamma_entropy(self.shape) + math.log(self.scale)

    def _logpdf(self, x: Floats) -> Floats:
        return log_gamma_density(self.shape, x / self.scale) - math.log(self.scale)

    def _cdf(self, x: Floats) -> Floats:
        return gamma_tail(self.shape, x / self.scale)

    def _ccdf(self, x: Floats) -> Floats:
        return gamma_tail(self.shape, x / self.scale, upper=True)

    def _logcdf(self, x: Floats) -> Floats:
        return log_gamma_tail(self.shape, x / self.scale)

    def _logccdf(self, x: Floats) -> Floats:
        return log_gamma_tail(self.shape, x / self.scale, upper=True)

    def _quantile(self, p: Floats) -> Floats:
        return self.scale * gamma_tail_inverse(self.shape, p)

    def _cquantile(self, p: Floats) -> Floats:
        return self.scale * gamma_tail_inverse(self.shape, p, upper=True)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self.scale * log_gamma_tail_inverse(self.shape, log_p)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self.scale * log_gamma_tail_inverse(self.shape, log_p, upper=True)

    def _quantile_by_row(self, rows: Rows) -> Any:
        return self.scale * rows.quantile(Gamma, shape=self.shape, scale=1)

    def _mgf(self, t: Floats) -> Floats:
        return np.exp(-self.shape * np.log1p(-np.minimum(self.scale * t, 1)))

    def _cf(self, t: Floats) -> Complexes:
        u = self.scale * t
        return np.exp(self.shape * (1j * np.arctan(u) - np.log1p(u * u) / 2))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("gamma", Gamma)
