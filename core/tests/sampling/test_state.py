"""Saved states resume exactly, and only in the sampler that saved them."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import drawwell as dw

GAMMA = dw.distribution("gamma", shape=2.5, scale=2)
PRD = dw.distribution("prd", p=0.25)


@pytest.mark.parametrize("law", [GAMMA, PRD], ids=str)
@pytest.mark.parametrize("generator", ["pcg64", "ars", "lecuyer"])
@pytest.mark.parametrize("taken", [0, 1, 256, 16_384, 50_001])
def test_a_state_resumes_through_json(law, generator, taken):
    first, second = (law.sampler("a", seed=7, generator=generator) for _ in range(2))
    first.sample(taken), second.sample()
    text = json.dumps(first.state)
    assert len(text) < 400
    second.state = json.loads(text)
    assert np.array_equal(second.sample(500), first.sample(500))


def test_a_sampler_without_a_seed_takes_the_states():
    first, second = GAMMA.sampler(), GAMMA.sampler()
    second.state = first.state
    assert (second.seed, second.sample()) == (first.seed, first.sample())


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (GAMMA.sampler("b", 7), 'name is "b", not "a"'),
        (GAMMA.sampler("a", 8), "seed is 8, not 7"),
        (GAMMA.sampler("a", 7, 1), "replication is 1"),
        (GAMMA.sampler("a", 7, generator="lecuyer"), "generator"),
        (GAMMA.sampler("a", 7, antithetic=True), "antithetic"),
        (dw.distribution("gamma", shape=2.6, scale=2).sampler("a", 7), "parameters differ"),
        (PRD.sampler("a", 7), "distribution"),
    ],
)
def test_another_samplers_state_is_refused(other, words):
    with pytest.raises(dw.ConfigError, match=f"from another sampler: its {words}"):
        GAMMA.sampler("a", 7).state = other.state


def test_a_later_version_is_refused():
    sampler = GAMMA.sampler(seed=7)
    with pytest.raises(dw.ConfigError, match=r"version 2, from a later drawwell.*Upgrade"):
        sampler.state = sampler.state | {"version": 2}


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@given(st.sampled_from([GAMMA, PRD]), st.sampled_from([None, 7]), st.data())
def test_a_damaged_state_is_refused_harmlessly_or_is_a_valid_one(law, seed, data):
    sampler = law.sampler(seed=seed)
    sampler.sample(10)
    before = sampler.state
    key = data.draw(st.sampled_from(list(before)))
    without = {name: value for name, value in before.items() if name != key}
    damaged = data.draw(JSON | st.just(without) | JSON.map(lambda value: without | {key: value}))
    try:
        sampler.state = damaged
    except dw.ConfigError:
        assert sampler.state == before
    assert (sampler.sample(20) >= 0).all()
