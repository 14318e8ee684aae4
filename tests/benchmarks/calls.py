"""Single draws, and the cost of getting to the first one."""

import itertools
import random
import timeit
from functools import partial
from pathlib import Path

import numpy as np
from markdown_tables import table
from scipy import stats
from timing import interleaved, python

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


def setting_up():
    shapes, rng = itertools.count(2.0, 1e-3), np.random.default_rng(1)
    ours, scipys = interleaved(
        {
            0: lambda: (
                dw.distribution("gamma", shape=next(shapes), scale=2).sampler(seed=1).sample(10)
            ),
            1: lambda: stats.gamma(next(shapes), scale=2).rvs(10, random_state=rng),
        },
        rounds=300,
    ).values()
    return table(
        ["ms", "drawwell", "`scipy.stats`", "our time over that"],
        [["a new gamma and ten draws", ours * 1e3, scipys * 1e3, ours / scipys]],
    )


def starting():
    """Whole programs, from starting Python to its end."""
    small = "import drawwell; drawwell.load({'x': {'distribution': 'exponential', 'mean': 2}})"
    path = Path(__file__).parents[2] / "docs" / "examples" / "clinic.toml"
    clinic = f"import drawwell; model = drawwell.load({str(path)!r}); "
    imports = "import numpy; from pydantic import BaseModel\n"
    programs = {
        "`import numpy, pydantic`, which defers most of pydantic": "import numpy, pydantic",
        "import NumPy and pydantic's `BaseModel`": imports,
        "the same, and use a model of one field": imports + "class A(BaseModel): x: int\nA(x=1)",
        "import NumPy, `BaseModel` and `scipy.special`": imports + "import scipy.special",
        "**load an exponential, and draw once**": small + "['x']()",
        "**load `clinic.toml`, and draw one arrival**": clinic + "model['class.urgent.arrival']()",
        "**the same, with a draw from each sampler** (two need SciPy)": (
            clinic + "[sampler() for sampler in model.values()]"
        ),
    }
    times = interleaved({name: partial(python, code) for name, code in programs.items()}, rounds=40)
    bare, whole, *_ = times.values()
    rows = [[name, t * 1e3, t / whole, t / bare] for name, t in times.items()]
    return table(["program", "ms", "over the second row", "over the first"], rows)
