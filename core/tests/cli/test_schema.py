"""The JSON Schema accepts what loads, flags slips, and holds what editors complete from."""

import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

import drawwell as dw
from drawwell._cli.schema import config_schema

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


@pytest.fixture(scope="module")
def validator():
    return Draft7Validator(json.loads(json.dumps(config_schema(), allow_nan=False)))


def test_it_is_a_schema(run):
    Draft7Validator.check_schema(run("schema").json)


def test_it_accepts_the_examples_of_every_plugin_and_of_the_docs(validator):
    for name, factory in dw.plugins().items():
        for table in factory.examples[-1:]:
            validator.validate(json.loads(json.dumps({"x": {"distribution": name, **table}})))
    for path in EXAMPLES.glob("*.toml"):
        validator.validate(tomllib.loads(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("text", "valid"),
    [
        ('a.b = { distribution = "Bounded_Pareto", Alpha = 2, MEAN = "5" }', True),
        ('a = { distribution = "Fréchet", alpha = 2, s = 1, clip = [0, 1] }\nhost = [1]', True),
        ('service = { distribution = "exponential", shape = 2 }\n[[class]]\n[[pivot]]', True),
        ('[[pivot]]\nx.distribution = ["gamma", "normal"]', True),
        ('a.b = { distribution = "gama" }', False),
        ('a = [{ distribution = "gamma", shpae = 2 }]', False),
        ('a = { distribution = "gamma", shape = -2 }', False),
        ('a = { distribution = "gamma", shape = true }', False),
        ('a = { distribution = "mixture", components = [{ distribution = "x" }] }', False),
        ('[[class]]\nservice = { distribution = "gamma", shpae = 2 }', False),
        ("[[class]]\narrival.prob = -1", False),
        ('a = { distribution = "poisson", mean = "2 * b", per = "replication" }', True),
        ('a = { distribution = "poisson", mean = { distribution = "gamma", shape = 2 } }', True),
        ('a = { distribution = "poisson", mean = { distribution = "gama" } }', False),
        ('a = { distribution = "poisson", per = "day" }', False),
        ("seed = 1.5", False),
    ],
)
def test_verdicts(validator, text, valid):
    assert validator.is_valid(tomllib.loads(text)) == valid


def test_it_offers_names_and_each_names_own_keys(validator):
    definitions = validator.schema["definitions"]
    assert {"gamma", "gaussian"} <= {c.get("const") for c in definitions["name"]["anyOf"]}
    (rule,) = (
        rule["then"]
        for rule in definitions["default"]["allOf"]
        if Draft7Validator(rule["if"]).is_valid({"distribution": "exponential"})
    )
    transforms = {"multiply", "shift", "truncate", "clip", "round", "per", "generator", "correlate"}
    borrowed = {"lam", "loc", "scale", "median"}
    assert set(rule["properties"]) == {"lambda", "rate", "mean", *borrowed, *transforms}
    assert all(key["description"] for key in rule["properties"].values())
