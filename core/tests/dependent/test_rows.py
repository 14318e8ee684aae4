"""Draw i goes with draw i. SciPy's quantiles of the samplers' own uniforms are the oracle."""

import copy
import json
import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import drawwell as dw
from drawwell.plugin import Dependent, Formula, ListOf, SamplerOnly

N = 600
MODEL = """
k = 2
size = { distribution = "uniform", min = 1, max = 3 }
time = { distribution = "exponential", mean = "k * size" }
jobs = { distribution = "poisson", mean = { distribution = "exponential", mean = "size" } }
kind = { distribution = "categorical", values = ["a", "b"] }
cost = { distribution = "formula", value = "time + jobs if kind == 'a' else 0" }
"""
NORMAL = 'm = { distribution = "normal", mean = 1.5, sd = 1 }\n'


def test_each_draw_is_the_quantile_under_its_own_row(load, uniforms):
    x = load(MODEL).at(np.arange(N))
    assert_allclose(x["time"], stats.expon.ppf(uniforms("time", N), scale=2 * x["size"]), 1e-10)
    means = stats.expon.ppf(uniforms("jobs.mean", N), scale=x["size"])
    assert_array_equal(x["jobs"], stats.poisson.ppf(uniforms("jobs", N), means))
    assert_array_equal(x["cost"], (x["time"] + x["jobs"]) * (x["kind"] == "a"))
    assert [x[name].dtype for name in ("jobs", "kind")] == [np.int64, object]


@pytest.mark.parametrize("options", [{}, {"antithetic": True}])
@pytest.mark.parametrize("generator", ["pcg64", "lecuyer", "sobol"])
def test_every_way_to_a_row_gives_the_same_bits(load, generator, options):
    model = load(f'generator = "{generator}"' + MODEL, **options)
    whole = model.at(np.arange(N))
    for name, sampler in model.items():
        first = [sampler() for _ in range(40)]
        twin = pickle.loads(pickle.dumps(sampler))
        assert_array_equal([*first, *sampler.sample(N - 40)], whole[name])
        assert_array_equal(twin.sample(9), whole[name][40:49])
        assert_array_equal(sampler.at([[599, 3], [3, 0]]), whole[name][[[599, 3], [3, 0]]])
    assert [model.at(i)["cost"] for i in (*range(30), 500, 2)] == [
        *whole["cost"][[*range(30), 500, 2]]
    ]


def test_streams_on_an_ordered_engine(load):
    """Listed samplers by name, without the formula, and then the hidden one."""
    x = load('generator = "lecuyer"' + MODEL).at(np.arange(N))
    first = dw.distribution("uniform", min=0, max=1).sampler(seed=1, generator="lecuyer")
    jobs, _, size, time, hidden = (s.sample(N) for s in [first, *map(first.clone, "abcd")])
    assert_allclose(x["size"], 1 + 2 * size)
    assert_allclose(x["time"], stats.expon.isf(time, scale=2 * x["size"]), 1e-10)
    assert_array_equal(x["jobs"], stats.poisson.ppf(jobs, stats.expon.isf(hidden, scale=x["size"])))


def test_a_clone_has_its_own_hidden_samplers_and_the_same_parents(load, uniforms):
    model = load(MODEL)
    means = stats.expon.ppf(uniforms("size.mean", N), scale=model["size"].sample(N))
    wanted = stats.poisson.ppf(uniforms("size", N), means)
    assert_array_equal(model["jobs"].clone("size").sample(N), wanted)
    assert_array_equal(model["jobs"].distribution.sampler("size", 1).sample(N), wanted)


def test_a_table_for_a_number_outside_any_config(uniforms):
    table = {
        "distribution": "poisson",
        "mean": {"distribution": "gamma", "shape": 2, "mean": "2*2"},
    }
    dist = dw.distribution(table)
    means = stats.gamma.ppf(uniforms("n.mean", N), 2, scale=2)
    assert_array_equal(dist.sampler("n", 1).sample(N), stats.poisson.ppf(uniforms("n", N), means))
    assert dw.spec(dist) == table
    assert dw.distribution(table) == dist == copy.deepcopy(dist) != dw.distribution(table, shift=1)
    with pytest.raises(dw.UnsupportedError, match="depends on other samplers"):
        _ = dist.mean


