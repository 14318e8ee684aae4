"""Sums past closed forms and quadrature. Truncating far out hides a family, and changes nothing."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import drawwell as dw

approx = pytest.approx


def table(name, /, **keys):
    return {"distribution": name, **keys}


def total(*terms):
    return dw.distribution("sum", terms=terms)


def compound(n, of):
    return dw.distribution("sum", n=n, of=of)


def sometimes(term):
    return table("mixture", weights=[0.8, 0.2], components=[table("deterministic", value=0), term])


def relative(expected, error):
    return approx(expected, rel=error, abs=0)


UNIT, DIE = table("uniform", min=0, max=1), table("discrete uniform", min=1, max=6)
P = np.array([1e-7, 1e-4, 0.1, 0.4])


def gamma(shape):
    return table("gamma", shape=shape, scale=1, truncate=[0, 700])


@pytest.mark.parametrize(
    ("keys", "peer"),
    [
        ({"terms": [gamma(shape) for shape in (0.2, 0.3, 0.5, 1, 4)]}, stats.gamma(6)),
        ({"n": 7, "of": gamma(0.2)}, stats.gamma(1.4)),
        ({"n": 10**6, "of": gamma(0.5)}, stats.gamma(5e5)),
        ({"n": 100, "of": table("student t", df=1)}, stats.cauchy(0, 100)),
        ({"n": 7, "of": table("inverse gamma", shape=0.5, scale=0.5)}, stats.levy(0, 49)),
    ],
    ids=["gammas", "poles", "a million", "cauchy", "levy"],
)
def test_quantiles_and_tails(keys, peer):
    dist = dw.distribution("sum", **keys)
    assert dist.quantile(P) == relative(peer.ppf(P), 1e-10)
    assert dist.cquantile(P) == relative(peer.isf(P), 1e-10)
    assert dist.cdf(peer.ppf(1e-12)) == relative(1e-12, 1e-5)
    assert dist.ccdf(peer.isf(1e-15)) == relative(1e-15, 1e-6)


@pytest.mark.parametrize(
    ("n", "peer", "shape"),
    [
        (table("poisson", mean=3), stats.poisson(3), 2),
        (table("poisson", mean=1000), stats.poisson(1000), 0.3),
        (table("negative binomial", r=2, p=0.1), stats.nbinom(2, 0.1), 1),
    ],
)
def test_frequency_times_severity(n, peer, shape):
    loss, k = compound(n, table("gamma", shape=shape, scale=1)), np.arange(1, 2000)
    p = np.array([0.5, 1e-3, 1e-9, 1e-15])
    exact = stats.gamma.sf(loss.cquantile(p)[:, None], shape * k) @ peer.pmf(k)
    assert exact[:3] == relative(p[:3], 1e-9)
    assert exact[3] == relative(p[3], 1e-6)
    assert loss.cdf(0) == relative(peer.pmf(0), 1e-12)
    raw = [peer.pmf(k) @ stats.gamma.moment(r, shape * k) for r in (1, 2, 3, 4)]
    m, variance = raw[0], raw[1] - raw[0] ** 2
    third = raw[2] - 3 * m * raw[1] + 2 * m**3
    fourth = raw[3] - 4 * m * raw[2] + 6 * m * m * raw[1] - 3 * m**4
    moments = m, variance, third / variance**1.5, fourth / variance**2 - 3
    assert (loss.mean, loss.variance, loss.skewness, loss.kurtosis) == approx(moments, abs=1e-5)
    assert loss.mgf(0.01) == approx(peer.pmf(0) + peer.pmf(k) @ 0.99 ** (-shape * k))
    assert loss.cf(0.01) == approx(peer.pmf(0) + peer.pmf(k) @ (1 - 0.01j) ** (-shape * k))


def irwin_hall(x, n):
    x = Fraction(x)
    terms = ((-1) ** k * math.comb(n, k) * (x - k) ** n for k in range(min(int(x), n) + 1))
    return float(sum(terms) / math.factorial(n))


def test_a_register_of_risks_with_jumps():
    dist, x = total(*[sometimes(UNIT)] * 6), [0, 1e-6, 0.5, 0.999999, 1.3, 2.5, 5]
    exact = [stats.binom.pmf(range(7), 6, 0.2) @ [irwin_hall(v, n) for n in range(7)] for v in x]
    assert dist.cdf(x) == approx(exact, abs=1e-10)
    assert dist.pdf(0) == approx(0.8**6)


def test_a_limit_on_each_claim():
    """Below the limit, no claim has reached it."""
    loss = compound(table("poisson", mean=2), table("exponential", mean=1, clip=[0, 3]))
    x, k = np.array([1e-3, 1, 2.9, 2.99999]), np.arange(1, 60)
    exact = math.exp(-2) + stats.gamma.cdf(x[:, None], k) @ stats.poisson.pmf(k, 2)
    assert loss.cdf(x) == approx(exact, abs=1e-8)
    assert loss.pdf([3, 6]) == relative(stats.poisson.pmf([1, 2], 2) * np.exp([-3, -6]), 1e-12)


def test_a_wide_count_and_a_density():
    dist, k = total(table("poisson", mean=1e4), table("normal", mean=0, sd=2)), np.arange(12_000)
    x = np.array([9400, 10_000.3])
    exact = stats.norm.cdf(x[:, None], k, 2) @ stats.poisson.pmf(k, 1e4)
    assert dist.cdf(x) == relative(exact, 1e-9)


def test_two_long_waits():
    p, q, k = 1 / 512, 1 / 4096, np.array([0, 3000, 60_000, 140_000])
    exact = (p * (1 - q) ** (k + 2) - q * (1 - p) ** (k + 2)) / (p - q)
    dist = total(table("geometric", p=p), table("geometric", p=q))
    assert dist.ccdf(k[:3]) == relative(exact[:3], 1e-10)
    assert dist.ccdf(k[3]) == relative(exact[3], 1e-5)
    assert dist.dtype == np.int64


def test_thinning_a_count():
    dist, k = compound(table("poisson", mean=900), table("bernoulli", p=0.1)), [40, 90, 160]
    assert dist.pdf(k) == relative(stats.poisson.pmf(k, 90), 1e-10)


@pytest.mark.parametrize("unit", [1 / 60, 0.1, math.pi])
def test_equal_totals_meet(unit):
    dist = total(*[DIE | {"multiply": unit}] * 2)
    assert len(np.unique(dist.sampler(seed=1).sample(10**4))) == 11
    assert dist.cdf(5.5 * unit) == approx(10 / 36)


def test_losses_with_too_many_totals_are_rounded():
    sizes = 1000 * np.sqrt(np.arange(2, 26) + math.e)
    dist = total(*(table("bernoulli", p=0.5, multiply=size) for size in sizes))
    bits = np.array(list(itertools.product([0, 1], repeat=12)))
    first, second, x = bits @ sizes[:12], np.sort(bits @ sizes[12:]), dist.quantile(0.9)
    below = [np.searchsorted(second, x + d * dist.std - first).sum() / 2**24 for d in (-1e-3, 1e-3)]
    assert below[0] < 0.9 < below[1]
    assert dist.mean == relative(sizes.sum() / 2, 1e-14)


def test_inner_sums_are_opened():
    inner = table("sum", n=4, of=UNIT, multiply=-1, shift=4)
    assert total(inner, inner, UNIT).cdf(2.5) == relative(irwin_hall(2.5, 9), 1e-10)


def test_no_terms_and_closed_forms():
    assert compound(0, UNIT).sampler(seed=1).sample(3).tolist() == [0, 0, 0]
    waits = compound(10**9, table("exponential", mean=2, shift=1))
    assert waits.quantile(0.7) == relative(stats.gamma.ppf(0.7, 1e9, loc=1e9, scale=2), 1e-12)


def test_what_has_no_table_is_drawn():
    dist = compound(table("poisson", mean=3), table("geometric", p=1e-8))
    x = dist.sampler(seed=1).sample(10**5)
    assert x.dtype == np.int64
    assert (dist.mean, dist.variance) == approx((3e8, 6e16))
    assert (x.mean(), x.var(), np.mean(x == 0)) == approx((3e8, 6e16, math.exp(-3)), rel=0.05)
    with pytest.raises(dw.UnsupportedError, match="terms are drawn"):
        dist.quantile(0.5)
    assert total(dist, UNIT).mean == approx(3e8 - 2.5, abs=1e-3)


def test_it_is_a_value():
    written = table("sum", n=table("poisson", mean=2), of=DIE)
    dist = dw.distribution(written)
    assert dw.spec(dist) == written
    assert pickle.loads(pickle.dumps(dist)) == dist


@pytest.mark.parametrize(
    ("n", "of", "words"),
    [
        (2.5, UNIT, "^n: must be a whole number[^\n]*$"),
        (-1, UNIT, "^n: [^\n]*0[^\n]*$"),
        (UNIT, UNIT, "n: must draw whole numbers"),
        (table("poisson", mean=-1), UNIT, r"^n\.mean: [^\n]*$"),
        (table("poisson", mean=1, shift=-1), UNIT, "n: can be negative"),
        (10**6, table("zipf", exponent=2), "too many to draw"),
        (2, table("dirichlet", alpha=[1, 1]), "of: draws arrays"),
    ],
)
def test_refusals(n, of, words):
    with pytest.raises(dw.ConfigError, match=words):
        compound(n, of)
