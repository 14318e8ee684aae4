"""Each row of the family tables in docs/from-scipy.md, as it is written, against scipy.stats."""

import re

import numpy as np
import pytest
from name_tables import DOCS, families
from numpy.testing import assert_allclose
from scipy import stats

import drawwell as dw
from drawwell.plugin import Univariate

# No two that meet in a row are equal, and none is 0 or 1, so a swap or an omission shows.
VALUES = {
    "loc": 0.7, "scale": 1.9, "a": 2.3, "b": 3.1, "c": 0.35, "d": 0.8, "s": 0.6, "K": 1.4,
    "df": 6.5, "dfn": 5, "dfd": 9, "nc": 1.7, "nu": 2.2, "kappa": 1.6, "skew": -0.9, "k": 3,
    "n": 5, "N": 7, "M": 20, "r": 3, "low": 2, "high": 9, "p": 0.3, "odds": 2.5, "rate": 0.4,
    "mu": 2.7, "mu1": 3.5, "mu2": 1.5, "values": [2, 5, 6], "probs": [0.15, 0.5, 0.35],
    "counts": [3, 9, 2], "edges": [1, 2, 5, 5.5], "alpha": [2, 3, 4.5], "mean": [1, -2],
    "S": [[2, 0.6], [0.6, 1]], "U": [[1.5, -0.4], [-0.4, 3]], "V": [[2, 0.6], [0.6, 0.5]],
    "means": [[1, 2], [3, 4]], "direction": [0.6, 0, 0.8],
}  # fmt: skip
OWN_VALUES = {"norminvgauss": {"b": -1.2}, "truncpareto": {"c": 8}}
MATHEMATICS = {name: getattr(np, name) for name in ("exp", "log", "sqrt", "pi", "inf")}
RARE = [  # SciPy's families that a transform or a sum makes of ours
    (
        "exponnorm(K)",
        '"sum", terms=[{"distribution": "normal", "mean": 0, "sd": 1}, '
        '{"distribution": "exponential", "mean": K}]',
    ),
    (
        "laplace_asymmetric(kappa)",
        '"skewed exponential power", shape=1, skew=kappa**2 / (1 + kappa**2), '
        "scale=(kappa + 1 / kappa) / 2",
    ),
    ("bradford(c)", '"log uniform", min=1 / c, max=1 + 1 / c, shift=-1 / c'),
    ("gibrat(scale=scale)", '"lognormal", mu=log(scale), sigma=1'),
    ("gumbel_l(loc, scale)", '"gumbel", scale=scale, multiply=-1, shift=loc'),
    (
        "halfgennorm(b, scale=scale)",
        '"generalized normal", shape=b, scale=scale, truncate=[0, inf]',
    ),
    ("halflogistic(scale=scale)", '"logistic", scale=scale, truncate=[0, inf]'),
    ("irwinhall(n)", '"sum", terms=[{"distribution": "uniform", "min": 0, "max": 1}] * n'),
    ("levy_l(loc, scale)", '"levy", scale=scale, multiply=-1, shift=loc'),
    ("pearson3(skew)", '"gamma", shape=4 / skew**2, scale=1, multiply=skew / 2, shift=-2 / skew'),
    ("powerlaw(a)", '"beta", alpha=a, beta=1'),
    ("rdist(c)", '"beta", alpha=c / 2, beta=c / 2, min=-1, max=1'),
    ("reciprocal(a, b)", '"log uniform", min=a, max=b'),
    ("vonmises_line(kappa, loc)", '"von mises", kappa=kappa, location=loc'),
    ("wald(scale=scale)", '"inverse gaussian", mean=scale, shape=scale'),
    ("weibull_max(c, scale=scale)", '"weibull", shape=c, scale=scale, multiply=-1'),
    ("boltzmann(rate, N)", '"geometric", p=1 - exp(-rate), truncate=[0, N - 1]'),
    ("planck(rate)", '"geometric", p=1 - exp(-rate)'),
    ("nhypergeom(M, n, r)", '"beta binomial", n=n, alpha=r, beta=M - n - r + 1'),
    ("truncweibull_min(c, a, b)", '"weibull", shape=c, scale=1, truncate=[a, b]'),
    ("truncexpon(b, scale=scale)", '"exponential", mean=scale, truncate=[0, b * scale]'),
    ("maxwell(scale=scale)", '"chi", df=3, multiply=scale'),
    ("nakagami(nu, scale=scale)", '"chi", df=2 * nu, multiply=scale / sqrt(2 * nu)'),
    ("halfcauchy(scale=scale)", '"cauchy", scale=scale, truncate=[0, inf]'),
    ("lomax(c, scale=scale)", '"pareto", shape=c, scale=scale, shift=-scale'),
]
ROWS = [*families("from-scipy.md"), *RARE]
SAME_KEYS = [
    "arcsine(loc, scale)", "bernoulli(p)", "beta(a, b, loc, scale)", "betaprime(a, b)",
    "cauchy(loc, scale)", "chi(df)", "chi2(df)", "erlang(n, scale=scale)", "f(dfn, dfd)",
    "fatiguelife(c, scale=scale)", "fisk(c, scale=scale)", "gamma(a, loc, scale)",
    "gompertz(c, scale=scale)", "invgamma(a, scale=scale)", "johnsonsb(a, b, loc, scale)",
    "johnsonsu(a, b, loc, scale)", "laplace(loc, scale)", "levy(loc, scale)",
    "logistic(loc, scale)", "loguniform(a, b)", "nbinom(n, p)", "pareto(b, scale=scale)",
    "poisson(mu)", "rayleigh(scale=scale)", "skellam(mu1, mu2)", "studentized_range(k, df)",
    "t(df, loc, scale)", "uniform(loc, scale)", "vonmises(kappa, loc)", "zipf(a)", "zipfian(a, n)",
    "betabinom(n, a, b)", "binom(n, p)", "expon(scale=scale)", "gengamma(a, c, scale=scale)",
    "gennorm(b, loc, scale)", "genpareto(c, loc, scale)", "gumbel_r(loc, scale)", "kstwo(n)",
    "kstwobign()", "ncf(dfn, dfd, nc)", "nct(df, nc)", "ncx2(df, nc)", "norm(loc, scale)",
    "poisson_binom(probs)", "skewnorm(a, loc, scale)", "weibull_min(c, scale=scale)",
]  # fmt: skip
PARAGRAPH = (DOCS / "from-scipy.md").read_text("utf-8").split("in brackets:")[1].split("\n\n")[0]
NAMES = dict(re.findall(r"`(\w+)`(?: \(`(.+?)`\))?", PARAGRAPH))


