import itertools

import mpmath as mp
import numpy as np
import pytest
from joint import (
    assert_entropy,
    assert_mean,
    assert_refused,
    banded,
    draws_of,
)
from numpy.testing import assert_allclose
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance

UNIFORM = {"distribution": "uniform", "min": 0, "max": 1}
NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}
COIN = {"distribution": "bernoulli", "p": 0.3}
test_conformance = conformance("copula")

CDFS = {
    "clayton": lambda t, u: (sum(v**-t - 1 for v in u) + 1) ** (-1 / t),
    "frank": lambda t, u: (
        -mp.log1p(mp.fprod(mp.expm1(-t * v) for v in u) / mp.expm1(-t) ** (len(u) - 1)) / t
    ),
    "gumbel": lambda t, u: mp.exp(-(sum((-mp.log(v)) ** t for v in u) ** (1 / t))),
}
ARCHIMEDEAN = [
    ("clayton", 2, 3),
    ("clayton", -0.3, 3),
    ("frank", 5, 4),
    ("frank", -4, 2),
    ("gumbel", 1.7, 4),
]


def copula(marginals, family, **keys):
    return dw.distribution("copula", marginals=marginals, family=family, **keys)


def cdf(family, theta, u):
    return CDFS[family](mp.mpf(theta), [mp.mpf(v) for v in u])


@pytest.mark.parametrize(("family", "theta", "size"), ARCHIMEDEAN)
def test_archimedean_against_its_cdf(family, theta, size):
    law, u = copula([UNIFORM] * size, family, theta=theta), [0.6, 0.5, 0.8, 0.3][:size]
    density = mp.diff(lambda *v: cdf(family, theta, v), u, (1,) * size)
    assert_allclose(law.pdf(u), float(density), rtol=1e-11)
    assert_mean((draws_of(law, 20_000) <= u).all(axis=1), float(cdf(family, theta, u)))
    assert_entropy(law)


@pytest.mark.parametrize("family", CDFS)
def test_strong_dependence(family):
    law, u = copula([UNIFORM] * 2, family, theta=900), [0.9, 0.901]
    with mp.workdps(450):
        density = mp.diff(lambda *v: cdf(family, 900, v), u, (1, 1))
    assert_allclose(law.pdf(u), float(density), rtol=1e-10)
    for theta in (900, 1e15):
        x = draws_of(copula([UNIFORM] * 2, family, theta=theta), 2000)
        assert stats.kstest(x[:, 1], "uniform").pvalue > 1e-4
        assert np.abs(x[:, 0] - x[:, 1]).max() < 20 / theta


def test_elliptical_with_their_own_marginals():
    correlation = banded(3)
    for law, oracle in [
        (
            copula([NORMAL] * 3, "gaussian", correlation=correlation),
            stats.multivariate_normal(cov=correlation),
        ),
        (
            copula(
                [{"distribution": "student t", "df": 7}] * 3, "t", correlation=correlation, df=7
            ),
            stats.multivariate_t(shape=correlation, df=7),
        ),
    ]:
        x = np.vstack([draws_of(law, 10), [30, 25, -20]])
        assert_allclose(law.logpdf(x), oracle.logpdf(x), rtol=1e-10)
        assert_allclose(law.entropy, oracle.entropy(), rtol=1e-10)
        assert_allclose(law.cor, correlation, atol=1e-5)


@pytest.mark.parametrize(
    ("family", "rank", "keys"),
    [
        ("gaussian", -0.7, {}),
        ("t", 0.7, {"df": 1}),
        ("clayton", 0.7, {}),
        ("clayton", -0.6, {}),
        ("frank", -0.7, {}),
        ("gumbel", 0.95, {}),
        ("gumbel", 0, {}),
        ("frank", 1, {}),
        ("clayton", -1, {}),
    ],
)
def test_the_rank_correlation_is_spearmans(family, rank, keys):
    law = copula([UNIFORM] * 2, family, rank_correlation=rank, **keys)
    assert_mean(12 * (draws_of(law, 20_000) - 0.5).prod(axis=1), rank)
    assert_allclose(law.cor[0, 1], rank, atol=1e-4)


def test_franks_theta_against_debye_functions():
    theta = copula([UNIFORM] * 2, "frank", rank_correlation=[[1, 0.6], [0.6, 1]]).parameter
    first, second = (
        mp.quad(lambda t, k=k: k * (t / theta) ** k / mp.expm1(t), [0, theta]) for k in (1, 2)
    )
    assert_allclose(float(1 - 12 * (first - second) / theta), 0.6, rtol=1e-12)


