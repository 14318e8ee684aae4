"""`Model.at`."""

from collections.abc import Mapping, Sequence
from typing import Any

from drawwell._dependent.evaluation import Streams
from drawwell._dependent.given import Conditioner, Target
from drawwell._dependent.links import unconditional
from drawwell._dependent.scope import Definition, Scope, flattened
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import nearest
from drawwell._formulas.formula import Values
from drawwell._sampling.sampler import StreamSampler
from drawwell._streams.stream_set import StreamSet


class ModelRows(Conditioner):
    def __init__(
        self,
        samplers: Mapping[str, StreamSampler],
        streams: StreamSet,
        scope: Scope | None,
        settings: Mapping[str, Any],
    ) -> None:
        if scope is None:  # it has no formulas
            scope = Scope(dict(flattened(settings)))
            for name, sampler in samplers.items():
                scope.add(Definition(name, sampler.distribution, name, sampler._index))
        super().__init__(Streams(scope, streams), list(samplers))

    def between(self, start: int, end: int, names: Sequence[str]) -> dict[str, Values]:
        """These samplers' draws at a stretch of positions."""
        if (evaluator := self._evaluators.get(key := tuple(names))) is None:
            evaluator = self._evaluators[key] = unconditional(self.streams).evaluator(names)
        outs = evaluator.empty(end - start)
        evaluator.fill(range(start, end), {}, outs)
        return dict(zip(names, outs, strict=True))

    def targets(self, given: Sequence[str]) -> tuple[Streams, list[Target]]:
        scope = self.streams.scope
        known = [
            *scope.settings,
            *(name for name, d in scope.definitions.items() if name == d.owner),
        ]
        for name in set(given) - set(known):
            guess = nearest(str(name), known)
            fix = f"Did you mean {shown(guess)}?" if guess else "Name one that the config has."
            if str(name).rpartition(".")[0] in scope.definitions:
                fix = "For one of a sampler's keys, use the sampler's own given."
            raise ConfigError(f"no setting or sampler is called {shown(name)}. {fix}", "given")
        return self.streams, list(map(self.target, given))
