"""First-party families with new parameters at each draw. SciPy is the oracle."""

import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import public_api as api
import pytest
from by_row import ByRow
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import drawwell as dw
from drawwell.plugin import Univariate

N = 1000
RNG = np.random.default_rng(1)
A, B, Z, P = RNG.uniform(0.5, 5, N), RNG.uniform(0.5, 5, N), RNG.normal(size=N), RNG.random(N)
WIDE, COUNT = np.exp(RNG.uniform(-7, 12, N)), RNG.integers(1, 300, N)
INF = np.inf


def cut(dist, low, high):
    class Cut:
        def ppf(self, u):
            return dist.isf(dist.sf(high) + (1 - u) * (dist.sf(low) - dist.sf(high)))

        def isf(self, u):
            return self.ppf(1 - u)

    return Cut()


FAST = [
    ("normal", {"mean": Z, "sd": A}, stats.norm(Z, A)),
    ("normal", {"mean": 1, "variance": A}, stats.norm(1, A**0.5)),
    ("normal", {"mean": A, "cv": 0.3}, stats.norm(A, 0.3 * A)),
    ("normal", {"percentiles": {"50": 0, "90": A}}, stats.norm(0, A / special.ndtri(0.9))),
    ("exponential", {"mean": WIDE}, stats.expon(scale=WIDE)),
    ("exponential", {"loc": A, "scale": B}, stats.expon(A, B)),
    ("lognormal", {"mu": Z, "sigma": A}, stats.lognorm(A, scale=np.exp(Z))),
    ("lognormal", {"median": B, "sigma": A}, stats.lognorm(A, scale=B)),
    ("lognormal", {"mean": A}, stats.lognorm(np.log(1.25) ** 0.5, scale=A / 1.25**0.5)),
    ("gamma", {"shape": A / 4, "scale": B}, stats.gamma(A / 4, scale=B)),
    ("gamma", {"mean": A, "sd": B}, stats.gamma((A / B) ** 2, scale=B * B / A)),
    ("erlang", {"k": COUNT, "rate": B}, stats.gamma(COUNT, scale=1 / B)),
    ("weibull", {"shape": A, "scale": B}, stats.weibull_min(A, scale=B)),
    ("weibull", {"shape": 2, "mean": B}, stats.weibull_min(2, scale=B / special.gamma(1.5))),
    ("beta", {"alpha": A, "beta": B}, stats.beta(A, B)),
    ("beta", {"alpha": A / 10, "beta": WIDE + 0.05}, stats.beta(A / 10, WIDE + 0.05)),
    ("beta", {"alpha": A, "beta": 3, "min": 1, "max": 1 + B}, stats.beta(A, 3, 1, B)),
    ("pert", {"min": 0, "mode": P, "max": 1}, stats.beta(1 + 4 * P, 5 - 4 * P)),
    ("uniform", {"min": A, "max": A + B}, stats.uniform(A, B)),
    ("triangular", {"min": 1, "mode": 1 + P * B, "max": 1 + B}, stats.triang(P, 1, B)),
    ("pareto", {"shape": A, "scale": B}, stats.pareto(A, scale=B)),
    ("gumbel", {"location": Z, "scale": B}, stats.gumbel_r(Z, B)),
    ("logistic", {"location": Z, "scale": B}, stats.logistic(Z, B)),
    ("inverse gamma", {"shape": A, "scale": B}, stats.invgamma(A, scale=B)),
    ("f", {"df1": 2 + A, "df2": 7}, stats.f(2 + A, 7)),
    ("bernoulli", {"p": P}, stats.bernoulli(P)),
    ("bernoulli", {"logit": 4 * Z}, stats.bernoulli(special.expit(4 * Z))),
    ("poisson", {"mean": WIDE}, stats.poisson(WIDE)),
    ("binomial", {"n": COUNT, "p": P}, stats.binom(COUNT, P)),
    ("binomial", {"n": 10**6, "p": P**9}, stats.binom(10**6, P**9)),
    ("negative binomial", {"r": A, "mean": 20 * B}, stats.nbinom(A, A / (A + 20 * B))),
    ("geometric", {"p": P}, stats.geom(P, -1)),
    ("discrete uniform", {"min": -3, "max": COUNT}, stats.randint(-3, COUNT + 1)),
    ("beta binomial", {"n": 9, "alpha": 1 + P, "beta": 2}, stats.betabinom(9, 1 + P, 2)),
    ("exponential", {"mean": 2, "shift": Z, "multiply": B}, stats.expon(Z, 2 * B)),
    ("normal", {"mean": A, "sd": 1, "multiply": -2, "shift": 1}, stats.norm(1 - 2 * A, 2)),
    ("poisson", {"mean": A, "shift": 2}, stats.poisson(A, 2)),
    ("normal", {"mean": A, "sd": B, "truncate": [1, INF]}, cut(stats.norm(A, B), 1, INF)),
    ("gamma", {"shape": A, "scale": B, "truncate": [1, 9]}, cut(stats.gamma(A, 0, B), 1, 9)),
    (
        "lognormal",
        {"mu": Z, "sigma": B, "truncate": [0, 9]},
        cut(stats.lognorm(B, 0, np.exp(Z)), 0, 9),
    ),
    ("lognormal", {"mu": 0, "sigma": B, "truncate": [A, 9]}, cut(stats.lognorm(B), A, 9)),
    (
        "weibull",
        {"shape": 2, "scale": 1, "truncate": [P, 1 + A]},
        cut(stats.weibull_min(2), P, 1 + A),
    ),
]


