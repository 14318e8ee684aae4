"""The histogram distribution."""

import itertools
import math
from typing import Self

from numpy.typing import ArrayLike

from drawwell.plugin import (
    Continuous,
    ListOf,
    Piecewise,
    Real,
    Register,
    Weights,
    hookimpl,
    keys,
    require,
)


class Histogram(Piecewise, Continuous):
    """Binned data: a bin is chosen by its weight, and the draw is uniform within it.

    f(x) = weights[i] / (sum(weights) (edges[i + 1] - edges[i])), for x in bin i

    Convention: weights are counts or chances, not heights, which matters where widths differ.
    """

    edges: ListOf[Real] = keys("edges", "bins", about="The bins' edges, rising.")
    weights: Weights = keys("weights", "counts", "probs", about="Each bin's count or chance.")

    examples = ({"edges": [0, 5, 10, 30], "weights": [12, 30, 8]},)

    def _check(self) -> None:
        bins = len(self.weights)
        require(
            len(self.edges) == bins + 1,
            "edges",
            f"has {len(self.edges)} entries for {bins} weights. Give {bins + 1}.",
        )
        for low, high in itertools.pairwise(self.edges):
            require(low < high, "edges", f"must rise, but {high:g} follows {low:g}. Correct them.")
        require(
            math.isfinite(self.edges[-1] - self.edges[0]),
            "edges",
            "lie too far apart. Narrow them.",
        )

    def _multiplied(self, factor: float) -> Self:
        return type(self)(edges=tuple(edge * factor for edge in self.edges), weights=self.weights)

    def _pieces(self) -> tuple[ArrayLike, ArrayLike, ArrayLike]:
        return self.edges, self.weights, 0


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("histogram", Histogram, aliases=["piecewise constant"])
