"""`drawwell sensitivity` and `drawwell report`."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from drawwell import ConfigError, Problem
from drawwell.command import (
    Exceeds,
    Experiment,
    File,
    Json,
    Names,
    Seed,
    Set,
    aligned,
    load_experiments,
    load_model,
    print_json,
    print_lines,
    progress,
    replacing,
    say,
    select,
    versions,
)
from drawwell.plugin import Register, Scenarios, hookimpl, require
from drawwell_report._sensitivity import ROWS, checked_rows, study_of

Count = Annotated[
    float, typer.Option("-n", metavar="N", help="Rows to simulate, rounded up to a power of two.")
]


def sensitivity(
    file: File,
    output: Annotated[str, typer.Argument(metavar="OUTPUT", help="The sampler to explain.")],
    n: Count = ROWS,
    picture: Annotated[
        str | None,
        typer.Option("--plot", metavar="PICTURE", help="Draw a tornado: .png, .svg or .pdf."),
    ] = None,
    experiment: Experiment = None,
    assignments: Set = None,
    seed: Seed = None,
    as_json: Json = False,
) -> None:
    """Show what drives an output: each input's rank correlation and Sobol indices."""
    rows = checked_rows(n, "-n")
    if picture is not None:
        from drawwell_plot import format_of, plot_tornado, save

        format_of(picture)
    model = load_model(file, experiment, assignments, seed)
    output, *others = select(model, [output])
    require(not others, "OUTPUT", f"matches {len(others) + 1} samplers. Name one.")
    scenarios = Scenarios(model)
    with progress(len(scenarios.inputs(output)), "Simulating") as advance:
        study = study_of(scenarios, list(model), output, rows, advance)
    if picture is not None:
        save(plot_tornado(study.inputs, title=f"What drives {output}"), picture)
    if as_json:
        about = {"output": output, "rows": rows, "seed": model.seed, "experiment": model.experiment}
        print_json(about | {"inputs": study.inputs, "notes": study.notes, "versions": versions()})
        return
    headings = ["input", "rank correlation", "first order", "total"]
    print_lines(aligned([headings, *map(_cells, study.inputs)]))
    print_lines([f"(from {rows:,} rows; +- is one standard error)"])
    print_lines(f"note: {note}" for note in study.notes)


def _cells(row: dict[str, Any]) -> list[str]:
    correlation = row["rank_correlation"]
    cells = [row["name"], " -" if correlation is None else f"{correlation: z.3f}"]
    for key in ("first_order", "total"):
        value, error = row[key], row[f"{key}_error"]
        cells.append(" -" if value is None else f"{value: z.3f} +- {max(error, 0.001):.3f}")
    return cells


def report(
    file: File,
    output: Annotated[str, typer.Option("-o", "--output", metavar="PAGE", help="An .html file.")],
    names: Names = None,
    exceeds: Exceeds = None,
    n: Count = ROWS,
    experiment: Experiment = None,
    assignments: Set = None,
    seed: Seed = None,
) -> None:
    """Write one page with every input, each formula's results and what drives them."""
    from drawwell_report._findings import Findings
    from drawwell_report._page import page

    rows = checked_rows(n, "-n")
    if output != "-" and Path(output).suffix.lower() not in (".html", ".htm"):
        raise ConfigError([Problem("", "is not the name of a web page. End it in .html.", output)])
    models, text = load_experiments(file, assignments, seed)
    fix = (
        f"Choose from 0 to {len(models) - 1}." if len(models) > 1 else "There is only experiment 0."
    )
    require(0 <= (experiment or 0) < len(models), "experiment", f"cannot be {experiment}. {fix}")
    model = models[experiment or 0]
    chosen = select(model, names)
    words = ["drawwell", "report", Path(file).name, *(names or ())]
    seeds = model.seed if isinstance(model.seed, tuple) else [model.seed]
    options: dict[str, Sequence[object]] = {
        "--exceeds": [f"{limit:.15g}" for limit in exceeds or ()],
        "-n": [rows] * (rows != ROWS),
        "--experiment": [experiment] * bool(experiment),
        "--set": assignments or (),
        "--seed": [",".join(map(str, seeds))],
        "-o": ["report.html"],
    }
    for option, values in options.items():
        words += [word for value in values for word in (option, str(value))]
    with replacing(output) as stream:  # first, so that a bad path is refused at once
        findings = Findings(model, models, chosen, exceeds or (), rows)
        with progress(findings.work, "Simulating") as advance:
            findings.gather(advance)
        stream.write(page(findings, Path(file).name, text, shlex.join(words)).encode())
    if output != "-":
        say(f"wrote {output}")


@hookimpl
def drawwell_commands(register: Register) -> None:
    register("report", report)
    register("sensitivity", sensitivity)
