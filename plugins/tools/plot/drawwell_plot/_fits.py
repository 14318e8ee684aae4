"""Fitted distributions against the data: densities, upper tails, and a Q-Q plot for each."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from drawwell import Distribution
from drawwell.plugin import Bools, Floats, Univariate, log_mass, require
from drawwell_plot import _marks
from drawwell_plot._style import COLOURS, FAINT, INK, dress, entitle, grid, header, legend
from drawwell_plot._tally import Tally
from drawwell_plot._window import Window, logarithmic

_MOST_DOTS = 300


def plot_fits(
    data: ArrayLike,
    fits: Mapping[str, Distribution],
    figure: Figure | None = None,
    *,
    censored: ArrayLike | None = None,
    title: str = "",
) -> Figure:
    """Draw distributions against the data that they were fitted to.

    Parameters
    ----------
    data
        The observations.
    fits
        Up to six distributions, by label.
    figure
        The figure to draw on. By default, a new one.
    censored
        True where a value was cut short. The data are then shown by Kaplan and Meier's estimate.
    title
        The figure's title.

    Returns
    -------
    Figure
        What was drawn on.

    Examples
    --------
    >>> figure = plot_fits([0.5, 1.5, 4.0], {"best": dw.distribution("exponential", mean=2)})
    """
    x, flags = _checked_data(data, censored)
    dists = [
        dist for dist in fits.values() if isinstance(dist, Univariate) and dist.dtype != object
    ]
    require(
        len(dists) == len(fits),
        "fits",
        "has a distribution that is not of one number. Leave it out.",
    )
    most = len(COLOURS)
    require(
        1 <= len(dists) <= most, "fits", f"has {len(dists)} distributions. Give from 1 to {most}."
    )
    across = 2 if len(dists) in (1, 2, 4) else 3
    rows = 1 + math.ceil(len(dists) / across)
    figure = figure or Figure(figsize=(10.5, 3.5 * rows), dpi=120)
    halves, cells = (grid(figure, rows, columns, bool(title)) for columns in (2, across))
    if title:
        header(figure, title)
    seen, exact = Tally.of(x, flags), x if flags is None else x[~flags]
    count = f"{len(x):,} values"
    if flags is not None:
        count += f", {flags.sum():,} of them cut short (Kaplan-Meier)"
    with np.errstate(all="ignore"):
        atomic = all(log_mass(dist, seen.values[:1])[0] > -np.inf for dist in dists)
        shapes = figure.add_subplot(halves[0])
        _shapes(shapes, exact, seen, dists, list(fits), atomic)
        entitle(shapes, "Fits over the data", count)
        whole_range = Window.over(exact, whole=atomic, tail=0)
        _tails(figure.add_subplot(halves[1]), whole_range, seen, dists)
        for index, (label, dist) in enumerate(zip(fits, dists, strict=True)):
            axes = figure.add_subplot(cells[across + index])
            _quantiles(axes, whole_range, seen, dist, COLOURS[index], atomic)
            entitle(axes, label, "Q-Q plot: a good fit follows the line")
    return figure


def _checked_data(data: ArrayLike, censored: ArrayLike | None) -> tuple[Floats, Bools | None]:
    x = np.asarray(data, dtype=np.float64)
    require(x.ndim == 1 and len(x), "data", f"has shape {x.shape}. Pass one list of numbers.")
    require(np.isfinite(x).all(), "data", "has NaN or inf. Leave those out.")
    if censored is None:
        return x, None
    flags = np.asarray(censored, dtype=bool)
    require(flags.shape == x.shape, "censored", f"has shape {flags.shape}. Give {len(x)} flags.")
    require(not flags.all(), "censored", "is true of every value. Add some that were seen in full.")
    return x, flags if flags.any() else None


def _shapes(
    axes: Axes, x: Floats, seen: Tally, dists: Sequence[Univariate], labels: list[str], atomic: bool
) -> None:
    window = Window.over(x, whole=atomic)
    dress(axes, window.label("value"), "probability" if atomic else "density")
    if atomic and window.is_linear and window.high - window.low < _marks.MOST_BARS:
        places = np.union1d(seen.values, np.arange(np.ceil(window.low), window.high))
        lines = _marks.masses(axes, window, places[window.holds(places)], seen, dists)
    else:
        lines = _marks.densities(axes, window, seen, dists, atomic=atomic)
    legend(axes, lines, labels)


def _tails(axes: Axes, window: Window, seen: Tally, dists: Sequence[Univariate]) -> None:
    """Fits that agree in the middle differ most here, and so do the queues that they feed."""
    dress(axes, window.label("value"), "chance of a larger value")
    entitle(axes, "Upper tail", "the data in black")
    floor, kept = 0.5 / seen.size, _thinned(len(seen.values))
    above = np.maximum(1 - np.cumsum(seen.shares), floor / 10)
    axes.step(window.placed(seen.values[kept]), above[kept], where="post", color=INK, lw=1.2)
    x = window.points(300)
    for dist, colour in zip(dists, COLOURS, strict=False):
        axes.plot(window.placed(x), np.maximum(dist.ccdf(x), floor / 10), color=colour, lw=1.3)
    window.apply(axes, "x")
    logarithmic(axes, "y", max(floor, above[-1] / 3), 1.3)


def _quantiles(
    axes: Axes, window: Window, seen: Tally, dist: Univariate, colour: str, atomic: bool
) -> None:
    """Each distinct value against the fitted quantile at the middle of its step in the cdf."""
    kept = _thinned(len(seen.values))
    middles = (np.cumsum(seen.shares) - seen.shares / 2)[kept]
    expected = np.asarray(dist.quantile(middles), dtype=np.float64)
    dress(axes, window.label("quantile of the fit"), window.label("data", brief=True))
    ends = window.placed(np.array([window.low, window.high]))
    axes.plot(ends, ends, color=FAINT, lw=0.8)
    x, y = window.placed(expected), window.placed(seen.values[kept])
    axes.plot(x, y, "o", color=colour, ms=5 if atomic else 3.5, mew=0, alpha=0.8)
    # The view follows the fit beyond the data, but not so far that the data become a dot.
    low, high = window.even(np.array([window.low, window.high]))
    limits = window.uneven(np.array([low - (high - low), high + (high - low)]))
    window.apply(axes, "x", np.clip(expected, *limits))
    window.apply(axes, "y")


def _thinned(count: int) -> NDArray[np.intp]:
    """Indices spread evenly, with every one near the two ends."""
    near = np.geomspace(1, count, _MOST_DOTS // 3)
    spread = np.concatenate([near - 1, count - near, np.linspace(0, count - 1, _MOST_DOTS // 3)])
    return np.unique(np.rint(spread).astype(np.intp))
