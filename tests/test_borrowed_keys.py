"""Other libraries' keys give what they give there, and no advice leads to another model."""

import math

import pytest
from scipy import stats

import drawwell as dw
from drawwell.plugin import Continuous, Positive, Real

LEVELS = [0.03, 0.5, 0.9]


def keys_in(text):
    pairs = (pair.split("=") for pair in text.split())
    return {key: float(value) for key, value in pairs}


def refusal(name, text):
    with pytest.raises(dw.ConfigError) as refused:
        dw.distribution(name, **keys_in(text))
    return str(refused.value)


AS_IN_SCIPY = [
    ("arcsine", "loc=1 scale=2", stats.arcsine(1, 2)),
    ("beta", "a=2 b=3 loc=1 scale=4", stats.beta(2, 3, 1, 4)),
    ("beta", "a=2 b=3 scale=4", stats.beta(2, 3, 0, 4)),
    ("beta", "alpha1=2 alpha2=3 lower_bound=1 upper_bound=5", stats.beta(2, 3, 1, 4)),
    ("bernoulli", "prob=0.3", stats.bernoulli(0.3)),
    ("beta binomial", "size=9 a=2 b=3", stats.betabinom(9, 2, 3)),
    ("binomial", "size=20 prob=0.3", stats.binom(20, 0.3)),
    ("bounded pareto", "shape=2 low=1 high=5", stats.truncpareto(2, 5)),
    ("burr", "c=2 k=3 loc=1 scale=4", stats.burr12(2, 3, 1, 4)),
    ("cauchy", "loc=1 scale=2", stats.cauchy(1, 2)),
    ("cauchy", "median=-1 scale=2", stats.cauchy(-1, 2)),
    ("discrete uniform", "lower=1 upper=6", stats.randint(1, 7)),
    ("erlang", "a=3 loc=1 scale=2", stats.erlang(3, 1, 2)),
    ("erlang", "k=3 theta=2", stats.erlang(3, 0, 2)),
    ("exponential", "loc=1 scale=4", stats.expon(1, 4)),
    ("exponential", "median=4", stats.expon(0, 4 / math.log(2))),
    ("f", "dfnum=3 dfden=7", stats.f(3, 7)),
    ("frechet", "shape=3 loc=1 scale=2", stats.invweibull(3, 1, 2)),
    ("gamma", "a=2 loc=1 scale=3", stats.gamma(2, 1, 3)),
    ("gamma", "mean=6 var=18", stats.gamma(2, 0, 3)),
    ("gamma", "mean=6 cv=0.5", stats.gamma(4, 0, 1.5)),
    ("gamma", "mean=6 se=3", stats.gamma(4, 0, 1.5)),
    ("generalized normal", "beta=3 loc=1 scale=2", stats.gennorm(3, 1, 2)),
    ("generalized pareto", "c=0.2 loc=1 scale=2", stats.genpareto(0.2, 1, 2)),
    ("geometric", "prob=0.2", stats.geom(0.2, -1)),
    ("gompertz", "c=0.2 loc=1 scale=2", stats.gompertz(0.2, 1, 2)),
    ("gumbel", "loc=1 scale=2", stats.gumbel_r(1, 2)),
    ("hypergeometric", "ngood=30 nbad=20 nsample=15", stats.hypergeom(50, 30, 15)),
    ("inverse gamma", "a=3 loc=1 scale=2", stats.invgamma(3, 1, 2)),
    ("johnson sb", "a=1 b=2 loc=3 scale=4", stats.johnsonsb(1, 2, 3, 4)),
    ("johnson su", "a=1 b=2 loc=3 scale=4", stats.johnsonsu(1, 2, 3, 4)),
    ("laplace", "loc=1 scale=2", stats.laplace(1, 2)),
    ("levy", "loc=1 scale=2", stats.levy(1, 2)),
    ("log logistic", "c=3 loc=1 scale=2", stats.fisk(3, 1, 2)),
    ("log logistic", "shape=3 median=2", stats.fisk(3, 0, 2)),
    ("log uniform", "low=1 high=9", stats.loguniform(1, 9)),
    ("logistic", "loc=1 scale=2", stats.logistic(1, 2)),
    ("lognormal", "meanlog=1 sdlog=0.5", stats.lognorm(0.5, 0, math.e)),
    ("lognormal", "median=5 sigma=0.5", stats.lognorm(0.5, 0, 5)),
    ("lognormal", "median=5000 s=0.5", stats.lognorm(0.5, 0, 5000)),
    ("negative binomial", "size=3 prob=0.2", stats.nbinom(3, 0.2)),
    ("negative binomial", "size=3 mu=12", stats.nbinom(3, 0.2)),
    ("negative binomial", "mean=12 variance=60", stats.nbinom(3, 0.2)),
    ("noncentral chi squared", "df=3 nonc=2", stats.ncx2(3, 2)),
    ("noncentral f", "dfn=3 dfd=9 nc=2", stats.ncf(3, 9, 2)),
    ("noncentral t", "df=5 nc=2", stats.nct(5, 2)),
    ("normal", "loc=3 scale=2", stats.norm(3, 2)),
    ("normal", "mean=3 var=4", stats.norm(3, 2)),
    ("normal", "mean=4 cv=0.5", stats.norm(4, 2)),
    ("pareto", "b=3 loc=1 scale=2", stats.pareto(3, 1, 2)),
    ("pert", "low=0 mode=3 high=6", stats.beta(3, 3, 0, 6)),
    ("poisson", "lam=7", stats.poisson(7)),
    ("rayleigh", "loc=1 scale=2", stats.rayleigh(1, 2)),
    ("skew normal", "a=3 loc=1 scale=2", stats.skewnorm(3, 1, 2)),
    ("student t", "df=3 loc=1 scale=2", stats.t(3, 1, 2)),
    ("triangular", "left=1 mode=2 right=5", stats.triang(0.25, 1, 4)),
    ("triangular", "low=1 mode=2 high=5", stats.triang(0.25, 1, 4)),
    ("uniform", "loc=1 scale=4", stats.uniform(1, 4)),
    ("uniform", "low=1 high=5", stats.uniform(1, 4)),
    ("von mises", "loc=1 kappa=2", stats.vonmises(2, 1)),
    ("weibull", "c=2 loc=1 scale=3", stats.weibull_min(2, 1, 3)),
    ("weibull", "shape=2 median=3", stats.weibull_min(2, 0, 3 / math.sqrt(math.log(2)))),
]


