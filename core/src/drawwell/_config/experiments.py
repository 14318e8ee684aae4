"""`load` and `experiments`: a config's models, each made when it is asked for."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, overload

from drawwell._config.assigning import assigned
from drawwell._config.building import Builder, Cache
from drawwell._config.model import Model
from drawwell._config.reading import ConfigSource, Document, read
from drawwell._config.report import Report
from drawwell._config.reserved import validated
from drawwell._config.sweep import Sweep
from drawwell._config.tree import Origin, Section, plain, tables_in
from drawwell._errors.problems import ConfigError, Problem, UnsupportedError, shown
from drawwell._registry.engines import streams_for
from drawwell._sampler import SeedGiven
from drawwell._sampling.sampler import StreamSampler
from drawwell._streams.engines import Engine
from drawwell._streams.stream_set import StreamSet


class Plan:
    """A config with its overrides and seed: all that is needed to make any of its models."""

    def __init__(
        self,
        document: Document,
        seed: SeedGiven,
        overrides: Mapping[str, Any] | None,
        antithetic: bool = False,
    ) -> None:
        self.document, self._seed, self._antithetic = document, seed, antithetic
        self.fresh_seed = Engine.checked_seed(None)  # one for all experiments
        self._cache: Cache = {}
        self._warned: set[Problem] = set()
        report = Report(document)
        self.sweep = Sweep(document.tree, overrides, report)
        self._drop_overridden_axes()
        self.sweep.check_size(report)
        self.problems = list(report.errors)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_cache": {}}  # it is keyed by ids

    def _drop_overridden_axes(self) -> None:
        """An override of `mean` replaces an axis of `rate` too. Only a merge can tell."""
        sweep, overridden = self.sweep, set[Origin]()
        if not any("." in path or isinstance(value, Section) for path, value, _ in sweep.overrides):
            return
        inside = tuple(f"{path}." for path, _, _ in sweep.overrides)  # of a table set whole
        for axes in filter(None, sweep.pivots):
            ignored = Report(self.document)
            first = [*(axis[0] for axis in axes), *sweep.overrides]
            tree = assigned(self.document.tree, first, ignored)
            overridden |= Builder(tree, ignored, {}).overridden()
            present = {origin for table in tables_in(tree) for origin in table.origins.values()}
            overridden |= {
                origin
                for path, value, origin in first
                if path.startswith(inside)
                and not isinstance(value, Section)
                and origin not in present
            }
        sweep.drop(lambda first: first.origin in overridden)

    def checked(self, experiment: object) -> int:
        count = len(self.sweep)
        index = getattr(experiment, "__index__", lambda: -1)()
        if isinstance(experiment, bool) or not 0 <= index < count:
            fix = f"Choose from 0 to {count - 1}." if count > 1 else "There is only experiment 0."
            raise ConfigError(f"cannot be {shown(experiment)}. {fix}", "experiment")
        return int(index)

    def report(self) -> Report:
        """A report that starts with what is wrong in every experiment."""
        report = Report(self.document)
        report.errors = dict.fromkeys(self.problems)
        report.warnings = [*self.document.warnings, *self.sweep.warnings]
        return report

    def model(self, experiment: int, replication: int, report: Report | None = None) -> Model:
        report = report or self.report()
        model = self.attempt(experiment, replication, report)
        report.warnings = [problem for problem in report.warnings if problem not in self._warned]
        self._warned.update(report.warnings)
        report.conclude()
        return model

    def attempt(self, experiment: int, replication: int, report: Report) -> Model:
        """As much of the model as can be made. `report` gets what is wrong with the rest."""
        point = self.sweep.point(experiment)
        tree = assigned(self.document.tree, [*point, *self.sweep.overrides], report)
        builder = Builder(tree, report, self._cache)
        dists, layout = builder.dists(), builder.layout
        self._cache = builder.cache
        streams = self._streams(tree, replication, report)
        made, told = dict[str, StreamSampler](), set[str]()
        in_order = sorted(layout.slots.values(), key=lambda slot: (slot.order, slot.name))
        linker = builder.linked(dists, in_order, streams) if builder.drafts else None
        for slot in in_order:
            name = slot.name
            index = linker.index(name) if linker else streams.next_index()
            try:
                if name in dists:
                    made[name] = StreamSampler(dists[name], name, streams, index)
                elif linker and (sampler := linker.sampler(name)):
                    made[name] = sampler
            except (ConfigError, UnsupportedError) as error:
                if (message := str(error)) not in told:  # an engine's limit holds for all the rest
                    report.error(slot.tables[-1][1].origin, slot.name, message)
                told.add(message)
        samplers = {name: made[name] for name in layout.slots if name in made}
        pivot = {path: plain(value) for path, value, _ in point}
        return Model(
            samplers,
            streams,
            layout.settings,
            layout.classes,
            experiment,
            pivot,
            linker.scope if linker else None,
        )

    def _streams(self, tree: Section, replication: int, report: Report) -> StreamSet:
        """After a problem, a stand-in, so that the next problem is found too."""
        config = validated(tree, report, "generator", "seed")
        given: dict[str, Any] = {
            "generator": config.generator,
            "seed": config.seed if self._seed is None else self._seed,
            "replication": replication,
            "antithetic": self._antithetic,
        }
        stand_ins = {"generator": "pcg64", "seed": 0, "replication": 0, "antithetic": False}
        while True:
            try:
                streams = streams_for(**given)
                break
            except ConfigError as error:
                problem = error.problems[0]
                key = problem.path or "seed"
                if key not in stand_ins:
                    raise
                if key == "generator" or (key == "seed" and self._seed is None):
                    report.error(tree.origin_of(key), key, problem.message)
                else:
                    report.add(replace(problem, path=key))
                given[key] = stand_ins.pop(key)
        drawn = not streams.seed_was_given and streams.seed != streams.engine.checked_seed(None)
        return streams.reseeded(self.fresh_seed) if drawn else streams


class Experiments(Sequence[Model]):
    """Each access makes a new model, with every stream at its start."""

    def __init__(self, plan: Plan, replication: int, indices: range) -> None:
        self._plan, self._replication, self._indices = plan, replication, indices

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> Model: ...
    @overload
    def __getitem__(self, index: slice) -> "Experiments": ...
    def __getitem__(self, index: int | slice) -> "Model | Experiments":
        if isinstance(index, slice):
            return Experiments(self._plan, self._replication, self._indices[index])
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no experiment {index}: there are {len(self)}, from 0 on.")
        return self._plan.model(self._indices[index], self._replication)

    def __iter__(self) -> Iterator[Model]:
        return (self._plan.model(index, self._replication) for index in self._indices)

    def __repr__(self) -> str:
        return f"<{len(self)} experiments of {self._plan.document.file or 'a config'}>"


def experiments(
    source: ConfigSource,
    seed: SeedGiven = None,
    replication: int = 0,
    *,
    overrides: Mapping[str, Any] | None = None,
    antithetic: bool = False,
) -> Sequence[Model]:
    """One model for each combination of a config's pivots, all on the same streams.

    Parameters
    ----------
    source
        The path of a TOML or JSON file, or a mapping.
    seed
        A whole number or a list of them. It wins over the config's; with neither, a fresh one is
        taken.
    replication
        Which of the seed's independent runs this is, from 0.
    overrides
        Values that replace the config's, by dotted key, as `{"service.mean": 8}`.
    antithetic
        Whether to draw from 1 - u in place of each uniform u.

    Returns
    -------
    Sequence[Model]
        Each model is made, and checked, when it is accessed.

    Examples
    --------
    >>> gap = {"distribution": "exponential"}
    >>> models = dw.experiments({"gap": gap, "pivot": [{"gap.mean": [2, 4]}]}, seed=1)
    >>> [model["gap"].distribution.mean for model in models]
    [2.0, 4.0]
    """
    plan = Plan(read(source), seed, overrides, antithetic)
    if plan.problems:
        plan.model(0, replication)  # raises them, together with those of the samplers
    return Experiments(plan, replication, range(len(plan.sweep)))


def load(
    source: ConfigSource,
    seed: SeedGiven = None,
    replication: int = 0,
    *,
    overrides: Mapping[str, Any] | None = None,
    experiment: int | None = None,
    antithetic: bool = False,
) -> Model:
    """The model of a config: its samplers by name, and its settings.

    Parameters
    ----------
    source
        The path of a TOML or JSON file, or a mapping.
    seed
        A whole number or a list of them. It wins over the config's; with neither, a fresh one is
        taken.
    replication
        Which of the seed's independent runs this is, from 0.
    overrides
        Values that replace the config's, by dotted key, as `{"service.mean": 8}`.
    experiment
        Which experiment, from 0. It is needed if the pivots give several.
    antithetic
        Whether to draw from 1 - u in place of each uniform u.

    Returns
    -------
    Model
        A read-only mapping from name to sampler.

    Examples
    --------
    >>> model = dw.load({"gap": {"distribution": "exponential", "mean": 2}}, seed=1)
    >>> model["gap"].sample(3).shape
    (3,)
    """
    plan = Plan(read(source), seed, overrides, antithetic)
    report = plan.report()
    if experiment is None and (count := len(plan.sweep)) > 1:
        report.error(
            plan.document.tree.origin_of("pivot"),
            "pivot",
            f"gives {count} experiments. Choose one with experiment=0 to {count - 1}, "
            "or go through all with drawwell.experiments.",
        )
    return plan.model(0 if experiment is None else plan.checked(experiment), replication, report)
