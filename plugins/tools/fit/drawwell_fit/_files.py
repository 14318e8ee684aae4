"""From a data file to the observations that the options ask for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from drawwell import ConfigError
from drawwell.data import Column, Table, TimeUnit
from drawwell.plugin import Floats, load_context, require
from drawwell_fit._columns import Survey
from drawwell_fit._inputs import between, numbers
from drawwell_fit._observations import Observations
from drawwell_fit._pairing import gathered, parts_of, split
from drawwell_fit._spans import IN_SECONDS, durations
from drawwell_fit._timestamps import DateOrder
from drawwell_fit._words import cut_short

_NO_BOUND = re.compile(r"[-+]?(inf|infinity|\u221e)", re.IGNORECASE)


@dataclass(frozen=True)
class Choice:
    """The options that name columns, and those that say how to read them."""

    column: str | None = None
    start: str | None = None
    end: str | None = None
    lower: str | None = None
    upper: str | None = None
    censored: str | None = None
    event: str | None = None
    weights: str | None = None
    by: str | None = None
    unit: TimeUnit | None = None
    dates: DateOrder | None = None


class Reading(NamedTuple):
    """`labels` are those of `--by`. `unit` is None unless the values are known to be times."""

    rows: Observations
    labels: Sequence[str] | None
    unit: TimeUnit | None


def filtered(table: Table, conditions: Sequence[str]) -> Table:
    """A row must meet a condition on each column. Several values for one are alternatives."""
    values: dict[tuple[str, bool], list[str]] = {}
    for condition in conditions:
        found = re.fullmatch(r"([^<>]+?)(!=|==?)(.*)", condition, re.DOTALL)
        if not found:
            fix = "Write COLUMN=VALUE, or COLUMN!=VALUE."
            raise ConfigError(f'cannot be "{condition}". {fix}', "--where")
        values.setdefault((found[1].strip(), found[2] != "!="), []).append(found[3].strip())
    for (column, equal), wanted in values.items():
        table = table.where(column, *wanted, equal=equal)
    return table


def picked(table: Table, required: dict[str, Any], optional: dict[str, Any]) -> dict[str, Column]:
    """Aligned columns by their uses. Only the use "column" may be left to the table to choose."""
    required = {use: key for use, key in required.items() if key is not None or "column" in use}
    optional = {use: key for use, key in optional.items() if key is not None}
    columns = table.columns(*required.values(), optional=[*optional.values()])
    return dict(zip([*required, *optional], columns, strict=True))


def weights_in(column: Column | None) -> Floats | None:
    if column is None:
        return None
    if ((weights := column.numbers()) < 0).any():
        raise column.refusal(int(np.argmax(weights < 0)), "is a negative weight. Correct it.")
    return weights


def read_values(table: Table, choice: Choice) -> Reading:
    survey = Survey(table)
    required: dict[str, Any] = {"weights": choice.weights, "by": choice.by}
    optional: dict[str, Any] = {"flags": choice.censored or choice.event}
    if choice.lower:
        optional |= {"lower": choice.lower, "upper": choice.upper}
    elif choice.start:
        for use in ("start", "end"):
            needed, once = split(parts_of(survey, getattr(choice, use), f"--{use}"), use)
            required, optional = required | needed, optional | once
    else:
        others = [key for key in (*required.values(), *optional.values()) if key]
        required = {"column": choice.column or _other_column(survey, others), **required}
    columns = picked(table, required, optional)
    if "column" in columns:
        for use in columns.keys() & {"flags", "weights", "by"}:
            option = use if use != "flags" else "event" if choice.event else "censored"
            own = (columns[use].name, columns[use].texts)
            clash = own == (columns["column"].name, columns["column"].texts)
            require(not clash, f"--{option}", "is the column of the values. Choose each one's own.")
    rows, unit = _observed(columns, choice)
    rows = replace(rows, weights=weights_in(columns.get("weights")), are_durations=bool(unit))
    labels = columns["by"].texts if "by" in columns else None
    if len(kept := np.flatnonzero(np.isfinite(rows.x))) < len(rows.x):
        rows, labels = rows.only(kept), labels and tuple(labels[index] for index in kept)
    return Reading(rows, labels, unit)


def _observed(columns: dict[str, Column], choice: Choice) -> tuple[Observations, TimeUnit | None]:
    """A row that is to be skipped has the value NaN."""
    if choice.lower:
        bounds = [columns[use] for use in ("lower", "upper")]
        bounds = [c.with_texts([_NO_BOUND.sub("", t) for t in c.texts]) for c in bounds]
        unit = unit_for(bounds, choice.unit)
        lower, upper = (numbers(c.numbers(unit), "file", None, may_lack=True) for c in bounds)
        return between(lower, upper, columns["lower"].refusal), unit
    if choice.start:
        starts, ends = (gathered(columns, use) for use in ("start", "end"))
        (x, unit), heading = durations(starts, ends, choice.unit, choice.dates), "duration"
    else:
        unit, heading = unit_for([columns["column"]], choice.unit), columns["column"].name
        x = numbers(_values(columns["column"], unit), "values", None)
    if (flags := columns.get("flags")) is None:
        return Observations.of(x, None, heading), unit
    warnings: list[str] = []
    cut = cut_short(flags.texts, flags.name, bool(choice.event), flags.refusal, warnings.append)
    return replace(Observations.of(x, cut, heading), warnings=tuple(warnings)), unit


def _values(column: Column, unit: TimeUnit | None) -> Floats:
    if column.kind in ("dates", "timestamps"):
        fix = "For a rate of arrivals add --arrivals, and for durations use --start and --end."
        raise column.refusal(0, f"is a date. {fix}")
    x = column.numbers(unit)
    if unit and column.kind == "numbers" and np.array_equal(x, column.numbers(_other(unit))):
        doubt = f"the values are plain numbers, and so are taken to be in {unit}s already."
        load_context().warn("--unit", f"{doubt} If not, name their unit in the heading: (min).")
    return x


def _other(unit: TimeUnit) -> TimeUnit:
    return "second" if unit == "hour" else "hour"


def unit_for(columns: Sequence[Column], unit: TimeUnit | None) -> TimeUnit | None:
    if unit is None and any(column.kind in ("durations", "times") for column in columns):
        heading = f'"{columns[0].name}"' if columns[0].name else "the column"
        load_context().warn("column", f"{heading} holds durations, {IN_SECONDS}")
        return "second"
    return unit


def _other_column(survey: Survey, others: Sequence[str]) -> int | None:
    """The only column of numbers or durations that no option has taken, if any has."""
    if not others:
        return None
    taken = {survey.position(key) for key in others}
    free = {i: c for i, c in survey.columns.items() if i not in taken}
    for kinds in (("numbers",), ("durations", "times")):
        found = [i for i, column in free.items() if column.kind in kinds]
        found = [i for i in found if free[i].name] or found
        if len(found) > 1:
            fix = f"Choose {survey.choices(found)}."
            raise ConfigError(f"is needed, as several columns hold numbers. {fix}", "--column")
        if found:
            return found[0]
    return None
