"""The text that the command prints."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from drawwell.command import aligned
from drawwell_fit._arrivals import Arrivals
from drawwell_fit._estimation import load
from drawwell_fit._family import REFUSALS
from drawwell_fit._inputs import length_of
from drawwell_fit._results import Fit, Ranking
from drawwell_fit._sample import Sample
from drawwell_fit._tables import WIDTH, fit_table, parameter_table

_SHOWN, _DETAILED = 10, 3
_MONDAY = datetime(2024, 1, 1)
SLIGHT = 0.03  # a gap in the cdf that only a large sample can reveal


def rounded(value: Any, digits: int) -> Any:
    if isinstance(value, Mapping):
        return {key: rounded(entry, digits) for key, entry in value.items()}
    if isinstance(value, list):
        return [rounded(entry, digits) for entry in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def shortened(fit: Fit, sample: Sample) -> dict[str, Any]:
    """With as few digits, from six, as leave the distribution as it is and every value possible."""
    points = sample.at(np.linspace(0, sample.size, 21))
    exact = fit.distribution.logpdf(points)
    for digits in range(6, 17):
        spec: dict[str, Any] = rounded(fit.spec, digits)
        with suppress(*REFUSALS):
            if np.allclose(load(spec).logpdf(points), exact, rtol=1e-3, atol=1e-3):
                return spec
    return fit.spec


def ranking_lines(
    ranking: Ranking,
    sample: Sample,
    unit: str | None,
    config: Iterable[str],
    empirical: Iterable[str],
    every: bool,
) -> Iterator[str]:
    """`empirical` is the table to offer if nothing fits. `every` shows all the fits."""
    cut = (
        f" ({ranking.censored:,} {'censored' if sample.has_intervals else 'cut short'})"
        if ranking.censored
        else ""
    )
    noun = ("count" if ranking.counts else "value") + "s" * (ranking.size > 1)
    x, (mean, sd) = sample.recorded.values, sample.moments
    noun += f" in {unit}s" if unit else ""
    yield f"{ranking.size:,} {noun}{cut}, from {x[0]:g} to {x[-1]:g}, mean {mean:g}"
    if ranking.counts:
        yield "They are fitted as counts. If they are rounded measurements, add --continuous."
    yield ""
    shown = ranking.fits if every else ranking.fits[:_SHOWN]
    yield from fit_table([fit.as_dict() for fit in shown])
    if more := len(ranking.fits) - len(shown):
        yield f"and {more} more, which --all shows"
    yield ""
    detailed = [fit.as_dict() for fit in (shown if every else shown[:_DETAILED])]
    yield from parameter_table(detailed, mean, sd, "as recorded" if sample.censored else "the data")
    remarks = [f"{fit.family}: {fit.note}." for fit in shown if fit.note]
    remarks += [f"{name} did not converge: {reason}." for name, reason in ranking.failed]
    remarks += [f"{name} was not fitted: {reason}." for name, reason in ranking.unsuited * every]
    yield from ["", *remarks] if remarks else []
    yield ""
    yield from config
    if ranking.fits_well is False:
        yield ""
        yield from textwrap.wrap(_verdict(ranking), WIDTH)
        yield ""
        yield from (f"# {line}" for line in empirical)


def _verdict(ranking: Ranking) -> str:
    parts = ["Nothing fits well: samples from the best fits almost never lie as far from them."]
    if (ranking.best.ks or 0) < SLIGHT:
        parts += ["So many values show even slight faults; the best fit's cdf is off by at most"]
        parts += [f"{ranking.best.ks:.3f}."]
    parts += ["To draw from the values themselves, use this table instead"]
    return " ".join(parts) + (", which takes no account of censoring:" if ranking.censored else ":")


def arrival_lines(found: Arrivals, config: Iterable[str]) -> Iterator[str]:
    hours = found.spec["cycle"] * length_of(found.unit) / np.timedelta64(1, "h")
    is_week, width = bool(hours > 25), hours / len(found.days)
    dates = f", from {found.first} to {found.last}" if found.first else ""
    origin = "Monday's midnight" if is_week else "midnight"
    yield f"{sum(found.arrivals):,} arrivals{dates}."
    yield f"Time 0 is {origin}, and the unit is the {found.unit}."
    yield ""
    rows: list[tuple[str, ...]] = [("from", "arrivals", "days", "an hour", "standard error")]
    for index, (count, days) in enumerate(zip(found.arrivals, found.days, strict=True)):
        start = _MONDAY + timedelta(seconds=round(3600 * width * index))
        figures = (f"{n / max(days, 1) / width:.2f}" for n in (count, count**0.5))
        if count:
            rows += [(f"{start:{'%a ' * is_week}%H:%M}", str(count), str(days), *figures)]
    yield from (*aligned(rows), "", *config)
