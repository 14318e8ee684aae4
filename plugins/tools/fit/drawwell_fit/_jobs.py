"""What the command makes of one column: as a whole, or for each group."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from drawwell.data import Table
from drawwell_fit import _pictures
from drawwell_fit._arrivals import Cycle, binned
from drawwell_fit._files import Choice, read_values
from drawwell_fit._observations import Observations
from drawwell_fit._ranking import Method, for_each
from drawwell_fit._records import read_record
from drawwell_fit._report import arrival_lines, ranking_lines, rounded, shortened
from drawwell_fit._tables import sampler_name, toml_table


@dataclass(frozen=True)
class Outcome:
    """`config` is the lines of a TOML file. What may not be wanted is a function."""

    warnings: Iterable[str]
    json: Callable[[], Mapping[str, Any]]
    text: Callable[[], Iterable[str]]
    config: list[str]
    draw: Callable[[], None] = lambda: None


def of_values(
    table: Table,
    choice: Choice,
    method: Method,
    file: dict[str, Any] | None,
    every: bool,
    plot: Path | None,
) -> Outcome:
    """`file` has the keys with which `empirical` reads the same rows, if it can."""
    rows, labels, unit = read_values(table, choice)
    heading = rows.heading or "x"

    def outcome(own: Observations, label: str | None) -> Outcome:
        ranking, sample = method.ranking(own), own.sample()
        name = _name(heading, label)
        config = list(toml_table(name, shortened(ranking.best, sample)))
        offer: dict[str, Any] = {"values": sample.recorded.values.tolist()}
        offer["weights"] = [
            int(n) if n.is_integer() else n for n in sample.recorded.counts.tolist()
        ]
        if file and label is None and not (choice.start or choice.lower):
            offer = file | {"column": choice.column or own.heading, "unit": unit}
            offer["weights"] = choice.weights
        offer = {"distribution": "empirical"} | {key: v for key, v in offer.items() if v}
        tables = config, toml_table(name, offer)
        return Outcome(
            ranking.warnings,
            ranking.as_dict,
            lambda: ranking_lines(ranking, sample, unit, *tables, every or bool(method.chosen)),
            config,
            lambda: _pictures.draw_fits(_path(plot, label), ranking, sample, own.heading),
        )

    if labels is None:
        return outcome(rows, None)
    return _grouped(for_each(labels, lambda label, kept: outcome(rows.only(kept), label)))


def of_arrivals(
    table: Table, choice: Choice, cycle: Cycle, bin: str | None, plot: Path | None
) -> Outcome:
    record, labels = read_record(table, choice, cycle)

    def outcome(label: str | None, kept: Any) -> Outcome:
        found = binned(record, choice.unit or "hour", cycle, bin, kept)
        config = list(toml_table(_name("arrival", label), rounded(found.spec, 6)))
        return Outcome(
            found.warnings,
            found.as_dict,
            lambda: arrival_lines(found, config),
            config,
            lambda: _pictures.draw_rates(_path(plot, label), found),
        )

    return outcome(None, None) if labels is None else _grouped(for_each(labels, outcome))


def _name(heading: str, label: str | None) -> list[str]:
    return [sampler_name(part) for part in (heading, label) if part is not None]


def _path(plot: Path | None, label: str | None) -> Path | None:
    safe = re.sub(r"[^\w-]", "_", label or "")
    return plot.with_stem(f"{plot.stem}-{safe}") if plot and safe else plot


def _grouped(groups: dict[str, Outcome]) -> Outcome:
    def text() -> Iterator[str]:
        for index, (label, each) in enumerate(groups.items()):
            yield from (*[""] * bool(index), f"== {label} ==", *each.text())

    def draw() -> None:
        for each in groups.values():
            each.draw()

    return Outcome(
        [f"{label}: {warning}" for label, each in groups.items() for warning in each.warnings],
        lambda: {"groups": {label: each.json() for label, each in groups.items()}},
        text,
        [line for each in groups.values() for line in ("", *each.config)][1:],
        draw,
    )
