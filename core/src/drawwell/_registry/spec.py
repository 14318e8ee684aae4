"""From a distribution back to its table, and to a copy with other values."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from typing import Any, get_args

import numpy as np

from drawwell._bases.composite import Composite
from drawwell._chains.chain import LengthChain
from drawwell._errors.problems import ConfigError, UnsupportedError
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distribution, distributions, plugin_for
from drawwell._registry.loader import load_forms
from drawwell._schema.advice import has_default_spread
from drawwell._schema.forms import Key, forms_of
from drawwell._schema.overlay import overlaid
from drawwell._schema.value import written_as
from drawwell._transforms import KEYS
from drawwell._transforms.transformed import Transformed


def spec(d: Distribution, /) -> dict[str, Any]:
    """The table that gives a distribution, in the keys that it was written with.

    Parameters
    ----------
    d
        The distribution.

    Returns
    -------
    dict
        A table for which `dw.distribution(table) == d`.

    Examples
    --------
    >>> dw.spec(dw.distribution("gamma", mean=3, sd=1))
    {'distribution': 'gamma', 'mean': 3, 'sd': 1}
    """
    if not isinstance(d, Distribution):
        raise TypeError(f"spec takes a distribution, not {type(d).__name__}. Pass one.")
    written = written_as(d)
    if written and not written.factory:
        return _as_table(written.keys, written.folder)
    if isinstance(d, LengthChain) and d.initial_state == 1:
        return spec(d.lengths)
    if not isinstance(d, Transformed):
        return {"distribution": _plugin_of(_factory_of(d)).name, **parameters(d)}
    inner: dict[str, Any] = spec(d.of)
    steps: dict[str, Any] = _plain(d._dw_changes)
    taken = {s for form in forms_of(type(d.of)) for s in form.by_spelling} & steps.keys()
    if taken or any(fold(key) in KEYS for key in inner):
        return {"distribution": inner, **steps}
    return inner | steps


def parameters(dist: Distribution) -> dict[str, Any]:
    """The keys of a distribution that was made in Python, by a form or by its constructor."""
    written, factory = written_as(dist), _factory_of(dist)
    forms, fields = forms_of(factory), factory.model_fields
    if written and written.factory:
        keys = {key.argument: key for form in reversed(forms) for key in form.keys}
        return {_spelled(name, keys.get(name)): _plain(v) for name, v in written.keys.items()}
    given = {name: _plain(v) for name, v in dist if repr(v) != repr(fields[name].default)}
    for form in forms:
        keys = {key.argument: key for key in form.keys}
        # A form that stands in for the constructor may have another name for a parameter.
        spare = (key for key in form.keys if key.required and key.argument not in given)
        table = {_spelled(n, keys.get(n) or next(spare, None)): v for n, v in given.items()}
        with suppress(ConfigError):
            if load_forms(factory, table) == dist:
                return table
    raise UnsupportedError(
        f"no table gives this {dist.title()}. Make it with drawwell.distribution."
    )


def _spelled(argument: str, key: Key | None) -> str:
    return argument if key is None or argument in key.spellings else key.spellings[0]


def _factory_of(dist: Distribution) -> type[Distribution]:
    written = written_as(dist)
    return written.factory if written and written.factory else type(dist)


def _plugin_of(factory: type[Distribution]) -> Plugin:
    # A composite's variants are subclasses of what is registered, with the same parameters.
    family: list[type] = [base for base in factory.__mro__ if issubclass(base, Composite)]
    if plugin := distributions.of_class(family or [factory]):
        return plugin
    raise UnsupportedError(
        f"{factory.title()} has no table, since no name stands for its class. "
        "Give it one with drawwell.register."
    )


def _as_table(table: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Files get their whole paths, so that the table loads from anywhere."""
    try:
        forms = forms_of(plugin_for(table)[0].factory)
    except ConfigError:
        forms = ()
    files = {s for form in forms for s, key in form.by_spelling.items() if _is_file(key)}
    return {
        key: str(folder / Path(value).expanduser())
        if fold(str(key)) in files and isinstance(value, str | PurePath)
        else _plain(value, folder)
        for key, value in table.items()
    }


def _is_file(key: Key) -> bool:
    hint = key.field.annotation
    return any(Path in (option, *get_args(option)) for option in (hint, *get_args(hint)))


def _plain(value: Any, folder: Path = Path()) -> Any:
    if isinstance(value, Distribution):
        return spec(value)
    if isinstance(value, Mapping):
        return _as_table(value, folder)
    if isinstance(value, list | tuple):
        return [_plain(entry, folder) for entry in value]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return str(value) if isinstance(value, PurePath) else value


def updated(dist: Distribution, update: Mapping[str, Any]) -> Distribution:
    """Parameters replace their namesakes. Other keys go into the table that it was written as."""
    written, is_transformed = written_as(dist), isinstance(dist, Transformed)
    if update.keys() <= type(dist).model_fields.keys() and not is_transformed:
        return type(dist)(**{**dict(dist), **update})
    if written and not written.factory:
        table = spec(dist)
        return distribution(_overlaid(table, update, plugin_for(table)[0].factory))
    steps = {key: value for key, value in update.items() if key in KEYS}
    own = {key: value for key, value in update.items() if key not in KEYS}
    if isinstance(dist, Transformed):
        steps, dist = dist._dw_changes | steps, dist.of
    if steps:
        changed: Distribution = dist.model_copy(update=own).transformed(**steps)
        return changed
    return load_forms(_factory_of(dist), _overlaid(parameters(dist), own, _factory_of(dist)))


def _overlaid(
    table: Mapping[str, Any], update: Mapping[str, Any], factory: type[Distribution]
) -> dict[str, Any]:
    """A spread is not dropped for a default, unless the update is a whole form."""
    changed, forms = overlaid(factory, table, update), forms_of(factory)
    is_whole = any(form.takes(update) and len(form.keys) == len(update) for form in forms)
    if has_default_spread(factory, changed) and not (
        is_whole or has_default_spread(factory, table)
    ):
        return {**table, **update}  # which the loader refuses
    return changed
