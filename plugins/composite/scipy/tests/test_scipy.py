import copy
import math
import pickle
import tomllib
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.stats._distr_params import distcont, distdiscrete

import drawwell as dw
from drawwell.testing import conformance
from drawwell_scipy import as_scipy

SHAPES = {name: shapes for name, shapes in [*distcont, *distdiscrete] if isinstance(name, str)}
UNIFORMS = dw.distribution("uniform", min=0, max=1).sampler(seed=1).sample(300)

test_conformance = conformance("scipy")


def scipy(family, **keys):
    return dw.distribution("scipy", family=family, **keys)


@pytest.mark.parametrize("family", SHAPES)
def test_a_draw_is_scipys_quantile(family):
    theirs, shapes = getattr(stats, family), SHAPES[family]
    keys = dict(zip((theirs.shapes or "").replace(",", " ").split(), shapes, strict=True))
    keys |= {"loc": 2} if isinstance(theirs, stats.rv_discrete) else {"loc": 2, "scale": 3}
    x, u, peer = scipy(family, **keys).sampler(seed=1).sample(300)[:5], UNIFORMS[:5], theirs(**keys)
    if isinstance(theirs, stats.rv_discrete):
        assert x.dtype == np.int64
        assert ((peer.cdf(x - 1) < u) & (u <= peer.cdf(x))).all()
    else:
        assert_allclose(peer.cdf(x), u, rtol=1e-8)  # which is what SciPy's integrals reach


@pytest.mark.parametrize(
    ("family", "keys"),
    [
        ("exponweib", {"a": 2, "c": 1.5, "loc": 1, "scale": 3}),
        ("jf_skew_t", {"a": 8, "b": 4}),
        ("betanbinom", {"n": 5, "a": 9.3, "b": 1}),
    ],
)
def test_moments(family, keys):
    dist, wanted = scipy(family, **keys), getattr(stats, family)(**keys).stats(moments="mvsk")
    assert_allclose([dist.mean, dist.variance, dist.skewness, dist.kurtosis], wanted, rtol=1e-6)


def test_a_tail_that_scipy_leaves_out_keeps_its_digits():
    above = scipy("skewcauchy", a=0).ccdf(1e15)
    assert above == pytest.approx(1e-15 / math.pi, rel=1e-9, abs=0)


@pytest.mark.parametrize(("alpha", "beta"), [(0.7, 0.3), (1, -0.5), (1, 0), (2, 0.5)])
def test_stable_densities(alpha, beta):
    dist, x = scipy("levy_stable", alpha=alpha, beta=beta, scale=2), [-7, -1, 0, 0.5, 9]
    assert_allclose(dist.pdf(x), stats.levy_stable.pdf(x, alpha, beta, scale=2), rtol=1e-10)


def test_a_one_sided_stable_is_the_levy_far_into_both_tails():
    dist, p = scipy("levy_stable", alpha=0.5, beta=1), [1e-15, 0.3]
    assert_allclose(dist.quantile(p), stats.levy.ppf(p), rtol=1e-10)
    assert_allclose(dist.cquantile(p), stats.levy.isf(p), rtol=1e-10)


