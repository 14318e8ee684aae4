"""`per = "replication"` and `correlate`."""

import math
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import drawwell as dw

ONCE = """
effect = { distribution = "lognormal", mu = 0, sigma = 0.5, per = "replication" }
shares = { distribution = "dirichlet", alpha = [2, 3], per = "replication" }
rate = { distribution = "gamma", shape = 2, mean = "effect", per = "replication" }
twin = { distribution = "uniform", min = 0, max = 1, per = "replication", correlate.effect = 0.7 }
gap = { distribution = "exponential", rate = "rate * shares[0]" }
split = { distribution = "multinomial", n = 5, probs = "shares" }
"""
A = 'a = { distribution = "exponential", mean = 1 }\n'
B = A + 'b = { distribution = "gamma", shape = 2, mean = 1, correlate = { a = 0.9 } }\n'


def test_replication_r_has_draw_r_of_replication_0(load):
    model = load(ONCE)
    plain = load(re.sub(r', per = "replication"|split.*', "", ONCE)).at(np.arange(6))
    for r in (0, 5):
        run = model.replicate(r)
        for name in ("effect", "shares", "rate", "twin"):
            assert_allclose(run[name].sample(2), [plain[name][r]] * 2, 1e-10)
            assert run[name].per == "replication"
        mean = 1 / (plain["rate"][r] * plain["shares"][r, 0])
        assert run["gap"].distribution.mean == pytest.approx(mean, rel=1e-10)
        assert_allclose(run["split"].distribution.mean, 5 * plain["shares"][r])
        assert_array_equal(run["gap"].sample(9), load(ONCE, replication=r)["gap"].sample(9))


def test_its_own_generator_stratifies_it_over_the_replications(load, uniforms):
    unit = 'distribution = "uniform", min = 0, max = 1'
    model = load(f'p = {{ {unit}, per = "replication", generator = "sobol" }}\nx = {{ {unit} }}')
    assert sorted(int(16 * model.replicate(r)["p"]()) for r in range(16)) == list(range(16))
    assert_array_equal(model["x"].sample(9), uniforms("x", 9))


def test_outside_any_config(uniforms):
    inner = {"distribution": "uniform", "min": 0, "max": 1, "per": "replication"}
    sampler = dw.distribution("exponential", mean=inner).sampler("x", 1, replication=2)
    assert sampler.distribution.mean == pytest.approx(uniforms("x.mean", 3)[2])


def test_a_bad_value_of_a_replication_waits_for_its_draw(load):
    model = load("""
    m = { distribution = "uniform", min = -2, max = -1, per = "replication" }
    y = { distribution = "exponential", mean = "m" }
    z = { distribution = "formula", value = "y if m > 0 else 7" }
    """)
    assert model["z"]() == 7
    with pytest.raises(dw.ConfigError, match=r"y\.mean"):
        model["y"]()


@pytest.mark.parametrize("generator", ["pcg64", "lecuyer"])
def test_rank_correlations(load, generator):
    third = (
        'c = { distribution = "normal", mean = 0, sd = 1, correlate = { b = -0.5, a = -0.3 } }\n'
    )
    fourth = 'r = 0.5\nd = { distribution = "uniform", min = 0, max = 1, correlate.b = "r" }'
    head = f'generator = "{generator}"\n'
    x = load(head + B + third + fourth).at(np.arange(100_000))
    found = stats.spearmanr(np.array(list(x.values())).T)[0]
    implied = 6 / math.pi * math.asin(2 * math.sin(0.15 * math.pi) * math.sin(math.pi / 12))
    pairs = found[[0, 0, 1, 1, 0], [1, 2, 2, 3, 3]]
    assert_allclose(pairs, [0.9, -0.3, -0.5, 0.5, implied], atol=0.01)
    assert stats.kstest(x["c"], "norm").pvalue > 1e-3
    assert_array_equal(x["a"], load(head + A)["a"].sample(100_000))


def test_the_score_is_a_regression(load, uniforms):
    rho = 2 * math.sin(0.15 * math.pi)
    a, b = (stats.norm.ppf(uniforms(name, 999)) for name in "ab")
    wanted = stats.gamma.isf(stats.norm.sf(rho * a + math.sqrt(1 - rho**2) * b), 2, scale=0.5)
    assert_allclose(load(B)["b"].sample(999), wanted, 1e-10)


def test_a_perfect_correlation(load):
    x = load(B.replace("0.9", "-1")).at(np.arange(999))
    assert stats.spearmanr(x["a"], x["b"])[0] == pytest.approx(-1)


def test_given_values_carry_their_correlation(load):
    model = load(B)
    x = model.at(np.arange(999))
    assert_allclose(model.at(np.arange(999), given={"a": x["a"]})["b"], x["b"], 1e-8)
    assert np.median(model.at(np.arange(999), given={"a": 5})["b"]) > 2
    with pytest.raises(dw.ConfigError, match="outside its distribution"):
        model.at(0, given={"a": -1})


def test_an_impossible_set_gives_the_range(load, refusal):
    third = 'c = { distribution = "normal", mean = 0, sd = 1, correlate = { a = 0.9, b = %s } }'
    low, high = re.search(r"from (\S+) to (\S+)\. ", refusal(B + third % -0.9)).groups()
    rho = 2 * math.sin(0.15 * math.pi)
    assert float(low) == pytest.approx(6 / math.pi * math.asin(rho**2 - 0.5), abs=1e-3)
    assert all(load(B + third % end) for end in (low, high))


def test_ties_are_warned_of(load):
    coin = 'distribution = "bernoulli", p = 0.01'
    with pytest.warns(dw.ConfigWarning, match=r"b\.correlate\.a.*0\.13"):
        load(f"a = {{ {coin} }}\nb = {{ {coin}, correlate.a = 0.5 }}")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('mean = "a", per = "replication"', "cannot name"),
        ('mean = "a", correlate.b = 0.5', "do not change from draw to draw"),
        ('mean = 1, correlate.a = 0.5, per = "replication"', "both, or to neither"),
        ("mean = 1, correlate.a = 60", "from -1 to 1"),
        ("mean = 1, correlate.aa = 0.5", 'Did you mean "a"'),
        ("mean = 1, correlate.y = 0.5", "circle"),
        ("mean = 1, correlate.v = 0.5", "univariate"),
        ("mean = 1, correlate = 0.5", "must be a table"),
    ],
)
def test_refusals(refusal, keys, words):
    vector = 'v = { distribution = "dirichlet", alpha = [1, 1] }\n'
    assert words in refusal(B + vector + f'y = {{ distribution = "exponential", {keys} }}')
