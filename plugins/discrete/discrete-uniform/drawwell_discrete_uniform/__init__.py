"""The discrete uniform distribution."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Complexes,
    Discrete,
    Floats,
    Register,
    Rows,
    Whole,
    hookimpl,
    keys,
    require,
    statistic,
)

_MOST_MODES = 2**16


class DiscreteUniform(Discrete):
    """Every whole number from `min` to `max`, all equally likely.

    P(k) = 1 / (max - min + 1), for k = min, ..., max

    Convention: both ends are included. NumPy's `integers` and SciPy's `randint` leave out the top.
    """

    low: Whole = keys("min", "a", "low")
    high: Whole = keys("max", "b", "high")

    examples = ({"min": 1, "max": 6},)

    def _check(self) -> None:
        require(self.low <= self.high, "max", f"must be at least min, {self.low}. Raise it.")
        require(
            max(-self.low, self.high, self._count) <= 2**53,
            "",
            "the ends and the count of values must be within 2^53, as floats hold no more whole "
            "numbers. Use a narrower range.",
        )

    @statistic
    def _count(self) -> int:
        return self.high - self.low + 1

    @statistic
    def minimum(self) -> float:
        return self.low

    @statistic
    def maximum(self) -> float:
        return self.high

    @statistic
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @statistic
    def variance(self) -> float:
        return (self._count**2 - 1) / 12

    @statistic
    def skewness(self) -> float:
        return 0.0 if self.variance else math.nan

    @statistic
    def kurtosis(self) -> float:
        return -1.2 * (self._count**2 + 1) / (self._count**2 - 1) if self.variance else math.nan

    @statistic
    def entropy(self) -> float:
        return math.log(self._count)

    @statistic
    def modes(self) -> tuple[int, ...]:
        """Every value; of more than 65,536, only the first."""
        return tuple(range(self.low, self.high + 1)) if self._count <= _MOST_MODES else (self.low,)

    def _pdf(self, k: Floats) -> Floats:
        return np.full_like(k, 1 / self._count)

    def _cdf(self, k: Floats) -> Floats:
        return (k - self.low + 1) / self._count

    def _ccdf(self, k: Floats) -> Floats:
        return (self.high - k) / self._count

    def _quantile_by_row(self, rows: Rows) -> Any:
        k = (1 - rows.p if rows.upper else rows.p) * self._count
        slack = 1e-12 * self._count  # within which rounding could decide
        whole = np.floor(k + slack)
        return np.where(whole < k - slack, self.low + whole, np.nan)

    def _quantile(self, p: Floats) -> Floats:
        return np.asarray(self.low + (np.ceil(p * self._count) - 1))

    def _cquantile(self, p: Floats) -> Floats:
        return self.high - np.floor(p * self._count)

    def _fine_draws(self) -> Callable[[Floats, NDArray[np.uint64]], NDArray[np.int64]] | None:
        return self._evenly if self._count > 2**40 else None

    def _evenly(self, u: Floats, spare: NDArray[np.uint64]) -> NDArray[np.int64]:
        """min + (floor(2^52 u) count + spare mod count) // 2^52, as a float and its correction."""
        top, count = np.floor(u * 2.0**52), np.uint64(self._count)
        near = (top * (self._count / 2**52)).astype(np.int64)
        rest = top.astype(np.uint64) * count + spare % count - (near << 52).view(np.uint64)
        return np.minimum(self.low + near + (rest.view(np.int64) >> 52), self.high)

    def _mgf(self, t: Floats) -> Floats:
        fall, top = -np.abs(t), np.where(t > 0, self.high, self.low)
        return np.asarray(
            np.exp(t * top + np.log(np.expm1(fall * self._count) / np.expm1(fall) / self._count))
        )

    def _cf(self, t: Floats) -> Complexes:
        turns = np.angle(np.exp(1j * t)) / (2 * np.pi)  # the period is 2 pi
        centred = np.sinc(turns * self._count) / np.sinc(turns)
        return np.asarray(centred * np.exp(2j * np.pi * turns * self.mean))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("discrete uniform", DiscreteUniform, aliases=["randint"])
