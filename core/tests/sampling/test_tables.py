"""Draws from the tables against SciPy's quantiles, at uniforms chosen to be hard."""

import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell._sampling.inversion import quantiles
from drawwell._sampling.source import Substream
from drawwell._sampling.tables import shared, table_of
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
        ("gamma", {"shape": 0.05, "scale": 1}, stats.gamma(0.05)),
        ("laplace", {"location": 1, "scale": 1}, stats.laplace(1)),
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


def test_a_distribution_narrower_than_the_tolerance_keeps_its_shape():
    dist = dw.distribution("exponential", mean=1e-14, shift=1)
    u = np.concatenate([P, 1 - P])
    assert np.abs(SOURCE.invert(dist, u) - stats.expon(1, 1e-14).ppf(u)).max() <= 1e-15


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


def test_a_table_takes_a_few_hundred_quantiles_and_equal_distributions_share_it():
    asked = []

    class Counted(Continuous):
        shape: float
        minimum = 0.0

        def _quantile(self, p):
            asked.append(len(p))
            return stats.gamma.ppf(p, self.shape)

        def _cquantile(self, p):
            asked.append(len(p))
            return stats.gamma.isf(p, self.shape)

    Counted(shape=2.5).sampler(seed=1).sample(100_000)
    assert 0 < sum(asked) < 400
    assert table_of(Counted(shape=2.5)) is table_of(Counted(shape=2.5))
    assert table_of(Counted(shape=2.5)) is not table_of(Counted(shape=2.6))


def test_light_use_keeps_no_cells_and_lists_no_counts():
    curve, counts = (
        dw.distribution("gamma", shape=1.234, scale=1),
        dw.distribution("geometric", p=0.00123),
    )
    for dist in (curve, counts):
        sampler = dist.sampler(seed=1)
        sampler.sample(100), sampler()
    assert table_of(curve)._cells.nbytes == 64
    assert shared(counts).table is None


@pytest.mark.parametrize(
    "table",
    [
        {"distribution": "gamma", "shape": 2.345, "scale": 1},
        {"distribution": "gamma", "shape": 0.0123, "scale": 1},
        {"distribution": "normal", "mean": 0.123, "sd": 1, "clip": [0, 1]},
        {"distribution": "histogram", "edges": [0, 1, 2, 5, 6], "weights": [1, 0, 7, 3]},
        {"distribution": "binomial", "n": 3, "p": 0.5, "shift": 7},
        {"distribution": "geometric", "p": 1.23e-6},
    ],
    ids=lambda table: table["distribution"],
)
def test_history_changes_no_draw(table):
    """Among the uniforms are the binomial's very steps, and some beyond every table."""
    dist = dw.distribution(table)
    u = np.concatenate([P[-40:], 1 - P[-40:], [0.125, 0.125 + 2**-53, 0.5, 0.875, 1e-9, 1e-12]])
    before = [quantiles(dist, part, False) for part in (u[:80], *u[80:, None])]
    for n in (1000, 2**19):
        dist.sampler(seed=1).sample(n)
        assert quantiles(dist, u, False).tobytes() == np.concatenate(before).tobytes()


def test_a_missed_draw_does_not_depend_on_its_batch():
    class ByBatch(Continuous):
        def _quantile(self, p):
            return np.log(p / (1 - p)) * (1 + 2.0**-52 * (len(p) % 4))

    dist, u = ByBatch(), np.geomspace(1e-12, 1e-9, 7)
    assert quantiles(dist, u, False).tolist() == [
        quantiles(dist, one, False)[0] for one in u[:, None]
    ]