def named(cases):
    return [f"{name}-{'-'.join(table)}" for name, table, *_ in cases]


@pytest.mark.parametrize(("name", "table", "oracle"), FAST, ids=named(FAST))
def test_each_draw_is_its_rows_quantile_and_few_rows_are_loaded(name, table, oracle):
    rows = ByRow(name, **table)
    for flip, wanted in ((False, oracle.ppf(rows.u)), (True, oracle.isf(rows.u))):
        assert rows.plain_share(flip) < 0.03
        x = rows.draws(flip)
        assert_allclose(x, wanted, rtol=1e-10 * (x.dtype.kind == "f"), atol=1e-300)
        assert [rows.one(i, flip) for i in range(50)] == x[:50].tolist()


FEW = slice(12)
a, b, z, p, count = A[FEW], B[FEW], Z[FEW], P[FEW], COUNT[FEW] % 9
EDGES = np.resize([0.0, 1.0, 0.5, 1e-320, 1e-30, 1 - 2.0**-53], 12)
ODD = np.resize([-1.0, 0.0, np.nan, INF, -INF, 0.5, 1.0, 2.5, 1e-200, 1e-20, 1e250], 12)
NESTED = [{"distribution": "poisson", "mean": a}, {"distribution": "poisson", "mean": 9}]
AS_LOADED = [
    ("categorical", {"probs": [p, 1 - p, 0, 0.2], "values": ["a", "b", "c", "a"]}),
    ("categorical", {"probs": [EDGES, 1 - EDGES], "values": [7, 2.5]}),
    ("categorical", {"probs": [ODD, 0]}),
    ("categorical", {"probs": [1, a, 2], "values": [z, 0, count]}),
    ("categorical", {"values": [count, "none"]}),
    ("categorical", {"probs": [p, 1, 1], "multiply": -0.1, "clip": [-0.15, 0]}),
    ("deterministic", {"value": ODD}),
    ("bernoulli", {"p": EDGES}),
    ("bernoulli", {"p": ODD}),
    ("poisson", {"mean": EDGES}),
    ("poisson", {"mean": a, "multiply": 0.1}),
    ("poisson", {"mean": 4 + p, "truncate": [1, INF]}),
    ("poisson", {"mean": 4, "truncate": [count, 6]}),
    ("poisson", {"mean": 4, "clip": [a, None]}),
    ("binomial", {"n": count, "p": EDGES}),
    ("binomial", {"n": np.where(ODD > 1e9, 1e19, ODD), "p": 0.4}),
    ("geometric", {"p": EDGES[:3]}),
    ("hypergeometric", {"successes": count, "failures": 3, "draws": 5}),
    ("discrete uniform", {"min": count, "max": 4}),
    ("normal", {"mean": 3, "sd": ODD}),
    ("normal", {"mean": ODD, "sd": 0}),
    ("normal", {"mean": 0, "sd": 1, "multiply": ODD}),
    ("normal", {"mean": z, "sd": 1, "clip": [ODD, 1]}),
    ("normal", {"mean": 0, "sd": 1, "truncate": [ODD, 1]}),
    ("normal", {"mean": -9 * a, "sd": b, "truncate": [0, INF]}),
    ("exponential", {"mean": ODD}),
    ("exponential", {"mean": a, "truncate": [z, 1], "shift": 0.5}),
    ("lognormal", {"mu": 400 * z, "sigma": 1}),
    ("lognormal", {"mean": a, "sd": ODD}),
    ("gamma", {"shape": ODD, "scale": 1}),
    ("gamma", {"percentiles": {"10": a[:3], "90": 4}}),
    ("beta", {"mean": p, "sd": b / 10}),
    ("beta", {"mean": 100 + a, "sd": 0.1, "min": 101, "max": 104}),
    ("beta", {"alpha": ODD, "beta": b}),
    ("uniform", {"min": count, "max": 4}),
    ("uniform", {"mean": z}),
    ("triangular", {"min": 1, "mode": a, "max": count}),
    ("mixture", {"components": NESTED, "weights": [p, 1]}),
]


