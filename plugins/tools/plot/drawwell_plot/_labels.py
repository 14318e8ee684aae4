"""The picture of a sampler that draws labels."""

from collections import Counter
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from drawwell import Distribution
from drawwell.plugin import Finite
from drawwell_plot._style import DRAWN, INK, SMALL, THEORY, dress, room
from drawwell_plot._text import write

_MOST_ROWS = 10


def draw_labels(axes: Axes, dist: Distribution | None, draws: NDArray[Any]) -> None:
    """A bar for each label. Of many, the commonest, and one for all the others."""
    counts = Counter(draws.ravel().tolist())
    labels = dist.outcomes.tolist() if isinstance(dist, Finite) else sorted(counts, key=str)
    shares = np.array([counts[label] for label in labels]) / draws.size
    chances = dist.pdf(dist.outcomes) if isinstance(dist, Finite) else shares
    if len(labels) > _MOST_ROWS:
        kept, rest = np.split(np.argsort(-chances, kind="stable"), [_MOST_ROWS - 1])
        labels = [*(labels[index] for index in kept), f"({len(rest):,} others)"]
        shares, chances = (np.append(p[kept], p[rest].sum()) for p in (shares, chances))
    rows, longest = np.arange(len(labels)), max(shares.max(), chances.max())
    dress(axes, "probability")
    axes.barh(rows, shares, 0.75, color=DRAWN, label="draws")
    if isinstance(dist, Finite):
        axes.plot(chances, rows, "o", color=THEORY, ms=5, label="theory")
    # A label goes in its bar if that is long and beside it if not, so it needs no margin.
    for row, label, end in zip(rows, labels, np.maximum(shares, chances), strict=True):
        start = 0 if end > longest / 2 else end
        text = axes.annotate("", (start, row), (6, 0), textcoords="offset points", va="center")
        text.set(size=SMALL, color=INK)
        write(text, label, int(0.42 * room(axes, SMALL)), keep_end=True)
    axes.set(xlim=(0, 1.06 * longest), ylim=(max(len(rows), 3) - 0.4, -0.6), yticks=[])
