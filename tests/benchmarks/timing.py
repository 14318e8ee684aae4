"""How every benchmark is timed and shown."""

import os
import platform
import random
import re
import subprocess
import sys
import time
from importlib import metadata
from pathlib import Path

import drawwell as dw
from drawwell import _kernel

N = 2**20


def interleaved(jobs, rounds=25):
    """The least seconds that each job took. They take turns, so that a busy spell hits all.

    The order is shuffled: whoever follows a job that returns memory to the system pays for pages.
    """
    best, shuffler = dict.fromkeys(jobs, float("inf")), random.Random(0)
    for _ in range(rounds):
        for name in shuffler.sample(list(jobs), len(jobs)):
            start = time.process_time()
            jobs[name]()
            best[name] = min(best[name], time.process_time() - start)
    return best


def by_row(rows, rounds=25):
    """`interleaved` for the jobs of all rows at once, so that no row sits out one busy spell."""
    jobs = {(row, name): job for row, own in rows.items() for name, job in own.items()}
    times = interleaved(jobs, rounds)
    return {row: {name: times[row, name] for name in own} for row, own in rows.items()}


def bulk_job(law, n=N, **options):
    """n draws into a new array, from a sampler that has its table."""
    sampler = (dw.distribution(law) if isinstance(law, dict) else law).sampler(seed=1, **options)
    sampler.sample(n)
    return lambda: sampler.sample(n)


def python(code, *arguments):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def machine():
    info = Path("/proc/cpuinfo")
    found = dict(re.findall(r"(.+?)\s*: (.+)", info.read_text())) if info.exists() else {}
    processor = platform.processor()
    if "cpu family" in found:
        processor = f"{found['model name']} (family {found['cpu family']}, model {found['model']})"
    installed = {package.name.replace("_", "-") for package in metadata.distributions()}
    names = (
        name for name in ("numpy", "scipy", "mkl-random", "mkl", "randompack") if name in installed
    )
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in names)
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()}, kernel "
        f"`{_kernel.active().name}`. Python {platform.python_version()}, {versions}."
    )