def test_many_different_correlations_of_lognormals():
    correlation = np.corrcoef(np.random.default_rng(1).normal(size=(8, 9)))
    law = copula(
        [{"distribution": "lognormal", "mu": 0, "sigma": 1}] * 8,
        "gaussian",
        correlation=correlation,
    )
    assert_allclose(law.cor, np.expm1(correlation) / np.expm1(1), atol=1e-5)


@pytest.mark.parametrize(("family", "theta"), [("clayton", 2), ("frank", -4), ("gumbel", 1.7)])
def test_discrete_marginals(family, theta):
    law, neither = copula([COIN] * 2, family, theta=theta), float(cdf(family, theta, [0.7, 0.7]))
    expected = [neither, 0.7 - neither, 0.7 - neither, neither - 0.4]
    assert_allclose(law.pdf(list(itertools.product([0, 1], repeat=2))), expected, rtol=1e-8)
    assert_allclose(law.cor[0, 1], (neither - 0.49) / 0.21, atol=1e-3)
    assert draws_of(law, 3).dtype == np.int64


def test_a_marginal_with_an_atom_and_a_density():
    law = copula([NORMAL, NORMAL | {"clip": [0, 9]}], "gaussian", correlation=0.6)
    expected = stats.norm.pdf(1) * np.array(
        [stats.norm.cdf(0, 0.6, 0.8), stats.norm.pdf(2, 0.6, 0.8)]
    )
    assert_allclose(law.pdf([[1, 0], [1, 2]]), expected, rtol=1e-8)


def test_a_singular_correlation():
    law = copula([NORMAL, UNIFORM], "gaussian", rank_correlation=-1)
    x = draws_of(law, 100)
    assert_allclose(stats.norm.sf(x[:, 0]), x[:, 1], rtol=1e-10)
    assert law.insupport([[0, 0.5], [0, 0.6]]).tolist() == [True, False]
    assert not hasattr(law, "entropy")


@pytest.mark.parametrize("family", CDFS)
def test_500_marginals(family):
    law = copula([dw.distribution(UNIFORM)] * 500, family, theta=2)
    assert np.isfinite(law.logpdf(draws_of(law, 1))).all()


@pytest.mark.parametrize(
    ("family", "keys", "path", "words"),
    [
        ("gaussian", {"theta": 2}, "theta", "not for a gaussian"),
        ("gaussian", {"correlation": 0.5, "df": 3}, "df", "not for a gaussian"),
        ("gaussian", {"correlation": -0.6}, "correlation", "-0.5 or more"),
        ("gaussian", {"correlation": np.eye(2)}, "correlation", "3 by 3"),
        ("gaussian", {"rank_correlation": -0.5}, "rank_correlation", "beyond a gaussian"),
        ("t", {"rank_correlation": 0.5}, "df", "needs it"),
        ("clayton", {"correlation": 0.5}, "correlation", "rank_correlation or theta"),
        ("clayton", {"rank_correlation": banded(3)}, "rank_correlation", "all pairs alike"),
        ("frank", {"theta": -1}, "theta", "from 0"),
        ("gumbel", {"theta": 0.5}, "theta", "from 1"),
        ("gumbel", {"rank_correlation": -0.1}, "rank_correlation", "at least 0"),
        ("joe", {"theta": 2}, "family", "clayton"),
    ],
)
def test_refusals(family, keys, path, words):
    assert_refused("copula", {"marginals": [NORMAL] * 3, "family": family, **keys}, path, words)


def test_claytons_negative_theta_against_a_closed_form():
    """At theta = -1/2, C = (sqrt(u) + sqrt(v) - 1)^2 where that is positive: its mean is 19/90."""
    law = copula([UNIFORM] * 2, "clayton", rank_correlation=12 * 19 / 90 - 3)
    assert_allclose(law.parameter, -0.5, rtol=1e-11)
    assert law.insupport([[0.2, 0.2], [0.3, 0.3]]).tolist() == [False, True]


def test_the_correlation_of_heavy_tails_is_right_or_refused():
    def cor(correlation, name, **keys):
        marginals = [{"distribution": name, **keys}] * 2
        return dw.distribution("copula", marginals=marginals, correlation=correlation).cor[0, 1]

    assert cor(1, "pareto", shape=2.05, scale=1) == pytest.approx(1, rel=1e-14)
    assert_allclose(cor(0.3, "lognormal", mu=0, sigma=3), np.expm1(2.7) / np.expm1(9), rtol=1e-4)
    with pytest.raises(dw.UnsupportedError, match="rank correlation"):
        cor(0.95, "lognormal", mu=0, sigma=4)
