"""The Poisson binomial distribution."""

import math

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Complexes,
    Discrete,
    Floats,
    FourMoments,
    ListOf,
    Probability,
    Register,
    hookimpl,
    keys,
    statistic,
)

_TINY = 1e-280
_MOST_IN_LOGS = 10_000  # the recursion in logarithms takes n^2 / 2 steps


class PoissonBinomial(FourMoments, Discrete):
    """How many independent trials succeed, when each has its own chance.

    P(k) is the coefficient of z^k in the product of (1 - probs[i] + probs[i] z)

    Convention: with over 10,000 `probs` that are neither 0 nor 1, `logpdf` is -inf where the mass
    is too small for a float.
    """

    probs: ListOf[Probability] = keys("probs", "p", about="Each trial's chance of success.")

    examples = ({"probs": [0.9, 0.6, 0.75, 0.1, 0.35]},)

    @statistic
    def _uncertain(self) -> Floats:
        probs = np.array(self.probs)
        return probs[(probs > 0) & (probs < 1)]

    @statistic
    def minimum(self) -> float:
        return self.probs.count(1)

    @statistic
    def maximum(self) -> float:
        return self.minimum + len(self._uncertain)

    def _four_moments(self) -> tuple[float, float, float, float]:
        p = self._uncertain
        each = p * (1 - p)
        variance = math.fsum(each)
        third, fourth = math.fsum(each * (1 - 2 * p)), math.fsum(each * (1 - 6 * each))
        std = math.sqrt(variance)
        return math.fsum(self.probs), std, third / variance / std, fourth / variance / variance

    @statistic
    def _listed(self) -> Floats:
        """The mass, cdf and ccdf (rows) at each point of the support."""
        start, likely = _product(self._uncertain)
        masses = np.zeros(len(self._uncertain) + 1)
        masses[start : start + len(likely)] = likely / math.fsum(likely)
        return np.stack([masses, masses.cumsum(), np.append(masses[:0:-1].cumsum()[::-1], 0)])

    @statistic
    def _logs(self) -> Floats:
        logs = np.append(0, np.full(len(self._uncertain), -np.inf))
        for done, p in enumerate(self._uncertain.tolist(), 1):
            succeeded = logs[:done] + math.log(p)
            logs[:done] += math.log1p(-p)
            logs[1 : done + 1] = np.logaddexp(logs[1 : done + 1], succeeded)
        return logs

    def _place(self, k: Floats) -> NDArray[np.intp]:
        return (k - self.minimum).astype(np.intp)

    def _pdf(self, k: Floats) -> Floats:
        return np.asarray(self._listed[0, self._place(k)])

    def _logpdf(self, k: Floats) -> Floats:
        masses = self._pdf(k)
        if masses.min() > _TINY or len(self._uncertain) > _MOST_IN_LOGS:
            return np.log(masses)
        return np.where(masses > _TINY, np.log(masses), self._logs[self._place(k)])

    def _cdf(self, k: Floats) -> Floats:
        return np.asarray(self._listed[1, self._place(k)])

    def _ccdf(self, k: Floats) -> Floats:
        return np.asarray(self._listed[2, self._place(k)])

    def _mgf(self, t: Floats) -> Floats:
        p = self._uncertain
        logs = [np.logaddexp(np.log1p(-p), np.log(p) + s).sum() for s in t]
        return np.asarray(np.exp(logs + t * self.minimum))

    def _cf(self, t: Floats) -> Complexes:
        products = [np.prod(1 + self._uncertain * np.expm1(1j * s)) for s in t]
        return np.asarray(products * np.exp(1j * t * self.minimum))


def _product(probs: Floats) -> tuple[int, Floats]:
    """The first count whose mass does not underflow, and the masses from there on.

    The halves are convolved term by term: nothing cancels, as it would in a Fourier transform.
    """
    if len(probs) == 1:
        return 0, np.array([1 - probs[0], probs[0]])
    half = len(probs) // 2
    (start, first), (offset, second) = _product(probs[:half]), _product(probs[half:])
    masses = np.convolve(first, second)
    alive = np.flatnonzero(masses)
    return start + offset + int(alive[0]), masses[alive[0] : alive[-1] + 1]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("poisson binomial", PoissonBinomial)
