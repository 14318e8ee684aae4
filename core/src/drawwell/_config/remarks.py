"""What `check` and `describe` point out in a config that loads without a warning."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from drawwell._config.assigning import assigned
from drawwell._config.experiments import Plan
from drawwell._config.layout import Layout, Slot
from drawwell._config.merging import Merger
from drawwell._config.model import Model
from drawwell._config.report import Report
from drawwell._config.tree import plain
from drawwell._errors.problems import ConfigError, Problem, UnsupportedError, dotted
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Univariate
from drawwell._registry.distributions import plugin_for
from drawwell._schema.advice import has_default_spread
from drawwell._schema.config import DEPENDENCE
from drawwell._schema.forms import forms_of
from drawwell._schema.overlay import overlaid

_NEVER_DRAWN = 2.0**-54


class Remarks:
    """`notes` tell of defaults, and `warnings` of times that can be negative."""

    def __init__(self, plan: Plan, model: Model) -> None:
        ignored, document = Report(plan.document), plan.document
        changes = [*plan.sweep.point(model.experiment), *plan.sweep.overrides]
        slots = Layout(assigned(document.tree, changes, ignored), ignored).slots
        merger = Merger(ignored, slots.values())
        self.notes: dict[Problem, str] = {}
        """Each with the name of its sampler."""
        self.warnings: list[Problem] = []
        for name in model:
            slot, origin = slots[name], slots[name].tables[-1][1].origin
            for path, text in _notes(slot, merger):
                self.notes[document.problem(origin, dotted(name, path), text)] = name
            if fold(slot.use) in ("arrival", "service"):
                with suppress(UnsupportedError):
                    texts = _negative_times(model[name].distribution)
                    self.warnings += [document.problem(origin, name, text) for text in texts]


def _notes(slot: Slot, merger: Merger) -> Iterator[tuple[str, str]]:
    merger.withheld.clear()
    keys = merger.merge(
        slot.tables, slot.tables[0][0] != slot.name, (*DEPENDENCE, *["prob"] * bool(slot.of_class))
    )
    keys = {key: given for key, given in keys.items() if not slot.of_class or fold(key) != "prob"}
    table = {key: plain(given.value) for key, given in keys.items()}
    yield from _default_spreads(table, "")
    for given, path in merger.withheld:
        factory = plugin_for(table)[0].factory if path == slot.tables[-1][0] else None
        if factory and given.key in overlaid(factory, {given.key: None}, table):
            text = f"does not take {given.path}, which is left to another distribution."
            yield "", f"{text} To use it here, write {given.key} in a table of this class's own."


def _default_spreads(value: Any, path: str) -> Iterator[tuple[str, str]]:
    """Of a table, and of those inside it."""
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        value = dict(enumerate(value))
    if not isinstance(value, Mapping):
        return
    with suppress(ConfigError):
        plugin, keys = plugin_for(value)
        if not plugin.loader and has_default_spread(plugin.factory, keys):
            forms = " | ".join(
                str(form).replace("[", "").replace("]", "")
                for form in forms_of(plugin.factory)
                if not has_default_spread(plugin.factory, [key.spellings[0] for key in form.keys])
            )
            yield path, f"the spread of this {plugin.name} is a default. To set it, give {forms}."
    for key, inner in value.items():
        yield from _default_spreads(inner, dotted(path, key))


def _negative_times(dist: Distribution) -> Iterator[str]:
    if dist.dtype == object or dist.event_shape or not dist.minimum < 0:
        return
    fix = "Leave those out with truncate = [0, inf], or choose a positive distribution."
    if not isinstance(dist, Univariate):
        yield "is a time, and can be negative. Give it values from 0 up."
    elif (share := dist.cdf(-5e-324)) > _NEVER_DRAWN:
        yield f"is a time, and is negative with probability {share:.2g}. {fix}"
