import math
from functools import cache

import mpmath as mp
import pytest
from oracle import Oracle
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance


def quantile(d, z):
    c = 1 / (1 + mp.exp(-z)) - 0.5
    terms = [1, z, c * z, c, c**2, c**2 * z, c**3, c**3 * z]
    y = mp.fdot(d.coefficients, terms[: len(d.coefficients)])
    if mp.isinf(d.high):
        return y if mp.isinf(d.low) else d.low + mp.exp(y)
    if mp.isinf(d.low):
        return d.high - mp.exp(-y)
    return (d.low + d.high * mp.exp(y)) / (1 + mp.exp(y))


@cache
def log_odds(d, x):
    low, high = mp.mpf(-200), mp.mpf(200)
    for _ in range(85):
        middle = (low + high) / 2
        low, high = (middle, high) if quantile(d, middle) < x else (low, middle)
    return low


def density(d, x):
    z = log_odds(d, x)
    return 1 / (2 * mp.cosh(z / 2)) ** 2 / mp.diff(lambda z: quantile(d, z), z)


LEVELS = [1, 10, 25, 50, 75, 90, 99]
SEVEN = {level: float(stats.gamma.ppf(level / 100, 5)) for level in LEVELS}
EXTREME = [
    {"percentiles": SEVEN},
    {"percentiles": {10: -30, 50: -10, 90: -4}, "max": 0},
    {"percentiles": {10: 1e-12, 50: 3e-12, 90: 7e-12}, "min": 0, "max": 1e-11},
    {"coefficients": [0, 1, 1.66]},
]
ORACLE = Oracle(
    "metalog",
    pdf=density,
    cdf=lambda d, x: 1 / (1 + mp.exp(-log_odds(d, x))),
    random=lambda rng: {"percentiles": {10: rng.uniform(2, 4), 50: 6, 90: 12}, "min": 0},
    extreme=EXTREME,
    n_random=1,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("metalog", *EXTREME[:3])


def test_three_terms_are_feasible_up_to_keelins_bound():
    """|a3| / a2 must be below 1.66711."""
    assert dw.distribution("metalog", coefficients=[0, 1, -1.6671]).median == 0
    with pytest.raises(dw.ConfigError, match="coefficients: are infeasible"):
        dw.distribution("metalog", coefficients=[0, 1, -1.66712])


def test_a_log_metalog_of_two_terms_is_a_log_logistic():
    dist = dw.distribution("metalog", coefficients=[0, 0.6], min=0)
    assert dist.mean == pytest.approx(0.6 * math.pi / math.sin(0.6 * math.pi))
    assert dist.variance == math.inf


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"percentiles": {10: 1, 50: 1.1, 90: 50}}, "turns back near percentile .* give min"),
        ({"percentiles": {10: 1, 90: 5}}, "has 2 entries, and a metalog takes from 3"),
        ({"percentiles": {10: 1, 50: 6, 90: 5}}, "must rise, but 50% is 6 and 90% is 5"),
        ({"percentiles": {10: 1, 50: 2, 100: 5}}, "above 0 and below 100"),
        ({"percentiles": {10: 1, 50: 2, 90: 5}, "min": 1}, "min: must be below"),
        ({"percentiles": {10: 1, 50: 2, 90: 5}, "max": 4}, "max: must be above"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(dw.ConfigError, match=message):
        dw.distribution("metalog", **keys)
