"""Draws from the tables against SciPy's quantiles, at uniforms chosen to be hard."""

import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell._sampling.source import Substream
from drawwell._streams.engines import Pcg64
from drawwell.plugin import Continuous

SOURCE = Substream(Pcg64(0, "", 0, 0), 0, False)
EDGES = np.ldexp(1 + np.arange(128) / 128, np.arange(-28, -1)[:, None]).ravel()
P = np.concatenate([EDGES, EDGES - 2**-53, np.random.default_rng(1).uniform(0, 0.5, 4000)])
P = 1 - (1 - P)


@pytest.mark.parametrize(
    ("name", "keys", "truth"),
    [
        ("normal", {"mean": 0, "sd": 1}, stats.norm()),
        ("lognormal", {"mu": 0, "sigma": 20}, stats.lognorm(20)),
        ("gamma", {"shape": 0.3, "scale": 1}, stats.gamma(0.3)),
        ("weibull", {"shape": 0.1, "scale": 1}, stats.weibull_min(0.1)),
        ("pareto", {"shape": 0.2, "scale": 1}, stats.pareto(0.2)),
        ("beta", {"alpha": 2, "beta": 0.1}, stats.beta(2, 0.1)),
        ("triangular", {"min": 1, "mode": 1.3, "max": 2}, stats.triang(0.3, 1)),
        ("poisson", {"mean": 30}, stats.poisson(30)),
    ],
)
def test_a_draw_is_the_quantile(name, keys, truth):
    law = dw.distribution(name, **keys)
    got = SOURCE.invert(law, np.concatenate([P, 1 - P]))
    want = np.concatenate([truth.ppf(P), truth.isf(P)])
    size = np.maximum(np.abs(want), np.ptp(truth.ppf([0.25, 0.75])) * (law.minimum < 0))
    assert (np.abs(got - want) <= 1e-12 * size).all()
    assert law.minimum <= got.min() <= got.max() <= law.maximum


class Kinked(Continuous):
    """Its quantile has a kink and a jump that it does not declare."""

    minimum, maximum = 1.0, 4.4

    def _quantile(self, p):
        return 1 + p + 2 * np.maximum(p - 0.3, 0) + (p > 0.61)


def test_undeclared_kinks_and_jumps_are_drawn_exactly():
    u = np.concatenate([P, 1 - P, 0.3 + P * 1e-4, 0.61 + P * 1e-6, 0.61 - P * 1e-6])
    np.testing.assert_allclose(SOURCE.invert(Kinked(), u), Kinked()._quantile(u), rtol=1e-12)


def test_a_quantile_that_is_nan_is_an_error():
    class Holed(Continuous):
        def _quantile(self, p):
            return np.where(p < 0.4, np.nan, p)

    with pytest.raises(dw.ConfigError, match="quantile of Holed is NaN"):
        Holed().sampler(seed=1).sample(100)
