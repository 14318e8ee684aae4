"""Only a straight quantile takes the shortcut, and its draws are as accurate as any."""

from fractions import Fraction

import numpy as np
import pytest

import drawwell as dw
from drawwell._sampling.inversion import quantiles
from drawwell._sampling.line import Line
from drawwell._sampling.tables import table_of

P = [2.0**-53, 2.0**-40, 2.0**-20, 0.125, 0.5]
U = np.array([*P, *(1 - p for p in P)])


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize(
    "ends", [(0, 1), (-3, 0), (1e-9, 0.7), (-0.7, -1e-9), (-0.1, 7), (-1e300, 1e299), (0.1, 0.3)]
)
def test_a_uniform_is_a_line(ends, flip):
    dist, (low, high) = dw.distribution("uniform", min=ends[0], max=ends[1]), map(Fraction, ends)
    assert isinstance(table_of(dist), Line)
    want = [float(low + Fraction(1 - u if flip else u) * (high - low)) for u in U]
    draws, spread = quantiles(dist, U, flip), float(high - low) if low < 0 < high else 0
    assert draws == pytest.approx(want, rel=1e-15, abs=1e-15 * spread)
    assert ((low <= draws) & (draws <= high)).all()


@pytest.mark.parametrize(
    "table",
    [
        {"distribution": "uniform", "min": 0, "max": 1, "clip": [1e-9, 1]},
        {"distribution": "histogram", "edges": [0, 1, 2], "weights": [1, 1 + 1e-10]},
        {"distribution": "histogram", "edges": [0, 1e-9, 2e-9, 1], "weights": [2e-9, 0, 1 - 2e-9]},
        {"distribution": "beta", "alpha": 1, "beta": 1 + 1e-11},
    ],
)
def test_nearly_straight_is_not_a_line(table):
    assert not isinstance(table_of(dw.distribution(table)), Line)
