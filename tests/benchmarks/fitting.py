"""How long it takes to fit distributions to data."""

import warnings

import numpy as np
from markdown_tables import table
from scipy import stats
from timing import default_plugins, interleaved

import drawwell as dw
from drawwell.plugin import Continuous
from drawwell_fit import fit

FROM_ZERO = {"floc": 0}
# The same model in both libraries: SciPy's location is fixed wherever ours has none.
DOZEN = {
    "exponential": (stats.expon, FROM_ZERO),
    "gamma": (stats.gamma, FROM_ZERO),
    "weibull": (stats.weibull_min, FROM_ZERO),
    "lognormal": (stats.lognorm, FROM_ZERO),
    "log logistic": (stats.fisk, FROM_ZERO),
    "pareto": (stats.pareto, FROM_ZERO),
    "normal": (stats.norm, {}),
    "student t": (stats.t, {}),
    "logistic": (stats.logistic, {}),
    "gumbel": (stats.gumbel_r, {}),
    "uniform": (stats.uniform, {}),
    "triangular": (stats.triang, {}),
}


def default_families():
    """The continuous families of a plain install."""
    defaults = {folder.name.replace("-", " ") for folder in default_plugins()}
    return [n for n, law in dw.plugins().items() if n in defaults and issubclass(law, Continuous)]


def by_scipy(x):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [law.fit(x, **fixed) for law, fixed in DOZEN.values()]


def fitting():
    x = np.random.default_rng(1).gamma(2.5, 4, 10_000)
    defaults = default_families()
    jobs = {
        "12 common families, `scipy.stats`": lambda: by_scipy(x),
        "the same, drawwell": lambda: fit(x, DOZEN, bootstrap=0),
        "the default families": lambda: fit(x, defaults, bootstrap=0),
        "the same, with p-values": lambda: fit(x, defaults),
        "every installed family": lambda: fit(x, bootstrap=0),
    }
    return table(["fitting 10,000 values", "seconds"], interleaved(jobs, rounds=2).items())
