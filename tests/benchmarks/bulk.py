"""Bulk draws of eleven common distributions."""

import random
import time
from functools import cache, partial
from statistics import geometric_mean
from unittest import mock

import numpy as np
import randompack
from markdown_tables import table
from scipy import stats
from scipy.stats import sampling
from timing import N, bulk_job, by_row, interleaved

import drawwell as dw
from drawwell import _kernel

try:
    import mkl_random
except ImportError:  # it exists for x86-64 only
    mkl_random = None

MKL_ENGINES = ("SFMT19937", "MCG31", "MCG59", "ARS5", "R250", "MT2203", "MT19937", "PHILOX4X32X10")
FEW = 2**14  # of the standard library's draws, which come one at a time

# For each row: our keys; NumPy's and MKL's call; SciPy's distribution; the standard library's call.
ROWS = {
    "exponential": ({"rate": 1}, ("standard_exponential",), stats.expon(), ("expovariate", 1)),
    "normal": ({"mean": 0, "sd": 1}, ("standard_normal",), stats.norm(), ("gauss", 0, 1)),
    "lognormal": (
        {"mu": 0, "sigma": 1},
        ("lognormal", 0, 1),
        stats.lognorm(1),
        ("lognormvariate", 0, 1),
    ),
    "gamma 2.5": (
        {"shape": 2.5, "scale": 1},
        ("standard_gamma", 2.5),
        stats.gamma(2.5),
        ("gammavariate", 2.5, 1),
    ),
    "gamma 0.3": (
        {"shape": 0.3, "scale": 1},
        ("standard_gamma", 0.3),
        stats.gamma(0.3),
        ("gammavariate", 0.3, 1),
    ),
    "beta 2, 5": ({"alpha": 2, "beta": 5}, ("beta", 2, 5), stats.beta(2, 5), ("betavariate", 2, 5)),
    "weibull 1.5": (
        {"shape": 1.5, "scale": 1},
        ("weibull", 1.5),
        stats.weibull_min(1.5),
        ("weibullvariate", 1, 1.5),
    ),
    "t 5": ({"df": 5}, ("standard_t", 5), stats.t(5), ("",)),
    "pareto 2.1": (
        {"shape": 2.1, "scale": 1},
        ("pareto", 2.1),
        stats.pareto(2.1),
        ("paretovariate", 2.1),
    ),
    "poisson 30": ({"mean": 30}, ("poisson", 30), stats.poisson(30), ("",)),
    "binomial 100, 0.3": (
        {"n": 100, "p": 0.3},
        ("binomial", 100, 0.3),
        stats.binom(100, 0.3),
        ("binomialvariate", 100, 0.3),
    ),
}
RANDOMPACK = {
    "uniform": ("unif", {}),
    "exponential": ("exp", {}),
    "normal": ("normal", {}),
    "lognormal": ("lognormal", {}),
    "gamma 2.5": ("gamma", {"shape": 2.5}),
    "gamma 0.3": ("gamma", {"shape": 0.3}),
    "beta 2, 5": ("beta", {"a": 2, "b": 5}),
    "weibull 1.5": ("weibull", {"shape": 1.5}),
    "t 5": ("t", {"nu": 5}),
    "pareto 2.1": ("pareto", {"xm": 1, "alpha": 2.1}),
    "a die": ("int", {"a": 1, "b": 6, "dtype": np.int64}),
}


def distribution_of(row):
    return dw.distribution(row.split()[0], **ROWS[row][0])


def numpy_style(generator, row):
    method, *arguments = ROWS[row][1]
    return partial(getattr(generator, method), *arguments, size=N)


def fastest_mkl(row):
    jobs = {name: numpy_style(mkl_random.MKLRandomState(1, brng=name), row) for name in MKL_ENGINES}
    times = interleaved(jobs, rounds=2)
    return jobs[min(times, key=times.get)]


@np.errstate(invalid="ignore")  # SciPy asks for its own densities at infinity
def unuran(frozen):
    rng = np.random.default_rng(1)
    if hasattr(frozen.dist, "pmf"):
        return sampling.DiscreteGuideTable(frozen.pmf(np.arange(101)), random_state=rng)
    return sampling.NumericalInversePolynomial(frozen, center=frozen.median(), random_state=rng)


