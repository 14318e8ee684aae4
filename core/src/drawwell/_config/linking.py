"""The samplers of an experiment in which some tables have formulas."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from drawwell._config.layout import Layout, Slot
from drawwell._config.merging import Given
from drawwell._config.reading import Document
from drawwell._config.tree import Origin, Section
from drawwell._dependent.drafts import Draft
from drawwell._dependent.evaluation import Streams
from drawwell._dependent.links import setting, unconditional
from drawwell._dependent.sampler import LinkedSampler
from drawwell._dependent.scope import Definition, Scope, has_stream, meaning
from drawwell._errors.problems import ConfigError, Problem, dotted
from drawwell._formulas.binding import CONSTANTS, bind
from drawwell._formulas.formula import Constant, Formula, Invalid
from drawwell._formulas.parsing import parse
from drawwell._protocol.distribution import Distribution
from drawwell._streams.stream_set import StreamSet


class Linker:
    """`sources` lacks the samplers that failed to load."""

    def __init__(
        self,
        layout: Layout,
        in_order: Sequence[Slot],
        sources: Mapping[str, tuple[Draft | Distribution, float]],
        streams: StreamSet,
    ) -> None:
        self.scope = scope = Scope(dict(_settings(layout)))
        for slot in in_order:
            if slot.name in sources:
                source, share = sources[slot.name]
                scope.add(Definition(slot.name, source, slot.name, share=share))
        listed = [scope.definitions[slot.name] for slot in in_order if slot.name in sources]
        for definition in (*filter(has_stream, listed), *scope.hidden()):
            definition.index = streams.next_index()
        scope.resolve(list(scope.definitions.values()), layout.slots.keys() - sources.keys())
        self._streams = Streams(scope, streams)
        self.links = unconditional(self._streams)
        for definition in listed:
            self.links.find(definition.name)

    def index(self, name: str) -> int:
        return self.scope.definitions[name].index if name in self.scope.definitions else 0

    def sampler(self, name: str) -> LinkedSampler | None:
        return LinkedSampler(self._streams, name) if self.links.find(name) else None


def _settings(layout: Layout) -> Iterator[tuple[str, Any]]:
    for path, table in layout.others:
        for key, value in table.items():
            if not isinstance(value, Section) and (path or key in layout.settings):
                yield dotted(path, key), value


def constant(text: str, owner: str, layout: Layout) -> object:
    """The value of a formula of settings, as `owner` would see them."""
    settings = dict(_settings(layout))

    def named(name: str) -> Formula:
        if path := meaning(name, owner, {path: path for path in settings}):
            return setting(path, settings[path])
        if name not in CONSTANTS:
            raise ConfigError(
                f'must be a number, not "{text}": no setting is called "{name}". Name one.'
            )
        return Constant(CONSTANTS[name])

    formula = bind(parse(text), named)
    if isinstance(formula, Invalid):
        raise ConfigError(formula.problems)
    assert isinstance(formula, Constant)
    return formula.value


@dataclass(frozen=True)
class Places:
    """Where the keys of each sampler stand in the file, for the errors of its draws."""

    document: Document
    keys: Mapping[str, Mapping[str, Given]]

    def __call__(self, name: str, problem: Problem) -> Problem:
        keys = self.keys.get(name, {})
        given = keys.get(problem.path.partition(".")[0]) or next(iter(keys.values()), None)
        if given is None:
            return problem
        origin: Origin = given.origin
        for part in problem.path.split(".")[1:]:
            origin = origin.child(int(part) if part.isdecimal() else part)
        return replace(self.document.problem(origin, "", problem.message), path=problem.path)
