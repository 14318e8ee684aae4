"""The Dirichlet-multinomial distribution."""

import math
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Floats,
    Index,
    ListOf,
    Register,
    Source,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import log_beta_density
from drawwell_dirichlet import Dirichlet
from drawwell_gamma.variates import Shape
from drawwell_multinomial.counts import Allocation, allocate, likeliest

_MOST_TERMS = 4 * 10**6  # in the entropy's sum


class DirichletMultinomial(Allocation):
    """A multinomial whose chances are drawn afresh from a Dirichlet: counts with extra spread.

    P(x) = n! Gamma(A) / Gamma(n + A) prod(Gamma(x_i + alpha_i) / (x_i! Gamma(alpha_i))),
    A = sum(alpha)
    """

    alpha: ListOf[Shape] = keys(
        "alpha", "concentration", about="The Dirichlet's weight for each category."
    )

    examples = ({"n": 10, "alpha": [2, 3, 5]},)

    @statistic
    def _shares(self) -> Dirichlet:
        return Dirichlet(alpha=self.alpha)

    @statistic
    def _total(self) -> float:
        return math.fsum(self.alpha)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.alpha),)

    @statistic
    def mean(self) -> Floats:
        return self.n * self._shares.mean

    @statistic
    def mode(self) -> NDArray[np.int64]:
        excess = np.maximum(np.array(self.alpha) - 1, 0)
        if not excess.any():  # the mass is then log-convex, and highest in a corner
            excess[np.argmax(self.alpha)] = 1
        return likeliest(self.n, excess)

    @statistic
    def entropy(self) -> float:
        """The mean of each term of `_logpdf`, over its count's beta-binomial distribution."""
        n, repeats = self.n, Counter(self.alpha)
        if not n or len(self.alpha) == 1:
            return 0.0
        if n * len(repeats) > _MOST_TERMS:
            raise self._missing("entropy here", "its sum is too long. Estimate it from a sample.")
        x, entropy = np.arange(n + 1.0), float(self._term(n, self._total))
        whole = entropy
        for alpha, count in repeats.items():
            logs, others = self._term(x, alpha), math.fsum([*self.alpha, -alpha])
            entropy -= count * float(np.exp(logs + self._term(n - x, others) - whole) @ logs)
        return entropy

    def _covariance(self, a: Index, b: Index) -> Floats:
        mean, variance = self._shares.mean, self._shares.variance
        shares = np.where(a[0] == b[0], variance[a], -mean[a] * mean[b] / (self._total + 1))
        return self.n * (self.n + self._total) * shares

    def _term(self, x: Floats | float, alpha: Floats | float) -> Floats:
        """A negative binomial's log mass, with the chance that makes its mean the count's."""
        p, q = self._total / (self._total + self.n), self.n / (self._total + self.n)
        return np.asarray(log_beta_density(alpha, x + 1.0, p, q) + math.log(p) - np.log(alpha + x))

    def _logpdf(self, x: Floats) -> Floats:
        """Independent negative binomials, given their sum. No digits are lost at huge values."""
        terms = self._term(x, np.array(self.alpha)).sum(axis=1)
        return np.asarray(terms - self._term(self.n, self._total))

    def _draw_batch(self, source: Source, n: int) -> NDArray[np.int64]:
        return allocate(source, np.full(n, self.n), source.draw(self._shares, n))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("dirichlet multinomial", DirichletMultinomial)
