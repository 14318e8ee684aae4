"""Prints the tables of docs/benchmarks.md. With --write, puts them there."""

import argparse
import sys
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
import workloads
from chart import draw_chart, draw_lengths
from markdown_tables import replace_section
from timing import machine

DOCS = Path(__file__).parents[2] / "docs"
SECTIONS = {
    function.__name__: function
    for function in (
        *(machine, bulk.libraries, bulk.beside_randompack, bulk.kernels, bulk.engines),
        *(short_runs.first_draws, workloads.workloads, short_runs.hard_cases),
        *(calls.single_draws, calls.setting_up, calls.starting, fitting.fitting),
        *(dependent.new_parameters, dependent.dependent_calls),
        *(kinds.families, kinds.other_kinds, sums.sums),
        *(resources.files, resources.growth),
    )
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", help=f"any of: {', '.join(SECTIONS)}")
parser.add_argument("--write", action="store_true")
options = parser.parse_args()
for name in options.sections or SECTIONS:
    text = SECTIONS[name]()
    print(f"{name}\n\n{text}\n", flush=True)
    if options.write:
        replace_section(DOCS / "benchmarks.md", name, text)
        if name == "libraries":
            draw_chart(bulk.library_times(), DOCS / "images" / "benchmark.svg")
        if name == "first_draws":
            draw_lengths(short_runs.seconds_by_length(), DOCS / "images" / "lengths.svg")
