"""Threads that really run at once, as on free-threaded Python. With a GIL they switch often."""

import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import numpy as np
import pytest

import drawwell as dw
from drawwell._streams.engines import Lecuyer, Pcg64

THREADS = 4
FREE = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
DRAWS = 100_000 if FREE else 5000
TABLES = {
    "floats": {"distribution": "gamma", "shape": 2, "scale": 1},
    "whole": {"distribution": "poisson", "mean": 1e5},
    "vectors": {"distribution": "dirichlet", "alpha": [1, 2]},
}


def at_once(work):
    barrier, interval = Barrier(THREADS), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            return list(pool.map(lambda k: (barrier.wait(), work(k))[1], range(THREADS)))
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.skipif(not FREE, reason="this Python always has a GIL")
def test_the_gil_stays_off():
    dw.distribution(TABLES["floats"]).sampler(seed=1).sample(10_000)
    assert not sys._is_gil_enabled()


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_no_draw_is_repeated_or_lost(table):
    shared, fresh = (dw.distribution(table).sampler(seed=8) for _ in range(2))

    def work(k):
        if k < 3:
            take = (shared.sample, shared, shared.__next__)[k]
            return [take() for _ in range(DRAWS)]
        return [x for n in range(DRAWS // 200) for x in shared.sample(n % 7 if n % 50 else 5000)]

    taken = np.concatenate(at_once(work))
    assert len(taken) == shared.position
    assert np.array_equal(np.sort(taken, axis=0), np.sort(fresh.sample(len(taken)), axis=0))


def test_a_position_read_meanwhile_never_goes_back():
    shared = dw.distribution(TABLES["floats"]).sampler(seed=8)
    seen = at_once(lambda k: [shared() if k else shared.state["position"] for _ in range(3000)])[0]
    assert seen == sorted(seen)
    assert shared.position == 3000 * (THREADS - 1)


@pytest.mark.parametrize("shape", [1.2345, 2.3456, 3.4567])
def test_samplers_share_a_table_while_it_is_built(shape):
    dist = dw.distribution("gamma", shape=shape, scale=1)
    sizes = [2**k for k in range(16)]

    def work(seed):
        sampler = dist.sampler(seed=seed)
        return np.concatenate([sampler.sample(n) for n in sizes])

    for seed, draws in enumerate(at_once(work)):
        assert np.array_equal(draws, dist.sampler(seed=seed).sample(sum(sizes)))


@pytest.mark.parametrize("cls", [Pcg64, Lecuyer])
def test_threads_gather_from_one_engine(cls):
    engine, outs, want = cls(3, "a", 0, 0), np.empty((THREADS, 5000)), np.empty(5000)
    at_once(lambda k: engine.gather(np.arange(5000, dtype=np.uint64), outs[k]))
    engine.fill(0, want)
    assert (outs == want).all()
