"""Vectors of independent components."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Bools,
    Distribution,
    Floats,
    Index,
    ListOf,
    Multivariate,
    Nested,
    Register,
    SamplerOnly,
    Source,
    Univariate,
    hookimpl,
    keys,
    require,
    statistic,
)


class Product(Multivariate):
    """Independent distributions side by side, as one vector.

    f(x) = prod(f_i(x_i))

    Convention: a component that is itself a vector fills several places. Draws are whole numbers
    if those of every component are.
    """

    components: ListOf[Nested[Distribution]] = keys(about="The distribution of each component.")

    examples = (
        {
            "components": [
                {"distribution": "exponential", "mean": 5},
                {"distribution": "normal", "mean": 20, "sd": 3},
            ]
        },
    )

    def _check(self) -> None:
        for i, dist in enumerate(self.components):
            require(
                isinstance(dist, Univariate | Multivariate | SamplerOnly)
                and len(dist.event_shape) < 2,
                f"components.{i}",
                f"must give independent numbers or vectors, and {dist.title().lower()} does not. "
                "Make it a sampler of its own.",
            )
        require_numbers(self.components, "components")

    @statistic
    def _places(self) -> list[tuple[Any, int | slice]]:
        """Each component, with where it goes in the vector."""
        places: list[tuple[Any, int | slice]] = []
        start = 0
        for dist in self.components:
            end = start + math.prod(dist.event_shape)
            places.append((dist, slice(start, end) if dist.event_shape else start))
            start = end
        return places

    def _joined(self, name: str) -> NDArray[Any]:
        return np.hstack([getattr(dist, name) for dist in self.components])

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (sum(math.prod(dist.event_shape) for dist in self.components),)

    @statistic
    def dtype(self) -> np.dtype[Any]:
        return np.result_type(*{dist.dtype for dist in self.components})

    @statistic
    def mean(self) -> Floats:
        return self._joined("mean")

    @statistic
    def variance(self) -> Floats:
        return self._joined("variance")

    @statistic
    def mode(self) -> NDArray[Any]:
        return self._joined("mode")

    @statistic
    def entropy(self) -> float:
        return float(self._joined("entropy").sum())

    def _covariance(self, a: Index, b: Index) -> Floats:
        cov = np.zeros(self.event_shape * 2)
        for dist, place in self._places:
            cov[place, place] = dist.cov if dist.event_shape else dist.variance
        return cov[a + b]

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(
            np.all([dist.insupport(x[:, place]) for dist, place in self._places], axis=0)
        )

    def _logpdf(self, x: Floats) -> Floats:
        return np.asarray(sum(dist.logpdf(x[:, place]) for dist, place in self._places))

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        draws = np.empty((n, *self.event_shape), dtype=self.dtype)
        for dist, place in self._places:
            draws[:, place] = source.draw(dist, n)
        return draws


def require_numbers(dists: Sequence[Distribution], key: str) -> None:
    """Refuse any of the distributions in the list `key` that cannot be part of a vector."""
    for i, dist in enumerate(dists):
        require(
            dist.dtype != object,
            f"{key}.{i}",
            "draws text, and a vector holds numbers. Give numbers as its values.",
        )


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("product", Product)
