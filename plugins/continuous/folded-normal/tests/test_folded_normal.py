import math

import mpmath as mp
import pytest
from oracle import Oracle, log_uniform

import drawwell as dw
from drawwell.testing import conformance

EXTREME = [{"sigma": 1e-15}, {"mu": -7e15, "sigma": 1e15}, {"mu": 1e4, "sigma": 1}]
ORACLE = Oracle(
    "folded normal",
    pdf=lambda d, x: mp.npdf(x, d.mu, d.sigma) + mp.npdf(-x, d.mu, d.sigma),
    cdf=lambda d, x: mp.ncdf(x, d.mu, d.sigma) - mp.ncdf(-x, d.mu, d.sigma),
    random=lambda rng: {"mu": rng.normal(0, 3), "sigma": log_uniform(rng, 0.3, 10)},
    extreme=EXTREME,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("folded normal", *EXTREME)


def test_the_half_normal():
    half = dw.distribution("folded normal", sigma=3)
    assert half.mean == pytest.approx(3 * math.sqrt(2 / math.pi))
    assert half.variance == pytest.approx(9 * (1 - 2 / math.pi))
    assert half.mode == pytest.approx(0, abs=1e-6)
