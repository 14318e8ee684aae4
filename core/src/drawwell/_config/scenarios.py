"""A model's rows as a function of its independent inputs, for tools that analyse it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from drawwell._config.model import Model, unknown_name
from drawwell._dependent.evaluation import Evaluator, Link, Streams
from drawwell._dependent.given import apart
from drawwell._dependent.links import Links
from drawwell._dependent.scope import Definition, has_stream
from drawwell._errors.problems import ConfigError
from drawwell._formulas.formula import Values
from drawwell._registry.engines import streams_for
from drawwell._sampling.scattered import uniforms_at


class Scenarios:
    """Independent rows of a model, in which any input can be drawn again while the others stay.

    An input is a sampler's own randomness, a hidden sampler's too. The rows are on `pcg64`
    whatever the model's engine, and each is a replication of its own: the `uncertain` samplers,
    which have `per = "replication"`, change from row to row. Those that a vector, a matrix or a
    process depends on cannot, so they are `held` at their value in the model's replication.

    Parameters
    ----------
    model
        The model. None of its samplers moves.

    Examples
    --------
    >>> age = {"distribution": "uniform", "min": 18, "max": 90}
    >>> model = dw.load({"age": age, "fee": {"distribution": "formula", "value": "2 * age"}})
    >>> Scenarios(model).inputs("fee")
    ['age']
    """

    def __init__(self, model: Model) -> None:
        self._own = model._conditioner().streams
        seed = model.seed
        seed = seed if isinstance(seed, int) else sum(w << 32 * i for i, w in enumerate(seed))
        streams = streams_for("pcg64", seed, model.replication, False)
        definitions = self._own.scope.definitions
        once = {name for name, definition in definitions.items() if definition.once}
        held: set[str] = set()
        while True:
            scope = apart(self._own.scope)
            scope.definitions.update({n: replace(definitions[n], once=False) for n in once - held})
            self._links = Links(Streams(scope, streams))
            failed = [name for name in model if self._links.find(name) is None]
            if not (more := {d.name for d in self._behind(failed)} & once - held):
                break
            held |= more
        self._kept: dict[tuple[str, int], dict[str, Values]] = {}
        self.held = [name for name in definitions if name in held]
        self.uncertain = [name for name in definitions if name in once - held]

    def inputs(self, name: str) -> list[str]:
        """Those that a sampler's draws depend on. It is among them, unless it is a mere formula."""
        return [d.name for d in self._behind([name]) if has_stream(d) and d.name not in self.held]

    def rows(self, names: Sequence[str], n: int, redrawn: Iterable[str] = ()) -> dict[str, Values]:
        """The first `n` values of each name, with other randomness for the `redrawn` inputs."""
        changed, known = set(redrawn), dict[str, Values]()
        streams = self._links.streams._replace(redrawn=frozenset(changed))
        for definition in self._behind(names):
            if not changed.isdisjoint(definition.needs):
                changed.add(definition.name)
            elif changed and definition.name not in changed:
                known |= self._unchanged(definition.name, n)

        def link_of(name: str) -> Link:
            link = self._links[name]
            return link._replace(columns=(), given=True) if name in known else link

        evaluator = Evaluator(streams, link_of, names)
        columns = evaluator.empty(n)
        evaluator.fill(range(n), known, columns)
        return dict(zip(names, columns, strict=True))

    def _unchanged(self, name: str, n: int) -> dict[str, Values]:
        """Its rows with nothing redrawn, if they are worth keeping: its parameters vary."""
        if (name, n) not in self._kept:
            self._kept[name, n] = {}
            link = self._links.find(name)
            if link and not link.dist and has_stream(self._own.scope.definitions[name]):
                with suppress(ConfigError, EOFError):  # perhaps only in rows that nobody asks for
                    self._kept[name, n] = self.rows([name], n)
        return self._kept[name, n]

    def own(self, name: str, n: int) -> Values:
        """An input's draws, or the uniforms behind them if other inputs have a part in those."""
        draws = self.rows([name], n)[name]
        if self.inputs(name) == [name] or draws.ndim > 1 or draws.dtype == object:
            return draws
        streams = self._links.streams
        return uniforms_at(streams.engine(streams.scope.definitions[name]), range(n))

    def _behind(self, names: Sequence[str]) -> list[Definition]:
        scope = self._own.scope
        for name in names:
            if name not in scope.definitions:
                raise ConfigError(unknown_name(name, scope.definitions))
        return list(scope.in_order(names, lambda name: False))