def test_it_is_a_distribution_like_any_other():
    text = """
    wear = 1.5
    age = { distribution = "uniform", min = 1, max = 2 }
    life = { distribution = "scipy", family = "exponweib", a = 1, c = "wear", round = "up" }
    left = { distribution = "scipy", family = "exponweib", a = 1, c = 1.5, scale = "age" }
    hand = { distribution = "scipy", family = "hypergeom", M = 52, n = 4, N = 13 }
    """
    model = dw.load(tomllib.loads(text), seed=1)
    weibull = dw.distribution("weibull", shape=1.5, scale=1)
    assert model["life"].distribution.mean == pytest.approx(weibull.transformed(round="up").mean)
    wanted = weibull.sampler("left", seed=1).sample(50) * model["age"].sample(50)
    assert_allclose(model["left"].sample(50), wanted, rtol=1e-10)
    hand = model["hand"].distribution
    assert hand.mean == pytest.approx(1)
    assert pickle.loads(pickle.dumps(hand)) == hand == dw.distribution(dw.spec(hand))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "needs family"),
        ({"family": "exponwieb"}, 'family: .* no univariate family .* mean "exponweib"'),
        ({"family": "describe"}, "no univariate family"),
        ({"family": "norm.fit"}, "no univariate family"),
        ({"family": "rv_continuous"}, "no univariate family"),
        ({"family": "multivariate_normal"}, "no univariate family"),
        ({"family": 3}, "no univariate family"),
        ({"family": "exponweib", "a": 2}, "needs c"),
        ({"family": "moyal", "size": 2}, r"size: .* It takes: \[loc\], \[scale\]"),
        ({"family": "exponweib", "a": -2, "c": 1}, "does not take a = -2, c = 1"),
        ({"family": "exponweib", "a": True, "c": 1}, "a: must be a number"),
        ({"family": "exponweib", "a": [1, 2], "c": 1}, "a: must be a number"),
        ({"family": "moyal", "scale": 0}, "scale: must be above 0"),
        ({"family": "logser", "p": 0.5, "scale": 2}, "scale: .* Write multiply"),
        ({"family": "logser", "p": 0.5, "loc": 0.5}, "loc: .* Write shift"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(dw.ConfigError, match=message):
        dw.distribution("scipy", **keys)


def test_an_unknown_name_that_scipy_has_leads_here():
    with pytest.raises(
        dw.ConfigError, match=r'SciPy .* distribution = "scipy", family = "jf_skew_t"'
    ):
        dw.distribution("JF skew t")
    with pytest.raises(dw.ConfigError, match=r'family = "lognorm".* "lognormal"'):
        dw.distribution("lognorm")
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
    assert set(SHAPES) <= set(project["tool"]["drawwell"]["families"])


@pytest.mark.parametrize(
    ("table", "peer"),
    [
        ({"distribution": "gamma", "shape": 2, "scale": 3}, stats.gamma(2, scale=3)),
        ({"distribution": "poisson", "mean": 4, "shift": -2}, stats.poisson(4, loc=-2)),
    ],
)
def test_as_scipy_answers_as_scipy_does(table, peer):
    frozen = pickle.loads(pickle.dumps(copy.deepcopy(as_scipy(dw.distribution(table)))))
    assert type(frozen) is type(peer)
    x, p = [[-3, 0], [2.5, 7]], [0, 0.1, 0.9, 1]
    density = "pmf" if hasattr(peer.dist, "pmf") else "pdf"
    for name in (density, f"log{density}", "cdf", "sf", "logcdf", "logsf", "ppf", "isf"):
        at = p if name in ("ppf", "isf") else x
        assert_allclose(getattr(frozen, name)(at), getattr(peer, name)(at), err_msg=name)
    assert_allclose(frozen.stats(moments="mvsk"), peer.stats(moments="mvsk"))
    for name in ("mean", "std", "median", "entropy", "support", "expect"):
        assert_allclose(getattr(frozen, name)(), getattr(peer, name)(), err_msg=name)
    assert_allclose(frozen.moment(3), peer.moment(3))
    assert type(frozen.rvs(random_state=1)) is type(peer.rvs(random_state=1))
    for make in (np.random.RandomState, np.random.default_rng):
        draws = frozen.rvs((2, 5000), random_state=make(1))
        assert (draws == frozen.rvs((2, 5000), random_state=make(1))).all()
        assert draws.mean() == pytest.approx(peer.mean(), abs=0.04 * peer.std())


def test_as_scipy_keeps_atoms():
    frozen = as_scipy(dw.distribution("categorical", values=[0.5, 2.5], probs=[1, 3]))
    assert frozen.cdf([0.4, 0.5, 2.5]).tolist() == [0, 0.25, 1]
    assert set(frozen.rvs(50, random_state=1)) == {0.5, 2.5}
    assert as_scipy(dw.distribution("deterministic", value=2.5)).ppf(0.3) == 2.5


def test_sobol_indices_of_a_sum_are_shares_of_its_variance():
    dists = [as_scipy(dw.distribution("pert", min=0, mode=k, max=3 * k)) for k in (1, 2)]
    found = stats.sobol_indices(func=lambda x: x.sum(axis=0), n=1024, dists=dists, rng=1)
    assert_allclose(found.first_order, [0.2, 0.8], atol=0.01)


def test_as_scipy_refuses_what_has_no_cdf():
    with pytest.raises(dw.UnsupportedError, match="Use its sampler"):
        as_scipy(dw.distribution("categorical", values=["a", "b"]))
    with pytest.raises(TypeError, match=r"sampler\.distribution"):
        as_scipy(dw.distribution("poisson", mean=1).sampler())
