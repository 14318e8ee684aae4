"""Start-up, memory and plain draws, beside the last release.

Each is installed from wheels into an environment of its own, with the default plugins and with
this environment's versions of NumPy, SciPy and pydantic. That needs git and uv.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from importlib import metadata
from pathlib import Path

from markdown_tables import table
from timing import PEAK, ROOT, by_row, cpu_seconds, default_plugins, python

RELEASE = "b1bcc85"
CLINIC = f"import drawwell; model = drawwell.load({str(ROOT / 'docs/examples/clinic.toml')!r})\n"
PROGRAMS = {
    "ms to start, and import NumPy and pydantic alone": "import numpy, pydantic",
    "ms to start, and draw one exponential": (
        "import drawwell; drawwell.load({'x': {'distribution': 'exponential', 'mean': 2}})['x']()"
    ),
    "ms to start, and draw all of `clinic.toml`": CLINIC + "[s() for s in model.values()]",
}
CALLS = {
    "ms to load it again": (f"drawwell.load({str(ROOT / 'docs/examples/clinic.toml')!r})", 10, 1e3),
    "ms for a new gamma and ten draws": ("gamma(next(shapes)).sample(10)", 10, 1e3),
    "ns for one draw": ("s.sample()", 10**5, 1e9),
    "ns a draw in bulk": ("s.sample(2**20)", 1, 1e9 / 2**20),
}
TIMED = """
import drawwell, itertools, time, timeit
gamma = lambda shape: drawwell.distribution("gamma", shape=shape, scale=2).sampler(seed=1)
s, shapes = gamma(2.5), itertools.count(2.0, 1e-3)
for call, n, unit in {calls}:
    timer = timeit.Timer(call, timer=time.process_time, globals=globals())
    print(min(timer.repeat(15, n)) / n * unit)
"""
MANY = """
import drawwell as dw
tables = ({"distribution": "gamma", "shape": 1 + k / 1e3, "scale": 1} for k in range(10_000))
model = dw.load({f"s{k}": table for k, table in enumerate(tables)})
for sampler in model.values():
    sampler.sample(100), sampler.sample()
"""


def installed(tree, folder):
    """A function that runs Python code with this tree's drawwell."""
    executable = folder / "bin" / "python"
    pins = [f"{name}=={metadata.version(name)}" for name in ("numpy", "scipy", "pydantic")]
    options = "--no-sources", "--refresh-package=drawwell-core"
    folders = tree / "core", *default_plugins(tree)
    for command in (
        ["venv", f"--python={sys.executable}", folder],
        ["pip", "install", f"--python={executable}", *options, *pins, *folders],
    ):
        subprocess.run(["uv", "--quiet", *command], check=True)
    return partial(python, executable=executable)


def beside_the_release():
    os.environ["PYTHONDONTWRITEBYTECODE"] = ""  # the first run compiles what it imports
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = folder / "release.tar"
        subprocess.run(["git", "archive", f"--output={archive}", RELEASE], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, folder / "release")
        runs = installed(ROOT, folder / "new"), installed(folder / "release", folder / "old")
        contests = {
            label: {run: partial(run, code) for run in runs} for label, code in PROGRAMS.items()
        }
        figures = {
            label: [t * 1e3 for t in times.values()]
            for label, times in by_row(contests, 12, cpu_seconds).items()
        }
        code = TIMED.format(calls=list(CALLS.values()))
        turns = [[list(map(float, run(code).split())) for run in runs] for _ in range(4)]
        for k, label in enumerate(CALLS):
            figures[label] = [min(turn[side][k] for turn in turns) for side in (0, 1)]
        label = "peak MB, 10,000 samplers of 101 draws"
        figures[label] = [float(run(MANY + PEAK)) for run in runs]
    rows = [[label, new, old, new / old] for label, (new, old) in figures.items()]
    return table(["measure", "now", "0.1.0", "ratio"], rows)
