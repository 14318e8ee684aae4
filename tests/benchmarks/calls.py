"""Single draws."""

import random
import timeit
from functools import partial

import numpy as np
from markdown_tables import table
from timing import interleaved

import drawwell as dw


def single_draws():
    rng, count = np.random.default_rng(1), 100_000
    names = {
        "s": dw.distribution("exponential", rate=2).sampler(seed=1),
        "rng": rng,
        "random": random,
    }
    calls = ("s.sample()", "random.random()", "random.expovariate(2.0)", "rng.exponential(0.5)")
    times = interleaved(
        {call: partial(timeit.Timer(call, globals=names).timeit, count) for call in calls}
    )
    rows = [[f"`{call}`", t * 1e9 / count, t / times[calls[0]]] for call, t in times.items()]
    return table(["call", "ns", "time over ours"], rows)
