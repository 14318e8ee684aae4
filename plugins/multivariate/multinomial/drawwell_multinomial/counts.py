"""What the distributions of n things shared among categories have in common."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Bools, Count, Floats, Multivariate, Source, keys, statistic
from drawwell_multinomial._binomials import binomials

__all__ = ["Allocation", "allocate", "likeliest"]


class Allocation(Multivariate):
    """A distribution of vectors of counts that add up to `n`."""

    n: Count = keys("n", "trials", about="The number of trials.")

    @statistic
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.int64)

    def _insupport(self, x: Floats) -> Bools:
        rounding = 0 if self.n <= 2**53 else 1e-15 * self.n
        whole = ((x >= 0) & (x == np.floor(x))).all(axis=1)
        return np.asarray(whole & (np.abs(x.sum(axis=1) - self.n) <= rounding))


def allocate(source: Source, n: NDArray[np.int64], weights: Floats) -> NDArray[np.int64]:
    """Multinomial draws, each with its own n and row of weights, by halving the categories."""
    size = weights.shape[1]
    if size == 1:
        return n[:, None]
    padded = np.pad(weights, ((0, 0), (0, size % 2)))
    first, second = padded[:, 0::2], padded[:, 1::2]
    both = first + second
    pairs = allocate(source, n, both)
    chance = np.minimum(first, second) / np.where(both > 0, both, 1)
    fewer = binomials(source, pairs.ravel(), np.broadcast_to(chance, pairs.shape).ravel())
    counts = np.empty((len(n), padded.shape[1]), dtype=np.int64)
    counts[:, 0::2] = np.where(
        first <= second, fewer.reshape(pairs.shape), pairs - fewer.reshape(pairs.shape)
    )
    counts[:, 1::2] = pairs - counts[:, 0::2]
    return counts[:, :size]


def likeliest(n: int, weights: Floats) -> NDArray[np.int64]:
    """The counts when each of n things in turn goes where weight / (count + 1) is greatest."""
    exact = [Fraction(weight) for weight in weights]
    total = sum(exact)
    counts = np.array([n * weight // total for weight in exact], dtype=np.int64)
    for _ in range(n - int(counts.sum())):
        counts[np.argmax(weights / (counts + 1.0))] += 1
    return counts
