"""Two policies meet the same jobs, so their difference is measured with less noise."""

import heapq
from collections import deque
from pathlib import Path

import numpy as np

import drawwell as dw

CONFIG = Path(__file__).with_suffix(".toml")


def mean_wait(model):
    n = model.settings["jobs"]
    arrivals, sizes = model["arrival"].sample(n).cumsum(), model["service"].sample(n)
    ranks = {"first come": arrivals, "shortest first": sizes}[model.settings["policy"]]
    coming, starts, now = deque(range(n)), np.empty(n), 0.0
    waiting: list[tuple[float, int]] = []
    while coming or waiting:
        if not waiting:
            now = max(now, arrivals[coming[0]])
        while coming and arrivals[coming[0]] <= now:
            job = coming.popleft()
            heapq.heappush(waiting, (ranks[job], job))
        _, job = heapq.heappop(waiting)
        starts[job] = now
        now += sizes[job]
    return (starts - arrivals)[model.settings["warm_up"] :].mean()


def compare(replications, seed):
    """A row for each policy, and a column for each replication."""
    sweeps = (dw.experiments(CONFIG, seed=seed, replication=r) for r in range(replications))
    return np.transpose([[mean_wait(model) for model in sweep] for sweep in sweeps])


if __name__ == "__main__":
    first_come, shortest_first = compare(100, seed=7)
    saved = first_come - shortest_first
    common = saved.var(ddof=1)
    independent = first_come.var(ddof=1) + shortest_first.var(ddof=1)  # as variances then add
    print(
        f"mean wait: {first_come.mean():.2f} first come, {shortest_first.mean():.2f} shortest first"
    )
    print(f"saved: {saved.mean():.2f} +- {(common / len(saved)) ** 0.5:.2f}")
    print(f"variance of the difference: {common:.2f}, or {independent:.2f} on independent streams")
    print(f"independent streams would need {independent / common:.1f} times the replications")
