"""The distributions of one experiment."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from drawwell._config.layout import Layout, Slot
from drawwell._config.merging import Given, Merger
from drawwell._config.misplaced import report_misplaced
from drawwell._config.report import Report
from drawwell._config.tree import Entries, Origin, Rank, Section, is_sampler, plain
from drawwell._errors.problems import ConfigError, Problem, dotted
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import load_table
from drawwell._schema.context import LoadContext, loading

Keys = dict[str, Given]


class Loaded(NamedTuple):
    """What came of one table. It holds `keys`, so that the ids in its signature stay theirs."""

    keys: Keys
    dist: Distribution | None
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
        self._merged: dict[str, Keys] = {}
        classes = tree.get("class")
        self._classes = classes if isinstance(classes, Entries) else Entries(tree.origin)

    def _keys(self, slot: Slot) -> Keys:
        """Merged on first use, so that a huge config full of problems is given up early."""
        if slot.name not in self._merged:
            self._merged[slot.name] = self._merger.merge(
                slot.tables,
                has_default=slot.tables[0][0] != slot.name,
                extra=("prob",) if slot.of_class else (),
            )
        return self._merged[slot.name]

    def overridden(self) -> set[Origin]:
        """The keys that reach no sampler because of an override."""
        for slot in self.layout.slots.values():
            self._keys(slot)
        return self._merger.overridden()

    def dists(self) -> dict[str, Distribution]:
        """By name, for every sampler that has nothing wrong with it."""
        report, slots = self._report, self.layout.slots.values()
        probs = {s.of_class: prob for s in slots if s.of_class and (prob := self._prob(s))}
        shares = self._shares(probs) if probs else {}
        dists = {}
        for slot in slots:
            loaded = self._loaded(slot)
            if loaded.dist is None:
                continue
            dists[slot.name] = loaded.dist
            if slot.of_class in shares and fold(slot.use) == "arrival":
                from drawwell._config.shares import with_share

                share, prob = shares[slot.of_class], probs[slot.of_class]
                self.layout.classes[slot.of_class][slot.use] = {"prob": share}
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
        return probs[0] if probs else None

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
                dist = load_table({key: plain(given.value) for key, given in keys.items()})
        except ConfigError as error:
            return Loaded(keys, None, error.problems, tuple(warnings), {})
        return Loaded(keys, dist, (), tuple(warnings), {})

    def _few(self, loaded: Loaded) -> bool:
        """A sweep of shares would otherwise keep every one that it has passed."""
        return len(loaded.shared) <= len(self.layout.classes)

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


def _identity(value: object) -> Hashable:
    """Equal for equal scalars, but not for 1, 1.0 and true. Anything else is equal to itself."""
    if isinstance(value, float):
        return "float", value.hex()
    return (type(value).__name__, value) if isinstance(value, int | str) else id(value)
