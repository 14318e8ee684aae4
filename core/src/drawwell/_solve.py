"""One parameter of a sampler table, from a target for any one statistic."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from drawwell._errors.problems import ConfigError, shown
from drawwell._numerics.search import Search, outwards
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import distribution


def solve(
    table: Mapping[str, Any],
    key: str,
    statistic: str | Callable[[Any], float],
    target: float,
    *,
    between: tuple[float, float] = (-math.inf, math.inf),
) -> float:
    """The value of one key at which a statistic of the distribution meets a target.

    Parameters
    ----------
    table
        A sampler table. The search starts from its own value of `key`, if it has one.
    key
        The key to solve for. It may be a dotted path, as "chains.0.c".
    statistic
        A property's name, likewise ("probs.1"), or a function of the distribution.
    target
        The value that the statistic must have.
    between
        Bounds on the key, which choose where several values fit.

    Returns
    -------
    float
        The key's value.

    Examples
    --------
    >>> round(dw.solve({"distribution": "gamma", "shape": 2}, "scale", "mean", 10), 9)
    5.0
    """
    if not isinstance(table, Mapping):
        raise ConfigError('solve needs a sampler table. Pass {"distribution": ..., ...}.')
    if not (math.isfinite(target) and between[0] < between[1]):
        raise ConfigError("solve needs a finite target and between=(low, high). Check both.")
    table = _editable(table)
    holder, name = _place(table, key)
    start = holder.get(name) if isinstance(holder, dict) else holder[name]
    start = start if isinstance(start, int | float) and math.isfinite(start) else 1
    refusals: list[ConfigError] = []

    def measured(value: float) -> float:
        holder[name] = value
        try:
            dist = distribution(table)
            return float(statistic(dist) if callable(statistic) else _read(dist, statistic))
        except ConfigError as error:
            refusals.append(error)
            return math.nan

    measured(math.floor(abs(start)) + 0.5)
    problems = refusals.pop().problems if refusals else []
    whole = any(p.path == key and "whole number" in p.message for p in problems)
    search = Search(measured, target, whole)
    root = search.root(outwards(float(start), *map(float, between)))
    if not math.isnan(root):
        return int(root) if whole else root
    if not search.allowed and refusals:
        raise refusals[0]
    raise ConfigError(
        _why_not(search, statistic if isinstance(statistic, str) else "statistic"), key
    )


def _why_not(search: Search, name: str) -> str:
    wanted = f"no value gives a {name} of {search.target:g}"
    if not search.allowed:
        return f"{wanted}: it is undefined for all that were tried. Choose another statistic."
    if crossing := search.crossing():
        before, after = (f"{search.tried[x]:.9g} at {x:.9g}" for x in crossing)
        return f"{wanted}: it jumps from {before} to {after}. Take one of those."
    values = [value for _, value in search.allowed]
    return (
        f"{wanted}: those tried give from {min(values):.6g} to {max(values):.6g}. "
        "Choose a target in that range, or narrow the search with between=(low, high)."
    )


def _editable(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _editable(entry) for key, entry in value.items()}
    return [_editable(entry) for entry in value] if isinstance(value, list | tuple) else value


def _place(table: Any, key: str) -> tuple[Any, Any]:
    """The table or list that holds the key, and the key's name or index in it."""
    holder, (*path, last) = table, key.split(".")
    try:
        for part in path:
            holder = holder[part] if isinstance(holder, dict) else holder[int(part)]
        return holder, last if isinstance(holder, dict) else range(len(holder))[int(last)]
    except (LookupError, TypeError, ValueError):
        raise ConfigError('is not in the table. Give a path such as "chains.0.c".', key) from None


def _read(dist: Distribution, statistic: str) -> Any:
    name, *indices = statistic.split(".")
    try:
        value = getattr(dist, name)
        for index in indices:
            value = value[int(index)]
        return float(value)
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        if isinstance(error, ConfigError):
            raise
        raise ValueError(
            f"{shown(statistic)} is not a number that {dist.title()} has. "
            'Name one, as "mean" or "probs.0", or pass a function of the distribution.'
        ) from None
