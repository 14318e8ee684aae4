"""A distribution is a sound value: it gives its table back, and copies are validated."""

import copy
import json
import math
import pickle

import numpy as np
import pydantic
import pytest

import drawwell as dw
from drawwell.plugin import Chain, Continuous, Positive
from drawwell_gamma import Gamma

EXAMPLES = [
    pytest.param({"distribution": name, **keys}, id=f"{name} {number}")
    for name, family in dw.plugins().items()
    for number, keys in enumerate(family.examples)
]
WRITTEN = {"distribution": "Gamma", "Mean": "3", "sd": 1, "truncate": [0, math.inf], "shift": 2}


class Unnamed(Continuous):
    rate: Positive
    minimum = 0

    @classmethod
    def with_mean(cls, mean: Positive):
        return cls(rate=1 / mean)

    def _logccdf(self, x):
        return -self.rate * x


class Settings(pydantic.BaseModel):
    service: dw.Distribution
    gamma: Gamma | None = None


@pytest.mark.parametrize("table", EXAMPLES)
def test_every_example_comes_back_as_written_and_as_constructed(table):
    dist = dw.distribution(table)
    assert json.dumps(dw.spec(dist)) == json.dumps(table)
    family = dw.plugins()[table["distribution"]]
    constructed = family(**dict(dist)) if isinstance(dist, family) else dist
    assert dw.distribution(json.loads(json.dumps(dw.spec(constructed)))) == dist


@pytest.mark.parametrize(
    "twin", [copy.copy, copy.deepcopy, lambda d: pickle.loads(pickle.dumps(d))]
)
def test_copies_keep_the_keys(twin):
    assert dw.spec(twin(dw.distribution(WRITTEN))) == WRITTEN


def test_equality_ignores_the_keys():
    by_mean, by_scale = Gamma.with_mean(2, 6), Gamma(shape=2, scale=3)
    assert (by_mean, hash(by_mean)) == (by_scale, hash(by_scale))
    assert dw.spec(by_mean) == {"distribution": "gamma", "shape": 2, "mean": 6}
    assert dw.spec(by_scale) == {"distribution": "gamma", "shape": 2, "scale": 3}


def test_a_form_that_gives_another_class():
    dist = dw.plugins()["empirical"].with_values([1, 4], interpolate=True)
    assert dw.spec(dist) == {"distribution": "empirical", "values": [1, 4], "interpolate": True}


def test_later_changes_to_a_table_reach_neither_way():
    table = {"distribution": "categorical", "values": [1, 2], "probs": np.array([1.0, 3.0])}
    dist = dw.distribution(table)
    table["values"].append(3), table["probs"].fill(0), dw.spec(dist)["values"].clear()
    assert dw.spec(dist) == {"distribution": "categorical", "values": [1, 2], "probs": [1, 3]}


def test_a_file_is_found_from_anywhere(tmp_path):
    (tmp_path / "d.csv").write_text("x\n1\n2\n6\n")
    part = '{ distribution = "empirical", file = "d.csv" }'
    (tmp_path / "m.toml").write_text(f'x = {{ distribution = "mixture", components = [{part}] }}')
    dist = dw.load(tmp_path / "m.toml")["x"].distribution
    assert dw.distribution(dw.spec(dist)) == dist


def test_transforms_in_any_order():
    dist = Gamma(shape=2, scale=3).transformed(clip=[1, 4]).transformed(shift=2)
    inner = {"distribution": "gamma", "shape": 2, "scale": 3, "clip": [1, 4]}
    assert dw.spec(dist) == {"distribution": inner, "shift": 2}
    assert dw.load({"x": dw.spec(dist)})["x"].distribution == dist
    with pytest.raises(dw.ConfigError, match=r"shape: belongs inside"):
        dw.distribution(dw.spec(dist), shape=1)


