"""`drawwell describe`."""

import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from drawwell._cli import options
from drawwell._cli.columns import cell_of
from drawwell._cli.summary import Summary, summary_of
from drawwell._cli.terminal import aligned, brief, print_json, print_lines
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
) -> None:
    """Show each sampler's parameters, moments, percentiles and histogram."""
    plan = options.plan_for(file, assignments, seed)
    model = options.one_model(plan, experiment)
    chosen = options.select(model, names)
    notes: dict[str, list[str]] = {name: [] for name in model}
    for note, name in Remarks(plan, model).notes.items():
        inside = note.path.removeprefix(name).lstrip(".")
        notes[name].append(str(Problem(inside, note.message)))
    if as_json:
        where = {"experiment": model.experiment, "experiments": len(plan.sweep)}
        samplers = {name: summary_of(model[name]) | {"notes": notes[name]} for name in chosen}
        print_json(where | {"pivot": model.pivot, "samplers": samplers})
        return
    if len(plan.sweep) > 1:
        point = ", ".join(f"{key} = {cell_of(value)}" for key, value in model.pivot.items())
        print_lines([f"experiment {model.experiment}: {point}", ""])
    for number, name in enumerate(chosen):
        print_lines([""] * (number > 0) + list(_lines(name, summary_of(model[name]))))
        print_lines(f"  note: {note}" for note in notes[name])


def _lines(name: str, summary: Summary) -> Iterator[str]:
    yield f"{name}: {summary['text']}"
    if "per" in summary:
        yield "  (one draw for each replication)"
    if "shares" in summary:
        yield from _capped([("label", "share"), *summary["shares"].items()], len(summary["shares"]))
    elif summary["shape"]:
        yield from _components(summary)
    else:
        yield from _scalar(summary)
    if long_run := {k: v for k, v in summary.get("long_run", {}).items() if k != "mean"}:
        yield from _capped([("in the long run", ""), *long_run.items()], len(long_run))
    if estimated := summary.get("estimated"):
        yield f"  ({listed(estimated)} estimated from {summary['draws']:,} draws)"


def _capped(rows: Sequence[Sequence[Any]], count: int) -> Iterator[str]:
    yield from aligned(rows[: _MOST_ROWS + 1], indent=2)
    if count > _MOST_ROWS:
        yield f"  and {count - _MOST_ROWS:,} more, which --json gives"


def _scalar(summary: Summary) -> Iterator[str]:
    statistics = {key: value for key, value in summary["statistics"].items() if key != "variance"}
    percentiles = {f"{key}%": value for key, value in summary.get("percentiles", {}).items()}
    rows = [list(part) for table in (statistics, percentiles) for part in (table, table.values())]
    yield from aligned(filter(None, rows), indent=2)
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


def _components(summary: Summary) -> Iterator[str]:
    shape = tuple(summary["shape"])
    figures = {key: summary["statistics"][key] for key in ("mean", "std")}
    figures |= {f"{percent}%": summary["percentiles"][percent] for percent in (5, 50, 95)}
    rows: list[list[Any]] = [["component", *figures]]
    for index, _ in zip(np.ndindex(shape), range(_MOST_ROWS), strict=False):
        values = (np.broadcast_to(figure, shape)[index] for figure in figures.values())
        rows.append(["".join(f"[{i}]" for i in index), *values])
    yield from _capped(rows, int(np.prod(shape)))
