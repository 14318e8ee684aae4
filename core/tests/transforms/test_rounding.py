"""`round`: its theory against SciPy's and against counting, and where the key may stand."""

import json
import math
import pickle
import tomllib

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import drawwell as dw
from drawwell.plugin import Continuous, Count, Discrete

WAYS = {"nearest": np.rint, "up": np.ceil, "down": np.floor}
STAY = {"distribution": "lognormal", "mu": 1, "sigma": 0.5}
COUNT = {"distribution": "poisson", "mean": 4}

each_way = pytest.mark.parametrize("way", WAYS)


def moments(dist):
    return dist.mean, dist.variance, dist.skewness, dist.kurtosis


def load(text):
    return dw.load(tomllib.loads(text), seed=1)


@pytest.mark.parametrize(("way", "top"), [("nearest", 0.5), ("up", 0), ("down", 1)])
def test_each_whole_number_takes_the_mass_of_its_interval(way, top):
    days, k = dw.distribution(STAY, round=way), np.arange(2000)
    above = stats.lognorm.sf(np.append(-1, k) + top, 0.5, scale=math.e)
    assert isinstance(days, Discrete)
    assert_allclose(days.ccdf(k), above[1:], rtol=1e-12)
    assert_allclose(days.pdf(k), -np.diff(above), rtol=1e-10)
    counted = stats.rv_discrete(values=(k, -np.diff(above)))
    assert_allclose(moments(days), counted.stats(moments="mvsk"), rtol=1e-9)
    assert days.entropy == pytest.approx(counted.entropy(), rel=1e-10)


@each_way
@pytest.mark.parametrize(
    "table",
    [
        STAY,
        COUNT,
        COUNT | {"multiply": -0.5},
        {"distribution": "normal", "mean": 2, "sd": 3, "clip": [0.5, 4]},
        {"distribution": "normal", "mean": 0, "sd": 1e5, "truncate": [-1e3, math.inf]},
        {"distribution": "cauchy", "scale": 1},
        {"distribution": "categorical", "values": [-0.5, 0.5, 1.5, 2.5]},
        {"distribution": "deterministic", "value": 2.5},
        {"distribution": "uniform", "min": 0, "max": 1},
    ],
)
def test_the_draws_are_the_rounded_draws(table, way):
    dist = dw.distribution(table, round=way)
    draws = dist.sampler(seed=1).sample(3000)
    assert draws.dtype == np.int64
    assert (draws == WAYS[way](dw.distribution(table).sampler(seed=1).sample(3000))).all()
    assert dist.insupport(draws[:50]).all()
    assert dw.distribution(dw.spec(dist)) == dist == pickle.loads(pickle.dumps(dist))


@each_way
@pytest.mark.parametrize(
    ("table", "peer", "k"),
    [
        (COUNT | {"multiply": 0.5}, stats.poisson(4), np.arange(60)),
        (
            {"distribution": "geometric", "p": 1e-4, "multiply": 2.5},
            stats.geom(1e-4, loc=-1),
            np.arange(500_000),
        ),
    ],
)
def test_the_moments_of_scaled_counts(table, peer, k, way):
    x, chances = WAYS[way](table["multiply"] * k), peer.pmf(k)
    second, third, fourth = (chances @ (x - chances @ x) ** n for n in (2, 3, 4))
    wanted = chances @ x, second, third / second**1.5, fourth / second**2 - 3
    assert_allclose(moments(dw.distribution(table, round=way)), wanted, rtol=1e-9)


@pytest.mark.parametrize(
    ("keys", "ends"),
    [
        ({"min": 0.5, "max": 3.5, "round": True}, (1, 3)),
        ({"min": 0, "max": 3, "round": "up"}, (1, 3)),
        ({"min": 0, "max": 3, "round": "down"}, (0, 2)),
        ({"min": 0, "max": 9, "clip": [0.5, 3.5], "round": True}, (0, 4)),
    ],
)
def test_an_end_counts_only_if_it_is_drawn(keys, ends):
    dist = dw.distribution("uniform", **keys)
    assert (dist.minimum, dist.maximum) == ends


