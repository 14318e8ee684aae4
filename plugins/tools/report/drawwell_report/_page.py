"""Findings as one page of HTML. Jinja escapes every value that goes into it."""

import base64
import math
import re
from collections.abc import Iterator
from typing import Any

import jinja2
import numpy as np

from drawwell.command import safe_text, versions, with_error
from drawwell_report._findings import Entry, Findings, Summary

_MOST_ROWS, _MOST_COLUMNS = 30, 12


def page(findings: Findings, title: str, config: str, command: str) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("drawwell_report", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_visible,
    )
    environment.filters |= {
        "base64": lambda data: base64.b64encode(data).decode(),
        "number": _number,
        "setting": _setting,
        "without_moments": lambda text: re.sub(r" => mean=[^()]*(?=\)$)", "", text),
        "width": lambda share: f"{100 * min(max(share or 0, 0), 1):.1f}%",
    }
    return environment.get_template("page.html").render(
        findings=findings,
        title=title,
        config=config.replace("\r\n", "\n"),
        command=command,
        versions=versions(),
        most_rows=_MOST_ROWS,
        figures=lambda summary: list(_figures(summary)),
        percentiles=lambda summary: list(_percentiles(summary)),
        comparison=_comparison,
    )


def _visible(value: Any) -> Any:
    """Control characters and marks that reorder text are spelled out, but lines and tabs stay."""
    if type(value) is not str:  # Markup is the template's own
        return value
    return re.sub(r"[^\n\t]+", lambda match: safe_text(match[0]), value)


def _setting(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _number(value: Any, error: Any = None, suffix: str = "") -> str:
    if math.isnan(value):
        return "undefined"
    if error and math.isfinite(error + value):
        text = with_error(float(value), float(error)).replace(" +- ", "\xa0±\xa0")
    else:
        text = f"{value:.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:z.5g}"
    return re.sub(r"(?<![.\d])\d{4,}", lambda whole: f"{int(whole[0]):,}", text) + suffix


def _chance(value: float, error: float | None) -> str:
    if error and value in (0, 1):
        return "every draw" if value else "no draw"
    return _number(100 * value, error and 100 * error, "%")


def _figures(summary: Summary) -> Iterator[tuple[str, str]]:
    """The main ones, each with its heading."""
    errors, statistics = summary.get("standard_errors", {}), summary["statistics"]
    for label, share in summary.get("shares", {}).items():
        yield _setting(label), _chance(share, errors.get("shares", {}).get(label))
    shape = tuple(summary["shape"])
    for index in np.ndindex(shape):
        component = "".join(f"[{i}]" for i in index)
        for key, heading in {"mean": "mean", "std": "sd"}.items():
            if key in statistics:
                value, error = (
                    np.broadcast_to(x, shape) for x in (statistics[key], errors.get(key, 0))
                )
                yield f"{heading}{component}", _number(value[index], error[index])
    for limit, chance in summary.get("exceeds", {}).items() if not shape else ():
        heading = f"chance of over {limit if 'e' in limit or 'inf' in limit else _grouped(limit)}"
        yield heading, _chance(chance, errors.get("exceeds", {}).get(limit))


def _grouped(limit: str) -> str:
    return f"{float(limit):,.15g}"


def _percentiles(summary: Summary) -> Iterator[tuple[str, str]]:
    errors = summary.get("standard_errors", {}).get("percentiles", {})
    for percent, value in summary.get("percentiles", {}).items() if not summary["shape"] else ():
        yield f"P{percent}", _number(value, errors.get(percent))


def _comparison(entry: Entry) -> dict[str, Any]:
    """A row for each experiment, with a bar from P5 to P95."""
    cells = {
        number: dict(_figures(summary))
        | {key: text for key, text in _percentiles(summary) if key in ("P5", "P50", "P95")}
        for number, summary in entry.across.items()
    }
    spans = {
        number: np.array([summary["percentiles"][percent] for percent in (5, 50, 95)], dtype=float)
        for number, summary in entry.across.items()
        if "percentiles" in summary and not summary["shape"]
    }
    spans = {number: span / 2 for number, span in spans.items() if np.isfinite(span).all()}
    ends = np.concatenate([*spans.values()] or [np.zeros(1)])
    bars = {number: (span - ends.min()) / (np.ptp(ends) or 1) for number, span in spans.items()}
    headings = list(dict.fromkeys(key for row in cells.values() for key in row))
    differs = len({tuple(row.items()) for row in cells.values()}) > 1
    return {"headings": headings[:_MOST_COLUMNS], "cells": cells, "bars": bars, "differs": differs}
