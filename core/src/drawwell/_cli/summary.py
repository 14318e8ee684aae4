"""The figures that `describe` shows: from theory where there is some, and else from draws."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError, UnsupportedError
from drawwell._protocol.discrete import Finite
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._sampler import Sampler

PERCENTS = (1, 5, 25, 50, 75, 95, 99)
_STATISTICS = ("mean", "std", "variance", "skewness", "kurtosis", "minimum", "maximum")
_BINS, _BATCHES, _DRAWS, _MOST_VALUES = 32, 32, 20_000, 2**21
Summary = dict[str, Any]


def summary_of(
    sampler: Sampler, exceeds: Sequence[float] = (), draws: NDArray[Any] | None = None
) -> Summary:
    """What `describe --json` says of a sampler.

    Parameters
    ----------
    sampler
        It is drawn from where there is no theory.
    exceeds
        The values for which to give the chance of a draw above them.
    draws
        Draws to estimate every figure from, in place of the sampler's theory and its own draws.

    Returns
    -------
    dict
        `estimated` names the figures that come from draws, and `standard_errors` has their errors.

    Examples
    --------
    >>> summary_of(dw.distribution("exponential", mean=1).sampler(), [0])["exceeds"]
    {'0': 1.0}
    """
    if any(map(math.isnan, exceeds)):
        raise ConfigError("cannot be nan. Give a number.", "--exceeds")
    limits = {f"{limit:.15g}": limit for limit in exceeds}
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
    if draws is not None:
        return _estimated(draws, summary | {"statistics": {}}, limits)
    names = () if dist.dtype == object else _STATISTICS
    summary["statistics"] = {name: getattr(dist, name) for name in names if hasattr(dist, name)}
    if isinstance(dist, Process):
        summary["long_run"] = {name: value for name, (value, _) in dist._expected().items()}
    if isinstance(dist, Finite) and dist.dtype == object:
        shares = zip(dist._dw_atoms.values.tolist(), dist._dw_atoms.probs.tolist(), strict=True)
        return summary | {"shares": dict(shares)}
    if isinstance(dist, Univariate) and dist.dtype != object:
        try:
            return summary | _exact(dist, limits)
        except UnsupportedError:
            pass
    return _estimated(_first_draws(sampler), summary, limits)


def _exact(dist: Univariate, limits: Mapping[str, float]) -> Summary:
    values = dist.quantile(np.array([0.5, *PERCENTS, 99.5]) / 100)
    figures: Summary = {"percentiles": dict(zip(PERCENTS, values[1:-1].tolist(), strict=True))}
    if (edges := _edges(values[0], values[-1], dist.dtype.kind == "i")) is not None:
        points = np.concatenate([[np.nextafter(edges[0], -np.inf)], edges[1:]])
        figures["histogram"] = {"edges": edges, "shares": np.diff(dist.cdf(points))}
    if limits:
        figures["exceeds"] = {text: dist.ccdf(limit) for text, limit in limits.items()}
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


def _first_draws(sampler: Sampler) -> NDArray[Any]:
    dist = sampler.distribution
    count = max(8, min(_DRAWS, _MOST_VALUES // math.prod(dist.event_shape)))
    try:
        draws = sampler.sample(count)
    except EOFError:
        sampler.reset()
        draws = np.array(list(islice(sampler, count)), dtype=dist.dtype)
    if isinstance(dist, Process) and draws.ndim == 1 and draws.dtype.kind == "f":
        draws = draws[np.isfinite(draws)]  # arrivals that have ended
    return draws


def _estimated(draws: NDArray[Any], summary: Summary, limits: Mapping[str, float]) -> Summary:
    if not len(draws):
        return summary
    with np.errstate(all="ignore"):
        figures, errors = _of_labels(draws) if draws.dtype == object else _of_numbers(draws, limits)
    moments = {name: figures.pop(name) for name in ("mean", "std") if name in figures}
    estimated = [*(name for name in moments if name not in summary["statistics"]), *figures]
    return (
        summary
        | figures
        | {
            "statistics": moments | summary["statistics"],
            "estimated": estimated,
            "draws": len(draws),
            "standard_errors": {name: errors[name] for name in estimated if name in errors},
        }
    )


def _of_labels(draws: NDArray[Any]) -> tuple[Summary, Summary]:
    tally = Counter(draws.ravel().tolist()).most_common()
    shares = {label: times / draws.size for label, times in tally}
    errors = {label: math.sqrt(p * (1 - p) / len(draws)) for label, p in shares.items()}
    for label, _ in tally[:_BINS]:  # the rest are too rare for their runs to show
        errors[label] = _error_of_mean((draws == label).reshape(len(draws), -1).mean(axis=1))
    return {"shares": shares}, {"shares": errors}


def _of_numbers(draws: NDArray[Any], limits: Mapping[str, float]) -> tuple[Summary, Summary]:
    n, rising = len(draws), np.sort(draws, axis=0)

    def at(level: Any) -> Any:
        rank = np.clip(np.ceil(np.multiply(level, n) - 1e-9), 1, n).astype(np.intp) - 1
        return np.take_along_axis(rising, np.broadcast_to(rank, (1, *draws.shape[1:])), 0)[0]

    mean, std = draws.mean(axis=0), draws.std(axis=0)
    figures: Summary = {"mean": mean, "std": std, "percentiles": {}}
    errors: Summary = {"mean": _error_of_mean(draws), "percentiles": {}}
    errors["std"] = std / 2 * _error_of_mean(((draws - mean) / np.where(std, std, 1)) ** 2)
    for percent in PERCENTS:
        # The error of the share below it, as a distance between the draws on either side.
        level = percent / 100
        value = figures["percentiles"][percent] = at(level)
        slack = np.maximum(_error_of_mean(draws <= value), math.sqrt(level * (1 - level) / n))
        errors["percentiles"][percent] = (at(level + 2 * slack) - at(level - 2 * slack)) / 4
    whole = draws.dtype.kind == "i"
    if draws.ndim == 1 and (edges := _edges(at(0.005), at(0.995), whole)) is not None:
        figures["histogram"] = {"edges": edges, "shares": np.histogram(draws, edges)[0] / n}
    for text, limit in limits.items():
        figures.setdefault("exceeds", {})[text] = (draws > limit).mean(axis=0)
        # What never happened in n draws may still have a chance near 1 / n.
        errors.setdefault("exceeds", {})[text] = np.maximum(_error_of_mean(draws > limit), 1 / n)
    return figures, errors


def _error_of_mean(values: NDArray[Any]) -> Any:
    """As for independent draws, unless the means of consecutive batches differ too much."""
    n = len(values)
    plain = values.std(axis=0) / math.sqrt(n - 1) if n > 1 else values[0] * math.nan
    if n < 8 * _BATCHES:
        return plain
    batches = values[: n - n % _BATCHES].reshape(_BATCHES, -1, *values.shape[1:]).mean(axis=1)
    serial = batches.std(axis=0) / math.sqrt(_BATCHES - 1)
    return np.where(serial > 1.5 * plain, serial, plain)[()]
