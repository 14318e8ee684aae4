"""The transform keys in a table: their order, their results' kinds, and their errors."""

import math
import pickle

import numpy as np
import pytest

import drawwell as dw
from drawwell.plugin import Continuous, Discrete, Finite, Multivariate, Real, SamplerOnly

INF = math.inf
NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}
WAIT = {"distribution": "exponential", "mean": 2}
COUNT = {"distribution": "poisson", "mean": 2}
DIE = {"distribution": "categorical", "values": [1, 2, 3, 4, 5, 6]}


class Moved(Continuous):
    shift: Real = 0.0

    def _quantile(self, p):
        return 100 * self.shift + np.log(p / (1 - p))


class Noise(SamplerOnly):
    def _draw(self, source):
        return source.uniform()


class Pair(Multivariate):
    event_shape = (2,)


def problems(table):
    with pytest.raises(dw.ConfigError) as caught:
        dw.distribution(table)
    return {problem.path: problem.message for problem in caught.value.problems}


def test_the_order_is_fixed_whatever_the_table_says():
    law = dw.distribution(
        DIE | {"Clip": [0, 45], "TRUNCATE": [20, 55], "shift": "1", "multiply": 10}
    )
    assert law.outcomes.tolist() == [21, 31, 41, 45]
    assert law.mean == 34.5


@pytest.mark.parametrize(
    ("table", "kind", "dtype"),
    [
        (NORMAL | {"truncate": [0, None]}, Continuous, np.float64),
        (NORMAL | {"clip": [0, INF]}, None, np.float64),
        (NORMAL | {"multiply": 0, "shift": 2.5}, Finite, np.float64),
        (WAIT | {"multiply": -3, "shift": 1}, Continuous, np.float64),
        (COUNT | {"multiply": -60, "shift": 2, "clip": [-200, 0]}, Discrete, np.int64),
        (COUNT | {"multiply": 0.5}, None, np.float64),
        (COUNT | {"clip": [0.5, 3]}, None, np.float64),
        (COUNT | {"truncate": [2.5, 3.5]}, Finite, np.int64),
        (DIE | {"multiply": 0.5}, Finite, np.float64),
    ],
)
def test_a_result_is_a_whole_distribution(table, kind, dtype):
    law = dw.distribution(table)
    assert [k for k in (Continuous, Discrete, Finite) if isinstance(law, k)] == [kind] * bool(kind)
    draws = law.sampler(seed=3).sample(2000)
    uniforms = dw.distribution("uniform", min=0, max=1).sampler(seed=3).sample(2000)
    assert draws.dtype == dtype
    assert draws == pytest.approx(law.quantile(uniforms), rel=1e-12, abs=1e-12)
    assert law.insupport(draws).all()
    copy = pickle.loads(pickle.dumps(law))
    assert copy == law
    assert (copy.sampler(seed=3).sample(2000) == draws).all()


def test_text_shows_the_keys_in_order():
    law = dw.distribution(NORMAL | {"truncate": [-2, 2], "shift": 0})
    assert str(law) == "Normal (mu=0 ; sigma=1 ; truncate=[-2, 2] => mean=0 ; variance=0.773741)"
    again = dw.distribution(WAIT, shift=1).transformed(multiply=2, shift=3)
    assert str(again) == (
        "Exponential (lambda=0.5 ; shift=1 ; multiply=2 ; then shift=3 => mean=9 ; variance=16)"
    )


def test_keys_that_change_nothing_leave_the_law():
    assert dw.distribution(WAIT, multiply=1, shift=0, clip=[-INF, INF]) == dw.distribution(WAIT)


def test_the_simulators_order_of_tails_is_kept():
    plain, moved = dw.distribution(WAIT), dw.distribution(WAIT, shift=1).transformed(multiply=3)
    draws = [law.sampler(generator="lecuyer").sample(300) for law in (plain, moved)]
    assert draws[1] == pytest.approx(3 * (draws[0] + 1), rel=1e-12)


def test_a_familys_own_key_wins():
    with dw.register("moved", Moved):
        assert dw.distribution("moved", shift=1, multiply=2).median == pytest.approx(200)


def test_all_problems_come_together_under_the_keys_as_typed():
    found = problems(
        NORMAL | {"sd": -1, "Clip": [3, 2], "shift": True, "multiply": INF, "truncate": [0, True]}
    )
    assert found.keys() == {"sd", "Clip", "shift", "multiply", "truncate.1"}
    assert "Swap them" in found["Clip"]
    assert "same key" in problems(NORMAL | {"shift": 1, "Shift": 2})["Shift"]


@pytest.mark.parametrize("interval", [3, [1], [1, 2, 3], "0, 1", [INF, INF], [math.nan, 1]])
def test_bad_intervals(interval):
    assert all(path.startswith("clip") for path in problems(NORMAL | {"clip": interval}))


@pytest.mark.parametrize(
    "table",
    [
        NORMAL | {"truncate": [1, 1]},
        NORMAL | {"truncate": [1e10, INF]},
        NORMAL | {"sd": 0, "truncate": [1, 2]},
        WAIT | {"truncate": [-1, 0]},
        WAIT | {"multiply": 0, "truncate": [1, 2]},
        COUNT | {"truncate": [1.2, 1.8]},
        COUNT | {"multiply": 10, "truncate": [11, 19]},
        DIE | {"truncate": [7, INF]},
    ],
)
def test_no_mass_left(table):
    assert "leaves nothing" in problems(table)["truncate"]


def test_other_kinds_are_refused():
    labels = {"distribution": "categorical", "values": ["a"], "shift": 1}
    assert "draws labels" in problems(labels)["shift"]
    with dw.register("noise", Noise), dw.register("pair", Pair):
        assert "only draws" in problems({"distribution": "noise", "clip": [0, 1]})["clip"]
        assert "draws arrays" in problems({"distribution": "pair", "shift": 1})["shift"]
