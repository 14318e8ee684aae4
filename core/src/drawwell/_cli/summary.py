"""The figures that `describe` shows: from theory where there is some, and else from draws."""

import math
from collections import Counter
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import UnsupportedError
from drawwell._protocol.discrete import Finite
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._sampler import Sampler

PERCENTS = (1, 5, 25, 50, 75, 95, 99)
_STATISTICS = ("mean", "std", "variance", "skewness", "kurtosis", "minimum", "maximum")
_BINS, _DRAWS, _MOST_VALUES = 32, 20_000, 2**21
Summary = dict[str, Any]


def summary_of(sampler: Sampler) -> Summary:
    """`estimated` names the entries that come from `draws` draws."""
    dist = sampler.distribution
    summary: Summary = {
        "distribution": dist.title().lower(),
        "text": str(dist),
        "parameters": dist._labelled(),
        "dtype": "label" if dist.dtype == object else str(dist.dtype),
        "shape": list(dist.event_shape),
    }
    if sampler.per == "replication":  # its own draws are all alike
        summary["per"], sampler = sampler.per, dist.sampler(sampler.name, 0)
    names = () if dist.dtype == object else _STATISTICS
    summary["statistics"] = {name: getattr(dist, name) for name in names if hasattr(dist, name)}
    if isinstance(dist, Process):
        summary["long_run"] = {name: value for name, (value, _) in dist._expected().items()}
    if isinstance(dist, Finite) and dist.dtype == object:
        shares = zip(dist._dw_atoms.values.tolist(), dist._dw_atoms.probs.tolist(), strict=True)
        return summary | {"shares": dict(shares)}
    if isinstance(dist, Univariate) and dist.dtype != object:
        try:
            return summary | _exact(dist)
        except UnsupportedError:
            pass
    return _estimated(sampler, summary)


def _exact(dist: Univariate) -> Summary:
    values = dist.quantile(np.array([0.5, *PERCENTS, 99.5]) / 100)
    figures: Summary = {"percentiles": dict(zip(PERCENTS, values[1:-1].tolist(), strict=True))}
    if (edges := _edges(values[0], values[-1], dist.dtype.kind == "i")) is not None:
        points = np.concatenate([[np.nextafter(edges[0], -np.inf)], edges[1:]])
        figures["histogram"] = {"edges": edges, "shares": np.diff(dist.cdf(points))}
    return figures


def _edges(low: float, high: float, whole: bool) -> NDArray[np.float64] | None:
    """Bins over the central 99%. Each holds equally many whole numbers, or it would be jagged."""
    low, high = float(low), float(high)
    if not 0 < high - low < math.inf:
        return None
    if not whole:
        return np.linspace(low, high, _BINS + 1)
    width = float(math.ceil((high - low + 1) / _BINS))
    return low - 0.5 + width * np.arange(math.ceil((high - low + 1) / width) + 1)


def _estimated(sampler: Sampler, summary: Summary) -> Summary:
    dist = sampler.distribution
    count = max(8, min(_DRAWS, _MOST_VALUES // math.prod(dist.event_shape)))
    try:
        draws = sampler.sample(count)
    except EOFError:
        sampler.reset()
        draws = np.array(list(islice(sampler, count)), dtype=dist.dtype)
    if isinstance(dist, Process) and draws.ndim == 1 and draws.dtype.kind == "f":
        draws = draws[np.isfinite(draws)]  # arrivals that have ended
    if not len(draws):
        return summary
    if dist.dtype == object:
        tally = Counter(draws.ravel().tolist()).most_common()
        figures: Summary = {"shares": {label: times / draws.size for label, times in tally}}
        return summary | figures | {"estimated": ["shares"], "draws": len(draws)}
    levels = np.array([0.5, *PERCENTS, 99.5]) / 100
    values = np.quantile(draws, levels, axis=0, method="inverted_cdf")
    figures = {"percentiles": dict(zip(PERCENTS, values[1:-1], strict=True))}
    whole = dist.dtype.kind == "i"
    if not dist.event_shape and (edges := _edges(values[0], values[-1], whole)) is not None:
        figures["histogram"] = {
            "edges": edges,
            "shares": np.histogram(draws, edges)[0] / len(draws),
        }
    with np.errstate(all="ignore"):
        moments = {"mean": draws.mean(axis=0), "std": draws.std(axis=0)}
    lacking = {name: value for name, value in moments.items() if name not in summary["statistics"]}
    summary["statistics"] = moments | summary["statistics"]
    return summary | figures | {"estimated": [*lacking, *figures], "draws": len(draws)}
