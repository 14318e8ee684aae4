"""What every mixture has: components, their chances, and the choice of a kind."""

import math

import numpy as np

from drawwell.plugin import (
    Composite,
    Distribution,
    Finite,
    Floats,
    ListOf,
    Nested,
    Process,
    Univariate,
    Weights,
    keys,
    require,
    statistic,
)

_EXPONENTIAL = {"distribution": "exponential", "mean": 10}


class Mixture(Composite):
    """Each draw comes from one of several distributions, chosen by weight.

    F(x) = sum of w[i] F[i](x), with the weights w scaled to add up to 1 (equal, if left out)

    Convention: where atoms and a density are mixed, `pdf` is the mass at an atom and the density
    elsewhere. A univariate mixture is drawn by its own quantile, so it takes one uniform a draw.
    """

    components: ListOf[Nested[Distribution]] = keys(about="The distributions to choose from.")
    weights: Weights | None = keys(
        "weights", "probs", default=None, about="Each one's relative chance."
    )

    display_name = "Mixture"
    examples = (
        {
            "components": [_EXPONENTIAL, {"distribution": "normal", "mean": 30, "sd": 4}],
            "weights": [0.6, 0.4],
        },
    )

    def _check(self) -> None:
        count, first = len(self.components), self.components[0]
        require(
            self.weights is None or len(self.weights) == count,
            "weights",
            f"has {len(self.weights or ())} entries, and there are {count} components. "
            "Give one weight for each.",
        )
        labelled = any(dist.dtype == object for dist in self.components)
        for index, dist in enumerate(self.components):
            place, name = f"components.{index}", dist.title().lower()
            require(
                not isinstance(dist, Process),
                place,
                f"{name} is a process, whose draws depend on each other. Use a distribution.",
            )
            require(
                dist.event_shape == first.event_shape,
                place,
                f"draws {_described(dist)}, and the first component draws {_described(first)}. "
                "Give them all one shape.",
            )
            require(
                not labelled or not isinstance(dist, Univariate) or isinstance(dist, Finite),
                place,
                f"{name} cannot be mixed with labels. List its values in a categorical.",
            )

    @statistic
    def _shares(self) -> Floats:
        weights = np.array(self.weights or [1.0] * len(self.components))
        weights = np.ldexp(weights, -np.frexp(weights.max())[1])  # so that the sum cannot overflow
        return np.asarray(weights / math.fsum(weights))

    @statistic
    def _chances(self) -> Floats:
        """Those of `_present`."""
        return self._shares[self._shares > 0]

    @statistic
    def _present(self) -> list[Distribution]:
        return [
            dist for dist, share in zip(self.components, self._shares, strict=True) if share > 0
        ]

    def _variant(self) -> type["Mixture"]:
        from drawwell_mixture import _drawn, _univariate  # their classes derive from this one

        dists = [dist for dist in self._present if isinstance(dist, Univariate)]
        if len(dists) == len(self._present):
            return _univariate.variant(dists)
        return _drawn.variant(self._present)


def _described(dist: Distribution) -> str:
    return f"arrays of shape {dist.event_shape}" if dist.event_shape else "single values"