def test_a_state_knows_the_parents_and_brings_its_seed(load):
    text = MODEL.replace(
        "k = 2", 'k = { distribution = "gamma", shape = 9, mean = 2, per = "replication" }'
    )
    model, later = load(text, seed=None), load(text, seed=None)
    model["cost"].sample(5)
    later.state = json.loads(json.dumps(model.state))
    assert_array_equal(later["cost"].sample(9), model["cost"].sample(9))
    assert later.at(3) == model.at(3)
    with pytest.raises(dw.ConfigError, match="parameters differ"):
        load(MODEL, overrides={"size.max": 4})["cost"].state = load(MODEL)["cost"].state


def test_constants_anywhere_a_number_is(load):
    model = load("""
    c = 4
    shares = [1, 3]
    half = { distribution = "formula", value = "c / 2" }
    a = { distribution = "normal", percentiles = { 10 = "half", "97.5" = "c" }, clip = ["-c", "c"] }
    b = { distribution = "categorical", values = ["c", "d"], probs = "shares" }
    d = { distribution = "multinomial", n = "c", probs = ["1 / c", "3 / c"] }
    e = { distribution = "mixture", components = [{ distribution = "poisson", mean = "c" }] }
    """)
    written = {
        "a": {"distribution": "normal", "percentiles": {"10": 2, "97.5": 4}, "clip": [-4, 4]},
        "b": {"distribution": "categorical", "values": ["c", "d"], "probs": [1, 3]},
        "d": {"distribution": "multinomial", "n": 4, "probs": [0.25, 0.75]},
        "e": {"distribution": "mixture", "components": [{"distribution": "poisson", "mean": 4}]},
        "half": {"distribution": "formula", "value": 2},
    }
    for name, sampler in dw.load(written, seed=1).items():
        assert dw.spec(model[name].distribution) == written[name]
        assert model[name].state == sampler.state
        assert_array_equal(model[name].sample(50), sampler.sample(50))


def test_the_nearest_name_wins_and_pivots_reach_it():
    config = {
        "base": 1,
        "load": 1,
        "arrival": {"distribution": "exponential", "rate": "base * load", "prob": "base"},
        "class": [{"name": "x"}, {"name": "y", "base": 3}],
        "ward": {"base": 5, "stay": {"distribution": "poisson", "mean": "base + class.y.base"}},
        "pivot": [{"load": [1, 2]}],
    }
    means = [[s.distribution.mean for s in model.values()] for model in dw.experiments(config)]
    assert_allclose(means, [[4, 4 / 9, 8], [2, 2 / 9, 8]])


def test_a_share_of_arrivals_that_vary(load):
    text = NORMAL + 'arrival = { distribution = "exponential", mean = "abs(m)" }\n'
    shared = load(text + "[[class]]\narrival.prob = 1\n[[class]]\narrival.prob = 3")
    whole = load(text + "[[class]]\n[[class]]")
    assert_allclose(shared["class.0.arrival"].sample(9), 4 * whole["class.0.arrival"].sample(9))


def test_vectors_and_processes_as_parents(load):
    model = load("""
    v = { distribution = "dirichlet", alpha = [1, 2] }
    t = { distribution = "trace", values = [5, 6, 7], repeat = false }
    y = { distribution = "formula", value = "t + v[1]" }
    pick = { distribution = "categorical", probs = "v" }
    """)
    v = model["v"].sample(N)
    assert_array_equal(model["v"].at([500, 2]), v[[500, 2]])
    assert list(model["y"]) == list([5, 6, 7] + v[:3, 1])
    assert model["pick"].sample(N).mean() == pytest.approx(2 / 3, abs=0.08)
    with pytest.raises(EOFError):
        model["y"].at(3)


def test_a_shared_parent_is_worked_out_once():
    blocks = []

    class Counted(SamplerOnly):
        def _draw_batch(self, source, n):
            blocks.append(n)
            return source.uniforms(n)

    config = {
        f"x{i + 1}": {"distribution": "formula", "value": f"x{i}/2 + x{i}/2"} for i in range(1200)
    }
    with dw.register("counted", Counted):
        x = dw.load(config | {"x0": {"distribution": "counted"}}, seed=1).at(np.arange(32))
    assert blocks == [32]
    assert_array_equal(x["x1200"], x["x0"])