@pytest.mark.parametrize(("name", "text", "theirs"), AS_IN_SCIPY)
def test_a_borrowed_key_means_what_it_means_at_home(name, text, theirs):
    ours = dw.distribution(name, **keys_in(text))
    assert ours.quantile(LEVELS) == pytest.approx(theirs.ppf(LEVELS), rel=1e-8)
    assert dw.spec(ours) == {"distribution": name, **keys_in(text)}


@pytest.mark.parametrize("name", ["beta", "gamma", "inverse gaussian", "lognormal", "weibull"])
@pytest.mark.parametrize("spread", ["stdev=0.1", "Std_Dev=0.1", "variance=0.01", "cv=0.25"])
def test_any_spread_goes_beside_a_mean(name, spread):
    dist = dw.distribution(name, mean=0.4, **keys_in(spread))
    assert (dist.mean, dist.std) == pytest.approx((0.4, 0.1))
    assert dist.model_copy(update={"se": 0.2}).std == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("lognormal", "s=1 scale=2", "For SciPy's scale write median"),
        ("lognormal", "mean=1 sigma=2", "write mu and sigma"),
        ("lognormal", "mean=2 median=1", "Give one of"),
        ("lognormal", "mean=7.4 spread=8.61", "mean, [sd]"),
        ("lognormal", "mean=1 sd=1 cv=2", "Keep the one that you mean"),
        ("lognormal", "mean=1 variance=-4", "variance: must be at least 0, not -4"),
        ("lognormal", "median=-1 sigma=1", "median: cannot be -1"),
        ("lognormal", "median=1 sigma=-1", "sigma: must be at least 0"),
        ("lognormal", "logmean=1 sigma2=1 gmean=3 meansd=1", "Say what it means"),
        ("normal", "mean=-1 cv=1", "needs a mean above 0"),
        ("normal", "mean=1 sd=1 minimum=0", "truncate = [low, high]"),
        ("gamma", "alpha=2 beta=3", "Write rate or scale"),
        ("gamma", "shape=2 mean=3 loc=1", "write shift"),
        ("gamma", "shape=2 scale=3 loc=1 multiply=2", "write shift"),
        ("weibull", "alpha=2 beta=3", "Libraries disagree"),
        ("pareto", "a=2", "shift = -1"),
        ("generalized extreme value", "c=0.1 scale=1", "other sign"),
        ("triangular", "c=0.5 loc=0 scale=4", "mode = loc + c * scale"),
        ("uniform", "min=1 scale=4", "give max"),
        ("chi squared", "df=2 scale=3", "write multiply"),
        ("TruncatedNormal", "mean=0 sd=1", '"normal", with truncate'),
        ("half normal", "mean=0 sd=1", "may be another one"),
        ("loggamma", "shape=1 scale=1", "SciPy has it"),
        ("pert", "min=0 mode=1 height=2", "Say what it means"),
    ],
)
def test_a_doubtful_key_is_asked_about(name, text, words):
    message = refusal(name, text)
    assert words in message
    assert "Remove" not in message
    assert "Did you mean" not in message


