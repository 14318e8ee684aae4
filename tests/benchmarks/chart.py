"""The charts: of bulk draws, and of time against the number of draws."""

import matplotlib
import numpy as np
from matplotlib.figure import Figure

COLOURS = {"drawwell": "#0b6e4f", "MKL": "#e09f3e", "UNU.RAN": "#9aa5b1", "NumPy": "#4d77cf"}


def draw_chart(times, path):
    figure = Figure(figsize=(7.5, 6.5), layout="constrained")
    axes, places = figure.subplots(), np.arange(len(times))
    names = [name for name in COLOURS if name in times["normal"]]
    for k, name in enumerate(names):
        widths = [row[name] for row in times.values()]
        bars = axes.barh(places + 0.21 * k, widths, 0.2, label=name, color=COLOURS[name])
        axes.bar_label(bars, fmt="%.1f", padding=2, fontsize=7)
    axes.set_yticks(places + 0.105 * (len(names) - 1), times)
    axes.set(xlabel="nanoseconds a draw, one thread", ylim=(len(times), -0.3))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper right")
    _save(figure, path)


def draw_lengths(seconds, path):
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for label, name, colour, line in (
        ("drawwell, a new distribution", "a new distribution", COLOURS["drawwell"], "--"),
        ("drawwell, a new replication", "a new replication", COLOURS["drawwell"], "-"),
        ("NumPy, a new generator", "NumPy", COLOURS["NumPy"], "-"),
    ):
        times = [row[name] * 1e6 for row in seconds.values()]
        axes.loglog(list(seconds), times, line, marker=".", color=colour, label=label)
    axes.set(xlabel="draws", ylabel="microseconds, set-up included")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper left")
    _save(figure, path)


def _save(figure, path):
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