@pytest.mark.parametrize(("name", "table"), AS_LOADED, ids=named(AS_LOADED))
def test_a_row_is_refused_or_drawn_just_as_if_it_were_loaded(name, table):
    rows = ByRow(name, **table)
    for flip in (False, True):
        x, bad = rows.varying.draws(rows.u, rows.values, flip, False)
        for i, u in enumerate(rows.u):
            try:
                dist = rows.loaded(i)
            except dw.ConfigError as error:
                with pytest.raises(dw.ConfigError, match=re.escape(str(error))):
                    rows.one(i, flip)
                assert bad[i]
                continue
            wanted = dist.cquantile(u) if flip else dist.quantile(u)
            assert bad is None or not bad[i]
            assert x[i] == (pytest.approx(wanted, 1e-10, 0) if x.dtype.kind == "f" else wanted)
            assert rows.one(i, flip) == x[i]


@pytest.mark.parametrize(
    ("name", "table", "dtype"),
    [
        ("poisson", {"mean": a}, np.int64),
        ("poisson", {"mean": a, "shift": 1, "truncate": [a, INF]}, np.int64),
        ("poisson", {"mean": 1, "shift": count}, np.float64),
        ("discrete uniform", {"min": count, "max": 50, "clip": [-0.5, INF]}, np.float64),
        ("categorical", {"values": [count, 1]}, np.float64),
        ("categorical", {"probs": [p, 1], "values": ["a", "b"]}, object),
        ("normal", {"mean": count, "sd": 0}, np.float64),
    ],
)
def test_the_type_of_the_draws_holds_every_row(name, table, dtype):
    assert ByRow(name, **table).varying.dtype == dtype


@pytest.mark.parametrize(
    ("name", "table", "words"),
    [
        ("gamma", {"mean": a, "sdd": 1}, "sdd"),
        ("gamma", {"mean": a}, "also needs"),
        ("gamma", {"mean": a, "sd": -1}, "sd: must be above 0"),
        ("gamma", {"mean": a, "sd": 1, "clip": [2, 1]}, "clip"),
        ("uniform", {"min": 2, "max": 1, "shift": a}, "max"),
        ("categorical", {"probs": [p, 1], "values": ["a", "b"], "shift": 1}, "labels"),
        ("dirichlet", {"alpha": [a, 1]}, "univariate"),
        ("prd", {"p": p}, "univariate"),
    ],
)
def test_what_no_row_can_fix_is_refused_at_once(name, table, words):
    with pytest.raises(dw.ConfigError, match=words):
        ByRow(name, **table)


def test_a_count_too_large_for_its_type_is_a_bad_row():
    rows = ByRow("poisson", mean=np.array([3, 1e25]))
    assert rows.varying.draws(rows.u, rows.values, False, False)[1].tolist() == [False, True]


def test_a_family_that_inverts_its_upper_tail_first():
    varying = ByRow("exponential", mean=a).varying
    assert varying.draw(0.25, [2], False, True) == pytest.approx(-2 * np.log(0.25), rel=1e-12)
    assert varying.draw(0.25, [2], True, True) == pytest.approx(-2 * np.log(0.75), rel=1e-12)


@pytest.mark.parametrize("name", ["gamma", "weibull"])
def test_batches_threads_order_and_pickling_change_no_draw(name):
    whole, rows = ByRow(name, shape=A, scale=B).draws(), ByRow(name, shape=A, scale=B)
    varying, parts = pickle.loads(pickle.dumps(rows.varying)), np.array_split(A.argsort(), 11)

    def part(i):
        return varying.draws(rows.u[i], [A[i], B[i]], False, False)[0]

    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(np.concatenate([*pool.map(part, parts)]), whole[A.argsort()])


def test_more_rows_than_one_batch():
    mean = np.resize(A, 2**17 + 5)
    mean[-2] = -1
    rows = ByRow("exponential", mean=mean)
    x, bad = rows.varying.draws(rows.u, rows.values, False, False)
    assert np.flatnonzero(bad).tolist() == [len(mean) - 2]
    assert_allclose(x[~bad], -(mean * np.log1p(-rows.u))[~bad], rtol=1e-11)


@pytest.mark.parametrize("plugin", api.first_party(), ids=lambda plugin: plugin.name)
def test_each_number_of_each_example_can_vary(plugin):
    """Also one with a default, which a check of several keys must not take in its place."""
    for example in plugin.factory.examples:
        table = {"distribution": plugin.name, **example}
        if "file" in table or not isinstance(dw.distribution(table), Univariate):
            continue
        for key, value in example.items():
            if type(value) in (int, float):
                parent = {"distribution": "deterministic", "value": value}
                model = dw.load({"x": parent, "y": table | {key: "x"}})
                assert dw.spec(model["y"].distribution)[key] == "x"
