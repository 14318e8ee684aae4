"""Output, memory, and growth with the size of a config."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from markdown_tables import table
from timing import interleaved, python

# The peak of this very program: ru_maxrss would count the parent's memory at the fork.
PEAK = "\nprint(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 / 1e6)"
COMMAND = """
import runpy
try:
    runpy.run_module("drawwell", run_name="__main__")
except SystemExit as end:
    assert not end.code
"""
MANY = """
import drawwell as dw
tables = ({"distribution": "gamma", "shape": 1 + k / 1e3, "scale": 1} for k in range(10_000))
model = dw.load({f"s{k}": table for k, table in enumerate(tables)})
for sampler in model.values():
    sampler.sample(100), sampler.sample()
"""


def config(folder, columns):
    path = Path(folder, f"{columns}.toml")
    lines = (f'x{k} = {{ distribution = "exponential", mean = 2 }}\n' for k in range(columns))
    path.write_text("".join(lines))
    return path


def files():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out.csv")
        for columns in (1, 8):
            n = 8_000_000 // columns
            draws = np.random.default_rng(1).exponential(2, (n, columns))
            ours, numpys = interleaved(
                {
                    0: partial(
                        python, COMMAND, "sample", config(folder, columns), "-n", n, "-o", out
                    ),
                    1: partial(np.savetxt, Path(folder, "numpy.csv"), draws, delimiter=","),
                },
                rounds=2,
            ).values()
            label = f"`savetxt`'s time over the whole command's, {n:,} rows of {columns}"
            rows.append([label, numpys / ours])
        for suffix in (".csv", ".npy"):
            arguments = "sample", config(folder, 1), "-n", 10**8, "-o", out.with_suffix(suffix)
            rows.append(
                [f"peak MB for 10^8 draws to `{suffix}`", float(python(COMMAND + PEAK, *arguments))]
            )
    rows.append(["peak MB for 10,000 samplers of 101 draws each", float(python(MANY + PEAK))])
    return table(["measure", "value"], rows)


def growth():
    """In a process of its own, where the garbage collector has no other library to go through."""
    return python(
        f"import sys; sys.path[:] = {sys.path}; import growth; print(growth.ratios())"
    ).strip()
