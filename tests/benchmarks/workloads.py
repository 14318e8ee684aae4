"""Whole studies, from their config to their last draw, beside the same work in NumPy.

Every run has parameters of its own, so that it builds all of its tables.
"""

import itertools

import numpy as np
from markdown_tables import table
from timing import by_row

import drawwell as dw

_runs = itertools.count(1)


def inputs(count):
    """Tables of eight families in turn, each with NumPy's call for the same distribution."""
    run, found = next(_runs), {}
    for k in range(count):
        a = 2 + k / 10 + run * 1e-9
        name, keys, call = [
            ("exponential", {"mean": a}, ("exponential", a)),
            ("lognormal", {"mu": a, "sigma": 0.5}, ("lognormal", a, 0.5)),
            ("gamma", {"shape": a, "scale": 2}, ("gamma", a, 2)),
            ("normal", {"mean": a, "sd": 1}, ("normal", a, 1)),
            ("triangular", {"min": 1, "mode": a, "max": 9}, ("triangular", 1, a, 9)),
            ("beta", {"alpha": a, "beta": 5}, ("beta", a, 5)),
            ("poisson", {"mean": a}, ("poisson", a)),
            ("uniform", {"min": 0, "max": a}, ("uniform", 0, a)),
        ][k % 8]
        found[f"input{k}"] = {"distribution": name, **keys}, call
    return found


def in_arrays(draw, arguments, n):
    draw(*arguments, n)


def one_by_one(draw, arguments, n):
    for _ in range(n):
        draw(*arguments)


def ours(count, replications, n, taking):
    model = dw.load({name: keys for name, (keys, _) in inputs(count).items()}, seed=1)
    for replication in range(replications):
        for sampler in model.replicate(replication).values():
            taking(sampler.sample, (), n)


def numpys(count, replications, n, taking):
    """Each input has a stream of its own in each replication, as ours do."""
    calls = [call for _, call in inputs(count).values()]
    for replication in range(replications):
        seeds = np.random.SeedSequence([1, replication]).spawn(count)
        for seed, (method, *arguments) in zip(seeds, calls, strict=True):
            taking(getattr(np.random.default_rng(seed), method), arguments, n)


def our_sweep(experiments, n):
    tables = {name: keys for name, (keys, _) in inputs(3).items()}
    means = [tables["input0"]["mean"] + k / 100 for k in range(experiments)]
    for model in dw.experiments(tables | {"pivot": [{"input0.mean": means}]}, seed=1):
        for sampler in model.values():
            sampler.sample(n)


def numpys_sweep(experiments, n):
    (_, mean), *calls = (call for _, call in inputs(3).values())
    for k in range(experiments):
        seeds, varied = np.random.SeedSequence(1).spawn(3), ("exponential", mean + k / 100)
        for seed, (method, *arguments) in zip(seeds, [varied, *calls], strict=True):
            getattr(np.random.default_rng(seed), method)(*arguments, n)


def workloads():
    studies = {
        "a clinic: 10 inputs, 50 replications of 3,000 draws": (
            ours,
            numpys,
            10,
            50,
            3000,
            in_arrays,
        ),
        "the same, one draw at a time": (ours, numpys, 10, 50, 3000, one_by_one),
        "a sensitivity study: 18 inputs, 1,000 draws": (ours, numpys, 18, 1, 1000, in_arrays),
        "a sweep: 200 experiments on one of 3 inputs, 10,000 draws": (
            our_sweep,
            numpys_sweep,
            200,
            10_000,
        ),
    }
    contests = {
        label: {job: lambda job=job, given=given: job(*given) for job in (first, second)}
        for label, (first, second, *given) in studies.items()
    }
    rows = []
    for label, times in by_row(contests, rounds=5).items():
        own, other = times.values()
        rows.append([label, own * 1e3, other * 1e3, own / other])
    return table(["milliseconds", "drawwell", "NumPy", "ratio"], rows)
