"""How long the sums that planners and actuaries write take to set up, and to draw."""

import time

import numpy as np
from markdown_tables import table

import drawwell as dw

DRAWS = 10**5
TASKS = [(1.2 + 0.37 * k, 3.5 + 0.61 * k, 8.1 + 0.93 * k + 0.011 * k * k) for k in range(30)]
SEVERITIES = [(8 + k / 10, 0.5 + k / 30) for k in range(30)]
RNG = np.random.default_rng(1)
DATA = RNG.lognormal(3, 1, (2, 50)).round(2)
LOSSES = RNG.lognormal(10, 1, 30).round(-2)


def of(name, /, **keys):
    return {"distribution": name, **keys}


def pert(a, b, c):
    shapes = 1 + 4 * (b - a) / (c - a), 1 + 4 * (c - b) / (c - a)
    return of("pert", min=a, mode=b, max=c), lambda: a + (c - a) * RNG.beta(*shapes, DRAWS)


def lognormal(mu, sigma):
    return of("lognormal", mu=mu, sigma=sigma), lambda: RNG.lognormal(mu, sigma, DRAWS)


def sometimes(term, draw):
    risk = of("mixture", weights=[0.8, 0.2], components=[of("deterministic", value=0), term])
    return risk, lambda: draw() * (RNG.random(DRAWS) < 0.2)


def geometric(p):
    return of("geometric", p=p), lambda: RNG.geometric(p, DRAWS) - 1


def empirical(values):
    return of("empirical", values=values.tolist()), lambda: RNG.choice(values, DRAWS)


def loss(size):
    return of("bernoulli", p=0.1, multiply=size), lambda: size * (RNG.random(DRAWS) < 0.1)


def added(terms):
    tables, draws = zip(*terms, strict=True)
    return of("sum", terms=tables), lambda: sum(draw() for draw in draws)


def yearly(mean, mu, sigma):
    def draw():
        years = np.repeat(np.arange(DRAWS), RNG.poisson(mean, DRAWS))
        return np.bincount(years, RNG.lognormal(mu, sigma, len(years)), DRAWS)

    return of("sum", n=of("poisson", mean=mean), of=lognormal(mu, sigma)[0]), draw


SUMS = {
    "11 PERT tasks": added(pert(*task) for task in TASKS[:11]),
    "30 PERT tasks": added(pert(*task) for task in TASKS),
    "2 PERT risks, each one time in five": added(sometimes(*pert(*task)) for task in TASKS[:2]),
    "30 such risks": added(sometimes(*pert(*task)) for task in TASKS),
    "30 lognormal risks": added(sometimes(*lognormal(*each)) for each in SEVERITIES),
    "2 geometric waits": added([geometric(1 / 512), geometric(1 / 4096)]),
    "2 empiricals of 50 values": added(map(empirical, DATA)),
    "30 Bernoulli losses": added(map(loss, LOSSES.tolist())),
    "Poisson(10) lognormal claims": yearly(10, 10, 2),
}


def seconds(job):
    start = time.thread_time()
    job()
    return time.thread_time() - start


def row(name, total, by_numpy):
    first = min(seconds(lambda: dw.distribution(total).sampler().sample(DRAWS)) for _ in range(2))
    sampler = dw.distribution(total).sampler()
    jobs = lambda: sampler.sample(DRAWS), by_numpy
    return name, first, *(min(seconds(job) for _ in range(4)) / DRAWS * 1e9 for job in jobs)


def sums():
    headings = ["sum", "first 100,000, s", "drawwell, ns", "NumPy, ns"]
    return table(headings, [row(name, *pair) for name, pair in SUMS.items()])
