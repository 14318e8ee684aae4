"""What a sampler promises, whatever it draws."""

import copy
import pickle
import sys
import threading

import numpy as np
import pytest

import drawwell as dw
from drawwell.plugin import SamplerOnly

GAMMA = dw.distribution("gamma", shape=2.5, scale=2)
UNIT = dw.distribution("uniform", min=0, max=1)
TABLES = {
    "continuous": {"distribution": "gamma", "shape": 2.5, "scale": 2},
    "discrete": {"distribution": "poisson", "mean": 30},
    "labels": {"distribution": "categorical", "probs": [0.2, 0.8], "values": ["a", "b"]},
    "vector": {"distribution": "dirichlet", "alpha": [1, 2, 3]},
    "process": {"distribution": "prd", "p": 0.25},
}


@pytest.fixture(params=TABLES)
def law(request):
    return dw.distribution(TABLES[request.param])


@pytest.mark.parametrize("generator", ["pcg64", "ars", "lecuyer"])
def test_batches_threads_and_skips_change_no_draw(law, generator):
    def fresh():
        return law.sampler("a", seed=3, generator=generator)

    whole = fresh().sample(200_000)
    assert np.array_equal(fresh().sample(200_000, threads=3), whole)
    sampler, at = fresh(), 0
    for size in (1, 30, 2, 224, 1, 800, 4096, 0, 9000, 70_001):
        assert np.array_equal(sampler.sample(size), whole[at : at + size])
        singles = [sampler.sample(), sampler(), next(sampler)]
        assert np.array_equal(singles, whole[at + size : at + size + 3])
        sampler.skip(size)
        at += 2 * size + 3
        assert sampler.position == at
    sampler.reset()
    assert np.array_equal(sampler.sample((5, 4)).reshape(whole[:20].shape), whole[:20])


def test_a_far_skip_is_immediate_and_adds_up():
    once, twice = GAMMA.sampler(seed=1), GAMMA.sampler(seed=1)
    once.skip(10**15 + 5)
    twice.skip(10**15)
    assert once.sample() == twice.sample(6)[5]
    with pytest.raises(ValueError, match="2\\^63"):
        once.skip(2**63)


def test_single_draws_are_python_values():
    kinds = [type(dw.distribution(table).sampler(seed=1).sample()) for table in TABLES.values()]
    assert kinds == [float, int, str, np.ndarray, int]


def test_name_seed_and_replication_each_give_an_independent_stream():
    keys = [("a", 1, 0), ("b", 1, 0), ("a", 2, 0), ("a", 1, 1), ("a", 11, 0), ("1a", 1, 0)]
    draws = [UNIT.sampler(*key).sample(40_000) for key in keys]
    assert np.abs(np.corrcoef(draws) - np.eye(len(keys))).max() < 5 / 200


def test_a_clone_takes_the_stream_of_its_name():
    sampler = GAMMA.sampler("a", seed=5, replication=2)
    sampler.sample(9)
    assert np.array_equal(sampler.clone("b").sample(9), GAMMA.sampler("b", 5, 2).sample(9))


def test_clones_on_an_ordered_engine_take_the_next_streams():
    first = UNIT.sampler(generator="lecuyer")
    assert len({first.sample(), first.clone("x").sample(), first.clone("x").sample()}) == 3


def test_antithetic_draws_use_one_minus_u():
    u = UNIT.sampler(seed=4).sample(5000)
    assert np.array_equal(UNIT.sampler(seed=4, antithetic=True).sample(5000), 1 - u)
    mirrored = GAMMA.sampler(seed=4, antithetic=True).sample(5000)
    np.testing.assert_allclose(mirrored, GAMMA.cquantile(u), rtol=1e-12)


def test_without_a_seed_one_is_chosen_and_kept():
    sampler = GAMMA.sampler()
    assert sampler.seed != GAMMA.sampler().seed
    assert sampler.sample() == GAMMA.sampler(seed=sampler.seed).sample()


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))])
def test_a_copy_goes_on_from_the_same_place(law, duplicate):
    sampler = law.sampler("a", seed=3)
    sampler.sample(5000), sampler.sample()
    assert np.array_equal(duplicate(sampler).sample(300), sampler.sample(300))


@pytest.mark.parametrize("table", [{"distribution": "uniform", "mean": 1}, TABLES["process"]])
def test_threads_that_share_a_sampler_neither_repeat_nor_lose_a_draw(table):
    law, taken = dw.distribution(table), []
    shared = law.sampler(seed=8)

    def work(size):
        for _ in range(60):
            taken.extend([shared.sample() for _ in range(200)] + shared.sample(size).tolist())

    threads = [threading.Thread(target=work, args=(size,)) for size in (0, 1, 37, 5000)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert len(taken) == shared.position == 60 * (800 + 5038)
    assert np.array_equal(np.sort(taken), np.sort(law.sampler(seed=8).sample(len(taken))))


@pytest.mark.parametrize(
    "out",
    [
        np.empty((30, 40)),
        np.empty((30, 40), order="F"),
        np.empty(12_000)[::-2],
        np.empty(600, dtype=">f8"),
        np.empty(8 * 600 + 1, dtype=np.uint8)[1:].view(np.float64),
        np.empty(()),
    ],
)
def test_out_may_have_any_layout(out):
    assert GAMMA.sampler(seed=1).sample(out=out) is out
    assert np.array_equal(out.ravel(), GAMMA.sampler(seed=1).sample(out.size))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"out": np.empty(5, dtype=np.float32)}, "would alter the draws"),
        ({"out": np.empty(5, dtype=np.int64)}, "would alter the draws"),
        ({"out": np.broadcast_to(0.0, 5)}, "read-only"),
        ({"out": [0.0]}, "NumPy array"),
        ({"size": 4, "out": np.empty(5)}, "need shape"),
        ({"size": -1}, "at least 0"),
        ({"size": 2.5}, "whole number"),
        ({"size": True}, "whole number"),
        ({"size": 5, "threads": 0}, "at least 1"),
    ],
)
def test_bad_arguments_are_refused_and_take_no_draw(arguments, words):
    sampler = GAMMA.sampler(seed=1)
    with pytest.raises((TypeError, ValueError), match=words):
        sampler.sample(**arguments)
    assert sampler.position == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"seed": -1}, "seed: cannot be -1"),
        ({"seed": 1.5}, "seed: cannot be 1.5"),
        ({"replication": "x"}, "replication: cannot be"),
        ({"name": 7}, "Pass a seed as seed="),
        ({"generator": "pgc64"}, 'Did you mean "pcg64"'),
        ({"generator": "lecuyer", "seed": [0, 0, 0, 1, 1, 1]}, "not a state of lecuyer"),
    ],
)
def test_bad_streams_are_refused(arguments, words):
    with pytest.raises(dw.ConfigError, match=words):
        GAMMA.sampler(**arguments)


def test_a_failure_on_any_thread_is_raised_and_takes_no_draw():
    class Rare(SamplerOnly):
        def _draw_batch(self, source, n):
            u = source.uniforms(n)
            return np.where(u < 2e-6, np.nan, u)

    sampler = Rare().sampler(seed=1)
    with pytest.raises(ValueError, match="drew NaN"):
        sampler.sample(4_000_000, threads=3)
    assert sampler.position == 0
