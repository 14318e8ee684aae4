"""`drawwell check`."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Annotated, Any

import typer

from drawwell._cli import options
from drawwell._cli.failures import BAD_INPUT, say_problems
from drawwell._cli.terminal import aligned, counted, print_json, print_lines, progress, say
from drawwell._config.experiments import Plan
from drawwell._config.model import Model
from drawwell._config.remarks import Remarks
from drawwell._config.report import in_order
from drawwell._errors.problems import ConfigError, Problem

_FIGURES = ("name", "theory", "simulated", "standard_error", "ok")
_TRIAL_DRAWS = 1000
_UNDECIDED = "cannot tell"


@dataclass
class _Findings:
    experiments: int = 0
    samplers: dict[str, None] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    comparisons: list[dict[str, Any]] = field(default_factory=list)
    seed: object = None


def check(
    file: options.File,
    experiment: options.Experiment = None,
    assignments: options.Set = None,
    simulate: Annotated[
        str | None, typer.Option(metavar="N", help="Put theory beside N draws of each sampler.")
    ] = None,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Report every problem in a config, with its line."""
    n = None if simulate is None else options.count_of(simulate, "--simulate", 100)
    found = _Findings()
    try:
        plan = options.plan_for(file, assignments, seed)
        experiments = options.experiments_of(plan, experiment)
        _inspect(plan, experiments, found)
        if n and not found.problems:
            _simulate(plan, experiments, n, found)
    except ConfigError as error:
        found.problems = error.problems
    failed = sum(not row["ok"] for row in found.comparisons)
    if as_json:
        print_json(_report(found, failed))
    else:
        for warning in found.warnings:
            say(f"warning: {warning}")
        for note in found.notes:
            say(f"note: {note}")
        say_problems(found.problems)
        if not found.problems:
            print_lines(_lines(file, found, n, failed))
    if found.problems or failed:
        raise typer.Exit(BAD_INPUT if found.problems else 1)


def _inspect(plan: Plan, experiments: range, found: _Findings) -> None:
    report = plan.report()
    found.experiments = len(experiments)
    notes: dict[Problem, None] = {}
    negative: dict[str, Problem] = {}
    with progress(len(experiments), "Checking") as advance:
        for experiment in experiments:
            model = plan.attempt(experiment, 0, report)
            found.samplers |= dict.fromkeys(model)
            if not report.errors:
                remarks = Remarks(plan, model)
                remarks.warnings += _bad_draws(model)
                notes |= dict.fromkeys(remarks.notes)
                negative = {warning.path: warning for warning in remarks.warnings} | negative
            advance(1)
    found.problems, found.warnings = (
        in_order(report.errors),
        in_order([*report.warnings, *negative.values()]),
    )
    found.notes = _grouped(in_order(notes))
    if not found.samplers and not found.problems:
        message = 'has no samplers. Give a table the key distribution = "...".'
        found.warnings.append(Problem("", message, plan.document.file))


def _bad_draws(model: Model) -> Iterator[Problem]:
    """A formula may leave a parameter's range in only some rows."""
    for sampler in model.values() if model._scope else ():
        if model._scope and model._scope.definitions[sampler.name].needs:
            try:
                sampler.at(range(_TRIAL_DRAWS))
            except ConfigError as error:
                yield from error.problems
            except EOFError:
                continue


def _grouped(notes: list[Problem]) -> list[Problem]:
    """What holds for many samplers is told once."""
    alike: dict[str, list[Problem]] = {}
    for note in notes:
        alike.setdefault(note.message, []).append(note)
    return [
        replace(first, message=f"{text} The same holds for {len(rest):,} more.") if rest else first
        for text, (first, *rest) in alike.items()
    ]


def _simulate(plan: Plan, experiments: range, n: int, found: _Findings) -> None:
    from drawwell.testing import simulate

    with progress(len(experiments) * len(found.samplers), "Simulating") as advance:
        for experiment in experiments:
            model = plan.attempt(experiment, 0, plan.report())
            if found.seed is None:
                found.seed = model.seed
                options.tell_seed(plan, model)
            for name, sampler in model.items():
                found.comparisons += [
                    {"experiment": experiment, "sampler": name}
                    | {figure: getattr(comparison, figure) for figure in _FIGURES}
                    for comparison in simulate(sampler, n)
                ]
                advance(1)


def _report(found: _Findings, failed: int) -> dict[str, Any]:
    return {
        "ok": not (found.problems or failed),
        "experiments": found.experiments,
        "samplers": list(found.samplers),
        "problems": [asdict(problem) for problem in found.problems],
        "warnings": [asdict(problem) for problem in found.warnings],
        "notes": [asdict(problem) for problem in found.notes],
        "seed": found.seed,
        "comparisons": found.comparisons,
    }


def _verdict(row: dict[str, Any]) -> str:
    if not row["ok"]:
        return "DIFFERS"
    return "ok" if math.isfinite(row["standard_error"]) else _UNDECIDED


def _lines(file: str, found: _Findings, n: int | None, failed: int) -> Iterator[str]:
    size = f"{counted(len(found.samplers), 'sampler')}, {counted(found.experiments, 'experiment')}"
    yield f"{file}: no problems ({size})"
    if n is None:
        return
    rows: list[list[Any]] = [
        ["experiment", "sampler", "figure", "theory", "simulated", "std. error", "verdict"],
        *([*list(row.values())[:-1], _verdict(row)] for row in found.comparisons),
    ]
    if found.comparisons:
        yield from aligned(row[found.experiments == 1 :] for row in rows)
    compared = {row["sampler"] for row in found.comparisons}
    yield from (
        f"{name}: no theory to compare with" for name in found.samplers if name not in compared
    )
    total = sum(_verdict(row) != _UNDECIDED for row in found.comparisons)
    yield f"{total - failed} of {counted(total, 'figure')} agree with theory, over {n:,} draws"
