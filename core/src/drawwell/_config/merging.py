"""One sampler table from several: which keys win, across synonyms and forms.

A class drops an inherited key that its distribution does not take, and so does a table whose
distribution a pivot has swapped. A distribution that learns a key would thus change old configs.
So an added key is still dropped wherever the config loads without any added keys. It applies where
that was an error: no class took it, or the table is incomplete without it.
"""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from itertools import chain
from typing import Any, NamedTuple

from drawwell._config.layout import Slot
from drawwell._config.report import Report
from drawwell._config.tree import Entries, Origin, Rank, Section, is_sampler, tables_in
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import did_you_mean, fold, misspelt
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distributions, keys_of
from drawwell._schema.forms import Form, forms_of
from drawwell._schema.overlay import surviving
from drawwell._transforms import KEYS as TRANSFORMS


class Given(NamedTuple):
    """One key as written. `path` leads to it; `inherited` if it is a default for all classes."""

    key: str
    value: Any
    origin: Origin
    path: str
    inherited: bool


Layer = list[Given]
Tables = list[tuple[str, Section]]
_FIRST_COMMON_KEYS = {"distribution", "prob", "multiply", "shift", "truncate", "clip"}
"""Of the keys that are no family's own, those of the first release. Any other is an added key."""


@cache
def _first_keys_of(factory: type[Distribution]) -> frozenset[str]:
    """Those of its keys that are neither borrowed nor added."""
    own = {fold(s) for form in forms_of(factory) for key in form.keys for s in key.spellings}
    added = {fold(key) for owner in factory.__mro__ for key in vars(owner).get("added_keys", ())}
    return frozenset((own - added) | (keys_of(factory) & _FIRST_COMMON_KEYS - {"prob"}))


@cache
def _forms_for(factory: type[Distribution], added: frozenset[str]) -> tuple[Form, ...]:
    """The forms as they would be, had the class gained only these keys."""
    absent = keys_of(factory) - _first_keys_of(factory) - added
    forms = (form.without(absent) for form in forms_of(factory))
    return tuple(form for form in forms if not form.missing(form.by_spelling))


def _plugin(name: str) -> Plugin | None:
    try:
        return distributions.find(name)
    except ConfigError:
        return None


def _layers(tables: Tables, has_default: bool) -> Iterator[Layer]:
    """The strongest first: a class's own table before the default, and in each by rank."""
    for number, (path, table) in reversed(list(enumerate(tables))):
        inherited = has_default and number == 0
        keys = [Given(k, v, table.origin_of(k), f"{path}.{k}", inherited) for k, v in table.items()]
        for rank in sorted({given.origin.rank for given in keys}, reverse=True):
            yield [given for given in keys if given.origin.rank is rank]


