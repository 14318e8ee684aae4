"""Formulas as a textbook gives them: each value is right, or refused with what to add."""

import math

import numpy as np
import pytest
from scipy import special, stats

import drawwell as dw
from drawwell.plugin import Chain, Continuous, Discrete
from drawwell.special import integrate_logs


def written(base, minimum=-math.inf, maximum=math.inf, *, members=(), **functions):
    members = dict(members) | {f"_{n}": lambda self, x, f=f: f(x) for n, f in functions.items()}
    return type("Written", (base,), members | {"minimum": minimum, "maximum": maximum})()


@pytest.mark.parametrize("q", [0.05, 0.25, 0.5, 0.7, 0.95])
def test_a_geometric_mass_that_underflows(q):
    dist = written(Discrete, 1, pdf=lambda k: (1 - q) * q ** (k - 1))
    assert (dist.mean, dist.variance) == pytest.approx((1 / (1 - q), q / (1 - q) ** 2), rel=1e-13)
    k = math.floor(-280 / math.log10(q))
    assert dist.ccdf(k) == pytest.approx(q**k, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("base", "pdf", "far"),
    [
        (Discrete, stats.poisson(3).pmf, 5000),
        (Discrete, stats.poisson(3).pmf, 10**7),
        (Continuous, stats.norm(3).pdf, 10**6),
    ],
)
def test_a_far_second_mode(base, pdf, far):
    dist = written(
        base,
        0 if base is Discrete else -math.inf,
        members={"_breakpoints": lambda self: [far + 3]},
        pdf=lambda x: 0.75 * pdf(x) + 0.25 * pdf(x - far),
    )
    assert (dist.mean, dist.cdf(far / 2)) == pytest.approx((3 + far / 4, 0.75), rel=1e-9)


def test_a_cdf_that_is_noisy_and_then_overflows():
    asked = []
    dist = written(
        Continuous, cdf=lambda x: asked.append(len(x)) or 0.5 + x / np.sqrt(2 + x * x) / 2
    )
    assert dist.quantile([0.25, 0.75]) == pytest.approx([-math.sqrt(2 / 3), math.sqrt(2 / 3)])
    assert sum(asked) < 20_000
    assert (dist.mean, dist.variance) == pytest.approx((0, math.inf), abs=1e-9)


def test_a_cdf_that_adds_up_its_terms_is_not_asked_far_out():
    def cdf(k):
        assert k.max(initial=0) < 10_000
        return np.cumsum(stats.poisson.pmf(np.arange(k.max(initial=0) + 1), 300))[k.astype(int)]

    assert written(Discrete, 0, cdf=cdf).variance == pytest.approx(300)


@pytest.mark.parametrize("sigma", [0.5, 1, 3, 8])
@pytest.mark.parametrize("name", ["cdf", "quantile"])
def test_a_lognormal_moment_is_right_or_names_the_function_to_add(name, sigma):
    peer = stats.lognorm(sigma)
    dist = written(Continuous, 0, **{name: peer.cdf if name == "cdf" else peer.ppf})
    refused = []
    for statistic, wanted in zip(
        ("mean", "variance", "skewness", "kurtosis"), peer.stats("mvsk"), strict=True
    ):
        try:
            assert getattr(dist, statistic) == pytest.approx(wanted, rel=3e-5)
        except dw.UnsupportedError as error:
            refused.append(str(error))
    assert all(f"Add _c{name}" in message for message in refused)
    assert len(refused) <= {0.5: 0, 1: 2}.get(sigma, 4)


def test_following_the_advice_gives_the_moment():
    peer = stats.lognorm(3)
    assert written(Continuous, 0, cdf=peer.cdf, ccdf=peer.sf).variance == pytest.approx(peer.var())
    with pytest.raises(dw.UnsupportedError, match="Add _logpdf"):
        _ = written(Continuous, 0, pdf=stats.lognorm(14).pdf).variance
    wide = written(Continuous, 0, logpdf=stats.lognorm(14).logpdf)
    assert wide.variance == pytest.approx(math.exp(2 * 14**2), rel=1e-4)


def test_an_end_far_past_what_a_cdf_shows_does_not_vouch_for_it():
    with pytest.raises(dw.UnsupportedError, match="variance"):
        _ = written(Continuous, 1, 1e40, cdf=lambda x: 1 - x**-1.5).variance


