"""`drawwell fit --plot`, through the optional package drawwell-plot."""

from importlib.util import find_spec
from pathlib import Path

import drawwell as dw
from drawwell.plugin import Bools, Floats, require
from drawwell_fit._arrivals import Arrivals
from drawwell_fit._results import Ranking

_DRAWN = 3


def check(path: Path) -> None:
    """Before the work, so that none of it is wasted."""
    fix = "In a clone of drawwell, run: pip install ./plugins/tools/plot"
    require(find_spec("drawwell_plot"), "--plot", f"needs the package drawwell-plot. {fix}")
    import drawwell_plot

    drawwell_plot.format_of(path)
    require(path.parent.is_dir(), "--plot", f'has no folder "{path.parent}" to go in. Make it.')


def draw_fits(path: Path, ranking: Ranking, x: Floats, censored: Bools | None, title: str) -> None:
    import drawwell_plot

    dists = {fit.family: fit.distribution for fit in ranking.fits[:_DRAWN]}
    drawwell_plot.save(drawwell_plot.plot_fits(x, dists, censored=censored, title=title), path)


def draw_rates(path: Path, found: Arrivals) -> None:
    import drawwell_plot

    axes = drawwell_plot.plot_rate(dw.distribution(found.spec))
    axes.set_xlabel(f"{found.unit}s from midnight")
    drawwell_plot.save(axes.figure, path)
