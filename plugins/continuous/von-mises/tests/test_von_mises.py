import math
from functools import cache

import mpmath as mp
import pytest
from integrated import tails_of
from oracle import Oracle, log_uniform
from scipy import integrate, stats

import drawwell as dw
from drawwell.testing import conformance


@cache
def height(kappa):
    return 1 / (2 * mp.pi * mp.besseli(0, kappa))


def pdf(d, x):
    return height(d.kappa) * mp.exp(d.kappa * mp.cos(x - d.location))


EXTREME = [{"kappa": 1e-3}, {"kappa": 1e15}, {"location": 2, "kappa": 700}]
ORACLE = Oracle(
    "von mises",
    **tails_of(pdf, lambda d: (d.location - mp.pi, d.location + mp.pi)),
    random=lambda rng: {"location": rng.uniform(-3, 3), "kappa": log_uniform(rng, 0.1, 50)},
    extreme=EXTREME,
    by_integration=True,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("von mises", *EXTREME, {"kappa": 0})


def test_statistics():
    law = dw.distribution("von mises", location=1, kappa=4)
    second, fourth = (
        integrate.quad(lambda z, k=k: z**k * stats.vonmises.pdf(z, 4), -math.pi, math.pi)[0]
        for k in (2, 4)
    )
    exact = (1, second, fourth / second**2 - 3)
    assert (law.mean, law.variance, law.kurtosis) == pytest.approx(exact, rel=1e-10)


@pytest.mark.parametrize("kappa", [999, 1001, 1e15])
def test_entropy_does_not_cancel(kappa):
    with mp.workdps(50):
        i0, i1 = mp.besseli(0, kappa), mp.besseli(1, kappa)
        entropy = float(mp.log(2 * mp.pi * i0) - kappa * i1 / i0)
    assert dw.distribution("von mises", kappa=kappa).entropy == pytest.approx(entropy, rel=1e-12)


def test_no_concentration_is_uniform():
    law = dw.distribution("von mises", kappa=0)
    assert (law.variance, law.cdf(1)) == pytest.approx((math.pi**2 / 3, 0.5 + 1 / math.tau))


@pytest.mark.parametrize("kappa", [1e40, 1e80])
def test_a_spread_below_the_last_digit_of_the_location(kappa):
    law = dw.distribution("von mises", location=3, kappa=kappa)
    assert (law.quantile(0.1), law.variance) == pytest.approx((3, 1 / kappa), rel=1e-12, abs=0)
