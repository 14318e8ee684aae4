import math

import mpmath as mp
import pytest
from oracle import Oracle, log_uniform

import drawwell as dw
from drawwell.testing import conformance


def density(d, x):
    g = (x / d.scale) ** d.power
    return abs(d.power) / x * g**d.shape * mp.exp(-g) / mp.gamma(d.shape)


def cdf(d, x):
    g = (x / d.scale) ** d.power
    return mp.gammainc(d.shape, *((0, g) if d.power > 0 else (g, mp.inf)), regularized=True)


EXTREME = [
    {"shape": 0.01, "power": 200, "scale": 1e15},
    {"shape": 500, "power": 0.2, "scale": 1e-15},
    {"shape": 0.5, "power": -3, "scale": 2},
]
ORACLE = Oracle(
    "generalized gamma",
    pdf=density,
    cdf=cdf,
    random=lambda rng: {key: log_uniform(rng, 0.3, 10) for key in ("shape", "power", "scale")},
    extreme=EXTREME,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("generalized gamma", *EXTREME)


def test_a_negative_power_has_only_the_lower_moments():
    dist = dw.distribution("generalized gamma", shape=1.5, power=-1, scale=2)
    assert dist.mean == pytest.approx(4)  # an inverse gamma: scale / (shape - 1)
    assert dist.variance == math.inf