def test_a_slip_gets_every_key_that_it_may_be():
    assert 'Did you mean "mean" or "median"?' in refusal("lognormal", "medan=1")
    assert 'Did you mean "stdev"?' in refusal("lognormal", "mean=1 stdve=2")


class Wedge(Continuous):
    """Uniform, so that the test has its theory."""

    mean: Real
    sd: Positive
    skew: Real = 0.0

    borrowed_keys = {"centre": "mean", "width": "Libraries differ. Write sd."}
    added_keys = ("skew",)

    def _quantile(self, p):
        return self.mean + self.sd * math.sqrt(12) * (p - 0.5)


def services(default, *classes, **more):
    config = {"service": default, "class": [{"service": own} for own in classes], **more}
    return [[s.distribution for s in model.values()] for model in dw.experiments(config)]


def test_a_strangers_plugin_gets_the_same():
    with dw.register("wedge", Wedge):
        assert dw.distribution("wedge", centre=2, variance=9) == Wedge(mean=2, sd=3)
        assert "Libraries differ." in refusal("wedge", "mean=1 width=2")
        default = {"distribution": "wedge", "mean": 1, "sd": 1, "skew": 0.25}
        assert services(default, {})[0][0].skew == 0.25
        older = {"distribution": "skewed exponential power", "scale": 1, "shape": 2}
        assert [d.skew for d in services(default, {}, older)[0]] == [0, 0.25]


LOGNORMAL = {"distribution": "lognormal", "mean": 3}


def test_a_key_that_was_dropped_is_still_dropped():
    default, normal = LOGNORMAL | {"variance": 4}, {"distribution": "normal"}
    assert [d.std for d in services(default, {}, normal)[0]] == pytest.approx([1.5, 2])
    swap = {"service.distribution": ["lognormal", "normal"]}
    assert [d.std for (d,) in services(default, {}, pivot=swap)] == pytest.approx([1.5, 2])
    gamma = {"distribution": "gamma", "shape": 2, "scale": 5}
    assert services(gamma, {}, {"distribution": "exponential", "rate": 2})[0][1].mean == 0.5


def test_a_key_that_no_class_took_is_inherited():
    classes = {}, {"distribution": "gamma"}, {"sd": 1}, {"distribution": "exponential"}
    stds = [d.std for d in services(LOGNORMAL | {"variance": 4}, *classes)[0]]
    assert stds == pytest.approx([2, 2, 1, 3])
    swap = {"service.distribution": ["lognormal", "gamma", "exponential"]}
    stds = [d.std for (d,) in services(LOGNORMAL | {"stdev": 2}, {}, pivot=swap)]
    assert stds == pytest.approx([2, 2, 3])


def test_a_key_that_a_table_needs_is_inherited():
    default = {"distribution": "uniform", "low": 1, "high": 6}
    assert [d.mean for d in services(default, {}, {"distribution": "discrete uniform"})[0]] == [
        3.5,
        3.5,
    ]


def test_a_share_is_not_a_probability_of_success():
    config = {
        "arrival": {"distribution": "binomial", "size": 10, "p": 0.2},
        "class": [{"arrival": {"prob": 0.5}}, {"arrival": {"prob": 0.5}}],
    }
    assert dw.load(config)["class.0.arrival"].distribution.mean == pytest.approx(4)


@pytest.mark.parametrize(
    ("table", "overrides", "mean", "std"),
    [
        (LOGNORMAL | {"sd": 1}, {"x.stdev": 2}, 3, 2),
        (LOGNORMAL | {"variance": 1}, {"x.sd": 2}, 3, 2),
        (LOGNORMAL | {"cv": 1}, {"x.mean": 5}, 5, 5),
        ({"distribution": "normal", "mean": 1, "variance": 9}, {"x.scale": 2}, 1, 2),
        ({"distribution": "exponential", "rate": 1}, {"x.scale": 2}, 2, 2),
        ({"distribution": "exponential", "loc": 1, "scale": 2}, {"x.shift": 5}, 7, 2),
    ],
)
def test_an_override_replaces_a_key_in_any_spelling(table, overrides, mean, std):
    update = {path[2:]: value for path, value in overrides.items()}
    for dist in (
        dw.load({"x": table}, overrides=overrides)["x"].distribution,
        dw.distribution(table).model_copy(update=update),
    ):
        assert (dist.mean, dist.std) == pytest.approx((mean, std))