def test_a_cauchy_from_its_cdf_or_its_quantile_has_no_mean():
    assert math.isnan(written(Continuous, cdf=lambda x: 0.5 + np.arctan(x) / np.pi).mean)
    assert math.isnan(written(Continuous, quantile=lambda p: np.tan(np.pi * (p - 0.5))).mean)


@pytest.mark.parametrize(
    ("ends", "functions", "x", "wanted"),
    [
        ((0,), {"cdf": lambda x: 1 - np.exp(-x)}, [0, 1e-20, 1e-9], [1, 1, 1]),
        ((0,), {"quantile": lambda p: -np.log(1 - p)}, [0], [1]),
        ((1,), {"cdf": lambda x: 1 - x**-3.0}, [1], [3]),
        ((0, 1), {"cdf": lambda x: x * x}, [0, 1], [0, 2]),
        ((0, 1), {"quantile": np.sqrt}, [0, 1], [0, 2]),
        ((0, 1), {"cdf": np.sqrt}, [0, 1], [math.inf, 0.5]),
        ((0,), {"pdf": lambda x: x / np.expm1(x) * 6 / np.pi**2}, [0], [6 / np.pi**2]),
    ],
)
def test_the_density_at_an_end(ends, functions, x, wanted):
    assert written(Continuous, *ends, **functions).pdf(x) == pytest.approx(wanted, rel=1e-6)


def poisson(mean):
    return lambda k: mean**k * math.exp(-mean) / special.factorial(k)


@pytest.mark.parametrize(
    ("base", "ends", "functions", "message"),
    [
        (Continuous, (0,), {"quantile": lambda p: -np.log(p)}, "wrong way"),
        (Continuous, (0,), {"cquantile": lambda p: -np.log1p(-p)}, "wrong way"),
        (Continuous, (0,), {"quantile": special.ndtri}, "its support runs"),
        (Continuous, (0,), {"cdf": lambda x: -0.9 * np.expm1(-x)}, "tends to 0.9 at inf"),
        (Continuous, (0,), {"cdf": lambda x: np.exp(-x)}, "tends to 0 at inf"),
        (Continuous, (0, 1), {"cdf": lambda x: 0.9 * x}, "tends to 0.9 at 1"),
        (Continuous, (0,), {"ccdf": lambda x: 0.9 * np.exp(-x)}, "tends to 0.9 at 0"),
        (Continuous, (0,), {"cdf": lambda x: -1.2 * np.expm1(-x)}, "tends to 1.2 at inf"),
        (Continuous, (0, 1), {"cdf": lambda x: x + np.sin(4 * np.pi * x) / 5}, "wrong way"),
        (Continuous, (1, 0), {"cdf": lambda x: x}, "Swap its ends"),
        (Discrete, (0,), {"cdf": lambda k: 0.9 - 0.5 ** (k + 2)}, "tends to 0.9"),
        (Discrete, (0,), {"pdf": poisson(100.0)}, "write `_logpdf`"),
        (Discrete, (0,), {"pdf": poisson(150.0)}, "write `_logpdf`"),
        (Discrete, (0,), {"quantile": lambda p: np.floor(-np.log2(1 - p)) / 2}, "whole numbers"),
        (Discrete, (0.5,), {"cdf": lambda k: 1 - 0.5**k}, "whole numbers"),
    ],
)
def test_a_slip_is_refused(base, ends, functions, message):
    with pytest.raises(dw.ConfigError, match=message):
        written(base, *ends, **functions).sampler(seed=1).sample(1000)


def test_an_overflow_where_there_is_no_mass_is_harmless():
    dist = written(Discrete, 0, pdf=poisson(70.0))
    assert (dist.mean, dist.pdf(169)) == pytest.approx((70, 0))


UP_TO_CONSTANT = {"up_to_constant": True}


