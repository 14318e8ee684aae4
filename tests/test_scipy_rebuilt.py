"""SciPy's own list of test distributions, each rebuilt from only its pdf, cdf or quantile.

Every value is right, or else the moment is refused. The suite takes every sixteenth distribution,
and `nox -s sweep` all of them.
"""

import math
import os
import warnings

import numpy as np
import pytest
import scipy
from scipy import integrate, stats
from scipy.stats._distr_params import distcont, distdiscrete

import drawwell as dw
from drawwell.plugin import Continuous, Discrete

SLOW = {  # SciPy integrates or solves for each point
    "levy_stable": "pdf cdf quantile",
    "studentized_range": "pdf cdf quantile",
    "dpareto_lognorm": "quantile",
    "exponnorm": "quantile",
    "gausshyper": "cdf quantile",
    "genhyperbolic": "cdf quantile",
    "geninvgauss": "cdf quantile",
    "irwinhall": "pdf cdf quantile",
    "ksone": "pdf cdf quantile",
    "kstwo": "pdf cdf quantile",
    "norminvgauss": "cdf quantile",
    "recipinvgauss": "quantile",
    "rel_breitwigner": "quantile",
    "vonmises_line": "quantile",
    "argus": "quantile",
    "foldcauchy": "quantile",
    "foldnorm": "quantile",
    "skewnorm": "cdf quantile",
    "betabinom": "quantile",
    "betanbinom": "quantile",
    "logser": "quantile",
    "nchypergeom_fisher": "quantile",
    "nchypergeom_wallenius": "quantile",
    "nhypergeom": "quantile",
    "skellam": "quantile",
    "yulesimon": "quantile",
    "zipf": "quantile",
    "zipfian": "quantile",
}
WRONG = {
    "vonmises": "pdf cdf quantile",  # it repeats along the whole line
    "jf_skew_t": "pdf",  # it is a positive constant past 1e154
}
if np.lib.NumpyVersion(scipy.__version__) < "1.16.0":
    WRONG["gengamma"] = "pdf"  # it raises at 0, for a negative c
LISTED = [(name, tuple(shapes)) for name, shapes in distcont + distdiscrete if type(name) is str]
CASES = [
    pytest.param(name, shapes, written, id=f"{name}{shapes}-{written}".replace(" ", ""))
    for name, shapes in LISTED[:: 1 if os.environ.get("DRAWWELL_SWEEP") else 16]
    for written in ("pdf", "cdf", "quantile")
    if written not in SLOW.get(name, "") + WRONG.get(name, "")
]
LEVELS = np.array([1e-6, 0.0123, 0.31, 0.52, 0.93, 0.9991])
MOST_POINTS = 1_000_000  # stands for a hang


def rebuilt(peer, written):
    whole, asked = hasattr(peer, "pmf"), []
    function = {"pdf": peer.pmf if whole else peer.pdf, "cdf": peer.cdf, "quantile": peer.ppf}

    def counted(self, x):
        asked.append(len(x))
        assert sum(asked) < MOST_POINTS
        return function[written](x)

    low, high = map(float, peer.support())
    members = {"minimum": low, "maximum": high, f"_{written}": counted}
    return type("Rebuilt", (Discrete if whole else Continuous,), members)()


def moments(name, shapes):
    """By SciPy's formulas, or where it has none by its quadrature of the density."""
    family = getattr(stats, name)
    peer = family(*shapes)
    if hasattr(peer, "pmf") or ({"_stats", "_munp"} & set(vars(type(family))) and name != "kappa4"):
        return peer.stats("mv")
    edges = np.unique([*peer.support(), *peer.ppf([0.01, 0.5, 0.99])])

    def average(g):
        parts = integrate.tanhsinh(lambda x: g(x) * peer.pdf(x), edges[:-1], edges[1:])
        return parts.integral.sum()

    mean = average(lambda x: x)
    return mean, average(lambda x: (x - mean) ** 2)


@pytest.mark.parametrize(("name", "shapes", "written"), CASES)
def test_no_wrong_value(name, shapes, written):
    warnings.simplefilter("ignore")  # SciPy's, far out
    peer = getattr(stats, name)(*shapes)
    dist, whole = rebuilt(peer, written), hasattr(peer, "pmf")
    x = dist.quantile(LEVELS)
    if whole:
        assert x.tolist() == peer.ppf(LEVELS).tolist()
    else:
        assert peer.cdf(x) == pytest.approx(LEVELS, rel=1e-6)
    assert dist.cdf(x) == pytest.approx(peer.cdf(x), rel=1e-6)
    assert dist.ccdf(x) == pytest.approx(peer.sf(x), rel=1e-6, abs=1e-14)
    assert dist.pdf(x[1:]) == pytest.approx((peer.pmf if whole else peer.pdf)(x[1:]), rel=1e-5)

    u = dw.distribution("uniform", min=0, max=1).sampler(seed=1).sample(300)
    draws = dist.sampler(seed=1).sample(300)
    if whole:
        assert np.all((peer.cdf(draws - 1) < u) & (u <= peer.cdf(draws)))
    else:
        assert peer.cdf(draws[-40:]) == pytest.approx(u[-40:], rel=1e-6)

    mean, variance = moments(name, shapes)
    spread = math.sqrt(variance) if math.isfinite(variance) else 0
    for statistic, wanted, slack in (("mean", mean, 1e-6 * spread), ("variance", variance, 0)):
        try:
            found = getattr(dist, statistic)
        except dw.UnsupportedError:
            assert written != "pdf"
            continue
        if math.isfinite(wanted):
            assert found == pytest.approx(wanted, rel=1e-4, abs=slack), statistic
        else:  # SciPy does not tell an infinite moment from an undefined one
            assert not math.isfinite(found), statistic
