"""Builds the kernel for other platforms and Pythons, and runs its tests there: nox -s platforms

Each target gets an empty folder, a Python from conda-forge, and a copy of every plugin.
"""

import argparse
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from targets import TARGETS, Target


def attempt(name):
    """Whether it passed, and what to print."""
    target, start = Target(options.folder.resolve() / name), time.monotonic()
    shutil.rmtree(target.folder, ignore_errors=True)
    target.folder.mkdir(parents=True)
    try:
        TARGETS[name](target)
        failure = None
    except (OSError, subprocess.SubprocessError) as error:
        failure = error
    lines = target.log.read_text(errors="replace").splitlines(keepends=True)
    log = "".join(line for line in lines if not re.match(r" +(adding|copying|creating) ", line))
    verdict = f"FAILED: {failure}" if failure else "passed"
    return not failure, f"{log}== {name}, in {time.monotonic() - start:.0f} s: {verdict}\n"


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path)
parser.add_argument("targets", nargs="*", help=f"any of: {', '.join(TARGETS)}")
options = parser.parse_args()
if unknown := set(options.targets) - set(TARGETS):
    parser.error(f"no target is called {unknown.pop()}. Give any of: {', '.join(TARGETS)}")
passed = True
with ThreadPoolExecutor() as pool:
    for future in as_completed(pool.submit(attempt, name) for name in options.targets or TARGETS):
        ok, text = future.result()
        passed &= ok
        print(text, flush=True)
sys.exit(not passed)
