"""Theory beside simulation, with verdicts that stay sound for heavy tails and rare events."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._numerics.arrays import EPSILON, Floats
from drawwell._protocol.discrete import Finite
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._sampler import Sampler
from drawwell.testing._ruler import Ruler

LIMIT = 5.5
"""Standard errors. A sound sampler passes this in all but about 4 comparisons in 10^8."""
_LEAST_DRAWS = 100
_BATCHES, _LEAST_BATCH = 32, 16
_BATCH_LIMIT = 7.0  # Student's t on 31 degrees of freedom is about as unlikely to pass this
_CHANCE_SKEWNESS = 0.8  # two standard errors of the skewness of 32 normal values
_MOST_LISTED = 20  # labels or components; of more, only the likeliest or the first


@dataclass(frozen=True)
class Comparison:
    """One figure. A `standard_error` of `inf` means that the run cannot judge it, and is `ok`."""

    name: str
    theory: float
    simulated: float
    standard_error: float
    ok: bool


def simulate(sampler: Sampler, n: int = 100_000) -> list[Comparison]:
    """Compare a sampler's next draws with all that its distribution states.

    Parameters
    ----------
    sampler
        The sampler, which moves on.
    n
        How many draws to take.

    Returns
    -------
    list[Comparison]
        One for each figure. It is empty if the distribution states nothing.

    Examples
    --------
    >>> all(c.ok for c in simulate(dw.distribution("exponential", mean=2).sampler(seed=1)))
    True
    """
    if isinstance(n, bool) or not _LEAST_DRAWS <= n < math.inf or n != int(n):
        raise ValueError(f"cannot judge from {n} draws. Ask for {_LEAST_DRAWS} or more.")
    if sampler.per == "replication":  # its own draws are all alike
        sampler = sampler.distribution.sampler(sampler.name, 0)
    with np.errstate(all="ignore"):
        return compare(sampler.distribution, taken(sampler, int(n)))


def taken(sampler: Sampler, n: int) -> NDArray[Any]:
    """The next n draws, or all that are left of a process that ends."""
    try:
        return np.asarray(sampler.sample(n))
    except EOFError:
        return np.array(list(islice(sampler, n)), dtype=sampler.distribution.dtype)


def compare(dist: Distribution, draws: NDArray[Any]) -> list[Comparison]:
    if isinstance(dist, Process):
        return list(_long_run(dist, draws))
    if dist.dtype == object:
        return list(_labels(dist, draws)) if isinstance(dist, Finite) else []
    x = draws.astype(np.float64, copy=False)
    if isinstance(dist, Univariate):
        return [*_moments(dist, x), *_shares(dist, x)]
    return list(_components(dist, x))


def _judged(
    name: str, theory: float, simulated: float, error: float, slack: float = 0, limit: float = LIMIT
) -> Comparison:
    if theory == simulated and math.isinf(theory):
        error = 0
    elif not math.isfinite(theory + error):
        error = math.inf
    slack += limit * error + 1e-9 * abs(theory)
    ok = theory == simulated or error == math.inf or abs(simulated - theory) <= slack
    return Comparison(name, float(theory), float(simulated), float(error), bool(ok))


def share(name: str, hits: int, n: int, least: float, most: float | None = None) -> Comparison:
    """Judged by Chernoff's bound, which unlike a normal approximation holds for rare events."""
    seen = hits / n
    p = min(max(seen, least), least if most is None else most)
    pairs = ((seen, p), (1 - seen, 1 - p))
    surprise = n * sum(a * (math.log(a / b) if b > 0 else math.inf) for a, b in pairs if a)
    return Comparison(name, p, seen, math.sqrt(p * (1 - p) / n), surprise <= LIMIT**2 / 2)


def _labels(dist: Finite, draws: NDArray[Any]) -> Iterator[Comparison]:
    labels, probs = dist.outcomes, dist._dw_atoms.probs
    for i in np.sort(np.argsort(-probs, kind="stable")[:_MOST_LISTED]):
        hits = int(np.count_nonzero(draws == labels[i]))
        yield share(f"share of {labels[i]}", hits, len(draws), float(probs[i]))


def _shares(dist: Univariate, x: Floats) -> Iterator[Comparison]:
    """Below some quantiles and above others: all that can be judged of a very heavy tail."""
    ruler, seen = Ruler(dist), set()
    lower, upper = [0.001, 0.05, 0.25, 0.5], [0.25, 0.05, 0.001]
    for above, levels in ((False, lower), (True, upper)):
        for point in ruler.routes.inverse(np.array(levels), above).tolist():
            if math.isfinite(point) and point not in seen:
                seen.add(point)
                yield tail_share(ruler, x, point, above)


def tail_share(ruler: Ruler, x: Floats, point: float, above: bool) -> Comparison:
    """A draw may be rounded to either side of a point, so the theory is a narrow range."""
    at = np.array([point])
    reach = ruler.grain(at) if ruler.continuous else 0 * at
    least, most = (float(tail[0]) for tail in ruler.around(at, reach, above))
    hits = int(np.count_nonzero(x > point if above else x <= point))
    return share(f"share {'>' if above else '<='} {point:.6g}", hits, len(x), least, most)