class Merger:
    """Merges the tables of one experiment, and keeps account of keys that reach no sampler."""

    def __init__(self, report: Report, slots: Iterable[Slot] = (), *, first: bool = False) -> None:
        """With `first`, it knows no added key."""
        self._report, self._slots, self._first = report, slots, first
        self._plugin = cache(_plugin)  # a miss is slow: it looks for the nearest name
        self.factories: set[type[Distribution]] = set()
        self.withheld: list[tuple[Given, str]] = []
        """The added keys that were dropped, each with the path of the table that would take it."""
        self._reached: set[Origin] = set()
        self._beaten: dict[Origin, Given] = {}
        self._foreign: dict[Origin, Given] = {}
        self._overridden: set[Origin] = set()

    def merge(
        self, tables: Tables, has_default: bool, extra: tuple[str, ...] = ()
    ) -> dict[str, Given]:
        """The keys that win. `extra` are taken beside the distribution's own."""
        layers = list(_layers(tables, has_default))
        everything = [given for layer in layers for given in layer]
        naming = next((g for g in everything if fold(g.key) == "distribution"), None)
        plugin = self._plugin(naming.value) if naming and isinstance(naming.value, str) else None
        forms: tuple[Form, ...] = ()
        if naming and plugin:
            self.factories.add(plugin.factory)
            layers, forms = self._taken(layers, naming, plugin, extra, tables[-1][0])
        kept: Layer = []
        for given, stronger, wins in _contest(layers, forms):
            if wins:
                kept.append(given)
            else:
                self._beaten[given.origin] = given
                if _is_overridden(given, stronger, forms):
                    self._overridden.add(given.origin)
        self._reached.update(given.origin for given in kept)
        return {given.key: self._deepened(given, everything) for given in kept}

    def _taken(
        self, layers: list[Layer], naming: Given, plugin: Plugin, extra: tuple[str, ...], path: str
    ) -> tuple[list[Layer], tuple[Form, ...]]:
        """The keys that go to the loader, which refuses by itself one that it does not take."""
        factory, shared = plugin.factory, _FIRST_COMMON_KEYS.intersection(extra)
        first = _first_keys_of(factory) | shared
        others = [given for layer in layers for given in layer if fold(given.key) not in first]
        if not others:
            return layers, _forms_for(factory, frozenset())
        known = () if self._first else {*keys_of(factory), *extra}
        added = [given for given in others if fold(given.key) in known]

        def without(dropped: Layer) -> tuple[list[Layer], tuple[Form, ...]]:
            gone = set(map(id, dropped))
            present = {fold(given.key) for given in added if id(given) not in gone}
            if plugin.loader:  # it may have its own meaning for a borrowed word
                present -= {fold(word) for form in forms_of(factory) for word in form.borrowed}
            left = [[given for given in layer if id(given) not in gone] for layer in layers]
            return left, _forms_for(factory, frozenset(present))

        foreign = [g for g in others if fold(g.key) not in known and self._drops(g, naming, plugin)]
        withheld = [given for given in added if self._was_dropped(given, naming, plugin)]
        if withheld and not plugin.loader and not _is_complete(*without(foreign + withheld)):
            withheld = []
        for given in withheld:
            self._drops(given, naming, plugin)
            self.withheld.append((given, path))
        return without(foreign + withheld)

    def _drops(self, given: Given, naming: Given, plugin: Plugin) -> bool:
        """Whether a key that the distribution does not take is dropped. If so, take account."""
        file_keys = self._first_file_keys if self._first or plugin.loader else self._file_keys
        if _is_swapped(given, naming) and fold(given.key) in file_keys:
            overridden = naming.origin.rank is Rank.OVERRIDE
            (self._overridden if overridden else self._reached).add(given.origin)
            return True
        if is_default := _is_a_default(given, naming, plugin):
            self._foreign[given.origin] = given
        return is_default

    def _was_dropped(self, given: Given, naming: Given, plugin: Plugin) -> bool:
        """Whether this added key was dropped without an error before there were any."""
        if _is_swapped(given, naming) and fold(given.key) in self._first_file_keys:
            return True
        return _is_a_default(given, naming, plugin) and given.origin in self._first_excused

    @cached_property
    def _first_excused(self) -> set[Origin]:
        merger = Merger(self._report, first=True)
        for slot in self._slots:
            if slot.of_class:
                merger.merge(slot.tables, slot.tables[0][0] != slot.name, ("prob",))
        return merger._reached | merger._overridden | merger._beaten.keys()

    @cached_property
    def _file_factories(self) -> set[type[Distribution]]:
        """Every distribution that the file names, in a pivot too."""
        names: set[str] = set()
        for table in tables_in(self._report.document.tree):
            for key, value in table.items():
                if fold(key.rpartition(".")[2]) == "distribution":
                    listed = value if isinstance(value, list) else [value]
                    names.update(name for name in listed if isinstance(name, str))
        return {plugin.factory for plugin in filter(None, map(_plugin, names))}

    @cached_property
    def _file_keys(self) -> set[str]:
        return {key for factory in self._file_factories for key in keys_of(factory)}

    @cached_property
    def _first_file_keys(self) -> set[str]:
        return {key for factory in self._file_factories for key in _first_keys_of(factory)}

    def _deepened(self, given: Given, everything: Layer) -> Given:
        """A table inside a sampler's, such as a component, is merged by the same rules."""
        if not isinstance(given.value, Section):
            return given
        same = [
            g for g in everything if fold(g.key) == fold(given.key) and type(g.value) is Section
        ]
        if is_sampler(given.value) or isinstance(given.value, Entries):
            same = [given]
        tables = [(g.path, g.value) for g in reversed(same)]
        return given._replace(value=self._inner(tables))

    def _inner(self, tables: Tables) -> Section:
        path, last = tables[-1]
        edited = len(tables) > 1 or any(
            origin.rank > table.origin.rank
            for table in tables_in(last)
            for origin in table.origins.values()
        )
        if not edited:
            return last
        merged = last.copy()
        if any(is_sampler(table) for _, table in tables):
            merged.clear()
            for key, given in self.merge(tables, has_default=False).items():
                merged[key], merged.origins[key] = given.value, given.origin
        else:
            for key, value in last.items():
                if isinstance(value, Section):
                    merged[key] = self._inner([(f"{path}.{key}", value)])
        return merged

    def overridden(self) -> set[Origin]:
        """The keys that reach no sampler because of an override."""
        return self._overridden - self._reached

    def report_unreached(self) -> None:
        excused = self._reached | self._overridden
        for origin, given in self._beaten.items():
            if origin.rank > Rank.FILE and origin not in excused:
                self._report.error(
                    origin,
                    given.path,
                    "reaches no sampler, since every class has a key of its own in its place. "
                    f"Set class.<name>.{given.path}, or remove it.",
                )
        for origin, given in self._foreign.items():
            if origin not in excused and origin not in self._beaten:
                guesses = misspelt(given.key, ["distribution", *sorted(self.known_keys())])
                if guesses and fold(given.key) not in self._file_keys:
                    fix = did_you_mean(guesses)
                else:
                    fix = "Say what it means in their keys, which drawwell show lists."
                message = f"no class's distribution takes the key {shown(given.key)}. {fix}"
                self._report.error(origin, given.path, message)

    def known_keys(self) -> set[str]:
        """The keys that some sampler of this experiment takes, as its plugin spells them.

        Added keys are left out, since a program may have settings with their names.
        """
        known = _FIRST_COMMON_KEYS.intersection(TRANSFORMS)
        for factory in self.factories:
            own = (s for form in forms_of(factory) for key in form.keys for s in key.spellings)
            known.update(s for s in own if fold(s) in _first_keys_of(factory))
        return known


