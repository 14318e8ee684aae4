"""Pictures of a model's output: the chance of going over, and what drives it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from numpy.typing import ArrayLike

from drawwell.plugin import Floats, require
from drawwell_plot._style import (
    BACKING,
    COLOURS,
    DRAWN,
    FAINT,
    INK,
    SMALL,
    THEORY,
    dress,
    header,
    instead,
    lone_axes,
)
from drawwell_plot._text import number, percent, write
from drawwell_plot._window import LARGEST, Window

_BLUE = COLOURS[1]
_MOST_BARS, _MOST_LETTERS = 30, 36


def plot_exceedance(
    draws: ArrayLike, axes: Axes | None = None, *, marks: Sequence[float] = ()
) -> Axes:
    """Draw the share of the draws that are over each value.

    Parameters
    ----------
    draws
        Numbers.
    axes
        The axes to draw on. By default, those of a new figure.
    marks
        Values, such as a budget, at which to write that share.

    Returns
    -------
    Axes
        What was drawn on.

    Examples
    --------
    >>> axes = plot_exceedance([90, 95, 104, 120], marks=[100])
    """
    rising = np.sort(np.asarray(draws, dtype=np.float64), axis=None)
    require(len(rising) and not np.isnan(rising[-1]), "draws", "is empty or has NaN. Pass numbers.")
    axes = axes or lone_axes()
    finite = rising[np.abs(rising) <= LARGEST]
    if not len(finite):
        instead(axes, "Too large to draw")
        return axes

    def over(x: Floats) -> Floats:
        return 1 - np.searchsorted(rising, x, "right") / len(rising)

    with np.errstate(all="ignore"):
        window = Window.over(finite, whole=not (finite % 1).any())
        dress(axes, window.label("value"), "chance of over that value")
        corners = np.union1d(window.points(400), finite[:: len(finite) // 400 + 1])
        x = corners[window.holds(corners)]
        x = np.column_stack([np.nextafter(x, -np.inf), x]).ravel()
        x = x[x > 0] if window.scale == "log" else x
        axes.plot(window.placed(x), over(x), color=_BLUE, lw=1.6, clip_on=False)
        window.apply(axes, "x")
        shown = np.array(marks, dtype=np.float64)
        shown = shown[window.holds(shown)]
        axes.plot(window.placed(shown), over(shown), "o", color=THEORY, ms=5, clip_on=False)
        far = window.even(x[[0, -1]]) @ [0.3, 0.7]
        for mark, share in zip(shown, over(shown), strict=True):
            on_left = window.even(mark) <= far
            axes.annotate(
                f"{percent(share)} over {number(mark)}",
                (window.placed(mark), share),
                (7, -4 if share > 0.95 else 5) if on_left else (0, 22),
                textcoords="offset points",
                ha="left" if on_left else "right",
                size=SMALL,
                color=THEORY,
                bbox=BACKING,
            )
    axes.set_ylim(0, 1)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(color="#eeeeee")
    return axes


def plot_tornado(
    inputs: Sequence[Mapping[str, Any]], figure: Figure | None = None, *, title: str = ""
) -> Figure:
    """Draw the rank correlations and Sobol indices of the 30 inputs that matter most.

    Parameters
    ----------
    inputs
        What `drawwell_report.sensitivity` returns.
    figure
        The figure to draw on. By default, a new one.
    title
        The figure's title.

    Returns
    -------
    Figure
        What was drawn on.

    Examples
    --------
    >>> age = {"name": "age", "rank_correlation": -0.8, "first_order": 0.7, "total": 0.9}
    >>> figure = plot_tornado([age])
    """
    require(len(inputs), "inputs", "is empty. Pass at least one.")
    rows = sorted(inputs, key=lambda row: -(row["total"] or 0))[:_MOST_BARS]

    def column(key: str) -> Floats:
        return np.array([row.get(key) for row in rows], dtype=np.float64)

    figure = figure or Figure(figsize=(9, 1.5 + 0.3 * max(len(rows), 2)), dpi=130)
    width, height = figure.get_size_inches()
    letters = min(_MOST_LETTERS, max(len(str(row["name"])) for row in rows))
    margins = {"left": (0.4 + 0.075 * letters) / width, "right": 1 - 0.25 / width, "wspace": 0.1}
    margins |= {"bottom": 0.55 / height, "top": 1 - 0.75 / height}
    ranks, shares = figure.subplots(1, 2, gridspec_kw=margins)
    y, correlations = np.arange(len(rows)), np.nan_to_num(column("rank_correlation"))
    dress(ranks, "rank correlation")
    ranks.barh(y, correlations, 0.7, color=[_BLUE if r > 0 else THEORY for r in correlations])
    ranks.axvline(0, color=FAINT, lw=0.8)
    ranks.set_xlim(-1, 1)
    dress(shares, "Sobol index: share of the variance, with one standard error")
    for key, label, colour, thickness in (
        ("total", "total", DRAWN, 0.7),
        ("first_order", "first order", _BLUE, 0.35),
    ):
        values, errors = np.nan_to_num(column(key)), np.nan_to_num(column(f"{key}_error"))
        line = {"ecolor": INK, "lw": 0.8}
        shares.barh(y, values, thickness, xerr=errors, error_kw=line, color=colour, label=label)
    shares.set_xlim(left=0)
    shares.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, fontsize=SMALL)
    for axes in (ranks, shares):
        axes.set(ylim=(len(rows) - 0.4, -0.6), yticks=[])
    for place, row in enumerate(rows):
        name = ranks.annotate("", (-1, place), (-6, 0), textcoords="offset points")
        name.set(ha="right", va="center", size=9, color=INK)
        write(name, row["name"], _MOST_LETTERS, keep_end=True)
    left_out = f"the first {len(rows)} of {len(inputs):,} inputs" * (len(rows) < len(inputs))
    header(figure, ", ".join(filter(None, [title, left_out])))
    return figure
