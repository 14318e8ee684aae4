"""The distributions of one experiment."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from drawwell._config.layout import Layout, Slot
from drawwell._config.merging import Given, Merger
from drawwell._config.misplaced import report_misplaced
from drawwell._config.report import Report
from drawwell._config.tree import Entries, Origin, Rank, Section, is_sampler, plain
from drawwell._errors.problems import ConfigError, Problem, dotted
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import load_table, may_depend
from drawwell._schema.config import DEPENDENCE, HOLES
from drawwell._schema.context import LoadContext, loading
from drawwell._schema.parameters import as_number
from drawwell._streams.stream_set import StreamSet

if TYPE_CHECKING:
    from drawwell._config.linking import Linker
    from drawwell._dependent.drafts import Draft

Keys = dict[str, Given]


class Loaded(NamedTuple):
    """What came of one table. It holds `keys`, so that the ids in its signature stay theirs."""

    keys: Keys
    dist: "Distribution | Draft | None"
    errors: Sequence[Problem]
    warnings: Sequence[Problem]
    shared: dict[float, Distribution]


Cache = dict[Hashable, Loaded]


class Builder:
    """Equal tables share one distribution and its compiled table, also with `earlier` ones."""

    def __init__(self, tree: Section, report: Report, earlier: Cache) -> None:
        self._report, self._earlier = report, earlier
        self.cache: Cache = {}
        self.layout = Layout(tree, report)
        self._merger = Merger(report, self.layout.slots.values())
        self.drafts: dict[str, tuple[Draft, float]] = {}
        """The tables that have formulas, each with its share of the arrivals."""
        self._merged: dict[str, Keys] = {}
        classes = tree.get("class")
        self._classes = classes if isinstance(classes, Entries) else Entries(tree.origin)

    def _keys(self, slot: Slot) -> Keys:
        """Merged on first use, so that a huge config full of problems is given up early."""
        if slot.name not in self._merged:
            self._merged[slot.name] = self._merger.merge(
                slot.tables,
                has_default=slot.tables[0][0] != slot.name,
                extra=(*DEPENDENCE, "prob") if slot.of_class else DEPENDENCE,
            )
        return self._merged[slot.name]

    def overridden(self) -> set[Origin]:
        """The keys that reach no sampler because of an override."""
        for slot in self.layout.slots.values():
            self._keys(slot)
        return self._merger.overridden()

    def dists(self) -> dict[str, Distribution]:
        """By name, for every sampler that has nothing wrong with it, and is not in `drafts`."""
        report, slots = self._report, self.layout.slots.values()
        probs = {s.of_class: prob for s in slots if s.of_class and (prob := self._prob(s))}
        shares = self._shares(probs) if probs else {}
        dists = {}
        for slot in slots:
            loaded = self._loaded(slot)
            if loaded.dist is None:
                continue
            share = shares.get(slot.of_class or "") if fold(slot.use) == "arrival" else None
            if slot.of_class and share is not None:
                self.layout.classes[slot.of_class][slot.use] = {"prob": share}
            if not isinstance(loaded.dist, Distribution):
                self.drafts[slot.name] = loaded.dist, 1.0 if share is None else share
                continue
            dists[slot.name] = loaded.dist
            if slot.of_class and share is not None:
                from drawwell._transforms.shares import with_share

                prob = probs[slot.of_class]
                try:
                    if share not in loaded.shared:
                        loaded.shared[share] = with_share(loaded.dist, share)
                    dists[slot.name] = loaded.shared[share]
                except ConfigError as error:
                    report.error(prob.origin, prob.path, str(error))
        self._merger.report_unreached()
        report_misplaced(self.layout, self._merger.known_keys(), report)
        return dists

    def _shares(self, probs: dict[str, Given]) -> dict[str, float]:
        from drawwell._config.shares import normalised

        origins = {name: self._classes[name].origin for name in self.layout.classes}
        return normalised(probs, origins, self._report)

    def _prob(self, slot: Slot) -> Given | None:
        """Take `prob` out of a class's keys."""
        keys = self._keys(slot)
        probs = [keys.pop(key) for key in list(keys) if fold(key) == "prob"]
        if fold(slot.use) == "arrival":
            wrong, message = probs[1:], "is given twice. Remove one."
        else:
            fix = "Move a share to arrival.prob, and write a distribution's own as p or probs."
            wrong, message = probs, f"prob is a class's share of arrivals. {fix}"
            probs = []
        for given in wrong:
            self._report.error(given.origin, given.path, message)
        return self._evaluated(probs[0], slot) if probs else None

    def _evaluated(self, prob: Given, slot: Slot) -> Given:
        """A share may be a formula of settings."""
        try:
            as_number(prob.value)
        except ValueError as refusal:
            if isinstance(prob.value, str) and str(refusal).startswith(tuple(HOLES)):
                from drawwell._config.linking import constant

                try:
                    return prob._replace(value=constant(prob.value, slot.name, self.layout))
                except ConfigError as error:
                    self._report.error(prob.origin, prob.path, error.problems[0].message)
                    return prob._replace(value=1)
        return prob

    def _loaded(self, slot: Slot) -> Loaded:
        keys = self._keys(slot)
        signature = (slot.use, *((key, _identity(given.value)) for key, given in keys.items()))
        loaded = self.cache.get(signature)
        if loaded is None and (loaded := self._earlier.get(signature)):
            loaded = loaded._replace(shared=dict(loaded.shared) if self._few(loaded) else {})
        if loaded is None:
            loaded = self._load(keys, slot.use)
        self.cache[signature] = loaded
        for problem in loaded.errors:
            self._report.add(self._placed(problem, slot))
        self._report.warnings += [self._placed(problem, slot) for problem in loaded.warnings]
        return loaded

    def _load(self, keys: Keys, use: str) -> Loaded:
        warnings: list[Problem] = []
        try:
            with loading(LoadContext(use, self._report.document.folder, warnings.append)):
                dist = _loaded_or_drafted(
                    {key: plain(g.value) for key, g in keys.items()}, warnings
                )
        except ConfigError as error:
            return Loaded(keys, None, error.problems, tuple(warnings), {})
        return Loaded(keys, dist, (), tuple(warnings), {})

    def _few(self, loaded: Loaded) -> bool:
        """A sweep of shares would otherwise keep every one that it has passed."""
        return len(loaded.shared) <= len(self.layout.classes)

    def linked(
        self, dists: dict[str, Distribution], in_order: list[Slot], streams: StreamSet
    ) -> "Linker":
        """Give the formulas their meaning, and the samplers their streams."""
        from drawwell._config.linking import Linker, Places

        sources = {name: (dist, 1.0) for name, dist in dists.items()} | self.drafts
        linker, slots = Linker(self.layout, in_order, sources, streams), self.layout.slots
        for name, problems in linker.scope.problems.items():
            for problem in problems:
                self._report.add(self._placed(problem, slots[name]))
        for name, warnings in linker.links.warnings.items():
            self._report.warnings += [self._placed(problem, slots[name]) for problem in warnings]
        keys = {name: self._merged[name] for name in self.drafts}
        linker.scope.locate = Places(self._report.document, keys)
        return linker

    def _placed(self, problem: Problem, slot: Slot) -> Problem:
        """A loader's problem, at the key that the user wrote: a default's is told only once."""
        keys, (head, *rest) = self._keys(slot), problem.path.split(".")
        if given := keys.get(problem.path) or keys.get(head):
            value, origin, path = given.value, given.origin, given.path
            if origin.rank is Rank.PIVOT and problem.message.startswith("must be a list"):
                fix = "In a pivot a list is an axis, so write a list of lists: [[...], [...]]."
                problem = replace(problem, message=f"must be a list in each experiment. {fix}")
            for part in rest if given.key == head else ():
                inner = list(value) if isinstance(value, Section) else []
                if isinstance(value, Entries) and part.isdecimal() and int(part) < len(inner):
                    part = inner[int(part)]
                if part in inner:
                    value, origin = value[part], value.origin_of(part)
                else:
                    value, origin = None, origin.child(int(part) if part.isdecimal() else part)
                path = dotted(path, part)
        else:
            path, table = slot.tables[-1]
            path, origin = dotted(path, problem.path), table.origin
            if slot.of_class and not any(is_sampler(table) for _, table in slot.tables):
                path = slot.name  # another class completes the default, so this one is at fault
                origin = self._classes[slot.of_class].origin
        if problem.file is not None:  # in a data file
            return replace(problem, path=path)
        return self._report.document.problem(origin, path, problem.message)


def _loaded_or_drafted(table: dict[str, object], warnings: list[Problem]) -> "Distribution | Draft":
    try:
        return load_table(table)
    except ConfigError as error:
        if not may_depend(table, error.problems):
            raise
    from drawwell._dependent.drafts import draft_of

    warnings.clear()  # they are given again when its holes are filled
    return draft_of(table)


def _identity(value: object) -> Hashable:
    """Equal for equal scalars, but not for 1, 1.0 and true. Anything else is equal to itself."""
    if isinstance(value, float):
        return value.hex()
    return (type(value).__name__, value) if isinstance(value, int | str) else id(value)
