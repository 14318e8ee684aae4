"""`drawwell describe`."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from drawwell._cli import options
from drawwell._cli.columns import cell_of
from drawwell._cli.summary import Summary, summary_of
from drawwell._cli.terminal import aligned, brief, print_json, print_lines, with_error
from drawwell._config.model import Model
from drawwell._config.remarks import Remarks
from drawwell._errors.problems import Problem, listed

_MOST_ROWS = 12


def describe(
    file: options.File,
    names: options.Names = None,
    experiment: options.Experiment = None,
    assignments: options.Set = None,
    seed: options.Seed = "0",
    as_json: options.Json = False,
    exceeds: options.Exceeds = None,
) -> None:
    """Show each sampler's parameters, moments, percentiles and histogram."""
    plan = options.plan_for(file, assignments, seed)
    model = options.one_model(plan, experiment)
    chosen = options.select(model, names)
    notes: dict[str, list[str]] = {name: [] for name in model}
    for note, name in Remarks(plan, model).notes.items():
        inside = note.path.removeprefix(name).lstrip(".")
        notes[name].append(str(Problem(inside, note.message)))
    for name, uncertain in _uncertain(model, chosen):
        notes[name].append(
            f"these figures are for replication 0, and another has other values of {uncertain}. "
            "drawwell report gives them across replications."
        )
    summaries = ((name, summary_of(model[name], exceeds or ())) for name in chosen)
    if as_json:
        where = {"experiment": model.experiment, "experiments": len(plan.sweep)}
        samplers = {name: summary | {"notes": notes[name]} for name, summary in summaries}
        print_json(where | {"pivot": model.pivot, "samplers": samplers})
        return
    if len(plan.sweep) > 1:
        point = ", ".join(f"{key} = {cell_of(value)}" for key, value in model.pivot.items())
        print_lines([f"experiment {model.experiment}: {point}", ""])
    for number, (name, summary) in enumerate(summaries):
        print_lines([""] * (number > 0) + list(_lines(name, summary)))
        print_lines(f"  note: {note}" for note in notes[name])


def _uncertain(model: Model, names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each sampler that depends on some with `per = "replication"`, and those in words."""
    scope = model._scope
    for name in names if scope and any(d.once for d in scope.definitions.values()) else ():
        assert scope
        once = [d.name for d in scope.in_order([name], lambda name: False) if d.once]
        if once and name not in once:
            yield name, listed(once[:5] + ["more"] * (len(once) > 5))


def _lines(name: str, summary: Summary) -> Iterator[str]:
    yield f"{name}: {summary['text']}"
    errors = summary.get("standard_errors", {})
    if "per" in summary:
        yield "  (one draw for each replication)"
    if "shares" in summary:
        shares = _with_errors(summary["shares"], errors.get("shares", {}))
        yield from _capped([("label", "share"), *shares.items()], len(shares))
    elif summary["shape"]:
        yield from _components(summary, errors)
    else:
        yield from _scalar(summary, errors)
    if long_run := {k: v for k, v in summary.get("long_run", {}).items() if k != "mean"}:
        yield from _capped([("in the long run", ""), *long_run.items()], len(long_run))
    if estimated := summary.get("estimated"):
        draws = f"{summary['draws']:,} draws"
        yield f"  ({listed(estimated)} estimated from {draws}; +- is one standard error)"


def _with_errors(figures: Mapping[Any, Any], errors: Mapping[Any, Any]) -> dict[Any, str]:
    return {key: with_error(value, errors.get(key)) for key, value in figures.items()}


def _capped(rows: Sequence[Sequence[Any]], count: int) -> Iterator[str]:
    yield from aligned(rows[: _MOST_ROWS + 1], indent=2)
    if count > _MOST_ROWS:
        yield f"  and {count - _MOST_ROWS:,} more, which --json gives"


def _scalar(summary: Summary, errors: Summary) -> Iterator[str]:
    statistics = {key: value for key, value in summary["statistics"].items() if key != "variance"}
    percentiles = _with_errors(summary.get("percentiles", {}), errors.get("percentiles", {}))
    tables = _with_errors(statistics, errors), {f"{k}%": v for k, v in percentiles.items()}
    rows = [list(part) for table in tables for part in (table, table.values())]
    yield from aligned(filter(None, rows), indent=2)
    for limit, chance in _with_errors(
        summary.get("exceeds", {}), errors.get("exceeds", {})
    ).items():
        yield f"  chance of over {limit}: {chance}"
    if histogram := summary.get("histogram"):
        low, high = histogram["edges"][[0, -1]] + np.array([0.5, -0.5]) * (
            summary["dtype"] == "int64"
        )
        yield f"  {brief(low)} {_bars(histogram['shares'])} {brief(high)}"


def _bars(shares: Any) -> str:
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    marks = " ▁▂▃▄▅▆▇█" if unicode else " .:-=+*%#"
    heights = np.ceil(8 * np.nan_to_num(shares) / max(np.nanmax(shares), 1e-300) - 1e-9)
    return "".join(marks[int(height)] for height in np.clip(heights, 0, 8))


def _components(summary: Summary, errors: Summary) -> Iterator[str]:
    shape = tuple(summary["shape"])
    figures = {key: (summary["statistics"][key], errors.get(key, 0)) for key in ("mean", "std")}
    for part, keys, heading in (
        ("percentiles", (5, 50, 95), "{}%"),
        ("exceeds", summary.get("exceeds", ()), "over {}"),
    ):
        figures |= {heading.format(key): (summary[part][key], errors[part][key]) for key in keys}
    rows: list[list[Any]] = [["component", *figures]]
    for index, _ in zip(np.ndindex(shape), range(_MOST_ROWS), strict=False):
        cells = ([np.broadcast_to(x, shape).item(index) for x in xs] for xs in figures.values())
        rows.append(["".join(f"[{i}]" for i in index), *(with_error(*cell) for cell in cells)])
    yield from _capped(rows, int(np.prod(shape)))
