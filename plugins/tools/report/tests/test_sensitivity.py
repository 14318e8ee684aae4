"""Indices against closed forms."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import drawwell as dw
from drawwell_report import sensitivity

NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}
ANGLE = {"distribution": "uniform", "min": "-pi", "max": "pi"}
SUM = """seed = 1
a = { distribution = "normal", mean = 0, sd = 1 }
b = { distribution = "normal", mean = 0, sd = 2 }
unused = { distribution = "normal", mean = 0, sd = 9 }
y = { distribution = "formula", value = "a - b" }
"""


def formula(value):
    return {"distribution": "formula", "value": value}


def found(config, output="y", seed=1, **options):
    return {row["name"]: row for row in sensitivity(dw.load(config, seed=seed), output, **options)}


def spearman(pearson):
    return 6 / math.pi * math.asin(pearson / 2)


def agrees(inputs, key, exact):
    assert inputs.keys() == exact.keys()
    for name, row in inputs.items():
        assert row[f"{key}_error"] < 0.02
        assert row[key] == pytest.approx(exact[name], abs=4 * row[f"{key}_error"] + 1e-12), name


def test_the_function_of_ishigami_and_homma():
    alone_a, alone_b, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * math.pi**8 / 225
    variance = alone_a + alone_b + joint
    y = formula("sin(a) + 7 * sin(b)**2 + 0.1 * c**4 * sin(a)")
    inputs = found({"a": ANGLE, "b": ANGLE, "c": ANGLE, "y": y})
    agrees(inputs, "first_order", {"a": alone_a / variance, "b": alone_b / variance, "c": 0})
    totals = {"a": alone_a + joint, "b": alone_b, "c": joint}
    agrees(inputs, "total", {name: part / variance for name, part in totals.items()})
    assert list(inputs) == ["a", "b", "c"]


def test_the_errors_are_the_spread_over_seeds():
    config = {"a": NORMAL, "b": NORMAL, "y": formula("a + a * b")}
    rows = [found(config, seed=seed, n=4096)["a"] for seed in range(60)]
    for key in ("first_order", "total"):
        spread = np.std([row[key] for row in rows], ddof=1)
        assert np.mean([row[f"{key}_error"] for row in rows]) == pytest.approx(spread, rel=0.3)


@pytest.mark.parametrize(
    ("config", "shares"),
    [
        ({"a": NORMAL, "y": NORMAL | {"mean": "2 * a"}}, {"a": 0.8, "y": 0.2}),
        ({"y": NORMAL | {"mean": NORMAL | {"sd": 3}}}, {"y.mean": 0.9, "y": 0.1}),
        (
            {"a": NORMAL | {"per": "replication"}, "y": NORMAL | {"mean": "a"}},
            {"a": 0.5, "y": 0.5},
        ),
        (
            {"a": NORMAL, "b": NORMAL | {"correlate": {"a": spearman(0.6)}}, "y": formula("a + b")},
            {"a": 0.8, "b": 0.2},
        ),
        ({"y": NORMAL}, {"y": 1}),
    ],
)
def test_an_input_is_a_samplers_own_randomness(config, shares):
    inputs = found(config)
    agrees(inputs, "first_order", shares)
    agrees(inputs, "total", shares)
    for name, share in shares.items():
        assert inputs[name]["rank_correlation"] == pytest.approx(spearman(share**0.5), abs=0.015)


@pytest.mark.parametrize("generator", ["pcg64", "lecuyer", "lhs"])
def test_the_sign_holds_on_every_engine(generator):
    wait = {"distribution": "exponential", "mean": "1 + abs(a)"}
    inputs = found({"generator": generator, "a": NORMAL, "wait": wait, "y": formula("-wait")})
    assert inputs["wait"]["rank_correlation"] < -0.9


def test_labels_and_vectors_have_indices_and_no_ranks():
    side = {"distribution": "categorical", "values": ["left", "right"], "probs": [1, 1]}
    v = {"distribution": "dirichlet", "alpha": [1, 1]}
    inputs = found({"side": side, "v": v, "y": formula("(side == 'left') + v[0]")})
    agrees(inputs, "total", {"side": 0.75, "v": 0.25})
    assert [row["rank_correlation"] for row in inputs.values()] == [None, None]


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_function_of_the_rows_on_any_scale(scale):
    config = {"a": NORMAL, "b": NORMAL, "c": NORMAL}
    inputs = found(config, lambda rows: scale * (1e6 + rows["a"] - 2 * rows["b"]))
    agrees(inputs, "total", {"a": 0.2, "b": 0.8, "c": 0})


def test_no_sampler_moves():
    model = dw.load({"a": NORMAL, "y": formula("2 * a")}, seed=1)
    before = model.state
    sensitivity(model, "y", n=4096)
    assert model.state == before


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ({"y": {"distribution": "cauchy", "location": 0, "scale": 1}}, "rough"),
        (
            {
                "t": {"distribution": "trace", "values": [1, 2, 5]},
                "a": NORMAL,
                "y": formula("a + t"),
            },
            "t gives the same values",
        ),
        (
            {
                "k": {"distribution": "uniform", "min": 1, "max": 2, "per": "replication"},
                "v": {"distribution": "dirichlet", "alpha": ["k", 1]},
                "y": formula("v[0]"),
            },
            "k: held",
        ),
    ],
)
def test_a_doubt_is_told(config, words):
    with pytest.warns(dw.ConfigWarning, match=words):
        found(config)


@pytest.mark.parametrize(
    ("y", "output", "words"),
    [
        (formula("'a' if a > 0 else 'b'"), "y", "y: gives labels.*y == '[ab]'"),
        ({"distribution": "dirichlet", "alpha": [1, 1]}, "y", r"y\[0\]"),
        (formula("a > 99"), "y", "is 0 in all"),
        (formula("2 * pi"), "y", "no variance"),
        (formula("inf if a > 0 else 0"), "y", "inf or NaN"),
        (NORMAL, "yy", 'Did you mean "y"'),
        (NORMAL, lambda rows: rows["a"].mean(), "one number for each row"),
        (NORMAL, 3, "neither a name nor a function"),
    ],
)
def test_what_has_no_indices_is_refused(y, output, words):
    with pytest.raises(dw.ConfigError, match=words):
        found({"a": NORMAL, "y": y}, output, n=256)


def test_the_command(run):
    status, out, _ = run("sensitivity", SUM, "y", "--json", "--plot", "t.png")
    inputs = {row["name"]: row for row in json.loads(out)["inputs"]}
    agrees(inputs, "total", {"b": 0.8, "a": 0.2})
    assert inputs["b"]["rank_correlation"] == pytest.approx(-spearman(0.8**0.5), abs=0.01)
    assert status == 0
    assert Path("t.png").read_bytes().startswith(b"\x89PNG")
    lines = run("sensitivity", SUM, "y", "--set", "a.sd=20", "-n", "1e4")[1].splitlines()
    assert [line.split()[0] for line in lines[1:3]] == ["a", "b"]
    assert "16,384 rows" in lines[3]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["*"], "matches 4 samplers"),
        (["y", "-n", "10"], "from 256"),
        (["y", "-n", "nan"], "from 256"),
        (["y", "--plot", "t.doc"], ".png"),
    ],
)
def test_bad_options(run, words, message):
    status, out, errors = run("sensitivity", SUM, *words)
    assert (status, out) == (2, "")
    assert message in errors
