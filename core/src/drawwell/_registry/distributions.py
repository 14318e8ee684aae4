"""From a table with a `distribution` key to a distribution."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from functools import cache, partial
from typing import Any, cast

from drawwell._errors.problems import ConfigError, Problem, dotted, shown, under
from drawwell._errors.spelling import fold, nearest
from drawwell._forks import this_thread
from drawwell._protocol.distribution import AnyDistribution, Distribution
from drawwell._protocol.services import services
from drawwell._protocol.univariate import Univariate
from drawwell._registry.discovery import Plugin, Registry
from drawwell._registry.loader import load_forms
from drawwell._registry.trial import tried
from drawwell._schema.config import DEPENDENCE, HOLES
from drawwell._schema.context import LoadContext, load_context, loading
from drawwell._schema.forms import forms_of, loc_shifts
from drawwell._schema.value import Written, frozen, noted
from drawwell._transforms import KEYS

Loader = Callable[[Mapping[str, Any], LoadContext], Distribution]

distributions = Registry(
    "distributions",
    "distribution",
    lambda cls: isinstance(cls, type) and issubclass(cls, Distribution),
)


@cache
def keys_of(factory: type[Distribution]) -> frozenset[str]:
    """Every key that a table of this distribution may hold, folded."""
    transforms = KEYS if factory._dw_inherits_transforms else ()
    own = (spelling for form in forms_of(factory) for spelling in form.by_spelling)
    return frozenset({"distribution", *transforms, *own, *["loc"] * loc_shifts(factory)})


def plugin_for(table: Mapping[str, Any]) -> tuple[Plugin, dict[str, Any]]:
    """The plugin that a table names, and the table's other keys."""
    naming = [key for key in table if fold(str(key)) == "distribution"]
    if not naming:
        if near := nearest("distribution", map(str, table), cutoff=0.75):
            raise ConfigError(f'{shown(near)} is not a key. Did you mean "distribution"?', near)
        raise ConfigError('names no distribution. Add a key distribution = "...".')
    if len(naming) > 1:
        raise ConfigError(f"is the same key as {shown(naming[0])}. Remove one.", naming[1])
    others = {str(key): value for key, value in table.items() if key != naming[0]}
    if isinstance(name := table[naming[0]], Mapping):
        return Plugin("this table", Distribution, partial(_whole_table, naming[0], name)), others
    if not isinstance(name, str):
        raise ConfigError(f"must be a name, not {shown(name)}. Put one in quotes.", naming[0])
    try:
        plugin = distributions.find(name)
    except ConfigError as error:
        raise ConfigError(str(error), naming[0]) from error.__cause__
    return plugin, others


def _whole_table(
    key: str, inner: Mapping[str, Any], others: Mapping[str, Any], _: LoadContext
) -> Distribution:
    """`distribution = { ... }` transforms a distribution that is transformed already."""
    for other in others:
        raise ConfigError(f"belongs inside the table of {key}. Move it there.", other)
    try:
        return load_table(inner)
    except ConfigError as error:
        raise ConfigError(under(key, error.problems)) from None


def load_table(table: Mapping[str, Any]) -> Distribution:
    """Load one sampler table in the current `LoadContext`."""
    with this_thread.lock:  # pydantic builds a class at its first use, and no fork may cut in
        dist = load_plugin(*plugin_for(table))
    return noted(dist, Written(frozen(table), load_context().folder))


def may_depend(table: Mapping[str, Any], problems: Iterable[Problem]) -> bool:
    """Whether a table that was refused may yet load, with formulas or the keys of `DEPENDENCE`."""
    if any(fold(str(key)) in DEPENDENCE for key in table):
        return True
    return any(problem.message.startswith(tuple(HOLES)) for problem in problems)


def nested(value: object) -> object:
    """A table inside another, as its distribution. Any other value is left as it is."""
    if not isinstance(value, Mapping):
        return value
    with loading(replace(load_context(), use=None)):
        return load_table(value)


def load_plugin(plugin: Plugin, table: Mapping[str, Any]) -> Distribution:
    """Load the keys of a table whose plugin is known."""
    parameters = dict(table)
    problems: list[Problem] = []
    typed = transform_keys(plugin, parameters, problems)
    if not typed:
        return tried(_load_family(plugin, parameters))
    from drawwell._transforms.percentiles import warn_of_moved_percentiles
    from drawwell._transforms.steps import checked_steps

    values = {key: parameters.pop(spelling) for key, spelling in typed.items()}
    try:
        dist = tried(_load_family(plugin, parameters))
    except ConfigError as error:
        dist, problems = None, [*error.problems, *problems]
    try:
        if dist is None or problems:
            checked_steps(values)
        elif isinstance(dist, Univariate):
            changed = tried(dist.transformed(**values))
            if "truncate" in values:
                warn_of_moved_percentiles(dist, parameters, values, typed["truncate"])
            return changed
        else:
            problems += [Problem(key, _only_univariate(dist)) for key in typed.values()]
    except ConfigError as error:
        for problem in error.problems:
            key, _, rest = problem.path.partition(".")
            problems.append(replace(problem, path=dotted(typed.get(key, key), rest)))
    raise ConfigError(problems)