@cache
def library_times():
    """Nanoseconds a draw, by row and library."""
    rows = {}
    for row, (_, _, frozen, (method, *arguments)) in ROWS.items():
        rng = np.random.default_rng(1)
        jobs = {"drawwell": bulk_job(distribution_of(row)), "NumPy": numpy_style(rng, row)}
        if mkl_random:
            jobs["MKL"] = fastest_mkl(row)
        jobs["SciPy rvs"] = partial(frozen.rvs, N, random_state=rng)
        jobs["UNU.RAN"] = partial(unuran(frozen).rvs, N)
        if one := getattr(random, method, None):
            jobs["random"] = lambda one=one, given=arguments: [one(*given) for _ in range(FEW)]
        rows[row] = jobs
    return {
        row: {name: t * 1e9 / (FEW if name == "random" else N) for name, t in times.items()}
        for row, times in by_row(rows, rounds=10).items()
    }


def libraries():
    times = library_times()
    names = list(times["normal"])
    rows = [[row, *(t.get(name, "") for name in names)] for row, t in times.items()]
    ratios = [[t[name] / t["drawwell"] for t in times.values() if name in t] for name in names]
    rows.append(["**time over ours, geometric mean**", *map(geometric_mean, ratios)])
    rows.append(["**time over ours, our worst row**", *map(min, ratios)])
    return table(["ns a draw", *names], rows)


def beside_randompack():
    others = {
        "uniform": dw.distribution("uniform", min=0, max=1),
        "a die": dw.distribution("discrete uniform", min=1, max=6),
    }
    contests = {}
    for row, (method, keys) in RANDOMPACK.items():
        dist = others[row] if row in others else distribution_of(row)
        contests[row] = {"ars": bulk_job(dist, generator="ars")}
        contests[row]["theirs"] = partial(getattr(randompack.Rng(), method), size=N, **keys)
    rows = [
        [row, *(t * 1e9 / N for t in times.values()), times["ars"] / times["theirs"]]
        for row, times in by_row(contests, rounds=50).items()
    ]
    return table(["ns a draw", "`ars`", "randompack", "ratio"], rows)


def kernels():
    def on(name, job):
        with mock.patch.object(_kernel, "active", partial(_kernel.named, name)):
            job()

    contests = {}
    for row in ROWS:
        jobs = {
            name: partial(on, name, bulk_job(distribution_of(row))) for name in _kernel.available()
        }
        contests[row] = jobs | {"": numpy_style(np.random.default_rng(1), row)}
    runs, rows = by_row(contests, rounds=8).values(), []
    for name in _kernel.available():
        ratios = [times[""] / times[name] for times in runs]
        own = geometric_mean(times[name] for times in runs) * 1e9 / N
        rows.append([f"`{name}`", own, geometric_mean(ratios), min(ratios)])
    return table(["kernel", "ns a draw", "NumPy's time over ours", "on our worst row"], rows)


def engines():
    unit, rows = {"distribution": "uniform", "min": 0, "max": 1}, []
    pairs = {
        "a gamma, beside NumPy's uniform": (
            bulk_job(distribution_of("gamma 2.5")),
            partial(np.random.default_rng(1).random, N),
        )
    }
    if mkl_random:
        theirs = mkl_random.MKLRandomState(1, brng="MRG32K3A")
        pairs["a uniform on `lecuyer`, beside MKL's MRG32k3a"] = (
            bulk_job(unit, generator="lecuyer"),
            partial(theirs.random_sample, N),
        )
    for label, pair in pairs.items():
        ours, other = interleaved(dict(enumerate(pair)), rounds=40).values()
        rows.append([label, ours / other])
    for n, rounds in ((N, 100), (16 * N, 6)):
        samplers = {row: distribution_of(row).sampler(seed=1) for row in ROWS}
        contests = {
            row: {k: partial(sampler.sample, n, threads=k) for k in (2, 1)}
            for row, sampler in samplers.items()
        }
        runs = by_row(contests, rounds, time.perf_counter).values()
        label = f"2^{n.bit_length() - 1} draws on two threads, beside one"
        rows.append([label, geometric_mean(times[2] / times[1] for times in runs)])
    return table(["work", "ratio"], rows)