def test_a_share_of_arrivals_is_in_the_table():
    arrival = {"distribution": "exponential", "rate": 4}
    model = dw.load({"arrival": arrival, "class": [{"arrival": {"prob": p}} for p in (1, 3)]})
    assert dw.spec(model["class.0.arrival"].distribution) == arrival | {"rate": 1}


def test_what_has_no_name_has_no_table():
    for dist in (Unnamed(rate=1), Chain.from_function(lambda k: k / 4)):
        with pytest.raises(dw.UnsupportedError, match="register"):
            dw.spec(dist)
    with dw.register("mine", Unnamed):
        assert dw.spec(Unnamed.with_mean(2)) == {"distribution": "mine", "mean": 2}


def test_a_field_of_a_users_model():
    settings = Settings(service=WRITTEN, gamma={"shape": 2, "scale": 3})
    assert settings.model_dump()["service"] == WRITTEN
    assert Settings.model_validate_json(settings.model_dump_json()) == settings
    assert Settings.model_json_schema()["properties"]["service"]["type"] == "object"
    assert pydantic.TypeAdapter(dw.Distribution).validate_python(WRITTEN) == settings.service
    with pytest.raises(pydantic.ValidationError, match="shpae"):
        Settings(service={"distribution": "gamma", "shpae": 2})
    with pytest.raises(pydantic.ValidationError, match="Gamma"):
        Settings(service=WRITTEN, gamma={"distribution": "exponential", "mean": 1})


@pytest.mark.parametrize(
    ("dist", "update", "mean", "sd"),
    [
        (dw.distribution("exponential", mean=10), {"mean": 20}, 20, 20),
        (dw.distribution("exponential", rate=10), {"mean": 20}, 20, 20),
        (dw.distribution("exponential", mean=10), {"lambda": 0.5}, 2, 2),
        (dw.distribution("gamma", mean=3, sd=1), {"mean": 5}, 5, 1),
        (dw.distribution("gamma", mean=4, sd=2), {"shape": 9}, 9, 3),
        (dw.distribution("normal", mu=3, sd=1, shift=1), {"mean": 5}, 6, 1),
        (dw.distribution("normal", mu=3, sd=1), {"shift": 5}, 8, 1),
        (Gamma(shape=4, scale=1), {"shift": 5}, 9, 2),
        (Gamma(shape=4, scale=1).transformed(shift=1), {"scale": 2, "shift": 3}, 11, 4),
        (Unnamed(rate=1), {"mean": 4}, 4, 4),
    ],
)
def test_a_changed_copy(dist, update, mean, sd):
    assert dist.mean  # cached, and not to be carried over
    changed = dist.model_copy(update=update)
    assert (changed.mean, changed.std) == pytest.approx((mean, sd))
    assert changed.sampler(seed=1).sample(10**4).mean() == pytest.approx(mean, abs=sd / 20)


@pytest.mark.parametrize(
    ("dist", "update"),
    [
        (Gamma(shape=2, scale=1), {"shape": -1}),
        (Gamma(shape=2, scale=1), {"shpae": 1}),
        (dw.distribution("lognormal", mu=0, sigma=1), {"mean": 4}),  # what of the spread?
    ],
)
def test_a_bad_change_is_refused(dist, update):
    with pytest.raises(dw.ConfigError):
        dist.model_copy(update=update)


def test_the_constructors_keys_name_a_form_too():
    assert Unnamed.with_rate(0.25) == Unnamed.with_mean(4) == Unnamed.with_rate(rate=0.25)
    assert Gamma.with_scale(2, 3) == Gamma.with_rate(2, 1 / 3)
    with pytest.raises(dw.ConfigError, match="above 0"):
        Unnamed.with_rate(-1)


def test_completion_offers_the_theory_and_not_pydantics_names():
    names = set(dir(Gamma(shape=2, scale=1)))
    assert {"mean", "cdf", "shape", "sampler"} <= names
    assert {name for name in names if name.startswith(("model_", "_dw"))} == {"model_copy"}