def _mean(name: str, x: Floats, mean: float, std: float) -> Comparison:
    """The sample's own spread covers one huge draw, and the theory's covers the lack of one."""
    offset = float(np.mean(x - mean)) if math.isfinite(mean) else math.nan
    simulated = mean + offset if math.isfinite(offset) else float(np.mean(x))
    error = np.maximum(std, np.std(x - mean)) / math.sqrt(len(x))
    return _judged(name, mean, simulated, error, 8 * EPSILON * abs(mean) + 1e-150)


def _moments(dist: Univariate, x: Floats) -> Iterator[Comparison]:
    if hasattr(dist, "mean"):  # a moment that the functions do not show is refused
        yield _mean("mean", x, dist.mean, getattr(dist, "std", math.inf))
    if not hasattr(dist, "variance"):
        return
    if not math.isfinite(dist.variance):
        yield _judged("variance", dist.variance, float(np.var(x)), math.inf)
        return
    kurtosis = getattr(dist, "kurtosis", math.inf)
    spread = dist.variance * np.sqrt(max(kurtosis + 2, 0)) if dist.variance else 0
    squares = (x - dist.mean) ** 2
    error = np.maximum(spread, np.std(squares)) / math.sqrt(len(x))
    grain = 8 * EPSILON * abs(dist.mean) + 1e-150
    yield _judged("variance", dist.variance, squares.mean(), error, grain * (grain + 2 * dist.std))


def _sample_error(terms: Floats) -> float:
    """Of their mean. It cannot be had from terms that never vary, or that a few of them rule."""
    squares = (terms - terms.mean()) ** 2
    total = float(squares.sum())
    sound = np.ptp(terms) > 0 and squares.max() < 0.1 * total
    return math.sqrt(total) / len(terms) if sound else math.inf


def _components(dist: Distribution, draws: Floats) -> Iterator[Comparison]:
    """Vectors, matrices and plugins that only draw: any mean, variance and cov that they state."""
    if not hasattr(dist, "mean"):
        return
    event, x = dist.event_shape, draws.reshape(len(draws), -1)
    mean = np.broadcast_to(dist.mean, event).ravel()
    variance = np.broadcast_to(dist.variance, event).ravel() if hasattr(dist, "variance") else None
    count = min(len(mean), _MOST_LISTED)
    names = [str(list(index)) if event else "" for index in islice(np.ndindex(*event), count)]
    for i, name in enumerate(names):
        if variance is None:
            yield _judged(f"mean{name}", mean[i], x[:, i].mean(), _sample_error(x[:, i]))
        else:
            yield _mean(f"mean{name}", x[:, i], mean[i], np.sqrt(variance[i]))
    if variance is None:
        return
    pairs = [(i, i) for i in range(count)]
    if cov := hasattr(dist, "cov"):
        pairs += [(i, j) for j in range(count) for i in range(j)][:_MOST_LISTED]
    grain, std = 8 * EPSILON * np.abs(mean) + 1e-150, np.sqrt(variance)
    for i, j in pairs:
        name = f"variance{names[i]}" if i == j else f"cov{names[i]}{names[j]}"
        theory = getattr(dist, "cov")[i, j] if cov and i != j else variance[i]  # noqa: B009
        products = (x[:, i] - mean[i]) * (x[:, j] - mean[j])
        slack = (grain[i] + std[i]) * grain[j] + std[j] * grain[i]
        yield _judged(name, theory, products.mean(), _sample_error(products), slack, _BATCH_LIMIT)


def _long_run(dist: Process, draws: NDArray[Any]) -> Iterator[Comparison]:
    """By the method of batch means."""
    batches = np.array_split(draws, _BATCHES) if len(draws) >= _LEAST_BATCH * _BATCHES else []
    for name, (theory, estimate) in dist._expected().items():
        estimates = np.array([estimate(batch) for batch in batches], dtype=np.float64)
        simulated = float(estimate(draws)) if len(draws) else math.nan
        error = _batch_error(estimates[np.isfinite(estimates)], np.sign(theory - simulated))
        if math.isnan(simulated) or (error == 0 and not math.isclose(theory, simulated)):
            error = math.inf  # the run may be too short for anything to happen
        yield _judged(name, theory, simulated, error, limit=_BATCH_LIMIT)


def _batch_error(estimates: Floats, side: float) -> float:
    """Widened where neighbouring batches are still alike, and where they lean to the `side` of the
    theory: a long tail on that side may hold rare draws that this run has not met.
    """
    if len(estimates) < _BATCHES * 3 // 4:
        return math.inf
    if np.ptp(estimates) <= 1e-12 * np.abs(estimates).max():
        return 0.0
    offsets = estimates - estimates.mean()
    offsets /= (unit := np.abs(offsets).max())
    total = offsets @ offsets
    alike = max(float(offsets[1:] @ offsets[:-1] / total), 0.0)
    if alike > 0.6 or total < 1.5:  # slower than a batch, or one batch rules the rest
        return math.inf
    skewness = float(np.mean(offsets**3) / np.mean(offsets**2) ** 1.5)
    lean = max(side * skewness - _CHANCE_SKEWNESS, 0.0)
    widening = math.sqrt((1 + alike) / (1 - alike)) * math.exp(2 * lean)
    return float(unit * np.sqrt(total) * widening / (len(estimates) - 1))
