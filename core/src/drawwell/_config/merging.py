"""One sampler table from several: which keys win, across synonyms and forms."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

from drawwell._config.report import Report
from drawwell._config.tree import Entries, Origin, Rank, Section, is_sampler, tables_in
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import fold, nearest
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distributions
from drawwell._schema.forms import Form, forms_of
from drawwell._transforms import KEYS as TRANSFORMS


class Given(NamedTuple):
    """One key as written. `path` leads to it; `inherited` if it is a default for all classes."""

    key: str
    value: Any
    origin: Origin
    path: str
    inherited: bool


Layer = list[Given]


@cache
def keys_of(factory: type[Distribution]) -> frozenset[str]:
    """Every key that a table of this distribution may hold, folded."""
    transforms = TRANSFORMS if factory._dw_inherits_transforms else ()
    own = (spelling for form in forms_of(factory) for spelling in form.by_spelling)
    return frozenset({"distribution", *transforms, *own})


def _plugin(name: str) -> Plugin | None:
    try:
        return distributions.find(name)
    except ConfigError:
        return None


def _layers(tables: list[tuple[str, Section]], has_default: bool) -> Iterator[Layer]:
    """The strongest first: a class's own table before the default, and in each by rank."""
    for number, (path, table) in reversed(list(enumerate(tables))):
        inherited = has_default and number == 0
        keys = [Given(k, v, table.origin_of(k), f"{path}.{k}", inherited) for k, v in table.items()]
        for rank in sorted({given.origin.rank for given in keys}, reverse=True):
            yield [given for given in keys if given.origin.rank is rank]


class Merger:
    """Merges the tables of one experiment, and keeps account of keys that reach no sampler."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._plugin = cache(_plugin)  # a miss is slow: it looks for the nearest name
        self.factories: set[type[Distribution]] = set()
        self._reached: set[Origin] = set()
        self._beaten: dict[Origin, Given] = {}
        self._foreign: dict[Origin, Given] = {}
        self._overridden: set[Origin] = set()

    def merge(
        self, tables: list[tuple[str, Section]], has_default: bool, extra: tuple[str, ...] = ()
    ) -> dict[str, Given]:
        """The keys that win. `extra` are taken beside the distribution's own."""
        layers = list(_layers(tables, has_default))
        everything = [given for layer in layers for given in layer]
        naming = next((g for g in everything if fold(g.key) == "distribution"), None)
        plugin = self._plugin(naming.value) if naming and isinstance(naming.value, str) else None
        forms: tuple[Form, ...] = ()
        if naming and plugin:
            self.factories.add(plugin.factory)
            forms = forms_of(plugin.factory)
            layers = [
                [g for g in layer if fold(g.key) in extra or self._offered(g, naming, plugin)]
                for layer in layers
            ]
        kept: Layer = []
        for number, layer in enumerate(layers):
            weaker = [given for rest in layers[number + 1 :] for given in rest]
            winners = _compatible(layer, kept, weaker, forms) if kept else layer
            for given in layer:
                if not any(given is winner for winner in winners):
                    self._beaten[given.origin] = given
                    if _is_overridden(given, kept, forms):
                        self._overridden.add(given.origin)
            kept += winners
        self._reached.update(given.origin for given in kept)
        return {given.key: self._deepened(given, everything) for given in kept}

    def _offered(self, given: Given, naming: Given, plugin: Plugin) -> bool:
        """Whether the key goes to the loader, which refuses by itself one that it does not take."""
        if fold(given.key) in keys_of(plugin.factory):
            return True
        swapped = naming.origin.rank >= max(Rank.PIVOT, given.origin.rank)
        if swapped and given.origin.rank < Rank.OVERRIDE and fold(given.key) in self._file_keys:
            overridden = naming.origin.rank is Rank.OVERRIDE
            (self._overridden if overridden else self._reached).add(given.origin)
            return False
        # A plugin's own loader may take keys that its forms do not show.
        if not given.inherited or (plugin.loader is not None and naming.inherited):
            return True
        self._foreign[given.origin] = given
        return False

    @cached_property
    def _file_keys(self) -> set[str]:
        """The keys of every distribution that the file names, in a pivot too."""
        names: set[str] = set()
        for table in tables_in(self._report.document.tree):
            for key, value in table.items():
                if fold(key.rpartition(".")[2]) == "distribution":
                    listed = value if isinstance(value, list) else [value]
                    names.update(name for name in listed if isinstance(name, str))
        plugins = filter(None, map(_plugin, names))
        return {key for plugin in plugins for key in keys_of(plugin.factory)}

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

    def _inner(self, tables: list[tuple[str, Section]]) -> Section:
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
                guess = nearest(given.key, ["distribution", *sorted(self.known_keys())])
                misspelt = guess not in (None, given.key) and fold(given.key) not in self._file_keys
                fix = f'Did you mean "{guess}"?' if misspelt else "Remove it."
                message = f"no class's distribution takes the key {shown(given.key)}. {fix}"
                self._report.error(origin, given.path, message)

    def known_keys(self) -> set[str]:
        """The keys that some sampler of this experiment takes, as its plugin spells them."""
        forms = (form for factory in self.factories for form in forms_of(factory))
        return {*TRANSFORMS, *(s for form in forms for key in form.keys for s in key.spellings)}


def _is_overridden(given: Given, stronger: Layer, forms: tuple[Form, ...]) -> bool:
    overrides = [other for other in stronger if other.origin.rank is Rank.OVERRIDE]
    return given.origin.rank < Rank.OVERRIDE and not _compatible([given], overrides, [], forms)


def _compatible(layer: Layer, stronger: Layer, weaker: Layer, forms: tuple[Form, ...]) -> Layer:
    """The keys of `layer` that can stand beside the stronger ones, in one form."""
    known = {spelling for form in forms for spelling in form.by_spelling}
    taken = {fold(given.key) for given in stronger}
    own = {fold(given.key) for given in layer} & known
    available = taken | own | {fold(given.key) for given in weaker}

    def free(form: Form) -> set[str]:
        filled = {form.by_spelling[key].argument for key in taken & known}
        return {
            s for s in own & form.by_spelling.keys() if form.by_spelling[s].argument not in filled
        }

    def merit(form: Form) -> tuple[bool, int]:
        present = {key.argument for s, key in form.by_spelling.items() if s in available}
        return all(k.argument in present for k in form.keys if k.required), len(free(form))

    fitting = [form for form in forms if taken & known <= form.by_spelling.keys()]
    if any(own <= form.by_spelling.keys() for form in forms):
        fitting = [max(fitting, key=merit)] if fitting else []
    # Else the layer contradicts itself: keep what any form allows, for the loader to refuse.
    allowed = set[str]().union(*map(free, fitting))
    return [g for g in layer if fold(g.key) in allowed or fold(g.key) not in known | taken]
