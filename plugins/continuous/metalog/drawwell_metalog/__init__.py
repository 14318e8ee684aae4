"""The metalog distribution."""

import math
from typing import Annotated, Self

import numpy as np

from drawwell import ConfigError
from drawwell.plugin import (
    Floats,
    ListOf,
    ManyPercentiles,
    Mapped,
    Real,
    Register,
    Unbounded,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_logistic import Logistic
from drawwell_metalog._curve import MOST_TERMS, Curve, through

_STATED = keys(about="Three or more, in percent: { 10 = 3, 50 = 5, 90 = 12 }.")


class Metalog(Mapped):
    """A smooth distribution through three or more percentiles, such as an expert's estimates.

    Q(p) = a1 + a2 z + a3 c z + a4 c + a5 c^2 + a6 c^2 z + ..., with z = logit(p) and c = p - 1/2

    Convention: as in Keelin (2016), with a term for each percentile. With bounds, Q gives
    log(x - min), -log(max - x), or with both their sum.
    """

    coefficients: ListOf[Real] = keys(about="a1, a2, ..., as other metalog software gives them.")
    low: Unbounded = keys("min", default=-math.inf, about="A lower bound on the draws.")
    high: Unbounded = keys("max", default=math.inf, about="An upper bound on the draws.")

    examples = (
        {"percentiles": {10: 3, 50: 5, 90: 12}, "min": 0},
        {"percentiles": {5: 10, 25: 24, 50: 35, 75: 50, 95: 80}, "min": 0, "max": 100},
        {"coefficients": [10, 2, 1]},
    )

    @classmethod
    def with_percentiles(
        cls,
        percentiles: Annotated[ManyPercentiles, _STATED],
        low: Unbounded = -math.inf,
        high: Unbounded = math.inf,
    ) -> Self:
        p, x = np.array(percentiles).T
        count = f"has {len(p)} entries, and a metalog takes from 3 to {MOST_TERMS}."
        require(len(p) > 2, "percentiles", f"{count} Add one, or use a normal or a lognormal.")
        require(len(p) <= MOST_TERMS, "percentiles", f"{count} Remove some.")
        require(low < x[0], "min", f"must be below the lowest percentile, {x[0]:g}. Lower it.")
        require(high > x[-1], "max", f"must be above the highest percentile, {x[-1]:g}. Raise it.")
        y, fault = _unbounded(x, low, high), "no curve of its form passes through them"
        for coefficients in through(np.log(p / (1 - p)), y) if np.isfinite(np.ptp(y)) else ():
            if (z := Curve(coefficients).falls_at()) is None:
                return cls(coefficients=coefficients, low=low, high=high)
            fault = f"the curve through them {_falls(z)}"
        bound = "give min if the draws have a lower bound, " * (low == -math.inf)
        raise ConfigError(
            f"are infeasible for a metalog: {fault}. Use fewer of them, {bound}or use a histogram.",
            "percentiles",
        )

    def _check(self) -> None:
        n = len(self.coefficients)
        require(1 < n <= MOST_TERMS, "coefficients", f"has {n}. Give from 2 to {MOST_TERMS}.")
        require(self.low < self.high, "max", "must be above min. Swap them.")
        if (z := self._curve.falls_at()) is not None:
            raise ConfigError(
                f"are infeasible: their curve {_falls(z)}. Check them.", "coefficients"
            )

    @statistic
    def _curve(self) -> Curve:
        return Curve(self.coefficients)

    def _base(self) -> Logistic:
        return Logistic(scale=1)

    def _forward(self, z: Floats) -> Floats:
        y, low, high = self._curve.value(z), self.low, self.high
        if math.isinf(high):
            return y if math.isinf(low) else low + np.exp(y)
        if math.isinf(low):
            return high - np.exp(-y)
        inwards = (high / 2 - low / 2) / (1 + np.exp(np.abs(y))) * 2
        return np.asarray(np.where(y < 0, low + inwards, high - inwards))

    def _backward(self, x: Floats) -> Floats:
        return self._curve.inverse(_unbounded(x, self.low, self.high))

    def _log_slope(self, x: Floats) -> Floats:
        ends = [-np.log(np.abs(x - end)) for end in (self.low, self.high) if math.isfinite(end)]
        stretch = np.logaddexp.reduce(ends) if ends else 0
        return np.asarray(stretch - np.log(self._curve.slope(self._backward(x))))


def _unbounded(x: Floats, low: float, high: float) -> Floats:
    if math.isinf(high):
        return x if math.isinf(low) else np.log(x - low)
    return -np.log(high - x) if math.isinf(low) else np.log(x - low) - np.log(high - x)


def _falls(z: float) -> str:
    where = f"near percentile {100 / (1 + math.exp(-z)):.3g}"
    if abs(z) > 6:
        where = f"in the {'upper' if z > 0 else 'lower'} tail"
    return f"turns back {where}, where the density would be negative"


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("metalog", Metalog)
