"""How the time grows with the size of a config."""

from functools import partial

from timing import interleaved

import drawwell as dw

ARRIVAL = {"distribution": "exponential", "rate": 1}
FEW, MANY = 200, 2000


def classes(n):
    own = [{"service": {"mean": 1 + k}} for k in range(n)]
    model = dw.load({"arrival": ARRIVAL, "service": {"distribution": "exponential"}, "class": own})
    return [sampler() for sampler in model.values()]


def experiments(n):
    sweep = {"arrival": ARRIVAL, "pivot": [{"arrival.rate": list(range(1, n + 1))}]}
    return [model["arrival"]() for model in dw.experiments(sweep)]


def repeated(job, n):
    """As much work for each n. A short job's best time would dodge every collection and hiccup."""
    for _ in range(MANY // n):
        job(n)


def ratios():
    rows = []
    for job in (classes, experiments):
        few, many = interleaved({n: partial(repeated, job, n) for n in (FEW, MANY)}, 4).values()
        rows.append([f"time for {MANY:,} {job.__name__} over {FEW}", many / few * (MANY // FEW)])
    return rows
