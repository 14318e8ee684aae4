"""Forks, late threads, and threads that share a sampler."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import drawwell as dw

FORK = """
import os, signal, threading
import drawwell as dw
from drawwell.plugin import Continuous

parent, inside, forked = os.getpid(), threading.Event(), threading.Event()

class Slow(Continuous):
    minimum, maximum = 0.0, 1.0

    def _quantile(self, p):
        if threading.current_thread() is not threading.main_thread():
            inside.set(), forked.wait()
        return p * p

sampler = Slow().sampler(seed=1)
thread = threading.Thread(target=sampler.sample, args=(1000,))
thread.start(), inside.wait()
if os.fork() == 0:
    signal.alarm(60)
    print(sampler.sample(5).tolist(), flush=True)
    os._exit(0)
forked.set(), thread.join(), os.wait(), sampler.reset()
print(sampler.sample(5).tolist())
"""

LATE = """
import threading
import drawwell as dw

def late():
    threading.main_thread().join()
    sampler = dw.distribution("exponential", mean=1).sampler(seed=1)
    shared = sampler.sample(2**19, threads=2)
    sampler.reset()
    print((shared == sampler.sample(2**19)).all())

threading.Thread(target=late).start()
"""


def printed(code):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, timeout=200, check=True).stdout


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_child_forked_while_another_thread_builds_a_table_can_draw():
    child, parent = printed(FORK).splitlines()
    assert child == parent


def test_threads_work_after_the_main_thread_has_ended():
    assert printed(LATE) == "True\n"


@pytest.mark.parametrize("name", ["normal", "discrete uniform"])
def test_small_arrays_and_single_draws_from_several_threads_are_the_stream(name):
    keys = {"mean": 0, "sd": 1} if name == "normal" else {"min": 0, "max": 10**9}
    sampler = dw.distribution(name, **keys).sampler(seed=1)

    def take(n):
        return np.concatenate([np.append(sampler.sample(n), sampler()) for _ in range(200)])

    with ThreadPoolExecutor(4) as pool:
        taken = np.concatenate(list(pool.map(take, (1, 7, 100, 1500))))
    assert sampler.position == len(taken)
    sampler.reset()
    assert np.array_equal(np.sort(taken), np.sort(sampler.sample(len(taken))))


def test_a_small_array_is_the_callers_own():
    sampler = dw.distribution("poisson", mean=30).sampler(seed=1)
    want = sampler.sample(40)
    sampler.reset()
    for start in range(0, 40, 4):
        got = sampler.sample(size=4) if start % 8 else sampler(4)
        assert (got.dtype, got.flags.owndata) == (np.int64, True)
        assert np.array_equal(got, want[start : start + 4])
        got[:] = -1
