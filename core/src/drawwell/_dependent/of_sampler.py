"""`Sampler.sample(given=...)` and `Sampler.at`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from drawwell._dependent.direct import Direct, direct
from drawwell._dependent.drafts import Draft, Supplied, draft_of, is_sampler
from drawwell._dependent.evaluation import Evaluator, Streams
from drawwell._dependent.given import Conditioner, Target, apart, shaped
from drawwell._dependent.links import refusal
from drawwell._dependent.sampler import LinkedSampler
from drawwell._dependent.scope import Definition, Scope
from drawwell._errors.problems import ConfigError, UnsupportedError, dotted, listed, shown, under
from drawwell._errors.spelling import fold, nearest
from drawwell._formulas.formula import Values
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import keys_of, plugin_for
from drawwell._registry.spec import parameters, spec
from drawwell._sampling.sampler import StreamSampler
from drawwell._sampling.scattered import Positions
from drawwell._schema.context import LoadContext, loading
from drawwell._schema.overlay import overlaid
from drawwell._schema.value import note_of, written_as
from drawwell._transforms.transformed import Transformed

_SCALARS = frozenset({float, int, np.float64, np.int64})


class SamplerRows(Conditioner):
    def __init__(self, sampler: StreamSampler) -> None:
        if isinstance(sampler, LinkedSampler):
            streams, key = sampler._links.streams, sampler._key
        else:
            streams, key = Streams(Scope({}), sampler._streams), sampler.name
            streams.scope.add(Definition(key, sampler.distribution, key, sampler._index))
        super().__init__(streams, [key])
        self._own = streams.scope.definitions[key]
        self._single: dict[tuple[str, ...], Direct | None] = {}

    def sample(
        self, sampler: Any, shape: tuple[int, ...] | None, given: Mapping[str, Any], out: Any = None
    ) -> Any:
        """The sampler's next draws. If any is bad it does not move."""
        with sampler._lock:
            position = sampler._settle()
            if (
                shape is None
                and type(given) is dict
                and _SCALARS.issuperset(map(type, given.values()))
            ):
                if (names := tuple(given)) not in self._single:
                    self._single[names] = self._for_scalars(given)
                if single := self._single[names]:
                    draw = single.one(position, given)
                    sampler._position = position + 1
                    return draw

            def positions(whole: tuple[int, ...]) -> range:
                if shape not in (None, whole):
                    message = f"is for draws of shape {whole}, not {shape}. Leave out the size."
                    raise ConfigError(message, "given")
                return range(position, position + int(np.prod(whole)))

            (draws,), whole = self.rows(shape, given, positions)
            result = shaped(draws, whole)
            if out is not None:
                np.copyto(out, result, casting="safe")
            sampler._position = position + len(draws)
            return result if out is None else out

    def _for_scalars(self, given: Mapping[str, Any]) -> Direct | None:
        evaluator, arrays, _ = self.prepared(given)
        return direct(evaluator, dict(zip(arrays, given, strict=True)))

    def columns(
        self, evaluator: Evaluator, at: Positions, given: Mapping[str, Values]
    ) -> list[Values]:
        short = direct(evaluator, {path: path for path in given})
        if short and (draws := short.many(at, given)) is not None:
            return [draws]
        return super().columns(evaluator, at, given)

    def targets(self, given: Sequence[str]) -> tuple[Streams, list[Target]]:
        if not given:
            return self.streams, []
        reached = self._reached()
        plugin, table, context, share = _table_of(self._own)
        takes = keys_of(plugin.factory) - {"distribution"}
        takes |= set(map(fold, table)) - {"distribution"} if plugin.loader else set()
        keys = [name for name in given if fold(str(name)) in takes]
        keys += [
            n for n in given if n not in (*reached, *keys) and fold(str(n).split(".")[0]) in takes
        ]
        for name in set(given) - {*keys, *reached}:
            raise ConfigError(_unknown(name, plugin, table, reached), "given")
        if not keys:
            return self.streams, [self.target(reached[name]) for name in given]
        try:
            with loading(replace(context, _on_warning=lambda problem: None)):
                draft = draft_of(_with_keys(plugin, table, keys), plugin)
        except ConfigError as error:
            raise ConfigError(under(self.streams.name(self._own), error.problems)) from None
        kinds = dict(_supplied(draft))
        for key in keys:
            if _path(key) not in kinds:
                raise ConfigError(f"{shown(key)} does not take numbers. Use an override.", "given")
        targets = [
            Target(
                _path(n),
                int(kinds[_path(n)] == "list"),
                None if kinds[_path(n)] in ("any", "case") else False,
            )
            if n in keys
            else self.target(reached[n])
            for n in given
        ]
        return self._redefined(draft, share), targets

    def _reached(self) -> dict[str, str]:
        """The paths of the names that its formulas reach, by path and as written."""
        definitions = list(self.streams.scope.in_order(self.names, lambda name: False))
        written = {name: path for d in definitions for name, path in d.names.items()}
        return (
            written
            | {path: path for d in definitions for path in d.names.values()}
            | self._own.names
        )

    def _redefined(self, draft: Draft, share: float) -> Streams:
        old, scope = self.streams.scope.definitions, apart(self.streams.scope)
        own = self._own
        scope.add(Definition(own.name, draft, own.owner, share=share))
        fresh = [d for name, d in scope.definitions.items() if d is not old.get(name)]
        for definition in fresh:
            definition.index = old[definition.name].index
        scope.resolve(fresh)
        if scope.problems:
            raise refusal(scope)
        return self.streams._replace(scope=scope)


