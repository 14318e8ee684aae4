"""Observed values under the distributions that should explain them: as masses, or as densities."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from drawwell.plugin import Floats, Univariate, log_mass
from drawwell_plot._style import COLOURS, DRAWN
from drawwell_plot._tally import Tally
from drawwell_plot._window import Window, logarithmic

MOST_BARS = 60
_CURVE_POINTS = 400
_MOST_BREAKPOINTS = 1000


def masses(
    axes: Axes, window: Window, places: Floats, seen: Tally, dists: Sequence[Univariate]
) -> list[Artist]:
    """A bar for the share seen at each place, and a dot for each distribution's mass there."""
    even = window.even(places)
    span = np.ptp(even) or abs(even[0]) or 1.0
    half = 0.4 * np.clip(np.diff(even).min(initial=span), span / 100, span / 6)
    left, right = window.uneven(even - half), window.uneven(even + half)
    shares, start = seen.at(places), window.placed(left)
    axes.bar(start, shares, window.placed(right) - start, align="edge", color=DRAWN, label="draws")
    dots, top = [], shares.max()
    for dist, colour in zip(dists, COLOURS, strict=False):
        chances = dist.pdf(places)
        style = "o" if len(dists) == 1 else "o-"
        size = 5 if len(places) < 25 else 3
        dots += axes.plot(
            window.placed(places), chances, style, color=colour, ms=size, lw=0.8, label="theory"
        )
        dots[-1].set_clip_on(False)
        top = max(top, chances.max())
    axes.set_ylim(0, 1.12 * top or 1)
    margin = span * (len(places) == 1) / 2
    window.apply(axes, "x", window.uneven(even[[0, -1]] + np.array([-1, 1]) * (half + margin)))
    if window.is_linear and len(places) <= 6 and np.diff(even).min(initial=span) > span / 8:
        axes.set_xticks(window.placed(places))
    elif window.is_linear and not (places % 1).any():
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
    return list(dots)


def densities(
    axes: Axes,
    window: Window,
    seen: Tally,
    dists: Sequence[Univariate],
    *,
    atomic: bool = False,
) -> list[Artist]:
    """A histogram, and each density. `atomic` distributions have none, so they are binned too."""
    edges = window.edges(seen.bins, seen.step)
    widths = np.diff(edges) / window.unit
    heights = seen.binned(edges) / widths
    curves = [
        _binned(dist, edges, widths) if atomic else _density(dist, window, seen) for dist in dists
    ]
    floor, ceiling = _limits(window, heights, [y for _, y in curves])
    axes.stairs(
        np.maximum(heights, floor),
        window.placed(edges),
        baseline=floor,
        fill=True,
        color=DRAWN,
        label="draws",
    )
    lines: list[Artist] = []
    for (x, y), colour in zip(curves, COLOURS, strict=False):
        shown = np.clip(y, floor / 1e3, ceiling * 1e3)
        order = 3 - len(lines) / 10  # the first on top
        lines += axes.plot(
            window.placed(x), shown, color=colour, lw=1.6, zorder=order, label="theory"
        )
    window.apply(axes, "x", edges)
    if window.is_linear:
        axes.set_ylim(floor, ceiling)
    else:
        logarithmic(axes, "y", floor, ceiling)
    return lines


def _binned(dist: Univariate, edges: Floats, widths: Floats) -> tuple[Floats, Floats]:
    # As in the histogram, a bin holds its left edge, and the last one both.
    before = np.append(np.nextafter(edges[:-1], -np.inf), edges[-1])
    return np.repeat(edges, 2)[1:-1], np.repeat(np.diff(dist.cdf(before)) / widths, 2)


def _density(dist: Univariate, window: Window, seen: Tally) -> tuple[Floats, Floats]:
    """Evenly across the window, at each side of a jump, and densely where the values are."""
    jumps = np.append(dist.breakpoints[:_MOST_BREAKPOINTS], [dist.minimum, dist.maximum])
    crowd = seen.values[:: len(seen.values) // 100 + 1]
    sides = [np.nextafter(jumps, -np.inf), np.nextafter(jumps, np.inf)]
    x = np.unique(np.concatenate([window.points(_CURVE_POINTS), crowd, *sides]))
    x = x[window.holds(x)]
    x = x[log_mass(dist, x) == -np.inf]
    return x, dist.pdf(x) * window.unit


def _limits(window: Window, heights: Floats, curves: Sequence[Floats]) -> tuple[float, float]:
    """A pole runs off the top rather than flatten all else."""
    peak = max((float(np.nanmax(y, initial=0)) for y in curves), default=0)
    if not heights.any():
        return (0 if window.is_linear else 1e-6), 1
    tallest = float(heights.max())
    if window.is_linear:
        return 0, 1.12 * max(tallest, min(peak, 1.5 * tallest))
    return float(heights[heights > 0].min()) / 4, 3 * max(tallest, min(peak, 10 * tallest))
