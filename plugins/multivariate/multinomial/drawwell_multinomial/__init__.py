"""The multinomial distribution."""

import math
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Bools,
    Floats,
    Index,
    Register,
    Source,
    Weights,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import log_beta_density, log_gamma_density
from drawwell_categorical import Categorical
from drawwell_multinomial.counts import Allocation, allocate, likeliest
from drawwell_poisson import Poisson

# These choose the algorithm, so changing one changes streams.
_HEAD_START_TRIALS = range(32, 2**16)
_MOST_TABLES = 32
_MOST_TALLIED = 32  # trials for each category


class Multinomial(Allocation):
    """How n independent trials fall among categories.

    P(x) = n! prod(p_i^x_i / x_i!)

    Convention: `probs` are scaled to add up to 1, so any weights will do.
    """

    probs: Weights = keys("probs", "p", "weights", about="Each category's relative chance.")

    examples = ({"n": 10, "probs": [0.2, 0.3, 0.5]},)

    @statistic
    def _p(self) -> Floats:
        weights = np.ldexp(self.probs, -math.frexp(max(self.probs))[1])
        return np.asarray(weights / math.fsum(weights))

    @statistic
    def _q(self) -> Floats:
        """1 - p, which for the likeliest category is better known as the sum of the others."""
        q, top = 1 - self._p, self._p.argmax()
        q[top] = np.delete(self._p, top).sum()
        return q

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.probs),)

    @statistic
    def mean(self) -> Floats:
        return self.n * self._p

    @statistic
    def mode(self) -> NDArray[np.int64]:
        return likeliest(self.n, self._p)

    @statistic
    def entropy(self) -> float:
        """The mean of each term of `_logpdf`, over its count's binomial distribution."""
        n, entropy = self.n, float(_log_poisson(self.n, self.n))
        for (p, q), repeats in Counter(zip(self._p, self._q, strict=True)).items():
            rarer, sd = min(p, q), math.sqrt(n * p * q)
            # So smooth a sum needs only a few terms in each standard deviation.
            reach, step = 10 * sd + 30, max(1, int(sd / 4))
            first, last = max(0, int(n * rarer - reach)), min(n, int(n * rarer + reach))
            k = np.arange(first, last + 1, step).astype(np.float64)
            masses = np.exp(log_beta_density(k + 1, n - k + 1, rarer, max(p, q)))
            counts = (k if p <= q else n - k)[masses > 0]
            entropy -= repeats * np.average(_log_poisson(counts, n * p), weights=masses[masses > 0])
        return entropy

    def _covariance(self, a: Index, b: Index) -> Floats:
        return self.mean[a] * np.where(a[0] == b[0], self._q[b], -self._p[b])

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(super()._insupport(x) & (x[:, self._p == 0] == 0).all(axis=1))

    def _logpdf(self, x: Floats) -> Floats:
        """Independent Poisson counts, given their sum. No digits are lost at a huge n."""
        return np.asarray(_log_poisson(x, self.mean).sum(axis=1) - _log_poisson(self.n, self.n))

    @statistic
    def _trial(self) -> Categorical:
        return Categorical(probs=self.probs)

    @statistic
    def _poissons(self) -> list[tuple[Poisson, NDArray[np.intp]]]:
        """Counts for most of the trials, each with its categories; none if that would not pay."""
        distinct = np.unique(self._p[self._p > 0])
        if (
            self.n not in _HEAD_START_TRIALS
            or len(distinct) > _MOST_TABLES
            or self.n < 2 * len(self._p)
        ):
            return []
        most = self.n - math.sqrt(self.n)
        return [(Poisson(rate=most * p), np.flatnonzero(self._p == p)) for p in distinct]

    def _head_start(self, source: Source, n: int) -> NDArray[np.int64]:
        """Poisson counts are multinomial given their sum, so any that do not exceed n will do."""
        counts = np.zeros((len(self._p), n), dtype=np.int64)
        for dist, rows in self._poissons:
            counts[rows] = source.draw(dist, (len(rows), n))
        return counts

    def _draw_batch(self, source: Source, n: int) -> NDArray[np.int64]:
        size = len(self._p)
        if not self._poissons and self.n > _MOST_TALLIED * size:
            return allocate(source, np.full(n, self.n), self._p[None])
        counts = np.zeros((size, 0), dtype=np.int64)
        while (lacking := n - counts.shape[1]) > 0:
            more = self._head_start(source, lacking + lacking // 4)
            fitting = np.flatnonzero(more.sum(axis=0) <= self.n)[:lacking]
            counts = np.hstack([counts, more.take(fitting, axis=1)])
        places = np.repeat(np.arange(0, n * size, size), self.n - counts.sum(axis=0))
        places += source.draw(self._trial, len(places))
        return np.asarray(np.bincount(places, minlength=n * size).reshape(n, size) + counts.T)


def _log_poisson(count: Floats | float, mean: Floats | float) -> Floats:
    return log_gamma_density(count + 1.0, mean)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("multinomial", Multinomial)
