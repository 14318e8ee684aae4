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

FORK_IN_IMPORT = """
import os, signal, sys, threading, time
import drawwell as dw

inside = threading.Event()

class Slow:
    def find_spec(self, name, *_):
        if name == sys.argv[1] and threading.current_thread() is not threading.main_thread():
            inside.set(), time.sleep(0.3)

def median():
    return dw.distribution("gamma", shape=2, scale=1).median

sys.meta_path.insert(0, Slow())
threading.Thread(target=median).start(), inside.wait(60)
if os.fork() == 0:
    signal.alarm(60)
    print(round(median(), 3), flush=True)
    os._exit(0)
os.wait()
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


def printed(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=200, check=True).stdout


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_child_forked_while_another_thread_builds_a_table_can_draw():
    child, parent = printed(FORK).splitlines()
    assert child == parent


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
@pytest.mark.parametrize("module", ["drawwell_gamma", "scipy.special"])
def test_a_child_forked_while_another_thread_imports_can_go_on(module):
    assert printed(FORK_IN_IMPORT, module) == "1.678\n"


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