def test_a_bad_value_is_refused_only_when_its_draw_is_asked_for(tmp_path):
    (path := tmp_path / "m.toml").write_text(
        NORMAL + 'y = { distribution = "exponential", mean = "m" }'
    )
    model = dw.load(path, seed=1)
    m, y = model["m"].sample(N), model["y"]
    first, second = np.flatnonzero(m < 0)[:2]
    for ask in (lambda: y.sample(N), lambda: y.at([0, first]), lambda: model.at(first)):
        with pytest.raises(
            dw.ConfigError, match=rf"m.toml:2  y.mean: at position {first}, .*{m[first]:.3f}"[:-1]
        ):
            ask()
    assert y.position == 0
    assert len(y.sample(first)) == first
    with pytest.raises(dw.ConfigError, match="Keep it in range"):
        y.sample()
    y.skip(1)
    assert len(y.sample(second - first - 1)) == second - first - 1


def test_a_branch_that_is_not_taken_may_be_bad(load):
    model = load(
        NORMAL
        + """
    y = { distribution = "exponential", mean = "m" }
    safe = { distribution = "formula", value = "y + log(m) if m > 0 else 0" }
    both = { distribution = "formula", value = "m > 0 and y > 1" }
    hidden = { distribution = "formula", value = "sqrt(m) > 1" }
    [case]
    distribution = "switch"
    on = "m > 0"
    cases = { true = { distribution = "exponential", mean = "m" }, false = 0 }
    """
    )
    negative = model["m"].sample(N) < 0
    for name in ("safe", "both", "case"):
        assert not model[name].sample(N)[negative].any()
    with pytest.raises(dw.ConfigError, match=r"hidden\.value: .*NaN"):
        model["hidden"].sample(N)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            'y = { distribution = "normal", mean = "z", sd = 1 }\n'
            'z = { distribution = "formula", value = "y" }',
            '"y" and "z" depend on each other',
        ),
        (
            'y = { distribution = "normal", mean = "sd", sd = 1 }',
            'no setting or sampler is called "sd"',
        ),
        ('y = { distribution = "normal", mean = "m", sd = -1 }', "y.sd: must be at least 0"),
        ('y = { distribution = "normal", mean = "m", sdd = 1 }', "sdd"),
        ('y = { distribution = "exponential", mean = "1 - 2" }', 'not -1.* the value of "1 - 2"'),
        ('y = { distribution = "dirichlet", alpha = ["m", 1] }', "y.alpha.0: .*univariate"),
        (
            'y = { distribution = "poisson", mean = { distribution = "gama" } }',
            "y.mean.distribution",
        ),
        (
            'y = { distribution = "poisson", mean = { distribution = "choice", values = ["a"] } }',
            "is text",
        ),
        (
            'y = { distribution = "formula", value = "m", truncate = [0, 1] }',
            "y.truncate: needs a cdf",
        ),
        ('y = { distribution = "poisson", mean = 1, per = "run" }', "y.per"),
        (
            'y = { distribution = "poisson", mean = 1, generator = "sobol" }',
            "y.generator: is only for",
        ),
    ],
)
def test_refusals(refusal, text, words):
    assert re.search(words, refusal(NORMAL + text))


def test_transforms_of_a_formula(load):
    x = load(
        NORMAL
        + 'y = { distribution = "formula", value = "m", multiply = 2, shift = "m", clip = [0, 5] }'
    ).at(np.arange(N))
    assert_allclose(x["y"], np.clip(3 * x["m"], 0, 5))


def test_a_strangers_plugin(load):
    class Middle(Dependent):
        of: ListOf[Formula]

        def _formula(self):
            return self.of[0].apply(lambda *x: np.median(x, axis=0), *self.of[1:])

    with dw.register("middle", Middle):
        x = load(NORMAL + 'y = { distribution = "middle", of = ["m", 1, "2 * m"] }').at(
            np.arange(N)
        )
    assert_allclose(x["y"], np.median([x["m"], np.ones(N), 2 * x["m"]], axis=0))
