"""Prints the tables of docs/benchmarks.md. With --write, puts them there."""

import argparse
import sys
import traceback
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "support"))

import bulk
import calls
import dependent
import fitting
import kinds
import resources
import short_runs
import sums
import upgrade
import workloads
from chart import draw_chart, draw_lengths
from markdown_tables import replace_section
from timing import cpu_seconds, machine

DOCS = Path(__file__).parents[2] / "docs"
SECTIONS = {
    function.__name__: function
    for function in (
        *(machine, short_runs.break_even, short_runs.first_draws, workloads.workloads),
        *(bulk.libraries, bulk.beside_randompack, short_runs.hard_cases, calls.single_draws),
        *(dependent.new_parameters, dependent.dependent_calls, bulk.kernels, bulk.engines),
        *(kinds.families, kinds.density_evaluations, kinds.dice_and_scipy, kinds.other_kinds),
        *(sums.sums, fitting.fitting, upgrade.beside_the_release, resources.files),
    )
}


def measure(name, write):
    start, text = cpu_seconds(), SECTIONS[name]()
    print(f"{name} ({cpu_seconds() - start:.0f} s of CPU)\n\n{text}\n", flush=True)
    if write:
        replace_section(DOCS / "benchmarks.md", name, text)
        if name == "libraries":
            draw_chart(bulk.library_times(), DOCS / "images" / "benchmark.svg")
        if name == "first_draws":
            draw_lengths(short_runs.seconds_by_length(), DOCS / "images" / "lengths.svg")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", help=f"any of: {', '.join(SECTIONS)}")
parser.add_argument("--write", action="store_true")
options = parser.parse_args()
if unknown := [name for name in options.sections if name not in SECTIONS]:
    parser.error(f"there is no section {unknown[0]}. Choose among: {', '.join(SECTIONS)}")
failed = []
for name in options.sections or SECTIONS:
    try:
        measure(name, options.write)
    except Exception:  # the other sections are still worth their minutes
        traceback.print_exc()
        failed.append(name)
if failed:
    sys.exit(f"These sections failed, and keep their old figures: {', '.join(failed)}")
