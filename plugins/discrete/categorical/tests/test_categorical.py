import numpy as np
import pytest
from oracle import Oracle
from summed import summed_tails

import drawwell as dw
from drawwell.testing import conformance

EXTREME = [{"weights": [1e-15, 1, 0, 1e-12]}, {"weights": [1e308, 1e308]}]
ORACLE = Oracle(
    "categorical",
    **summed_tails(lambda d, k: d.probs[k], lambda d: (0, len(d.probs) - 1)),
    random=lambda rng: {"weights": rng.exponential(size=30).tolist()},
    extreme=EXTREME,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("categorical", *EXTREME)


def test_labels_are_drawn_as_given():
    law = dw.distribution("categorical", values=["007", "bus", "007"], weights=[1, 2, 1])
    assert law.pdf(["007", "bus", "car"]).tolist() == [0.5, 0.5, 0]
    assert set(law.sampler(seed=1).sample(300)) == {"007", "bus"}


def test_quantiles_at_steps_that_rounding_misses():
    law = dw.distribution("categorical", probs=[0.7, 0.1, 0.2])
    assert law.quantile([0.7, 0.8, 0.80001]).tolist() == [0, 1, 2]


@pytest.mark.parametrize(("values", "dtype"), [([3, 1.0], np.int64), ([3, 1.5], np.float64)])
def test_the_type_follows_the_values(values, dtype):
    law = dw.distribution("categorical", values=values)
    assert law.sampler(seed=1).sample(3).dtype == dtype
    assert law.mean == sum(values) / 2


def test_each_value_needs_a_chance():
    with pytest.raises(dw.ConfigError, match="values: has 3 entries, and there are 2"):
        dw.distribution("categorical", probs=[1, 1], values=[1, 2, 3])


def test_a_table_of_weights_gives_the_values():
    named = dw.distribution("categorical", weights={"saddle": 1, "apple": 3})
    assert named == dw.distribution("categorical", weights=[1, 3], values=["saddle", "apple"])
    numbers = dw.distribution("categorical", probs={"1": 1, "2": {"5": 3}})  # TOML's 2.5 = 3
    assert numbers.mean == pytest.approx(2.125)


def test_a_weight_in_a_table_may_change_from_draw_to_draw():
    def loot(**keys):
        luck = {"distribution": "uniform", "min": 0, "max": 4}
        model = dw.load({"luck": luck, "loot": {"distribution": "categorical", **keys}}, seed=1)
        return model["loot"].sample(20_000).tolist()

    assert loot(weights={"gem": "luck", "rag": 2}) == loot(
        weights=["luck", 2], values=["gem", "rag"]
    )


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ({"gem": -1, "rag": 2}, "weights.gem: must be at least 0"),
        ({"gem": 0}, "weights: are all 0"),
        ({}, "weights: needs at least 1 entry"),
    ],
)
def test_a_bad_table_of_weights_is_refused(weights, message):
    with pytest.raises(dw.ConfigError, match=message):
        dw.distribution("categorical", weights=weights)
