"""The multivariate Student's t distribution."""

import math
import sys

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
from drawwell.special import digamma_rise, log_beta
from drawwell.special import scipy_special as special
from drawwell.special.matrices import Covariance, Factored, require_rows
from drawwell_gamma.variates import Gammas, Shape
from drawwell_normal import Normal

_STANDARD = Normal(mu=0, sigma=1)


class MultivariateT(Multivariate):
    """A multivariate normal with heavy tails: its components tend to be extreme together.

    f(x) is proportional to (1 + (x - location)' scale^-1 (x - location) / df)^(-(df + d) / 2),
    for d components

    Convention: `scale` is not the covariance, which is scale df / (df - 2). With a singular one,
    the density and the entropy are those on the subspace where the draws lie.
    """

    df: Shape = keys("df", "nu", about="The degrees of freedom.")
    location: ListOf[Real] | None = keys(
        "location", "mu", default=None, about="The centre of each component."
    )
    scale: Covariance = keys("scale", "shape", about="The covariance times (df - 2) / df.")

    examples = ({"df": 9, "location": [0, 1], "scale": [[2, 0.6], [0.6, 1]]},)

    def _check(self) -> None:
        require_rows(self.scale, "scale", len(self.mode), "entry of the location")

    @statistic
    def _factored(self) -> Factored:
        return Factored(self.scale)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.scale),)

    @statistic
    def mode(self) -> Floats:
        return np.array(self.location or [0.0] * len(self.scale))

    @statistic
    def mean(self) -> Floats:
        return np.where((self.df > 1) | (np.diag(self._factored.matrix) == 0), self.mode, np.nan)

    @statistic
    def _log_peak(self) -> float:
        half = self._factored.rank / 2
        rising = special.gammaln(half) - log_beta(self.df / 2, half) if half else 0
        return float(rising - half * math.log(self.df * math.pi) - self._factored.log_det / 2)

    @statistic
    def entropy(self) -> float:
        half = self._factored.rank / 2
        return (self.df / 2 + half) * float(digamma_rise(self.df / 2, half)) - self._log_peak

    def _covariance(self, a: Index, b: Index) -> Floats:
        scale = self._factored.matrix
        if self.df > 2:
            return scale[a + b] * (self.df / (self.df - 2))
        constant = (scale[a + a] == 0) | (scale[b + b] == 0)
        return np.where(constant, 0, np.where((a[0] == b[0]) & (self.df > 1), np.inf, np.nan))

    def _insupport(self, x: Floats) -> Bools:
        return self._factored.spans(x, self.mode)

    def _logpdf(self, x: Floats) -> Floats:
        log_length = np.log(
            np.hypot.reduce(self._factored.whitened(x - self.mode), axis=1, initial=0)
        )
        log_base = np.logaddexp(0, 2 * log_length - math.log(self.df))
        return np.asarray(self._log_peak - (self.df + self._factored.rank) / 2 * log_base)

    @statistic
    def _gamma(self) -> Gammas:
        return Gammas([self.df / 2])

    def _draw_batch(self, source: Source, n: int) -> Floats:
        draws: Floats = source.draw(_STANDARD, (n, len(self.scale))) @ self._factored.root.T
        stretch = np.exp((math.log(self.df / 2) - self._gamma.logs(source, n).T) / 2)
        draws *= np.minimum(stretch, sys.float_info.max)
        draws += self.mode
        return draws


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("multivariate t", MultivariateT, aliases=["multivariate student t"])
