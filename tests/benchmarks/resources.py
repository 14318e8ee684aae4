"""Output, memory, and growth with the size of a config."""

import ast
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from markdown_tables import table
from timing import PEAK, cpu_seconds, interleaved, python

COMMAND = """
import runpy
try:
    runpy.run_module("drawwell", run_name="__main__")
except SystemExit as end:
    assert not end.code
"""
DEPENDENT = """
age = { distribution = "uniform", min = 18, max = 90 }
stay = { distribution = "gamma", shape = 2, mean = "2 + 0.05 * age" }
"""


def config(folder, columns):
    path = Path(folder, f"{columns}.toml")
    lines = (f'x{k} = {{ distribution = "exponential", mean = 2 }}\n' for k in range(columns))
    path.write_text("".join(lines))
    return path


def peak(path, n, out):
    return float(python(COMMAND + PEAK, "sample", path, "-n", n, "-o", out))


def files():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        out, theirs, dependent = (Path(folder, name) for name in ("a.csv", "b.csv", "c.toml"))
        draws = np.random.default_rng(1).exponential(2, (10**6, 8))
        jobs = {
            0: partial(python, COMMAND, "sample", config(folder, 8), "-n", 10**6, "-o", out),
            1: partial(np.savetxt, theirs, draws, delimiter=","),
        }
        ours, numpys = interleaved(jobs, 2, cpu_seconds).values()
        rows.append(["time for a CSV of 10^6 rows of 8, over `savetxt`'s", ours / numpys])
        rows.append(["peak MB, 10^7 draws to CSV", peak(config(folder, 1), 10**7, out)])
        dependent.write_text(DEPENDENT)
        for power in (6, 8):
            megabytes = peak(dependent, 10**power, out.with_suffix(".npy"))
            rows.append([f"peak MB, 10^{power} dependent rows to `.npy`", megabytes])
    return table(["measure", "value"], rows + growth())


def growth():
    """In a process of its own, where the garbage collector has no other library to go through."""
    code = f"import sys; sys.path[:] = {sys.path}; import growth; print(growth.ratios())"
    return ast.literal_eval(python(code))