def test_a_density_known_up_to_its_constant():
    bell = written(Continuous, members=UP_TO_CONSTANT, logpdf=lambda x: 900 - 50 * (x - 37) ** 2)
    assert (bell.pdf(37), bell.cdf(37.1)) == pytest.approx(
        (stats.norm.pdf(0) * 10, stats.norm.cdf(1))
    )
    zeta = written(Discrete, 1, members=UP_TO_CONSTANT, pdf=lambda k: k**-3.0)
    assert zeta.mean == pytest.approx(special.zeta(2) / special.zeta(3), rel=1e-12)
    assert written(
        Continuous, 0, 2, members=UP_TO_CONSTANT, pdf=lambda x: x
    ).median == pytest.approx(2**0.5)


@pytest.mark.parametrize(
    ("ends", "pdf"),
    [
        ((1,), np.reciprocal),
        ((0, 1), np.reciprocal),
        ((), np.ones_like),
        ((0,), np.exp),
        ((), np.zeros_like),
    ],
)
def test_a_density_that_no_constant_fits(ends, pdf):
    with pytest.raises(dw.ConfigError, match="_logpdf"):
        written(Continuous, *ends, members=UP_TO_CONSTANT, pdf=pdf).cdf(0.5)


@pytest.mark.parametrize("name", ["pdf", "logpdf"])
@pytest.mark.parametrize(
    "peer",
    [
        stats.norm(),
        stats.norm(1400),
        stats.gamma(2.5),
        stats.t(3),
        stats.beta(2, 3),
        stats.lognorm(1),
    ],
    ids=lambda peer: peer.dist.name,
)
@pytest.mark.parametrize("members", [(), UP_TO_CONSTANT], ids=["whole", "up to constant"])
def test_a_density_is_set_up_in_under_100_000_evaluations(peer, name, members):
    asked, function = [], getattr(peer, name)
    counted = {name: lambda x: asked.append(len(x)) or function(x)}
    dist = written(Continuous, *peer.support(), members=members, **counted)
    draws = dist.sampler(seed=1).sample(100_000)
    assert sum(asked) < 100_000
    u = dw.distribution("uniform", min=0, max=1).sampler(seed=1).sample(1000)
    want = peer.ppf(u)
    want -= (peer.cdf(want) - u) / peer.pdf(want)  # an older SciPy's t has only ten digits
    assert draws[:1000] == pytest.approx(want, rel=1e-11, abs=1e-11)


def test_a_function_of_one_number_is_told_what_to_use():
    class Fading(Chain):
        def _exit_probability(self, k):
            return 1 - math.exp(-k)

    for dist in (Fading(), written(Discrete, 0, pdf=lambda k: 1 / math.e / math.factorial(k))):
        with pytest.raises(TypeError) as refusal:
            _ = dist.mean
        assert "np.exp for math.exp" in str(refusal.value)


@pytest.mark.parametrize(
    "function",
    [
        lambda k: max(0.6, 1 - 1 / 2**k),
        lambda k: max(0.7, 1 / math.factorial(k + 1)),
        lambda k: math.exp(k / 10) / (1 + math.exp(k / 10)),
        lambda k: min(1, k / 3000),
    ],
)
def test_a_chain_is_spared_the_states_that_it_never_reaches(function):
    def watched(k):
        assert np.ndim(k) or k < 10_000
        return function(k)

    chain = Chain.from_function(watched)
    lingers = np.cumprod([1 - function(k) for k in range(1, 600)])
    assert chain.mean == pytest.approx(1 + lingers.sum(), rel=1e-12)
    assert chain.quantile(0.99) == 1 + np.sum(lingers > 0.01)
    assert chain.n_states == (3000 if function(1) < 0.1 else math.inf)


def test_integrals_to_infinity():
    inf = math.inf
    assert integrate_logs(lambda x: -x, [0, inf]) == pytest.approx(0, abs=1e-13)
    assert integrate_logs(lambda x: -x * x, [-inf, inf]) == pytest.approx(math.log(math.pi) / 2)
    assert integrate_logs(lambda x: -1.001 * np.log(-x), [-inf, -1]) == pytest.approx(
        math.log(1000)
    )
    assert integrate_logs(lambda x: -np.log(x), [1, inf]) == inf
    basel = integrate_logs(lambda k: -2 * np.log(k), [1, inf], whole=True)
    assert basel == pytest.approx(math.log(math.pi**2 / 6), rel=1e-12)
    with pytest.raises(ValueError, match="Sort them"):
        integrate_logs(lambda x: -x, [1, 0])
