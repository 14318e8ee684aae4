"""How every benchmark is timed and shown."""

import os
import platform
import random
import re
import resource
import subprocess
import sys
import time
import tomllib
from importlib import metadata
from pathlib import Path

import drawwell as dw
from drawwell import _kernel

N = 2**20
ROOT = Path(__file__).parents[2]
# The peak of this very program: ru_maxrss would count the parent's memory at the fork.
PEAK = "\nprint(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 / 1e6)"


def cpu_seconds():
    """Of this process and of the children that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return children.ru_utime + children.ru_stime + time.process_time()


def interleaved(jobs, rounds=25, clock=time.process_time):
    """The least seconds that each job took. They take turns, so that a busy spell hits all.

    The order is shuffled: whoever follows a job that returns memory to the system pays for pages.
    """
    best, shuffler = dict.fromkeys(jobs, float("inf")), random.Random(0)
    for _ in range(rounds):
        for name in shuffler.sample(list(jobs), len(jobs)):
            start = clock()
            jobs[name]()
            best[name] = min(best[name], clock() - start)
    return best


def by_row(rows, rounds=25, clock=time.process_time):
    """`interleaved` for the jobs of all rows at once, so that no row sits out one busy spell."""
    jobs = {(row, name): job for row, own in rows.items() for name, job in own.items()}
    times = interleaved(jobs, rounds, clock)
    return {row: {name: times[row, name] for name in own} for row, own in rows.items()}


def bulk_job(law, n=N, **options):
    """n draws into a new array, from a sampler that has its table."""
    sampler = (dw.distribution(law) if isinstance(law, dict) else law).sampler(seed=1, **options)
    sampler.sample(n)
    return lambda: sampler.sample(n)


def python(code, *arguments, executable=sys.executable):
    command = [executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def default_plugins(tree=ROOT):
    """The folders of the plugins of a plain install."""
    projects = {
        p.parent: tomllib.loads(p.read_text("utf-8")) for p in tree.glob("plugins/*/*/*.toml")
    }
    return [f for f, p in projects.items() if p.get("tool", {}).get("drawwell", {}).get("default")]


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
