"""`drawwell fit --plot`, through the optional package drawwell-plot."""

from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import drawwell as dw
from drawwell.command import install_advice
from drawwell.plugin import Univariate, require
from drawwell_fit._arrivals import Arrivals
from drawwell_fit._results import Fit, Ranking
from drawwell_fit._sample import Sample
from drawwell_fit._tables import label_of

_DRAWN = 3
_LEVELS = [0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999]
_ALIKE = 0.06


def check(path: Path) -> None:
    """Before the work, so that none of it is wasted."""
    fix = install_advice("drawwell-plot")
    require(find_spec("drawwell_plot"), "--plot", f"needs the package drawwell-plot. {fix}")
    import drawwell_plot

    drawwell_plot.format_of(path)
    require(path.parent.is_dir(), "--plot", f'has no folder "{path.parent}" to go in. Make it.')


def unlike(fits: Iterable[Fit]) -> dict[str, Univariate]:
    """The best few by their labels, without any that would only hide a better one."""
    drawn: dict[str, Univariate] = {}
    for fit in fits:
        if not any(_are_twins(other, fit.distribution) for other in drawn.values()):
            drawn[label_of(fit.spec)] = fit.distribution
        if len(drawn) == _DRAWN:
            break
    return drawn


def _are_twins(one: Univariate, other: Univariate) -> bool:
    """Whether their quantiles agree, far into the upper tail."""
    own = np.asarray(one.quantile(_LEVELS), dtype=np.float64)
    reach = own[4] - own[2] + np.abs(own - own[3])
    return bool((np.abs(other.quantile(_LEVELS) - own) <= _ALIKE * reach).all())


def draw_fits(path: Path | None, ranking: Ranking, sample: Sample, title: str) -> None:
    """An interval is drawn at its middle."""
    if path:
        import drawwell_plot

        scale = 1 if sample.is_listable else 100_000 / sample.size
        ended, cut = (
            np.repeat(x, np.rint(counts * scale).astype(int))
            for x, counts in (sample.ended, sample.cut)
        )
        x = np.append(ended, cut)
        flags = np.arange(len(x)) >= len(ended)
        figure = drawwell_plot.plot_fits(x, unlike(ranking.fits), censored=flags, title=title)
        drawwell_plot.save(figure, path)


def draw_rates(path: Path | None, found: Arrivals) -> None:
    if path:
        import drawwell_plot

        axes = drawwell_plot.plot_rate(dw.distribution(found.spec))
        axes.set_xlabel(f"{found.unit}s from midnight")
        drawwell_plot.save(axes.figure, path)
