import math
from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance

test_conformance = conformance("selection", {"values": list(range(52))}, {"values": [2.5]})


def selection(**keys):
    return dw.distribution("selection", **keys)


@pytest.mark.parametrize(("weights", "k"), [([1, 2, 3, 4], 2), ([1, 1, 2, 20], 2), ([1, 2, 3], 3)])
def test_each_order_has_its_chance(weights, k):
    orders = list(permutations(range(len(weights)), k))
    chances = [
        math.prod(w[j] / (sum(weights) - sum(w[:j])) for j in range(k))
        for w in ([weights[i] for i in order] for order in orders)
    ]
    dist = selection(values=list(range(len(weights))), weights=weights, k=k)
    assert dist.pdf(orders) == pytest.approx(chances)
    seen = Counter(map(tuple, dist.sampler(seed=1).sample(50_000).tolist()))
    assert set(seen) == set(orders)
    assert stats.chisquare([seen[o] for o in orders], 50_000 * np.array(chances)).pvalue > 1e-3


def test_an_urn_lists_a_value_several_times():
    urn = selection(values=[1, 1, 1, 0], k=2)
    assert urn.pdf([[1, 1], [1, 0], [0, 0], [1, 2]]) == pytest.approx([0.5, 0.25, 0, 0])
    assert urn.cov.sum() == pytest.approx(stats.hypergeom.var(4, 3, 2))


def test_labels_and_weights_far_apart():
    dist = selection(weights={"b": 1e-100, "never": 0, "007": 1e100, "c": 1}, k=3)
    assert dist.sampler(seed=1).sample(2).tolist() == [["007", "c", "b"]] * 2
    with pytest.raises(dw.UnsupportedError, match="labels"):
        dist.pdf(["007", "c", "b"])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"values": [1, 2], "k": 3}, "k: is 3, and only 2 of the values"),
        ({"values": [1, 2], "weights": [0, 1]}, "k: is 2 by default, and only 1"),
        ({"values": [1, 2], "weights": [1]}, "weights: has 1 entries for 2 values"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(dw.ConfigError, match=message):
        selection(**keys)