def transform_keys(
    plugin: Plugin, parameters: dict[str, Any], problems: list[Problem]
) -> dict[str, str]:
    """How the table spells each transform key, but for those that its family has itself."""
    typed: dict[str, str] = {}
    for spelling in [key for key in parameters if fold(key) in KEYS]:
        key = fold(spelling)
        if any(key in form.by_spelling for form in forms_of(plugin.factory)):
            continue
        if (first := typed.setdefault(key, spelling)) != spelling:
            problems.append(Problem(spelling, f"is the same key as {shown(first)}. Remove one."))
            del parameters[spelling]
    if "round" in typed and plugin.loader and _loader_takes(plugin, parameters, typed):
        del typed["round"]
    words = {fold(spelling): spelling for spelling in parameters}
    # With another shift or a factor, the order of the two would be a guess.
    is_scipys = words.keys() >= {"loc", "scale"} and not typed.keys() & {"shift", "multiply"}
    if is_scipys and not plugin.loader and loc_shifts(plugin.factory):
        typed["shift"] = words["loc"]
    return typed


def _loader_takes(plugin: Plugin, parameters: Mapping[str, Any], typed: Mapping[str, str]) -> bool:
    """`round` is an added key, so it stays with a plugin's own loader that accepts it."""
    others = {spelling for key, spelling in typed.items() if key != "round"}
    try:
        with loading(replace(load_context(), _on_warning=lambda _: None)):
            _load_family(plugin, {k: v for k, v in parameters.items() if k not in others})
    except (ConfigError, TypeError):
        return False
    return True


def _only_univariate(dist: Distribution) -> str:
    from drawwell._protocol.drawn import SamplerOnly

    if dist.event_shape:
        why = "draws arrays"
    else:
        why = "only draws, and has no cdf" if isinstance(dist, SamplerOnly) else "is a process"
    return (
        f"applies only to a univariate distribution, and {dist.title().lower()} {why}. "
        "Move it to a univariate table inside this one, or apply it to the draws yourself."
    )


def _load_family(plugin: Plugin, parameters: dict[str, Any]) -> Distribution:
    factory: type[Distribution] = plugin.factory
    loader: Loader | None = plugin.loader
    if loader is None:
        return load_forms(factory, parameters)
    try:
        return loader(parameters, load_context())
    except ConfigError:
        raise
    except (ValueError, ArithmeticError) as error:
        raise ConfigError(f"{plugin.name} cannot take these values: {error}") from error


def distribution(spec: str | Mapping[str, Any], /, **parameters: Any) -> AnyDistribution:
    """A distribution, from its config name and keys or from a whole sampler table.

    Parameters
    ----------
    spec
        A name, such as "gamma", or a table with a `distribution` key.
    **parameters
        Its keys, as in a config.

    Returns
    -------
    Distribution
        A frozen value with the theory. Its `sampler` method gives draws.

    Examples
    --------
    >>> dw.distribution("gamma", shape=2, mean=3).variance
    4.5
    """
    if not isinstance(spec, str | Mapping):
        raise ConfigError(f"a distribution is given by a name or a table, not {shown(spec)}.")
    table = {"distribution": spec} if isinstance(spec, str) else spec
    table, warnings = {**table, **parameters}, list[Problem]()
    context = load_context()
    try:
        with loading(LoadContext(None, context.folder, warnings.append)):
            return cast(AnyDistribution, load_table(table))
    except ConfigError as error:
        if not may_depend(table, error.problems):
            raise
        with loading(replace(context, use=None)):
            dependent: AnyDistribution = services().dependent(table)
        warnings.clear()
        return dependent
    finally:
        for warning in warnings:
            context._on_warning(warning)


def register(
    name: str, factory: type[Distribution], loader: Loader | None = None, *, replace: bool = False
) -> AbstractContextManager[object]:
    """Let configs name a class that is not packaged.

    Registering a name again replaces it, as when a notebook's cell is run twice.

    Parameters
    ----------
    name
        The name that configs will use.
    factory
        The distribution's class.
    loader
        A function that builds it from a table, in place of its forms.
    replace
        Whether the name may hide an installed plugin.

    Returns
    -------
    context manager
        In a `with` statement, it takes the name back at the end of the block.

    Examples
    --------
    >>> with dw.register("wait", dw.plugins()["exponential"]):
    ...     print(dw.distribution("wait", mean=3).mean)
    3.0
    """
    if not distributions.accepts(factory):
        raise TypeError(f"{factory!r} is not a class of distribution. Pass the class itself.")
    key, local = fold(name), distributions.local
    if not replace and key not in local and key in map(fold, distributions.names()):
        raise ConfigError(
            f"{shown(name)} is installed already. Choose another name, or pass replace=True."
        )
    undo = ExitStack()
    if key in local:
        undo.callback(local.__setitem__, key, local[key])
    else:
        undo.callback(local.pop, key, None)
    local[key] = Plugin(name, factory, loader)
    return undo


def plugins() -> dict[str, type[Distribution]]:
    """Every installed or registered distribution that loads, by name. This imports them all.

    Returns
    -------
    dict
        The class of each, by its config name.

    Examples
    --------
    >>> dw.plugins()["exponential"].with_mean(4).rate
    0.25
    """
    return {p.name: p.factory for p in distributions.everything() if isinstance(p, Plugin)}
