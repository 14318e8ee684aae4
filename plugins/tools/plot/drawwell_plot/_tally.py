"""Draws, and values counted."""

import copy
import math
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell import Sampler
from drawwell.plugin import Bools, Floats

_MOST_NUMBERS = 2**22


def first_draws(sampler: Sampler, n: int) -> NDArray[Any]:
    """Fewer than n if they are large or the process ends. The sampler stays where it was."""
    dist, twin = sampler.distribution, copy.copy(sampler)
    n = max(1, min(n, _MOST_NUMBERS // math.prod(dist.event_shape)))
    twin.reset()
    try:
        return np.asarray(twin.sample(n))
    except EOFError:
        twin.reset()
        return np.array(list(islice(twin, n)), dtype=dist.dtype)


@dataclass(frozen=True)
class Tally:
    """Distinct values in rising order, and the share of all `size` observations at each."""

    values: Floats
    shares: Floats
    size: int

    @classmethod
    def of(cls, x: Floats, censored: Bools | None = None) -> Self:
        """With `censored`, the shares are Kaplan and Meier's, and may add up to less than 1."""
        if censored is None:
            values, counts = np.unique(x, return_counts=True)
            return cls(values, counts / len(x), len(x))
        values, counts = np.unique(x[~censored], return_counts=True)
        at_risk = len(x) - np.searchsorted(np.sort(x), values)
        return cls(values, -np.diff(np.cumprod(1 - counts / at_risk), prepend=1), len(x))

    def where(self, kept: Bools) -> Self:
        return type(self)(self.values[kept], self.shares[kept], self.size)

    def at(self, places: Floats) -> Floats:
        index = np.minimum(np.searchsorted(self.values, places), len(self.values) - 1)
        return np.where(self.values[index] == places, self.shares[index], 0.0)

    def binned(self, edges: Floats) -> Floats:
        return np.asarray(np.histogram(self.values, edges, weights=self.shares)[0])

    @property
    def bins(self) -> int:
        return int(np.clip(2.2 * self.size ** (1 / 3), 6, 60))

    @property
    def step(self) -> float:
        """The spacing of the grid that tied values lie on, or 0 if there is no sign of one."""
        values = self.values[np.isfinite(self.values)]
        if len(values) < 2 or self.shares.max() * self.size < 1.5:
            return 0.0
        gaps = np.diff(values)
        multiples = np.minimum(gaps / gaps.min(), 1e6 + 0.5)
        on_grid = np.median(np.abs(multiples - np.rint(multiples))) < 1e-3
        return float(gaps.min()) if on_grid else 0.0
