"""A sampler table with holes, where it has formulas or sampler tables in place of numbers.

The loader itself says where a number is expected, by refusing what stands there. So this works for
any plugin's types and loader, and a table that loads as it stands keeps its meaning.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from pydantic import ValidationError

from drawwell._dependent.base import Dependent
from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError, Problem, dotted, shown, under
from drawwell._errors.spelling import fold
from drawwell._formulas.formula import Constant
from drawwell._formulas.parsing import Syntax, parse
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import load_plugin, load_table, plugin_for
from drawwell._schema.config import DEPENDENCE, HOLES, Dependence
from drawwell._schema.context import LoadContext, load_context, loading
from drawwell._schema.forms import forms_of
from drawwell._schema.parameters import as_number
from drawwell._schema.value import frozen
from drawwell._varying import Place


@dataclass(frozen=True)
class Supplied:
    """Stands in a table for a value that `given` supplies."""

    name: str


class Hole(NamedTuple):
    """`kind` is one of `HOLES`. The loader gave `refusal` for what is `written` there."""

    kind: str
    content: "Syntax | Draft"
    written: Any
    refusal: Problem


@dataclass(frozen=True, eq=False)
class Draft:
    """`table` is `written` without `per`, `generator` and `correlate`.

    It lacks the key `distribution` if its class has no name.
    """

    plugin: Plugin
    written: Mapping[str, Any]
    table: Mapping[str, Any]
    context: LoadContext
    holes: dict[Place, Hole] = field(default_factory=dict)
    correlate: dict[str, Hole] = field(default_factory=dict)
    once: bool = False
    generator: str = ""
    kept: dict[Any, Any] = field(default_factory=dict)
    """What was made of it for some constants, since classes and replications repeat those."""

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"kept": {}}

    @property
    def has_stream(self) -> bool:
        cases = (hole.kind == "case" for hole in self.holes.values())
        return not issubclass(self.plugin.factory, Dependent) or any(cases)

    def all_holes(self, place: Place = ()) -> Iterator[tuple[Place, Hole]]:
        """With those of its cases, which are not samplers of their own."""
        for inner, hole in self.holes.items():
            if hole.kind == "case" and isinstance(hole.content, Draft):
                yield from hole.content.all_holes((*place, *inner))
            else:
                yield (*place, *inner), hole
        yield from ((("correlate", name), hole) for name, hole in self.correlate.items())

    def load(self, table: Mapping[str, Any]) -> Distribution:
        with loading(replace(self.context, _on_warning=load_context()._on_warning)):
            return load_table(table) if is_sampler(table) else load_plugin(self.plugin, table)


def is_sampler(value: object) -> bool:
    return isinstance(value, Mapping) and any(fold(str(key)) == "distribution" for key in value)


def filled(holder: Any, values: Mapping[Place, Any]) -> Any:
    """A copy of a table or list, with these values at their places."""
    if () in values:
        return values[()]
    inner: dict[str | int, dict[Place, Any]] = {}
    for (head, *rest), value in values.items():
        inner.setdefault(head, {})[tuple(rest)] = value
    copy: Any = dict(holder) if isinstance(holder, Mapping) else list(holder)
    for head, deeper in inner.items():
        copy[head] = filled(copy[head], deeper)
    return copy


def draft_of(
    written: Mapping[str, Any], plugin: Plugin | None = None, *, case: bool = False
) -> Draft:
    """Raises for all that is wrong whatever the names turn out to mean."""
    plugin = (plugin or plugin_for(written)[0])._replace(point=None)
    written, context = frozen(written), load_context()
    taken = {spelling for form in forms_of(plugin.factory) for spelling in form.by_spelling}
    typed = {fold(str(key)): key for key in written if fold(str(key)) not in taken and not case}
    own = {word: typed[word] for word in DEPENDENCE if word in typed}
    table = {key: value for key, value in written.items() if key not in own.values()}
    draft = Draft(plugin, written, table, LoadContext(context.use, context.folder))
    problems = _find_holes(draft)
    try:
        draft = _with_dependence(draft, {word: written[key] for word, key in own.items()})
    except ConfigError as error:
        for problem in error.problems:
            word, _, rest = problem.path.partition(".")
            problems.append(replace(problem, path=dotted(own[word], rest)))
    if problems:
        raise ConfigError(problems)
    return draft


def _with_dependence(draft: Draft, keys: Mapping[str, Any]) -> Draft:
    if not keys:
        return draft
    try:
        given = Dependence(**keys)
    except ValidationError as failure:
        raise ConfigError(problems_of(failure)) from None
    if given.generator and given.per != "replication":
        raise ConfigError(
            'is only for a sampler with per = "replication". For all samplers, move it to the top '
            "of the config.",
            "generator",
        )
    holes = {}
    for place, entry in _leaves(given.correlate, lists=False):
        path = dotted("correlate", *place)
        refusal = Problem(path, f"must be a number, not {shown(entry)}. Write a number.")
        if not isinstance(entry, str | Real):
            raise ConfigError([refusal])
        holes[dotted(*place)] = _hole("number", entry, refusal, ("correlate", *place))
    once = given.per == "replication"
    return replace(draft, correlate=holes, once=once, generator=given.generator)


def _find_holes(draft: Draft) -> list[Problem]:
    """One refusal can hide another, so it is tried again with anything in the holes."""
    problems: list[Problem] = []
    tried: dict[Place, Any] = {}
    while True:
        try:
            with loading(LoadContext(_on_warning=lambda problem: None)):
                draft.load(filled(draft.table, tried))
            return problems
        except ConfigError as error:
            refusals, is_first, before = error.problems, not tried, len(tried)
        for refusal in refusals:
            found = list(_refused(draft.table, refusal))
            problems += [refusal] * (is_first and not found)
            for kind, place, value in found:
                if place in tried:
                    continue
                tried[place] = {"number": 1, "list": [1, 1]}.get(kind) or Constant(1)
                try:
                    draft.holes[place] = _hole(kind, value, refusal, place)
                except ConfigError as error:
                    problems += [refusal] if kind == "list" else error.problems
        if len(tried) == before or not _may_have_more(filled(draft.table, tried)):
            return problems


def _may_have_more(table: Mapping[str, Any]) -> bool:
    return any(
        isinstance(value, Supplied | str) and (len(place) > 1 or fold(place[0]) != "distribution")
        for place, value in _leaves(table)
    )


def _refused(table: Mapping[str, Any], refusal: Problem) -> Iterator[tuple[str, Place, Any]]:
    """The values that a refusal is about, if they could be holes."""
    kind = next((k for start, k in HOLES.items() if refusal.message.startswith(start)), None)
    place, value = _followed(table, refusal.path)
    if kind is None:
        return
    is_table = is_sampler(value) or isinstance(value, Distribution)
    if (
        kind in ("any", "case")
        or isinstance(value, str | Supplied)
        or (place and is_table and refusal.path == dotted(*place))
    ):
        yield kind, place, value
    elif kind == "number":  # its type has rearranged it, as `Percentiles` does
        for inner, leaf in _leaves(value):
            if isinstance(leaf, str | Supplied) and f"not {shown(leaf)}." in refusal.message:
                yield kind, (*place, *inner), leaf


def _followed(value: Any, path: str) -> tuple[Place, Any]:
    """As far along a dotted path as the table goes. Its keys may hold dots."""
    head, _, rest = path.partition(".")
    if isinstance(value, Mapping):
        keys = [key for key in value if f"{path}.".startswith(f"{key}.")]
        if not keys:
            return (), value
        key = max(keys, key=lambda key: len(str(key)))
        rest = path[len(str(key)) + 1 :]
    elif isinstance(value, list | tuple) and head.isdecimal() and int(head) < len(value):
        key = int(head)
    else:
        return (), value
    place, found = _followed(value[key], rest) if rest else ((), value[key])
    return (key, *place), found


def _leaves(value: Any, lists: bool = True) -> Iterator[tuple[Any, Any]]:
    if not isinstance(value, Mapping | list | tuple if lists else Mapping):
        yield (), value
        return
    for key, entry in value.items() if isinstance(value, Mapping) else enumerate(value):
        yield from (((key, *place), leaf) for place, leaf in _leaves(entry, lists))


def _hole(kind: str, value: Any, refusal: Problem, place: Place) -> Hole:
    try:
        return Hole(kind, _content(kind, value), value, refusal)
    except ValueError as error:
        found = error.problems if isinstance(error, ConfigError) else [Problem("", str(error))]
        raise ConfigError(under(dotted(*place), found)) from None


def _content(kind: str, value: Any) -> Syntax | Draft:
    if isinstance(value, Supplied):
        return Syntax("given", value.name)
    if isinstance(value, Distribution):
        from drawwell._registry.spec import spec

        value = spec(value)
    if isinstance(value, Mapping):
        with loading(replace(load_context(), use=None)):
            return draft_of(value, case=kind == "case")
    if isinstance(value, str):
        try:
            return Syntax("value", as_number(value))
        except ValueError as error:
            if "ambiguous" in str(error):
                raise
        return parse(value)
    if isinstance(value, np.ndarray) or not isinstance(number := as_number(value), Real):
        raise ValueError(f"cannot be {shown(value)}. Write a number, a formula or a sampler table.")
    return Syntax("value", number)
