"""Pictures of arrival processes: rate against time."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from drawwell import ConfigError, Distribution, Sampler
from drawwell.plugin import Floats, Process, require
from drawwell_plot._style import DRAWN, THEORY, dress, entitle, instead, lone_axes, remark
from drawwell_plot._tally import first_draws
from drawwell_plot._traits import Clocked, Cyclic, Scheduled, Switching

_BINS = 48  # half hours, if the cycle is a day
_MOST_RUNS = 200
_SWITCHES_SHOWN = 24


def has_clock(dist: Distribution) -> bool:
    return isinstance(dist, Process) and isinstance(dist, Clocked) and callable(dist.rate)


def _cycle(dist: Distribution) -> float | None:
    return dist.cycle if isinstance(dist, Cyclic) else None


def _changes(dist: Distribution) -> Floats:
    return np.array(dist.times if isinstance(dist, Scheduled) else [], dtype=float)


def plot_rate(
    process: Distribution, axes: Axes | None = None, *, times: ArrayLike | None = None
) -> Axes:
    """Draw an arrival rate over one cycle, above the rate seen in recorded arrivals.

    Parameters
    ----------
    process
        A process whose rate varies with the time.
    axes
        The axes to draw on. By default, those of a new figure.
    times
        Arrival times on the process's clock, recorded from the first of them to the last.

    Returns
    -------
    Axes
        What was drawn on.

    Examples
    --------
    >>> day = dw.distribution("nonstationary poisson", times=[0, 8], rates=[1, 5], cycle=24)
    >>> axes = plot_rate(day)
    """
    if not has_clock(process):
        fix = "Pass an arrival process that has a method rate(t)."
        raise ConfigError(f"is a {process.title()}, which has no clock. {fix}", "process")
    moments = np.sort(np.asarray([] if times is None else times, dtype=np.float64).ravel())
    require(np.isfinite(moments).all(), "times", "has NaN or inf. Leave those out.")
    axes = axes or lone_axes()
    entitle(axes, "Rate of arrivals", process.title())
    runs = [(moments[0], moments)] if len(moments) > 1 else []
    _draw_rate(axes, process, _horizon(process, moments), runs)
    return axes


def draw_clocked(axes: Axes, sampler: Sampler, n: int) -> None:
    """A cycle gives many looks at each time. Without one, further replications do."""
    dist = sampler.distribution
    runs = [np.cumsum(first_draws(sampler, n))]
    horizon = _horizon(dist, runs[0][np.isfinite(runs[0])])
    if not _cycle(dist):
        each = 2 * int(np.count_nonzero(runs[0] <= horizon)) + 30
        for number in range(1, min(_MOST_RUNS, 2 * n // each)):
            other = dist.sampler(
                sampler.name,
                sampler.seed,
                sampler.replication + number,
                generator=sampler.state["generator"],
            )
            runs.append(np.cumsum(first_draws(other, each)))
    _draw_rate(axes, dist, horizon, [(0.0, run) for run in runs if len(run)])
    if np.isinf(runs[0]).all():
        remark(axes, ["never arrives"])
    elif runs[0].max() < horizon:
        remark(axes, [f"{len(runs[0]):,} draws reach only time {runs[0].max():.3g}"])


def _horizon(dist: Distribution, moments: Floats) -> float:
    """One cycle; or a little past the last change; or as long as a few hundred arrivals take."""
    last_change = _changes(dist).max(initial=0)
    busy = moments[:500].max(initial=0)
    return float(_cycle(dist) or 1.25 * last_change or busy or 1)


def _draw_rate(axes: Axes, dist: Any, horizon: float, runs: Sequence[tuple[float, Floats]]) -> None:
    """Each run is the time at which watching began, and the arrivals."""
    cycle, changes = _cycle(dist), _changes(dist)
    dress(axes, "time in the cycle" if cycle else "time", "arrivals per unit of time")
    grid = np.append(np.linspace(0, horizon, 400)[:-1], np.nextafter(horizon, 0))
    t = np.unique(np.concatenate([grid, changes, np.nextafter(changes, 0)]))
    rates = np.asarray(dist.rate(t))
    edges = np.linspace(0, horizon, _BINS + 1)
    counts, watched = np.zeros(_BINS), np.zeros(_BINS)
    for start, moments in runs:
        finite = moments[np.isfinite(moments)]
        counts += np.histogram(finite % cycle if cycle else finite, edges)[0]
        end = moments[-1] if moments[-1] < math.inf else max(horizon, finite.max(initial=0))
        watched += _time_in_bins(end, edges, cycle) - _time_in_bins(start, edges, cycle)
    seen = np.divide(counts, watched, out=np.zeros(_BINS), where=watched > 0)
    if runs:
        axes.stairs(seen, edges, fill=True, color=DRAWN, label="draws")
    else:
        axes.fill_between(t, rates, color=THEORY, alpha=0.12, lw=0)
    axes.plot(t, rates, color=THEORY, lw=1.6, label="theory", clip_on=False, zorder=3)
    top = max(rates.max(), min(seen.max(), 2 * rates.max()))
    axes.set(xlim=(0, horizon), ylim=(0, 1.15 * top or 1))
    if cycle:
        axes.set_xticks(np.linspace(0, horizon, 8 if horizon % 7 == 0 else 5))


def _time_in_bins(until: float, edges: Floats, cycle: float | None) -> Floats:
    turns, rest = divmod(until, cycle) if cycle else (0, until)
    return turns * np.diff(edges) + np.diff(np.minimum(edges, rest))


def draw_switching(axes: Axes, dist: Switching, gaps: Floats) -> None:
    """The rate seen over a few dozen switches, against the rates that it switches among."""
    moments = np.cumsum(gaps[np.isfinite(gaps)])
    if not moments.any():
        instead(axes, "Never arrives:\nevery draw is inf")
        return
    switches = -float(dist.probs @ np.diag(dist.matrix))
    enough = moments[: 2 * _BINS][-1]
    horizon = min(moments[-1], max(enough, _SWITCHES_SHOWN / switches if switches else 0))
    counts, edges = np.histogram(moments, 2 * _BINS, (0, horizon))
    dress(axes, "time", "arrivals per unit of time")
    axes.stairs(counts / np.diff(edges), edges, fill=True, color=DRAWN, label="draws")
    axes.hlines(dist.rates, 0, horizon, THEORY, "dashed", lw=1, label="theory")
    axes.set_xlim(0, horizon)
    axes.set_ylim(0, 1.12 * axes.get_ylim()[1])
    remark(axes, ["dashed: the rate in each state"])
