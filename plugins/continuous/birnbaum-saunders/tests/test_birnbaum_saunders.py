import mpmath as mp
import pytest
from oracle import Oracle, log_uniform
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance


def score(d, x):
    return (mp.sqrt(x / d.scale) - mp.sqrt(d.scale / x)) / d.shape


EXTREME = [{"shape": 1e-4, "scale": 1e15}, {"shape": 300, "scale": 1e-15}]
ORACLE = Oracle(
    "birnbaum saunders",
    pdf=lambda d, x: mp.npdf(score(d, x)) * (x + d.scale) / 2 / d.shape / mp.sqrt(d.scale * x**3),
    cdf=lambda d, x: mp.ncdf(score(d, x)),
    random=lambda rng: {"shape": log_uniform(rng, 0.1, 5), "scale": log_uniform(rng, 0.01, 100)},
    extreme=EXTREME,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("birnbaum saunders", *EXTREME)


def test_scipys_name_and_keys():
    dist = dw.distribution("fatiguelife", c=0.7, loc=1, scale=3)
    moments = [dist.mean, dist.variance, dist.skewness, dist.kurtosis]
    assert moments == pytest.approx(stats.fatiguelife.stats(0.7, 1, 3, moments="mvsk"))
