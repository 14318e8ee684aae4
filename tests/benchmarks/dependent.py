"""Inputs that depend on each other: new parameters at each draw, and draws by id."""

import timeit
from functools import partial
from statistics import geometric_mean

import numpy as np
from markdown_tables import table
from scipy import special
from timing import by_row

import drawwell as dw

DRAWS = 2**17
CALLS = 2000

# For each row: our name, the fixed keys, the range of each key that varies, and NumPy's call.
VARYING = {
    "normal: mean and sd": (
        *("normal", {}, {"mean": (-5, 5), "sd": (0.5, 2)}),
        lambda rng, mean, sd: rng.normal(mean, sd),
    ),
    "exponential: mean": (
        *("exponential", {}, {"mean": (1, 10)}),
        lambda rng, mean: rng.exponential(mean),
    ),
    "lognormal: mu and sigma": (
        *("lognormal", {}, {"mu": (0, 3), "sigma": (0.2, 1)}),
        lambda rng, mu, sigma: rng.lognormal(mu, sigma),
    ),
    "Bernoulli: p": ("bernoulli", {}, {"p": (0, 1)}, lambda rng, p: rng.binomial(1, p)),
    "Poisson: mean, 5 to 100": (
        *("poisson", {}, {"mean": (5, 100)}),
        lambda rng, mean: rng.poisson(mean),
    ),
    "binomial of 100: p": (
        *("binomial", {"n": 100}, {"p": (0.05, 0.95)}),
        lambda rng, p: rng.binomial(100, p),
    ),
    "gamma: shape, 0.5 to 10": (
        *("gamma", {"scale": 1}, {"shape": (0.5, 10)}),
        lambda rng, shape: rng.standard_gamma(shape),
    ),
    "Weibull: shape, 0.5 to 5": (
        *("weibull", {"scale": 1}, {"shape": (0.5, 5)}),
        lambda rng, shape: rng.weibull(shape),
    ),
}


def sampler_of(name, **keys):
    return dw.distribution(name, **keys).sampler(seed=1)


def given_job(name, fixed, ranges):
    rng = np.random.default_rng(2)
    arrays = {key: rng.uniform(*ends, DRAWS) for key, ends in ranges.items()}
    sampler = sampler_of(name, **fixed, **{key: values[0] for key, values in arrays.items()})
    return partial(sampler.sample, given=arrays), arrays


def new_parameters():
    rng, contests = np.random.default_rng(1), {}
    for label, (*definition, theirs) in VARYING.items():
        ours, arrays = given_job(*definition)
        contests[label] = {0: ours, 1: partial(theirs, rng, **arrays)}
    rows = [
        [label, times[0] * 1e9 / DRAWS, times[1] * 1e9 / DRAWS, times[0] / times[1]]
        for label, times in by_row(contests, rounds=20).items()
    ]
    rows.append(["**geometric mean**", *map(geometric_mean, list(zip(*rows, strict=True))[1:])])
    return table(["ns a draw", "drawwell", "NumPy", "ratio"], rows)


def _calls(statement, **names):
    return partial(timeit.Timer(statement, globals=names).timeit, CALLS)


def dependent_calls():
    rng = np.random.default_rng(1)
    beta, shapes = given_job("beta", {}, {"alpha": (0.5, 10), "beta": (0.5, 10)})
    gamma, waiting = sampler_of("gamma", shape=2.5, scale=1), sampler_of("exponential", mean=1)
    age = {"distribution": "uniform", "min": 18, "max": 90}
    stay = {"distribution": "gamma", "shape": 2, "mean": "2 + 0.05 * age"}
    model = dw.load({"age": age, "stay": stay}, seed=1)
    contests = {
        ("beta, both shapes new, beside SciPy's `betaincinv`", DRAWS): (
            beta,
            partial(special.betaincinv, *shapes.values(), rng.random(DRAWS)),
        ),
        **{
            (f"`at`, ids below 10^{power}, beside NumPy's bulk gamma", DRAWS): (
                partial(gamma.at, rng.integers(10**power, size=DRAWS)),
                partial(rng.standard_gamma, 2.5, DRAWS),
            )
            for power in (6, 12)
        },
        ("one gamma, `given` its scale", CALLS): (
            _calls("s.sample(given={'scale': 1.5})", s=gamma),
            _calls("rng.gamma(2.5, 1.5)", rng=rng),
        ),
        ("one exponential, `given` its mean", CALLS): (
            _calls("s.sample(given={'mean': 1.5})", s=waiting),
            _calls("rng.exponential(1.5)", rng=rng),
        ),
        ("one normal, likewise", CALLS): (
            _calls("s.sample(given={'mean': 1.5})", s=sampler_of("normal", mean=0, sd=1)),
            _calls("rng.normal(1.5, 1.0)", rng=rng),
        ),
        ("one Poisson, likewise", CALLS): (
            _calls("s.sample(given={'mean': 12.5})", s=sampler_of("poisson", mean=1)),
            _calls("rng.poisson(12.5)", rng=rng),
        ),
        ("one gamma whose mean is a formula, beside a fixed one", 2**16): tuple(
            partial(timeit.Timer("s.sample()", globals={"s": s}).timeit, 2**16)
            for s in (model["stay"], sampler_of("gamma", shape=2, mean=5))
        ),
    }
    times = by_row({row: dict(enumerate(jobs)) for row, jobs in contests.items()}, rounds=7)
    rows = [[label, t[0] * 1e9 / n, t[0] / t[1]] for (label, n), t in times.items()]
    return table(["draw", "ns", "ratio"], rows)