def _is_swapped(given: Given, naming: Given) -> bool:
    rank = given.origin.rank
    return naming.origin.rank >= max(Rank.PIVOT, rank) and rank < Rank.OVERRIDE


def _is_a_default(given: Given, naming: Given, plugin: Plugin) -> bool:
    """A plugin's own loader may take keys that its forms do not show."""
    return given.inherited and not (plugin.loader is not None and naming.inherited)


def _contest(layers: list[Layer], forms: tuple[Form, ...]) -> Iterator[tuple[Given, Layer, bool]]:
    """Each key, with the stronger ones that were kept, and whether it can stand beside them."""
    kept: Layer = []
    for number, layer in enumerate(layers):
        weaker = chain.from_iterable(layers[number + 1 :])
        winners = _compatible(layer, kept, weaker, forms) if kept else layer
        won = set(map(id, winners))
        yield from ((given, kept, id(given) in won) for given in layer)
        kept = kept + winners


def _is_complete(layers: list[Layer], forms: tuple[Form, ...]) -> bool:
    known = {spelling for form in forms for spelling in form.by_spelling}
    kept = {fold(given.key) for given, _, wins in _contest(layers, forms) if wins}
    return any(form.matches(kept & known) for form in forms)


def _is_overridden(given: Given, stronger: Layer, forms: tuple[Form, ...]) -> bool:
    overrides = [other for other in stronger if other.origin.rank is Rank.OVERRIDE]
    if not overrides or given.origin.rank >= Rank.OVERRIDE:
        return False
    return not _compatible([given], overrides, [], forms)


def _compatible(
    layer: Layer, stronger: Layer, weaker: Iterable[Given], forms: tuple[Form, ...]
) -> Layer:
    words = (frozenset(fold(given.key) for given in keys) for keys in (layer, stronger, weaker))
    left = surviving(*words, forms)
    return [given for given in layer if fold(given.key) in left]
