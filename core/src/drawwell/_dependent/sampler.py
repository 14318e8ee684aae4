"""Samplers that have a definition in a scope, and the distribution of one that has no theory."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from drawwell._dependent.drafts import Draft, draft_of
from drawwell._dependent.draws import Fixed, Ordinary, Settled
from drawwell._dependent.evaluation import Evaluator, Link, Streams
from drawwell._dependent.links import Links, unconditional
from drawwell._dependent.scope import Definition, Scope, has_stream
from drawwell._errors.problems import UnsupportedError, dotted
from drawwell._formulas.formula import LABEL, Constant
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.source import Source
from drawwell._protocol.statistic import statistic
from drawwell._registry.engines import streams_for
from drawwell._sampler import Sampler, SeedGiven
from drawwell._sampling.blocks import sized_for
from drawwell._sampling.readers import Reader, reader_for
from drawwell._sampling.sampler import StreamSampler
from drawwell._schema.context import load_context
from drawwell._schema.value import Written, frozen, noted
from drawwell._streams.stream_set import StreamSet


class Conditional(Distribution):
    """The distribution of a sampler that depends on others, or on the replication."""

    saved_name = "Conditional"

    scope: Any
    key: str
    labels: tuple[Any, ...]
    draws: tuple[Any, tuple[int, ...]]

    @property
    def _dw_draft(self) -> Draft:
        draft: Draft = self.scope.definitions[self.key].source
        return draft

    @statistic
    def dtype(self) -> Any:
        return self.draws[0]

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return self.draws[1]

    def title(self) -> str:  # type: ignore[override]
        factory: type[Distribution] = self._dw_draft.plugin.factory
        return factory.title()

    def _labelled(self) -> dict[str, Any]:
        return _described(self._dw_draft.written)

    def _lacks(self) -> str:
        return "it depends on other samplers. Estimate it from a sample."

    def _draw_batch(self, source: Source, n: int, /) -> Any:
        raise UnsupportedError(
            f"this {self.title().lower()} depends on other samplers, so it cannot be a part of "
            "another distribution. Write its table inside the other's."
        )

    def sampler(
        self,
        name: str = "x",
        seed: SeedGiven = None,
        replication: int = 0,
        *,
        generator: str = "pcg64",
        antithetic: bool = False,
    ) -> Sampler[Self]:
        streams = streams_for(generator, seed, replication, antithetic)
        definitions: Mapping[str, Definition] = self.scope.definitions
        if len({definition.owner for definition in definitions.values()}) > 1:
            streams._used = 1 + max(definition.index for definition in definitions.values())
        made: Any = _cloned(Streams(self.scope, streams), self.key, name)
        return made  # type: ignore[no-any-return]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Conditional) and hash(self) == hash(other)

    def __hash__(self) -> int:
        return int(self.scope.signature(self.key), 16) >> 4

    def __repr__(self) -> str:
        return str(self)


def _described(table: Mapping[str, Any]) -> dict[str, Any]:
    def text(value: Any) -> Any:
        if isinstance(value, Mapping):
            name = next((v for k, v in value.items() if str(k).lower() == "distribution"), "")
            pairs = " ; ".join(f"{key}={entry}" for key, entry in _described(value).items())
            return f"{name} ({pairs})".lstrip()
        return list(map(text, value)) if isinstance(value, tuple) else value

    return {key: text(value) for key, value in table.items() if str(key).lower() != "distribution"}


def _conditional(scope: Scope, key: str, link: Link) -> Conditional:
    formula, draft = link.formula, scope.definitions[key].source
    assert isinstance(draft, Draft)
    labels = formula._outcomes if formula._dtype == LABEL else None
    made = Conditional(
        scope=scope, key=key, labels=labels or (), draws=(formula._dtype, formula._shape)
    )
    return noted(made, Written(draft.written, draft.context.folder))


def distribution_of(scope: Scope, key: str, link: Link) -> Distribution:
    if link.dist is not None:
        return link.dist
    if not isinstance(link.formula, Constant):
        return _conditional(scope, key, link)
    written = Written(link.formula.table) if isinstance(link.formula, Settled) else None
    value = link.formula.value
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return noted(Fixed(value=int(value) if whole else value), written)


def lone_distribution(table: Mapping[str, Any]) -> Distribution:
    """For a table outside any config: its formulas can name nothing."""
    scope = Scope({})
    scope.add(Definition("", draft_of(table), ""))
    scope.resolve(list(scope.definitions.values()))
    links = Links(Streams(scope, streams_for("pcg64", 0, 0, False)))
    link = links[""]
    for warning in links.warnings.get("", ()):
        load_context()._on_warning(warning)
    if any(definition.once for definition in scope.definitions.values()):
        return _conditional(scope, "", link)
    return noted(distribution_of(scope, "", link), Written(frozen(table), load_context().folder))


class RowReader(Reader):
    """`fill` is for rows that were asked for, and raises at a bad one."""

    def __init__(self, links: Links, key: str, dist: Distribution, engine: Any) -> None:
        super().__init__(dist, engine, False)
        self.blocks = sized_for(int(np.prod(dist.event_shape)), 4096)
        self._links, self._key = links, key
        self._evaluator: Evaluator | None = None

    @property
    def evaluator(self) -> Evaluator:
        self._evaluator = self._evaluator or self._links.evaluator([self._key])
        return self._evaluator

    @property
    def in_order(self) -> bool:  # type: ignore[override]
        return self.evaluator.has_blocks

    def fill(self, start: int, out: NDArray[Any]) -> int:
        self.evaluator.fill(range(start, start + len(out)), {}, [out])
        return len(out)

    def ahead(self, position: int) -> NDArray[Any]:
        """To the end of a block, or to the first bad row, unless that is the very next.

        A sampler that is much used makes several blocks at once, to spread the cost of a call.
        """
        reach = position + (3 * self.blocks.size if position > 2 * self.blocks.size else 0)
        end = min(self.blocks.around(reach)[1], position + self.evaluator.chunk)
        (draws,), fault = self.evaluator.rows(range(position, end), {})
        if fault and fault[0] == 0:
            raise fault[1]
        return np.ascontiguousarray(draws[: fault[0]] if fault else draws, self.dist.dtype)


class LinkedSampler(StreamSampler):
    """If its formulas are constants, it draws as any other sampler does."""

    __slots__ = ("_key", "_links")

    def __init__(self, streams: Streams, key: str) -> None:
        self._key, self._links = key, unconditional(streams)
        definition = streams.scope.definitions[key]
        name, index = streams.renamed.get(key, (key, definition.index))
        dist = distribution_of(streams.scope, key, self._links[key])
        super().__init__(dist, name, streams.of_model, index)

    def _reader_for(self, streams: StreamSet) -> Reader:
        if streams is not self._links.streams.of_model:  # a saved state has brought its seed
            self._links = unconditional(self._links.streams._replace(of_model=streams))
            self._distribution = distribution_of(
                self._links.scope, self._key, self._links[self._key]
            )
        link, engine = self._links[self._key], streams.stream(self._name, self._index)
        if link.dist is None or link.regression or self.per == "replication":
            return RowReader(self._links, self._key, self._distribution, engine)
        return reader_for(link.dist, engine, streams.antithetic)

    @property
    def per(self) -> str:
        return "replication" if self._links.scope.definitions[self._key].once else "draw"

    def _block_from(self, position: int) -> NDArray[Any]:
        kept = 0 <= position - self._block_start < len(self._block)
        if isinstance(self._reader, RowReader) and not kept:
            self._block, self._block_start = self._reader.ahead(position), position
        return super()._block_from(position)

    def clone(self, name: str) -> "LinkedSampler":
        return _cloned(self._links.streams, self._key, name)

    def _on(self, streams: StreamSet) -> "LinkedSampler":
        return LinkedSampler(self._links.streams._replace(of_model=streams), self._key)

    def _identity(self, streams: StreamSet) -> dict[str, Any]:
        """It must not depend on the seed, which a state may bring."""
        identity, scope = super()._identity(streams), self._links.scope
        link = self._links[self._key]
        varies = link.regression or not isinstance(link.formula, Ordinary | Constant)
        if varies or link.formula._drawn:
            identity |= {"distribution": "Conditional", "parameters": scope.signature(self._key)}
        return identity

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._links.streams, self._key, self.state)


def _unpickle(streams: Streams, key: str, saved: dict[str, Any]) -> LinkedSampler:
    sampler = LinkedSampler(streams, key)
    sampler._restore(saved, streams.of_model)
    return sampler


def _cloned(streams: Streams, key: str, name: str) -> LinkedSampler:
    """It and its hidden samplers take new streams. Those that it names stay as they are."""
    scope = streams.scope
    own: Sequence[Definition] = [scope.definitions[key], *scope.hidden(key)]
    renamed = {
        d.name: (
            dotted(name, d.path()) if d.path() else name,
            streams.of_model.next_index() if has_stream(d) else 0,
        )
        for d in own
    }
    return LinkedSampler(streams._replace(renamed=renamed), key)