def _supplied(draft: Draft) -> Iterator[tuple[str, str]]:
    """The path and kind of each hole that `given` fills, in hidden samplers too."""
    for _, hole in draft.all_holes():
        if isinstance(hole.written, Supplied):
            yield hole.written.name, hole.kind
        elif isinstance(hole.content, Draft):
            yield from _supplied(hole.content)


def _path(key: str) -> str:
    """No setting or sampler has this path."""
    return f"\0{key}"


def _table_of(definition: Definition) -> tuple[Plugin, Mapping[str, Any], LoadContext, float]:
    if isinstance(source := definition.source, Draft):
        return source.plugin, source.written, source.context, definition.share
    written, share = note_of(source), 1.0
    if written and written.portion:
        source, share = written.portion
    assert isinstance(source, Distribution)
    try:
        table = spec(source)
        return plugin_for(table)[0], table, LoadContext(), share
    except UnsupportedError:  # its class has no name
        steps = source._dw_changes if isinstance(source, Transformed) else {}
        inner = source.of if isinstance(source, Transformed) else source
        written = written_as(inner)
        factory = written.factory if written and written.factory else type(inner)
        return (
            Plugin(inner.title().lower(), factory),
            parameters(inner) | steps,
            LoadContext(),
            share,
        )


def _with_keys(plugin: Plugin | None, table: Any, keys: Sequence[str], before: str = "") -> Any:
    """The table with these dotted keys supplied. Each wins as an override does."""
    deeper: dict[str, list[str]] = {}
    for head, _, rest in (key.partition(".") for key in keys):
        deeper.setdefault(head, []).append(rest)
    stronger = {
        head: Supplied(_path(dotted(before, head))) for head in deeper if "" in deeper[head]
    }
    inner: dict[Any, Any] = dict(table) if isinstance(table, Mapping) else dict(enumerate(table))
    for head, rests in deeper.items():
        found = next((key for key in inner if fold(str(key)) == fold(head)), None)
        if head not in stronger and isinstance(part := inner.get(found), Mapping | list | tuple):
            own = plugin_for(part)[0] if isinstance(part, Mapping) and is_sampler(part) else None
            inner[found] = _with_keys(own, part, rests, dotted(before, head))
        elif plugin is None and head in stronger and found is not None:
            inner[found] = stronger[head]
        elif plugin is None or head not in stronger:
            path = dotted(before, head)
            raise ConfigError("is not in this sampler's table. Give a path that is.", path)
    if plugin is not None:
        return overlaid(plugin.factory, inner, stronger)
    return inner if isinstance(table, Mapping) else list(inner.values())


def _unknown(
    name: object, plugin: Plugin, table: Mapping[str, Any], reached: Mapping[str, str]
) -> str:
    known = [*(key for key in table if fold(str(key)) != "distribution"), *reached]
    guess = nearest(str(name), [*known, *keys_of(plugin.factory) - {"distribution"}], cutoff=0.75)
    fix = (
        f"Did you mean {shown(guess)}?"
        if guess
        else f"Give {listed(known[:12] or ['nothing'], 'or')}."
    )
    return (
        f"{shown(name)} is neither a key of {plugin.name} nor a name that its formulas reach. {fix}"
    )
