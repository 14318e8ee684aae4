"""One key of a sampler table, or one setting of a config, from a target for any one statistic."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from drawwell._config.experiments import Plan
from drawwell._config.model import Model
from drawwell._config.reading import ConfigSource, read
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import fold, nearest
from drawwell._numerics.search import Search, outwards
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import distribution


def solve(
    table: ConfigSource,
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
        A sampler table, or a whole config as `load` takes it. The search starts from its own value
        of `key`, if it has one. All that is tried has one seed: the config's, or else 0.
    key
        The key or setting to solve for. It may be a dotted path, as "chains.0.c".
    statistic
        A property's name, likewise ("probs.1"), or a function of the distribution. For a config
        it is a function of the model, or a sampler's name and then a property ("hit.probs.1").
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
    if not (math.isfinite(target) and between[0] < between[1]):
        raise ConfigError("solve needs a finite target and between=(low, high). Check both.")
    start, made = _of_table(table, key) if _is_a_table(table) else _of_config(table, key)
    start = start if isinstance(start, int | float) and math.isfinite(start) else 1
    refusals: list[ConfigError] = []

    def measured(value: float) -> float:
        try:
            return float(
                statistic(made(value)) if callable(statistic) else _read(made(value), statistic)
            )
        except ConfigError as error:
            refusals.append(error)
            return math.nan

    measured(math.floor(abs(start)) + 0.5)
    problems = refusals.pop().problems if refusals else []
    whole = any("whole number" in problem.message for problem in problems)
    search = Search(measured, target, whole)
    root = search.root(outwards(float(start), *map(float, between)))
    if not math.isnan(root):
        return int(root) if whole else root
    if not search.allowed and refusals:
        raise refusals[0]
    raise ConfigError(
        _why_not(search, statistic if isinstance(statistic, str) else "statistic"), key
    )


def _is_a_table(source: ConfigSource) -> bool:
    """One that lacks `distribution` counts too, so that the error can say so."""
    if not isinstance(source, Mapping):
        return False
    has_samplers = any(isinstance(value, Mapping | list) for value in source.values())
    return not has_samplers or any(fold(str(key)) == "distribution" for key in source)


def _of_table(table: Any, key: str) -> tuple[Any, Callable[[float], Any]]:
    table = _editable(table)
    holder, name = _place(table, key)

    def made(value: float) -> Distribution:
        holder[name] = value
        return distribution(table)

    return holder.get(name) if isinstance(holder, dict) else holder[name], made


def _of_config(source: ConfigSource, key: str) -> tuple[Any, Callable[[float], Any]]:
    document = read(source)
    start: Any = document.tree
    for part in key.split("."):
        start = start.get(part) if isinstance(start, dict) else None
    if start is None and "." not in key:
        guess = nearest(key, document.tree)
        fix = f"Did you mean {shown(guess)}?" if guess else "Add it, with a first guess."
        raise ConfigError(f"is not a setting of this config. {fix}", key)
    seed = None if "seed" in document.tree else 0

    def made(value: float) -> Model:
        if len((plan := Plan(document, seed, {key: value})).sweep) > 1:
            raise ConfigError("gives several experiments, and solve needs one. Remove it.", "pivot")
        return plan.model(0, 0)

    return start, made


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


def _read(subject: Distribution | Model, statistic: str) -> Any:
    dist, path = subject, statistic
    if not isinstance(dist, Distribution):
        owner = max(
            (name for name in dist if statistic.startswith(f"{name}.")), key=len, default=""
        )
        if not owner:
            raise ValueError(
                f"{shown(statistic)} does not start with a sampler's name. "
                'Name one, as in "stay.mean", or pass a function of the model.'
            )
        dist, path = dist[owner].distribution, statistic[len(owner) + 1 :]
    name, *indices = path.split(".")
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
