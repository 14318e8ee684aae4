"""The Dirichlet distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    ListOf,
    Multivariate,
    Register,
    Source,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import gamma_entropy, log_beta_density, log_minus_digamma
from drawwell_gamma.variates import Gammas, Shape


class Dirichlet(Multivariate):
    """Random shares that add up to 1: the beta distribution for more than two parts.

    f(x) = Gamma(sum(alpha)) prod(x_i^(alpha_i - 1) / Gamma(alpha_i))

    Convention: the density is over all shares but the last. With an `alpha` below 1 it has no
    highest point, and the mode is NaN.
    """

    alpha: ListOf[Shape] = keys(
        "alpha", "concentration", about="Each share's weight: larger ones vary less."
    )

    examples = ({"alpha": [2, 3, 5]},)

    @statistic
    def _alpha(self) -> Floats:
        return np.array(self.alpha)

    @statistic
    def _total(self) -> float:
        return math.fsum(self.alpha)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.alpha),)

    @statistic
    def mean(self) -> Floats:
        return self._alpha / self._total

    @statistic
    def mode(self) -> Floats:
        excess = self._alpha - 1
        if len(excess) == 1:
            return self.mean
        return excess / excess.sum() if excess.min() >= 0 else np.full_like(excess, np.nan)

    @statistic
    def entropy(self) -> float:
        # Independent gammas are their sum, times shares that are independent of it.
        log_sum = math.log(self._total) - float(log_minus_digamma(self._total))
        parts = math.fsum(map(gamma_entropy, self.alpha)) - gamma_entropy(self._total)
        return parts - (len(self.alpha) - 1) * log_sum

    def _covariance(self, a: Index, b: Index) -> Floats:
        mean = self.mean
        others = _after(mean) + _after(mean[::-1])[::-1]
        return mean[a] * np.where(a[0] == b[0], others[a], -mean[b]) / (self._total + 1)

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray((x >= 0).all(axis=1) & (np.abs(x.sum(axis=1) - 1) <= 1e-9))

    def _logpdf(self, x: Floats) -> Floats:
        """Each share is a beta part of what is left. So no digits are lost at a huge alpha."""
        alpha, inside = self._alpha, np.where(x > 0, x, 1e-300)
        rest = _after(inside)[:, :-1]
        left = inside[:, :-1] + rest
        parts = log_beta_density(alpha[:-1], _after(alpha)[:-1], inside[:, :-1] / left, rest / left)
        edges = np.where((x == 0) & (alpha != 1), np.copysign(np.inf, 1 - alpha), 0)
        return np.asarray(np.sum(parts - np.log(left), axis=1) + edges.sum(axis=1))

    @statistic
    def _gammas(self) -> Gammas:
        return Gammas(self.alpha)

    def _draw_batch(self, source: Source, n: int) -> Floats:
        parts = self._gammas.relative(source, n)
        parts /= parts.sum(axis=0)
        return parts.T


def _after(x: Floats) -> Floats:
    """The sum of the later entries, along the last axis."""
    sums = np.zeros_like(x)
    sums[..., :-1] = np.cumsum(x[..., :0:-1], axis=-1)[..., ::-1]
    return sums


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("dirichlet", Dirichlet)