def density_of(peer):
    return peer.pmf if hasattr(peer, "pmf") else peer.pdf


def test_the_rows_are_found():
    assert len(ROWS) > 50
    assert sorted(NAMES) == sorted(call.split("(")[0] for call in SAME_KEYS)


@pytest.mark.parametrize("call", SAME_KEYS)
def test_scipys_own_keys_give_the_same_distribution(call):
    peer, family = eval(f"stats.{call}", VALUES | {"stats": stats}), call.split("(")[0]
    order = [*re.findall(r"\w+", peer.dist.shapes or ""), "loc", "scale"]
    keys = dict(zip(order, peer.args, strict=False))
    assert_same(dw.distribution(NAMES[family] or family, **keys, **peer.kwds), peer)


def assert_same(dist, peer):
    x = dist.quantile([0.05, 0.45, 0.9])
    assert_allclose(dist.cdf(x), peer.cdf(x), rtol=1e-7)
    assert_allclose(dist.pdf(x), density_of(peer)(x), rtol=1e-6)


@pytest.mark.parametrize(("theirs", "ours"), ROWS, ids=[row[0].split("(")[0] for row in ROWS])
def test_a_row_gives_the_same_law(theirs, ours):
    family = theirs.split("(")[0]
    if family == "matrix_t" and not hasattr(stats, family):
        pytest.skip("it came after the oldest SciPy that is supported")
    names = MATHEMATICS | VALUES | OWN_VALUES.get(family, {}) | {"stats": stats, "dw": dw}
    peer, law = eval(f"stats.{theirs}", names), eval(f"dw.distribution({ours})", names)
    if isinstance(law, Univariate):
        assert_same(law, peer)
    else:
        points = law.sampler(seed=1).sample(4)
        assert_allclose(law.pdf(points), [density_of(peer)(x) for x in points], rtol=1e-9)
