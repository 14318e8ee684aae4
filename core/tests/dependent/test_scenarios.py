import numpy as np
import pytest

import drawwell as dw
from drawwell.plugin import Scenarios

NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}
EXPONENTIAL = {"distribution": "exponential", "mean": 2}
CONFIG = {
    "a": NORMAL,
    "b": NORMAL | {"correlate": {"a": 0.5}},
    "c": {"distribution": "gamma", "shape": "exp(b)", "mean": EXPONENTIAL},
    "only_above": {"distribution": "exponential", "mean": "a"},
    "d": {"distribution": "switch", "on": "a > 0", "cases": {"1": "only_above"}, "default": NORMAL},
    "e": NORMAL,
    "y": {"distribution": "formula", "value": "c + d + e"},
}


def test_its_rows_are_the_models():
    model = dw.load(CONFIG, seed=1, replication=2)
    assert np.array_equal(Scenarios(model).rows(["y"], 500)["y"], model["y"].sample(500))


@pytest.mark.parametrize(
    ("redrawn", "changed"),
    [("a", "abcdy"), ("b", "bcy"), ("c.mean", "cy"), ("only_above", "dy"), ("e", "ey")],
)
def test_only_what_follows_a_redrawn_input_changes(redrawn, changed):
    scenarios = Scenarios(dw.load(CONFIG, seed=1))
    before, after = (scenarios.rows([*"abcdey"], 500, names) for names in ([], [redrawn]))
    assert "".join(x for x in before if not np.array_equal(before[x], after[x])) == changed
    assert np.array_equal(after["y"], after["c"] + after["d"] + after["e"])


def test_with_every_input_redrawn_it_is_the_next_replication():
    model = dw.load(CONFIG, seed=1)
    scenarios = Scenarios(model)
    inputs = scenarios.inputs("y")
    assert sorted(inputs) == ["a", "b", "c", "c.mean", "d", "e", "only_above"]
    again = scenarios.rows(["y"], 500, inputs)["y"]
    assert np.array_equal(again, model.replicate(1)["y"].sample(500))
