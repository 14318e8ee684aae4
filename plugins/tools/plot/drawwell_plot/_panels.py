"""The right picture for each sampler, and a page of them for a model."""

import math
import re
from collections.abc import Callable, Mapping
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from drawwell import ConfigError, Distribution, Sampler
from drawwell.plugin import Process, require
from drawwell_plot import _arrivals, _style
from drawwell_plot._joint import draw_matrices, draw_pairs
from drawwell_plot._labels import draw_labels
from drawwell_plot._numbers import draw_numbers
from drawwell_plot._processes import draw_series, draw_streaks
from drawwell_plot._tally import first_draws
from drawwell_plot._text import number
from drawwell_plot._traits import Labelled, Switching

DRAWS, MOST_DRAWS = 20_000, 1_000_000
MOST_PANELS = 60

_ABRIDGEMENTS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"(?<=[=\[ ])-?\d+\.\d+(e[-+]\d+)?(?=[ ,)\]])", lambda x: number(float(f"{float(x[0]):.3g}"))),
    (r" ; variance=[^()]*(?=\)$)", ""),
    (r" => [^()]*", ""),
]


def plot(
    source: Sampler | Distribution | NDArray[Any],
    axes: Axes | None = None,
    *,
    n: int = DRAWS,
    title: bool = True,
) -> Axes:
    """Draw a sampler's first draws, with what theory says of them.

    Parameters
    ----------
    source
        A sampler, which does not move, or a distribution, which is sampled with seed 0. An array is
        taken as draws that have no theory, and all of them are shown.
    axes
        The axes to draw on. By default, those of a new figure.
    n
        How many draws to show.
    title
        Whether to write the name and the parameters above the picture.

    Returns
    -------
    Axes
        What was drawn on.

    Examples
    --------
    >>> axes = plot(dw.distribution("exponential", mean=2), n=1000)
    """
    n = checked_count(n, "n")
    if not isinstance(source, Sampler | Distribution | np.ndarray):
        fix = "Pass a sampler, a distribution or an array; plot_model draws a whole model."
        raise ConfigError(f"cannot be a {type(source).__name__}. {fix}", "source")
    axes = axes or _style.lone_axes()
    if isinstance(source, np.ndarray):
        with np.errstate(all="ignore"):
            _draw_independent(axes, None, np.atleast_1d(source), np.atleast_1d(source))
    elif isinstance(source, Distribution):
        _panel(axes, source.title() if title else None, source.sampler(seed=0), n)
    else:
        _panel(axes, source.name if title else None, source, n)
    return axes


def plot_model(
    samplers: Mapping[str, Sampler],
    figure: Figure | None = None,
    *,
    n: int = DRAWS,
    title: str = "",
) -> Figure:
    """Draw a panel for each of the first 60 samplers of a model.

    Parameters
    ----------
    samplers
        A model, or any mapping from names to samplers.
    figure
        The figure to draw on. By default, a new one.
    n
        How many draws each panel shows.
    title
        The figure's title.

    Returns
    -------
    Figure
        What was drawn on.

    Examples
    --------
    >>> figure = plot_model(dw.load({"gap": {"distribution": "exponential", "mean": 2}}), n=1000)
    """
    n, count = checked_count(n, "n"), min(len(samplers), MOST_PANELS)
    require(count, "samplers", "is empty. Pass at least one.")
    columns = _columns(count)
    rows = math.ceil(count / columns)
    if figure is None:
        width, height = (7, 4.5) if count == 1 else (4.2, 3) if count <= 12 else (3.9, 2.6)
        size = (columns * width, rows * height + 0.35)
        figure = Figure(figsize=size, dpi=130 if count <= 12 else 100)
    cells = _style.grid(figure, rows, columns, header=True)
    for index, (name, sampler) in enumerate(islice(samplers.items(), count)):
        _panel(figure.add_subplot(cells[index]), name, sampler, n)
    left_out = f"the first {count} of {len(samplers):,} samplers" * (count < len(samplers))
    _style.header(figure, ", ".join(filter(None, [title, left_out])))
    key = [Patch(color=_style.DRAWN), Line2D([], [], color=_style.THEORY)]
    figure.legend(
        key, ["draws", "theory"], loc="upper right", ncols=2, frameon=False, fontsize=_style.SMALL
    )
    return figure


def checked_count(n: object, key: str) -> int:
    if not (isinstance(n, Real) and 1 <= float(n) <= MOST_DRAWS and float(n).is_integer()):
        fix = f"Give a whole number from 1 to {MOST_DRAWS:,}."
        raise ConfigError(
            f"cannot be {f'{n:.15g}' if isinstance(n, float) else repr(n)}. {fix}", key
        )
    return int(float(n))


def _columns(count: int) -> int:
    """Even for a large model, so that a class's arrival and service stay side by side."""
    if count in (3, 5, 6, 9):
        return 3
    if count <= 4:
        return min(count, 2)
    return 4 if count <= 24 else 6


def _panel(axes: Axes, name: str | None, sampler: Sampler, n: int) -> None:
    dist = sampler.distribution
    if name is not None:
        name += ", for each replication" * (sampler.per == "replication")
        _style.entitle(axes, name, _caption(dist, _style.room(axes, _style.SMALL)))
    if sampler.per == "replication":  # its own draws are all alike
        sampler = dist.sampler(sampler.name, 0)
    with np.errstate(all="ignore"):
        if _arrivals.has_clock(dist):
            _arrivals.draw_clocked(axes, sampler, n)
        else:
            _draw(axes, sampler, n)


def _draw(axes: Axes, sampler: Sampler, n: int) -> None:
    dist, draws = sampler.distribution, first_draws(sampler, n)
    if not isinstance(dist, Process) or dist.event_shape or not draws.size:
        scouted = n < DRAWS and not dist.event_shape and dist.dtype != object
        _draw_independent(axes, dist, draws, first_draws(sampler, DRAWS) if scouted else draws)
    elif dist.dtype == object or isinstance(dist, Labelled):
        draw_streaks(axes, draws)
    elif isinstance(dist, Switching):
        _arrivals.draw_switching(axes, dist, draws)
    else:
        draw_series(axes, draws.astype(np.float64))


def _draw_independent(
    axes: Axes, dist: Distribution | None, draws: NDArray[Any], scout: NDArray[Any]
) -> None:
    if not draws.size:
        _style.instead(axes, "It has no draws")
    elif draws.dtype.kind not in "biuf":
        draw_labels(axes, dist, draws)
    elif draws.ndim == 3:
        draw_matrices(axes, draws.astype(np.float64))
    elif draws.ndim > 1:
        draw_pairs(axes, draws.reshape(len(draws), -1).astype(np.float64))
    else:
        draw_numbers(axes, dist, draws.astype(np.float64), scout[:DRAWS].astype(np.float64))


def _caption(dist: Distribution, most: int) -> str:
    """The text form. To fit, it loses digits, then the variance, then the other statistics."""
    text = str(dist)
    for pattern, replacement in _ABRIDGEMENTS:
        if len(text) > most:
            text = re.sub(pattern, replacement, text)
    return text
