"""Distributions and models as HTML, for notebooks. It takes the page's colours, and no script."""

from collections.abc import Iterable, Mapping
from html import escape
from itertools import islice
from typing import Any

import numpy as np

from drawwell._errors.problems import ConfigError, UnsupportedError
from drawwell._protocol.discrete import Finite
from drawwell._protocol.distribution import Distribution, brief
from drawwell._protocol.univariate import Univariate

_MOST_ROWS, _BARS, _LONGEST = 40, 60, 200
_STATISTICS = ("mean", "std", "minimum", "median", "maximum")
_UNKNOWN = (UnsupportedError, ConfigError)


def distribution_html(dist: Distribution) -> str:
    figures = {name: _figure(dist, name) for name in _STATISTICS}
    known = {name: text for name, text in figures.items() if text}
    if isinstance(dist, Finite) and dist.dtype == object:
        labels = dist.outcomes[:_BARS]
        table = _table(
            ("value", "chance"),
            ([_text(x), _text(dist.pdf(x))] for x in labels),
            len(dist.outcomes),
        )
    else:
        table = _table(known, [known.values()], 1) if known else ""
    return f"<div><p>{_described(dist)}</p>{_chart(dist, 300, 70)}{table}</div>"


def model_html(
    heading: str, dists: Mapping[str, Distribution], settings: Mapping[str, object]
) -> str:
    rows = (
        (_text(name), _described(d), _figure(d, "mean"), _figure(d, "std"), _chart(d, 120, 24))
        for name, d in dists.items()
    )
    tables = _table(("sampler", "distribution", "mean", "std", ""), rows, len(dists))
    if settings:
        pairs = (map(_text, pair) for pair in settings.items())
        tables += _table(("setting", "value"), pairs, len(settings))
    return f"<div><p><b>Model</b> {escape(heading)}</p>{tables}</div>"


def _text(value: object) -> str:
    text = brief(value)
    return escape(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}...")


def _described(dist: Distribution) -> str:
    keys = ", ".join(f"{_text(key)} = {_text(value)}" for key, value in dist._labelled().items())
    return f"<b>{_text(dist.title())}</b> {keys}"


def _figure(dist: Distribution, name: str) -> str:
    try:
        return "" if dist.dtype == object else _text(getattr(dist, name))
    except _UNKNOWN:
        return ""


def _table(headings: Iterable[str], rows: Iterable[Iterable[str]], count: int) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    lines = [line("td", row) for row in islice(rows, _MOST_ROWS)]
    if count > _MOST_ROWS:
        lines.append(line("td", [f"... {count} in all"]))
    return f"<table><thead>{line('th', headings)}</thead><tbody>{''.join(lines)}</tbody></table>"


def _chart(dist: Distribution, width: int, height: int) -> str:
    """The chances of even intervals over the middle 99%, which shows atoms and densities alike."""
    if not isinstance(dist, Univariate) or dist.dtype == object:
        return ""
    try:
        low, high = map(float, dist.quantile([0.005, 0.995]))
        if not 0 < high - low < np.inf:
            return ""
        step, gap = (high - low) / _BARS, 0.0
        edges: Any = np.linspace(low, high, _BARS + 1)
        edges[0] = np.nextafter(low, -np.inf)
        if dist.dtype.kind == "i":
            step = (high - low) // _BARS + 1
            edges, gap = low - 1 + step * np.arange((high - low) // step + 2), 0.15 * (step == 1)
        chances = np.diff(dist.cdf(edges))
    except _UNKNOWN:
        return ""
    sizes = chances / (chances.max() or 1)
    bars = "".join(f"M{i + gap / 2:g} 1v{-h:.3f}h{1 - gap:g}V1z" for i, h in enumerate(sizes))
    span = f"Chances from {low:.4g} to {high:.4g}"
    return (
        f'<svg width="{width}" height="{height}" viewBox="0 0 {len(sizes)} 1" role="img" '
        f'preserveAspectRatio="none"><title>{span}</title>'
        f'<path d="{bars}" fill="currentColor" opacity="0.55"/></svg>'
    )
