"""For every family, plain and transformed: the mean and variance are possible, and draws agree."""

import math
import warnings
import zlib

import numpy as np
import pytest

import drawwell as dw
from drawwell._registry.distributions import distributions
from drawwell.plugin import Univariate

DRAWS = 2000
FAMILIES = {plugin.name: plugin.factory.examples for plugin in distributions.everything()}


def varied(table, rng):
    """Each float times a factor from a third to three; the table itself if that is refused."""
    other = {k: v * 3 ** rng.uniform(-1, 1) if type(v) is float else v for k, v in table.items()}
    try:
        return dw.distribution(other)
    except dw.ConfigError:
        return dw.distribution(table)


def transforms(dist, rng):
    """Each key once. An open end is now and then 1e40 instead, as users write for none."""
    low, high = dist.quantile(np.sort(rng.uniform(0.05, 0.95, 2))).tolist()
    factor, far = float(rng.choice([-3, -0.4, 0.1, 2])), float(rng.choice([math.inf, 1e40]))
    windows = [[low, far], [-far, high], [low, high + 1]]
    yield {"multiply": factor, "shift": float(rng.choice([-7, 0.5, 1000]))}
    if math.isfinite(high):
        yield {"truncate": windows[rng.integers(3)]}
        yield {"clip": windows[rng.integers(3)]}


def check(dist):
    mean, variance, x = dist.mean, dist.variance, dist.sampler(seed=1).sample(DRAWS)
    assert dist.minimum <= x.min() <= x.max() <= dist.maximum
    assert not variance < 0
    if not math.isfinite(mean):
        assert math.isinf(dist.maximum) or math.isinf(dist.minimum)
        assert not math.isfinite(variance)
        return
    rounding = 1e-12 * abs(mean)
    assert dist.minimum - rounding <= mean <= dist.maximum + rounding
    if math.isfinite(dist.minimum):  # Markov's inequality, which no heavy tail escapes
        assert np.quantile(x, 0.6) - dist.minimum <= 3 * (mean - dist.minimum + rounding)
    if variance < math.inf:
        assert abs(x.mean() - mean) <= 5 * math.sqrt(variance / DRAWS) + rounding
    if 0 < variance < math.inf and (kurtosis := dist.kurtosis) < math.inf:
        error = math.sqrt(max(kurtosis + 2, 0) / DRAWS)
        assert abs(np.mean((x - mean) ** 2) / variance - 1) <= 6 * error + 1e-9


@pytest.mark.parametrize("name", FAMILIES)
def test_moments_are_possible_and_draws_agree(name):
    warnings.simplefilter("ignore", dw.ConfigWarning)
    rng, examples = np.random.default_rng(zlib.crc32(name.encode())), FAMILIES[name]
    if not examples:
        pytest.skip("it has no example")
    dist = varied({"distribution": name, **examples[rng.integers(len(examples))]}, rng)
    if isinstance(dist, Univariate) and dist.dtype != object:
        check(dist)
        for steps in transforms(dist, rng):
            check(dist.transformed(**steps))


@pytest.mark.parametrize("key", ["truncate", "clip"])
def test_a_heavy_tail_keeps_its_mean(key):
    dist = dw.distribution("pareto", shape=1.2, scale=1, **{key: [1, 1e40]})
    assert dist.mean == pytest.approx(6 - {"truncate": 6e-8, "clip": 5e-8}[key], rel=1e-11)
    both = dw.distribution("cauchy", location=3, scale=1, **{key: [-1e40, 1e40]})
    assert both.mean == pytest.approx(3, rel=1e-9)
