"""Every continuous family, a stranger's plugin, and the kinds that are not one inversion."""

import math
import time
from functools import partial

import numpy as np
from markdown_tables import table
from timing import N, bulk_job, interleaved

import drawwell as dw
from drawwell.plugin import Chain, Continuous, Positive

NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}
EVALUATIONS = []


class OnlyADensity(Continuous):
    shape: Positive
    minimum = 0.0

    def _pdf(self, x):
        EVALUATIONS.append(len(x))
        return x ** (self.shape - 1) * np.exp(-x) / math.gamma(self.shape)


class OnlyANormalDensity(Continuous):
    def _pdf(self, x):
        EVALUATIONS.append(len(x))
        return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)


class OwnChain(Chain):
    def _exit_probability(self, k):
        return k / (k + 3)


def first_table(dist):
    start = time.process_time()
    dist.sampler(seed=1).sample(1000)
    return (time.process_time() - start) * 1e3


def families():
    normal, rows = bulk_job(NORMAL), []

    def row(label, dist):
        milliseconds = first_table(dist)
        own, other = interleaved({0: bulk_job(dist), 1: normal}, rounds=12).values()
        return [label, own / other, milliseconds]

    for name, cls in dw.plugins().items():
        if issubclass(cls, Continuous) and cls.examples:
            rows.append(row(name, dw.distribution(name, **cls.examples[0])))
    by_draw, by_table = (max(rows, key=lambda r, k=k: r[k]) for k in (1, 2))
    return table(
        ["family", "draw, over the normal's", "set-up, ms"],
        [
            [f"median of {len(rows)}", *np.median([r[1:] for r in rows], axis=0)],
            [f"slowest to draw: {by_draw[0]}", *by_draw[1:]],
            [f"slowest to set up: {by_table[0]}", *by_table[1:]],
            row("normal truncated to [8, 9]", dw.distribution(NORMAL, truncate=[8, 9])),
            row("a plugin with only a pdf", OnlyADensity(shape=2.5)),
        ],
    )


def density_evaluations():
    counts = []
    for dist in (OnlyANormalDensity(), OnlyADensity(shape=3.5)):
        EVALUATIONS.clear()
        dist.sampler(seed=1).sample(100_000)
        counts.append(sum(EVALUATIONS))
    return (
        "With only a pdf, the first 100,000 draws evaluate it at {:,} points for a normal, "
        "and {:,} for a gamma."
    ).format(*counts)


def dice_and_scipy():
    poisson = bulk_job({"distribution": "poisson", "mean": 30})
    normal = bulk_job(NORMAL)
    cases = {
        f"dice {notation}": (dw.distribution("dice", notation=notation), poisson)
        for notation in ("3d6 + 2", "4d6kh3", "d6!")
    }
    for family, keys in {"exponnorm": {"K": 1.5}, "johnsonsb": {"a": 1, "b": 2}}.items():
        cases[f"SciPy's `{family}`"] = dw.distribution("scipy", family=family, **keys), normal
    rows = []
    for label, (dist, beside) in cases.items():
        own, other = interleaved({0: bulk_job(dist), 1: beside}, rounds=15).values()
        rows.append([label, own * 1e9 / N, own / other])
    return table(["draw", "ns", "ratio"], rows)


def other_kinds():
    rng, few = np.random.default_rng(1), N // 8
    uniform = partial(rng.random, N), N
    harmonic = [{"distribution": "harmonic chain", "c": c} for c in (0.2, 0.5, 1, 2, 3, 5)]
    hours = {"times": list(range(24)), "rates": [5 + k % 7 for k in range(24)], "cycle": 24}
    mean, cov = np.zeros(10), 0.5 + np.eye(10)
    alpha, probs = np.linspace(0.5, 5, 10), np.arange(1, 11) / 55
    cases = {
        "prd at 25%": (dw.distribution("prd", p=0.25), *uniform),
        "six harmonic chains": (dw.distribution("pseudo multinomial", chains=harmonic), *uniform),
        "two custom Python chains": (
            dw.distribution("pseudo multinomial", chains=[OwnChain(), OwnChain()]),
            *uniform,
        ),
        "arrivals by hour": (dw.distribution("nonstationary poisson", **hours), *uniform),
        "a Hawkes process": (dw.distribution("hawkes", rate=1, excitation=0.5, decay=1), *uniform),
        "a shuffle bag of 7": (dw.distribution("shuffle bag", values=list(range(7))), *uniform),
        "multivariate normal": (
            dw.distribution("multivariate normal", mean=mean, cov=cov),
            *(partial(rng.multivariate_normal, mean, cov, few), few),
        ),
        "Dirichlet": (
            dw.distribution("dirichlet", alpha=alpha),
            *(partial(rng.dirichlet, alpha, few), few),
        ),
        "multinomial of 100 trials": (
            dw.distribution("multinomial", n=100, probs=probs),
            *(partial(rng.multinomial, 100, probs, few), few),
        ),
    }
    rows = []
    for label, (dist, theirs, n) in cases.items():
        own, other = interleaved({0: bulk_job(dist, n), 1: theirs}, rounds=15).values()
        rows.append([label, own * 1e9 / n, own / other])
    return table(["draw", "ns", "ratio"], rows)
