"""The triangular distribution."""

import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from drawwell.plugin import (
    Continuous,
    Floats,
    Piecewise,
    Real,
    Register,
    Rows,
    hookimpl,
    keys,
    require,
)


class Triangular(Piecewise, Continuous):
    """A three-point estimate: the density rises in a straight line to the mode, and falls again.

    f(mode) = 2 / (max - min), and f is linear from there to 0 at min and at max

    Convention: without `mode`, the peak is in the middle. Equal bounds make a point mass.
    """

    low: Real = keys("min", "a")
    high: Real = keys("max", "b")
    mode: Real = keys("mode", "c")

    borrowed_keys = {"left": "min", "right": "max"} | dict.fromkeys(
        ("loc", "scale"), "For SciPy's, write min = loc, mode = loc + c * scale, max = loc + scale."
    )
    examples = ({"min": 2, "mode": 3, "max": 7}, {"min": -1, "max": 1})

    def _check(self) -> None:
        require(self.low <= self.high, "max", f"is below min ({self.low:g}). Swap them.")
        require(math.isfinite(self.high - self.low), "max", "is too far from min. Narrow them.")
        require(
            self.low <= self.mode <= self.high,
            "mode",
            f"must lie from min to max ({self.low:g} to {self.high:g}). Move it, or widen them.",
        )

    @classmethod
    def with_bounds(cls, low: Real, high: Real) -> Self:
        return cls(low=low, high=high, mode=low / 2 + high / 2)

    @classmethod
    def _estimate(cls, x: Floats) -> dict[str, float]:
        """A start. The best mode is one of the values, so each is tried with a grid of ends."""
        x = x[np.linspace(0, len(x) - 1, min(len(x), 400)).astype(int)]
        gaps = (x[-1] - x[0]) * np.append(1e-9, np.geomspace(1e-3, 1, 47))[:, None]
        rise, fall = np.log(x - x[0] + gaps), np.log(x[-1] - x + gaps)[:, ::-1]
        left, right = (h.cumsum(axis=1) - np.arange(1, len(x) + 1) * h for h in (rise, fall))
        widths = x[-1] - x[0] + gaps + gaps.T
        scores = left[:, None] + right[:, ::-1] - len(x) * np.log(widths)[:, :, None]
        i, j, k = np.unravel_index(np.argmax(scores), scores.shape)
        return {"low": x[0] - gaps[i, 0], "mode": x[k], "high": x[-1] + gaps[j, 0]}

    def _multiplied(self, factor: float) -> Self:
        return type(self)(**{name: value * factor for name, value in self})

    def _quantile_by_row(self, rows: Rows) -> Any:
        below, above = (1 - rows.p, rows.p) if rows.upper else (rows.p, 1 - rows.p)
        rise, fall, width = self.mode - self.low, self.high - self.mode, self.high - self.low
        rising = below * fall < above * rise
        near = np.sqrt(width * np.where(rising, below * rise, above * fall))
        far = width * np.where(rising, fall + above * rise, rise + below * fall) / (width + near)
        from_low, from_high = np.where(rising, near, far), np.where(rising, far, near)
        return np.where(from_low < from_high, self.low + from_low, self.high - from_high)

    def _pieces(self) -> tuple[ArrayLike, ArrayLike, ArrayLike]:
        edges = [self.low, self.mode, self.high]
        return edges, np.diff(edges), [1, -1]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("triangular", Triangular, aliases=["triangle"])