def test_a_heavy_tail_keeps_its_moments():
    dist = dw.distribution("pareto", shape=1.5, scale=1, round="down")
    assert (dist.mean, dist.variance) == pytest.approx((special.zeta(1.5), math.inf), rel=1e-10)


def test_false_changes_nothing_and_true_is_nearest():
    plain = dw.distribution(STAY)
    assert dw.distribution(STAY, round=False) == plain
    assert plain.transformed(round=True) == dw.distribution(STAY, Round="Nearest")
    assert dw.spec(plain.transformed(round="up")) == STAY | {"round": "up"}


def test_a_saved_state_knows_the_way():
    up, down = (dw.distribution(STAY, round=way).sampler(seed=1) for way in ("up", "down"))
    saved, draws = json.dumps(up.state), up.sample(5)
    up.state = json.loads(saved)
    assert (up.sample(5) == draws).all()
    with pytest.raises(dw.ConfigError):
        down.state = json.loads(saved)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (STAY | {"round": 2}, r"round: must be true, .* not 2\. It gives whole numbers"),
        (STAY | {"round": "ceil"}, 'round: must be true, "nearest", "up" or "down"'),
        ({"distribution": "categorical", "values": ["a"], "round": True}, "round: needs numbers"),
        ({"distribution": "prd", "p": 0.2, "round": True}, "round: applies only to a univariate"),
        ({"distribution": "formula", "value": "1.5", "round": 2}, "round: must be true"),
        ({"distribution": "formula", "value": "'a'", "round": True}, "round: .*needs a number"),
    ],
)
def test_refusals(table, message):
    with pytest.raises(dw.ConfigError, match=message):
        dw.distribution(table)


@each_way
@pytest.mark.parametrize(
    "keys",
    [
        'distribution = "gamma", shape = 2, mean = "x"',
        'distribution = "normal", mean = "x", sd = 3, truncate = [1, 9]',
        'distribution = "poisson", mean = "floor(x)", multiply = 1.5, truncate = [1, 9]',
        'distribution = "normal", mean = "x", sd = 3, clip = [0.5, "x + 1"]',
        'distribution = "poisson", mean = "x", multiply = 0.5',
        'distribution = "formula", value = "3 * x", shift = 0.25',
        'distribution = "switch", on = "x > 3", cases = { 0 = 2.5, 1 = "x" }',
        'distribution = "exponential", mean = 9, per = "replication"',
    ],
)
def test_dependent_samplers_round_too(keys, way):
    x = 'x = { distribution = "uniform", min = 1, max = 5 }\n'
    plain, whole = (load(f"{x}y = {{ {keys}{more} }}")["y"] for more in ("", f', round = "{way}"'))
    first, draws = whole.at(0), whole.sample(300)
    assert draws.dtype == np.int64
    assert type(first) is int
    assert first == draws[0]
    assert (draws == WAYS[way](plain.sample(300))).all()


class Digits(Continuous):
    round: Count = 0

    def _quantile(self, p):
        return self.round + p


def test_a_setting_or_a_plugins_own_key_called_round_keeps_its_meaning():
    def loader(table, context):
        return Digits(round=table["round"])

    text = """
    round = 3
    own = { distribution = "digits", round = 7 }
    loaded = { distribution = "loaded", round = 5 }
    service = { distribution = "digits", round = 2 }
    [[class]]
    name = "a"
    round = 4
    [[class]]
    name = "b"
    service = { distribution = "exponential", mean = 1 }
    """
    with dw.register("digits", Digits), dw.register("loaded", Bare, loader):
        model = load(text)
    assert (model.settings["round"], model.classes["a"]["round"]) == (3, 4)
    assert [model[f"class.a.{name}"].distribution.median for name in ("own", "loaded")] == [
        7.5,
        5.5,
    ]
    assert model["class.b.service"].distribution == dw.distribution("exponential", mean=1)


class Bare(Continuous):
    """Its loader takes a key that it does not declare."""


def test_classes_inherit_the_key():
    model = load("""
    service = { distribution = "exponential", mean = 1, round = "up" }
    [[class]]
    name = "a"
    service = { distribution = "gamma", shape = 2 }
    [[class]]
    name = "b"
    service.round = false
    """)
    assert [sampler.distribution.dtype for sampler in model.values()] == [np.int64, np.float64]
