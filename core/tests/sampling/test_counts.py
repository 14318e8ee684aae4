"""Counts that are too widely spread to list, at uniforms on either side of their steps."""

import numpy as np
import pytest
from scipy import special, stats

import drawwell as dw
from drawwell._kernel.layout import ENGINE_PCG
from drawwell._sampling.inversion import quantiles
from drawwell._sampling.tables import table_of
from drawwell.plugin import Discrete

RNG = np.random.default_rng(1)
P = np.concatenate([RNG.uniform(0, 0.5, 1500), 2 ** RNG.uniform(-20, -1, 500)])


class Lomax(Discrete):
    """A stranger's, which has only a tail."""

    minimum = 0

    def _ccdf(self, k):
        return (1 + (k + 1) / 1e6) ** -3.0


class Evens(Discrete):
    """Its quantiles lie on a smooth curve, though it has no odd value."""

    minimum = 0

    def _logccdf(self, k):
        return -1e-6 * (k // 2 + 1)


def zipf_above(k):
    return (special.zeta(1.2, k + 1) - special.zeta(1.2, 1e10 + 1)) / (
        special.zeta(1.2) - special.zeta(1.2, 1e10 + 1)
    )


WIDE = {
    "uniform": (("discrete uniform", {"min": -5, "max": 10**9}), stats.randint(-5, 10**9 + 1).sf),
    "geometric": (("geometric", {"p": 1e-6, "shift": 1}), lambda k: np.exp(k * np.log1p(-1e-6))),
    "poisson": (("poisson", {"mean": 1e9}), lambda k: stats.poisson.sf(k, 1e9)),
    "zipf": (("zipf", {"exponent": 1.2, "n": 10**10}), zipf_above),
    "lomax": (Lomax(), lambda k: stats.lomax.sf(k + 1, 3, scale=1e6)),
}


def made(given):
    return dw.distribution(given[0], **given[1]) if isinstance(given, tuple) else given


@pytest.mark.parametrize("name", WIDE)
def test_a_draw_is_the_step_that_its_uniform_falls_in(name):
    dist, above = made(WIDE[name][0]), WIDE[name][1]
    k = quantiles(dist, RNG.uniform(1e-3, 1 - 1e-3, 2000), False)
    top, bottom = above(k - 1.0), above(k + 0.0)
    for share in (0.01, 0.5, 0.99):
        u = 1 - (bottom + share * (top - bottom))
        assert np.array_equal(quantiles(dist, u, False), k)


@pytest.mark.parametrize("name", WIDE)
def test_at_a_step_it_is_the_distributions_own_quantile(name):
    dist = made(WIDE[name][0])
    steps = dist.cdf(dist.quantile(P[::4]))
    p = np.concatenate([P, *(steps * (1 + change) for change in (-1e-13, 0, 5e-15, 1e-13))])
    p = p[p < 0.5]
    assert np.array_equal(quantiles(dist, p, False), dist.quantile(p))
    assert np.array_equal(quantiles(dist, P, True), dist.cquantile(P))


@pytest.mark.parametrize("name", WIDE)
def test_few_draws_are_left_for_the_exact_quantile(name):
    table, out = table_of(made(WIDE[name][0])), np.empty(100_000, dtype=np.int64)
    table.draw((ENGINE_PCG, bytes(range(32)), 0, 0), out, False)
    assert table.missing(out).mean() < 1e-3


def test_a_mass_function_that_is_not_smooth_is_not_interpolated():
    want = 2 * (np.ceil(np.log(P) / -1e-6) - 1)
    assert np.array_equal(quantiles(Evens(), P, True), want)
