"""Autocorrelated draws from any univariate distribution."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from drawwell.plugin import (
    Nested,
    Process,
    Real,
    Register,
    Source,
    Univariate,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import find_root
from drawwell.special import scipy_special as special
from drawwell_autocorrelated._hermite import Correlation
from drawwell_normal import Normal

_NOISE = Normal(mu=0, sigma=1)


class Autocorrelated(Process):
    """Draws from `of`, each correlated with the one before (Cario and Nelson's ARTA process).

    X_t = quantile(Phi(Z_t)), where Z_t = rho Z_(t-1) + sqrt(1 - rho^2) e_t is a standard normal

    Convention: `correlation` is Pearson's, at lag 1, of the draws themselves. rho follows from it.
    """

    of: Nested[Univariate] = keys(about="The distribution of each draw.")
    correlation: Annotated[Real, Field(ge=-1, le=1)] = keys(
        about="The correlation of each draw with the next."
    )

    examples = ({"of": {"distribution": "normal", "mean": 10, "sd": 2}, "correlation": 0.6},)

    def _check(self) -> None:
        if not self.correlation:
            return
        require(
            0 < self.of.variance < math.inf,
            "of",
            f"has a variance of {self.of.variance:g}, so it has no correlation. "
            "Give numbers that vary, and truncate a heavy tail.",
        )
        least = self._correlation(-1)
        require(
            self.correlation >= least - 1e-9,
            "correlation",
            f"is {self.correlation:g}, but two draws from this {self.of.title().lower()} cannot "
            f"go below {least:.6g}. Raise it.",
        )

    @statistic
    def _correlation(self) -> Correlation:
        return Correlation(self.of)

    @statistic
    def normal_correlation(self) -> float:
        """rho: the correlation, at lag 1, of the normals behind the draws."""
        target = self.correlation
        if target in (0, 1):
            return target
        end = math.copysign(1, target)
        rho = find_root(lambda rho: self._correlation(rho) - target, *sorted((0, end)))
        return end if math.isnan(rho) else rho

    @statistic
    def dtype(self) -> Any:
        return self.of.dtype

    @statistic
    def mean(self) -> float:
        return self.of.mean

    @statistic
    def variance(self) -> float:
        return self.of.variance

    @statistic
    def std(self) -> float:
        return self.of.std

    @statistic
    def minimum(self) -> float:
        return self.of.minimum

    @statistic
    def maximum(self) -> float:
        return self.of.maximum

    def _thinned(self, share: float) -> Self:
        return type(self)(of=self.of.transformed(multiply=1 / share), correlation=self.correlation)

    def _expected(self) -> Mapping[str, Any]:
        if not self.variance < math.inf or abs(self.normal_correlation) == 1:
            return {}
        figures = dict(super()._expected())
        if math.isfinite(self.of.kurtosis):
            figures["variance"] = self.variance, np.var
            figures["correlation at lag 1"] = self.correlation, partial(_lagged, self.mean)
        return figures

    def _start(self, source: Source) -> float:
        return float(source.draw(_NOISE, 1)[0])

    def _steps(self, score: float, source: Source, n: int) -> tuple[NDArray[Any], float]:
        rho = self.normal_correlation
        z = np.append(score, math.sqrt((1 - rho) * (1 + rho)) * source.draw(_NOISE, n))
        # Each pass doubles the number of earlier terms in every sum, until they no longer count.
        lag = 1
        while lag <= n and abs(weight := rho**lag) > 2.0**-60:
            z[lag:] += weight * z[:-lag]
            lag *= 2
        return source.invert(self.of, special.ndtr(z[1:])), float(z[-1])

    def _status(self, score: float) -> Mapping[str, float]:
        return {"normal": score}

    def _check_memory(self, score: Any) -> None:
        if type(score) not in (int, float) or not abs(score) < 40:
            raise ValueError("it is not a standard normal's value")


def _lagged(mean: float, draws: NDArray[Any]) -> float:
    offsets = draws - mean
    squares = float(np.mean(offsets**2))
    return float(np.mean(offsets[1:] * offsets[:-1])) / squares if squares else math.nan


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("autocorrelated", Autocorrelated, aliases=["arta"])
