"""The text that the command prints."""

import textwrap
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from drawwell.command import aligned
from drawwell.plugin import Floats
from drawwell_fit._arrivals import PER_HOUR, Arrivals
from drawwell_fit._estimation import load
from drawwell_fit._family import REFUSALS
from drawwell_fit._results import Fit, Ranking
from drawwell_fit._tables import WIDTH, fit_table, toml_table

_SHOWN = 10
_SLIGHT = 0.03  # a gap in the cdf that only a large sample can reveal


def _rounded(value: Any, digits: int) -> Any:
    if isinstance(value, Mapping):
        return {key: _rounded(entry, digits) for key, entry in value.items()}
    if isinstance(value, list):
        return [_rounded(entry, digits) for entry in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def _shortened(fit: Fit, x: Floats) -> dict[str, Any]:
    """With as few digits, from six, as leave the distribution as it is and every value possible."""
    points = np.quantile(x, np.linspace(0, 1, 21), method="nearest")
    exact = fit.distribution.logpdf(points)
    for digits in range(6, 17):
        spec: dict[str, Any] = _rounded(fit.spec, digits)
        with suppress(*REFUSALS):
            if np.allclose(load(spec).logpdf(points), exact, rtol=1e-3, atol=1e-3):
                return spec
    return fit.spec


def ranking_lines(
    ranking: Ranking, x: Floats, heading: str, empirical: Mapping[str, Any], every: bool
) -> Iterator[str]:
    """`empirical` is the table to offer if nothing fits. `every` shows all the fits."""
    cut = f" ({ranking.censored:,} cut short)" if ranking.censored else ""
    noun = ("count" if ranking.counts else "value") + "s" * (ranking.size > 1)
    yield f"{ranking.size:,} {noun}{cut}, from {x.min():g} to {x.max():g}, mean {x.mean():g}"
    yield ""
    shown = ranking.fits if every else ranking.fits[:_SHOWN]
    yield from fit_table([fit.as_dict() for fit in shown])
    if more := len(ranking.fits) - len(shown):
        yield f"and {more} more, which --all shows"
    remarks = [f"{fit.family}: {fit.note}." for fit in shown if fit.note]
    remarks += [f"{name} did not converge: {reason}." for name, reason in ranking.failed]
    remarks += [f"{name} was not fitted: {reason}." for name, reason in ranking.unsuited * every]
    yield from ["", *remarks] if remarks else []
    yield ""
    yield from toml_table(heading, _shortened(ranking.best, x))
    if ranking.fits_well is False:
        yield ""
        yield from textwrap.wrap(_verdict(ranking), WIDTH)
        yield ""
        yield from (f"# {line}" for line in toml_table(heading, empirical))


def _verdict(ranking: Ranking) -> str:
    parts = ["Nothing fits well: samples from the best fits almost never lie as far from them."]
    if (ranking.best.ks or 0) < _SLIGHT:
        parts += ["So many values show even slight faults; the best fit's cdf is off by at most"]
        parts += [f"{ranking.best.ks:.3f}."]
    if ranking.counts:
        parts += ["If these are measurements that were rounded, add --continuous."]
    parts += ["To draw from the values themselves, use this table instead"]
    return " ".join(parts) + (", which takes no account of censoring:" if ranking.censored else ":")


def arrival_lines(found: Arrivals) -> Iterator[str]:
    yield f"{sum(found.arrivals):,} arrivals. Time 0 is midnight, and the unit is the {found.unit}."
    yield ""
    hourly = np.array(found.spec["rates"]) * PER_HOUR[found.unit]
    rows = [("from", "arrivals", "days", "an hour", "standard error")]
    rows += [
        (f"{hour:02}:00", str(count), str(days), f"{rate:.2f}", f"{count**0.5 / days:.2f}")
        for hour, (count, days, rate) in enumerate(
            zip(found.arrivals, found.days, hourly, strict=True)
        )
        if count
    ]
    yield from aligned(rows)
    yield ""
    yield from toml_table("arrival", _rounded(found.spec, 6))
