"""`given`, `at` and `solve` on a config."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import drawwell as dw

MODEL = """
k = 2
size = { distribution = "uniform", min = 1, max = 3 }
gap = { distribution = "exponential", rate = "1 / k" }
time = { distribution = "exponential", mean = "k * size" }
"""
MEANS = np.array([1.0, 5.0, 2.5, 9.0])


def test_a_key_wins_as_an_override_does(uniforms):
    sampler = dw.distribution("gamma", shape=2, rate=7, shift=1).sampler("x", 1)
    got = [sampler.sample(given={"Mean": 1.0}), sampler(given={"mean": 5})]
    got += list(sampler.sample(given={"mean": MEANS[2:]}))
    assert_allclose(got, 1 + stats.gamma.ppf(uniforms("x", 4), 2, scale=MEANS / 2), 1e-10)
    assert_array_equal(sampler.at(range(4), given={"mean": MEANS}), got)
    assert sampler.position == 4


def test_arrays_broadcast(uniforms):
    sampler = dw.distribution("normal", mean=0, sd=1).sampler("x", 1)
    got = sampler.sample(given={"mean": MEANS, "sd": [[1], [2]]})
    assert_allclose(got, MEANS + [[1], [2]] * stats.norm.ppf(uniforms("x", (2, 4))), 1e-10)
    assert sampler.sample(3, given={"sd": 0}).tolist() == [0, 0, 0]
    assert sampler.sample(out=np.empty(2), given={"sd": 0, "mean": [4, 5]}).tolist() == [4, 5]
    assert sampler.sample(given={"mean": []}).shape == (0,)


def test_lists_and_dotted_keys():
    pick = dw.distribution("categorical", values=["a", "b"], probs=[1, 1]).sampler("x", 1)
    assert pick.sample(given={"probs": [[1, 0], [0, 1]]}).tolist() == ["a", "b"]
    assert pick.sample(given={"probs.0": [0, 0, 0]}).tolist() == ["b"] * 3
    hidden = dw.distribution("deterministic", value={"distribution": "normal", "mu": 0, "sd": 0})
    assert hidden.sampler().sample(given={"value.mean": MEANS}).tolist() == MEANS.tolist()


def test_a_share_of_arrivals_still_applies(load):
    model = load(
        'arrival = { distribution = "exponential", rate = 1, prob = 1 }\n[[class]]\n[[class]]'
    )
    arrival = model["class.0.arrival"]
    assert_allclose(arrival.at([0, 1], given={"rate": 1}), arrival.at([0, 1]))


def test_settings_and_samplers(load, uniforms):
    model = load(MODEL)
    x = model.at(range(4), given={"k": MEANS, "size": 2})
    assert_allclose(x["gap"], stats.expon.ppf(uniforms("gap", 4), scale=MEANS), 1e-10)
    assert_allclose(x["time"], stats.expon.ppf(uniforms("time", 4), scale=2 * MEANS), 1e-10)
    assert_array_equal(model["time"].sample(given={"k": MEANS, "size": 2}), x["time"])
    assert_allclose(model["time"].at(1, given={"rate": 0.1}), x["time"][1], 1e-10)
    assert x["size"].tolist() == [2] * 4


def test_a_model_without_formulas(load):
    model = load('k = 1\nx = { distribution = "poisson", mean = 5 }')
    assert model.at(2, step=1, given={"k": 5}) == {"x": model["x"].at(2 + 2**32)}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"maen": 1}, 'Did you mean "mean"'),
        ({"gap": 1}, "neither a key"),
        ({"mean": [1, -1]}, "time.mean: at position 1, must be above 0, not -1"),
        ({"mean": -1.0}, "time.mean: at position 0"),
        ({"size": [1, np.nan]}, "position 1, is given as nan"),
        ({"mean": ["1"]}, "must be numbers"),
        ({"mean": np.array([1], "timedelta64[s]")}, "must be numbers"),
        ({"mean": np.ma.array([1, 2], mask=[0, 1])}, "masked"),
        ({"k": [1, 2], "size": [1, 2, 3]}, "shapes do not match"),
        ({"mean": 1, "rate": 1}, "both are given"),
    ],
)
def test_what_is_wrong_takes_no_draws(load, given, words):
    time = load(MODEL)["time"]
    with pytest.raises(dw.ConfigError, match=words):
        time.sample(given=given)
    assert time.position == 0


@pytest.mark.parametrize(
    ("ids", "step"), [(-1, 0), (1.5, 0), ([True], 0), (["a"], 0), (2**32, 1), (2**63, 0), (1, -1)]
)
def test_bad_ids(load, ids, step):
    with pytest.raises(dw.ConfigError):
        load(MODEL)["size"].at(ids, step)


def test_solving_for_a_setting():
    config = {"k": 1, "n": {"distribution": "binomial", "n": "2 * k", "p": 0.5}}
    config["t"] = {"distribution": "exponential", "mean": "k * n + 1"}
    assert dw.solve(config, "k", "n.mean", 7) == 7
    del config["n"]
    config["t"]["mean"] = {"distribution": "uniform", "min": "k", "max": "2 * k"}
    k = dw.solve(config, "k", lambda model: model["t"].sample(2000).mean(), 30)
    assert dw.load(config, 0, overrides={"k": k})["t"].sample(2000).mean() == pytest.approx(30)
    with pytest.raises(dw.ConfigError, match="not a setting"):
        dw.solve(config, "c", "t.mean", 1)


def test_numpys_generator_on_a_named_stream(load, uniforms):
    model = load(MODEL).replicate(3)
    for _ in range(2):
        raw = model.rng("deck").bit_generator.random_raw(5)
        assert_array_equal((2 * (raw >> 12) + 1) / 2**53, uniforms("deck", 5, replication=3))
