"""Writes docs/catalogue: its pages, and a picture of each density."""

import shutil
from pathlib import Path

import matplotlib
import numpy as np
from catalogue_pages import ROOT, TITLES, entries, pages, pictured, slug
from matplotlib.figure import Figure

from drawwell.plugin import Continuous, Univariate

COLOUR = "#0b6e4f"


def draw_density(dist: Univariate, path: Path) -> None:
    figure = Figure(figsize=(4.8, 1.7), layout="constrained")
    axes = figure.subplots()
    if isinstance(dist, Continuous):
        first, lower, upper, last = dist.quantile([0.001, 0.25, 0.75, 0.999])
        reach = 4 * (upper - lower)  # a heavy tail would squeeze the bulk out of sight
        low, high = max(first, lower - reach), min(last, upper + reach)
        x = np.linspace(low - (high - low) / 25, high + (high - low) / 25, 500)
        heights = dist.pdf(x)
        axes.plot(x, heights, color=COLOUR)
        axes.set(ylabel="density", ylim=(0, 1.1 * np.quantile(heights, 0.995)))
    else:
        x = np.unique(dist.quantile(np.linspace(0.001, 0.995, 4000)))[:120]
        axes.vlines(x, 0, dist.pdf(x), color=COLOUR, linewidth=min(4, 180 / len(x)))
        axes.set(ylabel="chance", ylim=0, xlim=(x[0] - 1, x[-1] + 1))
        axes.locator_params("x", integer=True)
    axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))


def main() -> None:
    folder, texts = ROOT / "docs" / "catalogue", pages()
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "images").mkdir(parents=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    for kind in TITLES:
        for plugin, _ in entries(kind):
            if (dist := pictured(plugin)) is not None:
                draw_density(dist, folder / "images" / f"{slug(plugin)}.svg")


if __name__ == "__main__":
    main()
