import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance

test_conformance = conformance("switch")

GAP = {"distribution": "exponential", "mean": 5}
OTHERS = {
    "policy": "fast",
    "kind": {"distribution": "categorical", "values": ["urgent", "routine", "other"]},
    "n": {"distribution": "binomial", "n": 2, "p": 0.5},
    "count": {"distribution": "poisson", "mean": 2},
}


def load(overrides=None, **keys):
    return dw.load(OTHERS | {"y": {"distribution": "switch", **keys}}, seed=1, overrides=overrides)


def test_all_cases_share_its_own_uniform():
    inner = {"distribution": "switch", "on": "n", "cases": {"0": GAP}, "default": "n + 0.5"}
    x = load(on="kind", cases={"urgent": GAP | {"mean": "n + 1"}, "other": 7}, default=inner).at(
        range(300)
    )
    gap = stats.expon.ppf(dw.distribution("uniform", min=0, max=1).sampler("y", 1).sample(300))
    kinds = [x["kind"] == "urgent", x["kind"] == "other", x["n"] == 0]
    assert x["y"] == pytest.approx(np.select(kinds, [(x["n"] + 1) * gap, 7, 5 * gap], x["n"] + 0.5))


def test_a_switch_on_a_setting_is_its_case_with_all_its_theory():
    keys = {"on": "policy", "cases": {"fast": GAP, "slow": GAP | {"mean": 9}}, "shift": 1}
    assert load(**keys)["y"].distribution == dw.distribution(GAP, shift=1)
    assert load({"policy": "slow"}, **keys)["y"].distribution.mean == pytest.approx(10)
    assert load({"y.cases.fast": 3}, **keys)["y"].sample() == 4


def test_labels_as_cases():
    x = load(on="n > 0", cases={"true": "'some'", "false": "kind"}).at(range(99))
    assert x["y"].tolist() == np.where(x["n"] > 0, "some", x["kind"]).tolist()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"on": "kind", "cases": {"urgent": 1, "routnie": 2}}, 'no case for "routine" and "other"'),
        ({"on": "n", "cases": {"0": 1, "1": 2}}, "no case for 2"),
        ({"on": "policy", "cases": {"slow": 1}}, 'no case for "fast"'),
        ({"on": "n", "cases": {"0": "high"}, "default": 1}, "For a label, write \"'high'\""),
        ({"on": "n", "cases": {"0": GAP | {"mean": -1}}, "default": 1}, r"y\.cases\.0\.mean"),
        ({"on": "n", "cases": {"0": {"distribution": "prd", "p": 0.2}}, "default": 1}, "uniform"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(dw.ConfigError, match=words):
        load(**keys)


def test_a_count_without_a_case_is_refused_at_its_draw():
    with pytest.raises(dw.ConfigError, match=r"at position \d+, has no case for"):
        load(on="count", cases={"0": 1, "1": 2})["y"].sample(99)


def test_a_misspelt_case_is_not_lost_to_the_default():
    with pytest.warns(dw.ConfigWarning, match='Did you mean "urgent"'):
        load(on="kind", cases={"urgnet": 1}, default=2)
