"""What a notebook shows of a distribution and of a model."""

from xml.etree import ElementTree

import pytest

import drawwell as dw


def parsed(thing):
    return ElementTree.fromstring(thing._repr_html_())


def cells(root):
    return [["".join(cell.itertext()) for cell in row] for row in root.iter("tr")]


def test_a_distribution_shows_its_keys_its_figures_and_its_shape():
    root = parsed(dw.distribution("binomial", n=2, p=0.5))
    assert "".join(root.find("p").itertext()) == "Binomial n = 2, p = 0.5"
    assert cells(root) == [
        ["mean", "std", "minimum", "median", "maximum"],
        ["1", "0.707107", "0", "1", "2"],
    ]
    bars = root.find("svg/path").get("d").split("z")[:-1]
    assert [float(bar.split("v")[1].split("h")[0]) for bar in bars] == [-0.5, -1, -0.5]


def test_labels_are_escaped_and_listed_with_their_chances():
    root = parsed(dw.distribution("categorical", weights={"<b>&": 1, "rag": 3}))
    assert cells(root)[1:] == [["<b>&", "0.25"], ["rag", "0.75"]]


@pytest.mark.parametrize(
    "table",
    [
        {"distribution": "cauchy", "scale": 1},
        {"distribution": "deterministic", "value": 3},
        {"distribution": "absorbing chain"},
        {"distribution": "poisson", "mean": 1e9},
        {"distribution": "normal", "mean": 0, "sd": 1, "clip": [0, 1]},
        {"distribution": "wishart", "df": 3, "scale": [[1, 0], [0, 1]]},
        {"distribution": "shuffle bag", "values": ["a", "b"]},
        {"distribution": "poisson", "mean": {"distribution": "gamma", "shape": 2, "mean": 3}},
    ],
)
def test_every_kind_shows_something(table):
    dist = dw.distribution(table)
    assert parsed(dist).find("p/b").text == dist.title()


def test_a_model_lists_its_samplers_and_settings_and_does_not_move():
    wait = {"distribution": "exponential", "mean": 2}
    cost = {"distribution": "formula", "value": "fee * wait"}
    model = dw.load({"fee": 3, "wait": wait, "cost": cost}, seed=5)
    root = parsed(model)
    assert "seed = 5" in "".join(root.find("p").itertext())
    rows = {row[0]: row[1:] for row in cells(root)}
    assert rows["wait"][1:3] == ["2", "2"]
    assert "fee * wait" in rows["cost"][0]
    assert rows["fee"] == ["3"]
    assert model["wait"].position == 0


def test_a_long_model_is_cut_short():
    model = dw.load({f"x{i}": {"distribution": "bernoulli", "p": 0.5} for i in range(45)})
    assert cells(parsed(model))[-1] == ["... 45 in all"]
