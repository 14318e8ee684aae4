"""Pictures of samplers and of fits, on matplotlib's figures and without pyplot."""

from drawwell_plot._arrivals import plot_rate
from drawwell_plot._files import format_of, save
from drawwell_plot._fits import plot_fits
from drawwell_plot._outcomes import plot_exceedance, plot_tornado
from drawwell_plot._panels import plot, plot_model
from drawwell_plot._traits import Clocked, Cyclic, Labelled, Scheduled, Switching

__all__ = [
    "Clocked",
    "Cyclic",
    "Labelled",
    "Scheduled",
    "Switching",
    "format_of",
    "plot",
    "plot_exceedance",
    "plot_fits",
    "plot_model",
    "plot_rate",
    "plot_tornado",
    "save",
]
