"""Short runs, set-up included, and the counts and shapes that are hardest to tabulate."""

import itertools
from functools import cache, partial
from statistics import geometric_mean

import numpy as np
from bulk import ROWS
from markdown_tables import table
from timing import N, bulk_job, by_row

import drawwell as dw

LENGTHS = (1, 10, 100, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000)
_nudges = itertools.count(1)

# For each row: our name and keys, and NumPy's call.
HARD = {
    "discrete uniform to 10^9": (
        "discrete uniform",
        {"min": 0, "max": 10**9},
        ("integers", 10**9 + 1),
    ),
    "Poisson 10^9": ("poisson", {"mean": 1e9}, ("poisson", 1e9)),
    "binomial 10^10, 0.3": ("binomial", {"n": 10**10, "p": 0.3}, ("binomial", 10**10, 0.3)),
    "geometric 10^-6": ("geometric", {"p": 1e-6}, ("geometric", 1e-6)),
    "negative binomial 5, 10^-6": (
        "negative binomial",
        {"r": 5, "p": 1e-6},
        ("negative_binomial", 5, 1e-6),
    ),
    "gamma 0.01": ("gamma", {"shape": 0.01, "scale": 1}, ("standard_gamma", 0.01)),
    "Zipf 0.99 over 10^10 keys (NumPy: 1.1, unbounded)": (
        "zipf",
        {"exponent": 0.99, "n": 10**10},
        ("zipf", 1.1),
    ),
}
MULTINOMIAL_TRIALS = (10**4, 10**6)


def new_distribution(row, n):
    """One that no cache has seen: a parameter is moved a little each time."""
    keys = dict(ROWS[row][0])
    moved = "p" if "p" in keys else next(iter(keys))
    keys[moved] += 1e-9 * next(_nudges)
    dw.distribution(row.split()[0], **keys).sampler(seed=1).sample(n)


def new_generator(row, n):
    method, *arguments = ROWS[row][1]
    getattr(np.random.default_rng(1), method)(*arguments, size=n)


def new_replication(model, n):
    model.replicate(1)["x"].sample(n)


@cache
def seconds_by_length():
    """Geometric means over the eleven rows, by the number of draws and the contestant."""
    contests = {}
    for row, (keys, *_) in ROWS.items():
        model = dw.load({"x": {"distribution": row.split()[0], **keys}}, seed=1)
        model["x"].sample(N)
        for n in LENGTHS:
            contests[row, n] = {
                "a new distribution": partial(new_distribution, row, n),
                "a new replication": partial(new_replication, model, n),
                "NumPy": partial(new_generator, row, n),
            }
    times = {}
    for n in LENGTHS:
        times |= by_row({(row, n): contests[row, n] for row in ROWS}, 40 if n < 10**5 else 5)
    return {
        n: {
            name: geometric_mean(times[row, n][name] for row in ROWS) for name in times["normal", n]
        }
        for n in LENGTHS
    }


def _repeated(draw, *arguments):
    for _ in range(1000):
        draw(*arguments)


def first_draws():
    times, rows = seconds_by_length(), []
    for name, lengths in (
        ("a new distribution", (1000, 30_000)),
        ("a new replication", (1, 100, 10_000)),
    ):
        rows += [
            [f"{name}, {n:,} draw{'s' * (n > 1)}", times[n][name], times[n]["NumPy"]]
            for n in lengths
        ]
    for n in (1, 10, 100):
        contests = {}
        for row, (keys, (method, *arguments), *_) in ROWS.items():
            sampler = dw.distribution(row.split()[0], **keys).sampler(seed=1)
            theirs = getattr(np.random.default_rng(1), method)
            sampler.sample(N)
            contests[row] = {
                0: partial(_repeated, sampler.sample, n),
                1: partial(_repeated, theirs, *arguments, n),
            }
        runs = by_row(contests, rounds=15).values()
        rows.append(
            [f"`s.sample({n})`", *(geometric_mean(t[k] for t in runs) / 1000 for k in (0, 1))]
        )
    rows = [[label, ours * 1e6, numpys * 1e6, ours / numpys] for label, ours, numpys in rows]
    return table(["microseconds", "drawwell", "NumPy", "ratio"], rows)


def break_even():
    """Where the line of a new distribution last crosses NumPy's, between two measured lengths."""
    gaps = [np.log(t["NumPy"] / t["a new distribution"]) for t in seconds_by_length().values()]
    k = max(i for i, gap in enumerate(gaps) if gap < 0)
    draws = np.exp(np.interp(0, gaps[k : k + 2], np.log(LENGTHS[k : k + 2])))
    return f"A new distribution breaks even with NumPy at about {round(draws, -3):,.0f} draws."


def hard_cases():
    rng, contests, sizes = np.random.default_rng(1), {}, {}
    for label, (name, keys, (method, *arguments)) in HARD.items():
        theirs = partial(getattr(rng, method), *arguments, size=N)
        contests[label], sizes[label] = {0: bulk_job(dw.distribution(name, **keys)), 1: theirs}, N
    for trials in MULTINOMIAL_TRIALS:
        label, probs, n = (
            f"multinomial of {trials:,} trials",
            np.arange(1, 11) / 55,
            N // 32,
        )
        ours = bulk_job(dw.distribution("multinomial", n=trials, probs=probs), n)
        contests[label], sizes[label] = {0: ours, 1: partial(rng.multinomial, trials, probs, n)}, n
    rows = [
        [label, times[0] * 1e9 / sizes[label], times[1] * 1e9 / sizes[label], times[0] / times[1]]
        for label, times in by_row(contests, rounds=8).items()
    ]
    return table(["ns a draw", "drawwell", "NumPy", "ratio"], rows)
