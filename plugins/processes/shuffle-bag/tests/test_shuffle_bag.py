import json
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance

test_conformance = conformance("shuffle bag", {"values": [2.5]}, {"counts": {"a": 30000, "b": 7}})


def bag(**keys):
    return dw.distribution("shuffle bag", **keys).sampler(seed=1)


@pytest.mark.parametrize("counts", [[1, 1, 1], [5, 0, 2], [20_000, 1, 9_000]])
def test_each_pass_has_every_piece(counts):
    passes = bag(values=[0, 1, 2], counts=counts).sample((60_000 // sum(counts), sum(counts)))
    assert (np.sort(passes) == np.repeat([0, 1, 2], counts)).all()


def test_orders_are_equally_likely_and_independent():
    pairs = Counter(map("".join, bag(values=list("abc")).sample((20_000, 6)).tolist()))
    assert len(pairs) == 36
    assert stats.chisquare(list(pairs.values())).pvalue > 1e-3


def test_the_status_counts_what_is_left():
    sampler, later = bag(values=["T", "I", "T", "T"]), bag(values=["T", "I", "T", "T"])
    assert sampler.status == {"left": {"T": 3, "I": 1}, "next": {"T": 0.75, "I": 0.25}}
    sampler.skip(1001)
    left, later.state = sampler.status["left"], json.loads(json.dumps(sampler.state))
    assert Counter(later.sample(3).tolist()) == +Counter(left)


@pytest.mark.parametrize("left", [[0, 0], [2, 1], [1], [1.0, 1], 3])
def test_an_impossible_memory_is_refused(left):
    sampler = bag(values=["a", "b"])
    with pytest.raises(dw.ConfigError):
        sampler.state = sampler.state | {"memory": left}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"values": [1, 2], "counts": [1]}, "counts: has 1 entries for 2 values"),
        ({"values": [1], "counts": [0]}, "counts: are all 0"),
        ({"values": [1], "counts": [10**12]}, "the limit is 1,000,000"),
        ({"counts": [1, 2]}, "counts: needs values beside it"),
        ({"counts": {"a": 1.5}}, r"counts\.a: must be a whole number"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(dw.ConfigError, match=message):
        bag(**keys)
