"""`--every-column`: from a whole table to a config."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from drawwell import ConfigError
from drawwell.command import aligned
from drawwell.data import Column, Table, TimeUnit
from drawwell.plugin import Floats, require
from drawwell.special import rank_correlation
from drawwell_fit._correlations import Variable, correlations, ranks_of
from drawwell_fit._estimation import load
from drawwell_fit._files import unit_for
from drawwell_fit._inputs import numbers
from drawwell_fit._jobs import Outcome
from drawwell_fit._observations import Observations, groups_of
from drawwell_fit._ranking import Method
from drawwell_fit._report import SLIGHT, rounded, shortened
from drawwell_fit._results import Ranking
from drawwell_fit._sample import Sample
from drawwell_fit._tables import label_of, sampler_name, toml_table
from drawwell_fit._timestamps import role_of
from drawwell_fit._words import LASTING, words_of

_MOST_COLUMNS, _MOST_LISTED = 100, 200
_SPARSE = 0.2
_TIED = 0.1  # a weakening by ties, past which loading the config warns
_IDENTIFIER = re.compile(r"(^| )(id|uuid|mrn|index)$|^id |^(no|nr|row|obs|rownames|unnamed \d+)$")


@dataclass(frozen=True)
class Fitted:
    """One column. `x` has a number for each row, by which rows are ranked, or NaN."""

    spec: dict[str, Any]
    x: Floats
    ranking: Ranking | None = None


def of_every_column(table: Table, unit: TimeUnit | None, method: Method) -> Outcome:
    count = len(table.names)
    fault = f"takes at most {_MOST_COLUMNS} columns, and there are {count:,}. Delete some."
    require(count <= _MOST_COLUMNS, "--every-column", fault)
    used: dict[str, Column] = {}
    skipped: dict[str, str] = {}
    for position, column in enumerate(table.columns(optional=range(1, count + 1)), 1):
        name = sampler_name(column.name or f"column_{position}")
        name += f"_{position}" * (name in used or name in skipped)
        if reason := _why_skipped(column, any(table.names)):
            skipped[name] = reason
        else:
            used[name] = column
    if not used:
        reasons = "; ".join(f"{name} {reason}" for name, reason in skipped.items())
        raise ConfigError(f"finds no column to fit: {reasons}.", "--every-column")
    method = replace(method, until_one_fits=True)
    measured = {n: _measured(c, unit, method) for n, c in used.items() if c.kind != "labels"}
    ranks = [ranks_of(found.x) for found in measured.values()]
    fitted = {name: measured.get(name) or _labelled(used[name], ranks) for name in used}
    variables = {name: Variable(load(f.spec), f.x) for name, f in fitted.items()}
    for name, partners in correlations(variables).items():
        fitted[name] = replace(fitted[name], spec=fitted[name].spec | {"correlate": partners})
    config = [line for n, f in fitted.items() for line in ("", *_table(n, f, variables))][1:]
    return Outcome(
        [f"{name}: {doubt}" for name, found in fitted.items() for doubt in _doubts(found)],
        lambda: {
            "config": {name: found.spec for name, found in fitted.items()},
            "columns": {name: f.ranking.as_dict() for name, f in fitted.items() if f.ranking},
            "skipped": skipped,
        },
        lambda: [*_summary(fitted, skipped), "", *config],
        config,
    )


def _table(name: str, found: Fitted, variables: dict[str, Variable]) -> Iterator[str]:
    yield from toml_table(name, found.spec)
    for other, stated in found.spec.get("correlate", {}).items():
        reached = rank_correlation(variables[name].dist, variables[other].dist, stated)
        if abs(reached - stated) > _TIED:
            yield f"# Ties weaken {stated:g} to {reached:.2f}. It was raised to allow for that."


def _why_skipped(column: Column, is_headed: bool) -> str:
    texts, words = [text for text in column.texts if text], words_of(column.name)
    distinct = len(set(texts))
    if not texts:
        return "is empty"
    if is_headed and not column.name:
        return "has no heading"
    is_clock = column.kind == "times" and not LASTING.search(words)
    if is_clock and not re.search(r"\b(arriv\w*|start|end|entry|exit|at|in|out)\b|^time$", words):
        is_clock = min(int(re.findall(r"\d+", f"{text} 0")[0]) for text in texts) > 0
    if is_clock or (column.kind != "times" and role_of(column) != "none"):
        return "holds dates or times of day, for which there are --arrivals, and --start with --end"
    counts_rows = len(texts) > 4 and all(map(str.isdecimal, texts)) and len(texts[-1]) < 18
    counts_rows = counts_rows and texts == [str(int(texts[0][:18]) + i) for i in range(len(texts))]
    if counts_rows or (_IDENTIFIER.search(words) and distinct > min(len(texts) / 2, 30)):
        return "only tells the rows apart"
    if column.kind == "labels" and len(texts) < _SPARSE * len(column.texts):
        return f"has text in only {len(texts):,} of the {len(column.texts):,} rows, as notes do"
    if column.kind == "labels" and distinct > min(max(len(texts) / 2, 10), _MOST_LISTED - 1):
        return f"has {distinct:,} different texts, which are too many for labels"
    return ""


def _measured(column: Column, unit: TimeUnit | None, method: Method) -> Fitted:
    unit = unit_for([column], unit) if column.kind != "numbers" else None
    x = numbers(column.numbers(unit), column.name, None, may_lack=True)
    rows = replace(Observations.of(x[~np.isnan(x)], None, column.name), are_durations=bool(unit))
    sample = rows.sample()
    try:
        ranking = method.ranking(rows)
    except ConfigError:
        if method.chosen:
            raise
        return Fitted(_empirical(sample), x)
    is_poor = ranking.fits_well is False and (ranking.best.ks or 0) >= SLIGHT and not method.chosen
    is_coarse = len(sample.exact.values) <= min(10, sample.size / 5) and not ranking.counts
    if is_poor or (is_coarse and not method.chosen and ranking.best.ks):
        return Fitted(_empirical(sample), x, ranking)
    return Fitted(shortened(ranking.best, sample), x, ranking)


def _empirical(sample: Sample) -> dict[str, Any]:
    x, counts = sample.exact
    if len(x) > _MOST_LISTED:
        values = sample.at(np.linspace(0, sample.size - 1, _MOST_LISTED + 1)).tolist()
        return {"distribution": "empirical", "values": rounded(values, 12), "interpolate": True}
    values = x.astype(int).tolist() if sample.whole else x.tolist()
    return {"distribution": "empirical", "values": values, "weights": counts.astype(int).tolist()}


def _labelled(column: Column, ranks: list[Floats]) -> Fitted:
    """Labels have no order, so they take that of the column of numbers which they tell most of."""
    groups = [(label, rows) for label, rows in groups_of(column.texts) if label]
    counts = np.array([len(rows) for _, rows in groups])
    means = [np.array([np.nan_to_num(r[rows]).mean() for _, rows in groups]) for r in ranks]
    telling = max(means, key=lambda mean: float(counts @ mean**2), default=-counts)
    order = np.argsort(telling, kind="stable")
    x = np.full(len(column.texts), np.nan)
    for place, index in enumerate(order):
        x[groups[index][1]] = place
    labels = [groups[index][0] for index in order]
    return Fitted(
        {"distribution": "categorical", "values": labels, "weights": counts[order].tolist()}, x
    )


def _doubts(found: Fitted) -> Iterator[str]:
    if empty := np.count_nonzero(np.isnan(found.x)):
        yield f"{empty:,} of the {len(found.x):,} rows have no value, and are left out of its fit."
    if found.spec["distribution"] == "empirical":
        yield "no family fits well, so it draws from the values themselves."
    elif found.ranking:
        yield from found.ranking.warnings


def _summary(fitted: dict[str, Fitted], skipped: dict[str, str]) -> Iterator[str]:
    rows = [["column", "values", "distribution", "KS", "p-value"]]
    for name, found in fitted.items():
        rows.append([name, f"{np.count_nonzero(~np.isnan(found.x)):,}", label_of(found.spec)])
        if found.ranking and (best := found.ranking.best).family == found.spec["distribution"]:
            rows[-1] += [f"{best.ks:.4f}", "" if best.p_value is None else f"{best.p_value:.2g}"]
    yield from aligned(rows)
    yield from (f"{name} is left out: it {reason}." for name, reason in skipped.items())
