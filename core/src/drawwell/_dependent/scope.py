"""The samplers and settings of a config, and which of them each name in a formula means."""

import hashlib
import json
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from drawwell._dependent.drafts import Draft, Hole
from drawwell._errors.problems import Problem, dotted, listed, shown
from drawwell._errors.spelling import nearest
from drawwell._formulas.binding import CONSTANTS
from drawwell._protocol.distribution import Distribution
from drawwell._sampling.fingerprint import plain_value


@dataclass
class Definition:
    """One sampler. A listed one is its own `owner`; a hidden one is named by owner and place.

    `names` gives the whole path of each name in its formulas. `index` is that of its stream.
    """

    name: str
    source: Draft | Distribution
    owner: str
    index: int = 0
    share: float = 1.0
    once: bool = False
    generator: str = ""
    names: dict[str, str] = field(default_factory=dict)
    needs: dict[str, None] = field(default_factory=dict)

    def path(self, *parts: object) -> str:
        """From its owner's table."""
        return dotted(self.name.removeprefix(self.owner).lstrip("."), *parts)


class Scope:
    """`problems` are by listed sampler, with paths from its table.

    `locate` gives such a problem its file and line.
    """

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.settings = settings
        self.definitions: dict[str, Definition] = {}
        self.problems: dict[str, list[Problem]] = {}
        self.locate: Callable[[str, Problem], Problem] | None = None
        self.kept: dict[Any, Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"kept": {}}

    def add(self, definition: Definition) -> None:
        """With its hidden samplers."""
        self.definitions[definition.name] = definition
        if not isinstance(draft := definition.source, Draft):
            return
        definition.once |= draft.once
        definition.generator = draft.generator or definition.generator
        for place, hole in draft.all_holes():
            if isinstance(hole.content, Draft):
                name = dotted(definition.name, *place)
                definition.needs[name] = None
                inherited: dict[str, Any] = {
                    "once": definition.once,
                    "generator": definition.generator,
                }
                self.add(Definition(name, hole.content, definition.owner, **inherited))

    def hidden(self, owner: str | None = None) -> list[Definition]:
        """Those that take a stream, in the order in which they do."""
        found = (d for d in self.definitions.values() if d.name != d.owner and has_stream(d))
        return sorted((d for d in found if owner in (None, d.owner)), key=lambda d: d.name)

    def refuse(self, definition: Definition, path: str, message: str) -> None:
        problem = Problem(definition.path(path), message)
        self.problems.setdefault(definition.owner, []).append(problem)

    def resolve(self, definitions: Iterable[Definition], broken: Iterable[str] = ()) -> None:
        """Find what their names mean. The `broken` samplers have failed to load."""
        listed = (name for name, d in self.definitions.items() if name == d.owner and name)
        known = {_normal(name): name for name in (*self.settings, *listed, *broken)}
        for definition in definitions:
            if not isinstance(draft := definition.source, Draft):
                continue
            for name in draft.correlate:
                if self._find(definition, name, known) in (None, *self.settings):
                    fix = _guess(name, definition.owner, set(known.values()) - set(self.settings))
                    self.refuse(definition, f"correlate.{name}", f"is not a sampler. {fix}")
            for place, hole in draft.all_holes():
                for name in () if isinstance(hole.content, Draft) else hole.content.names():
                    if self._find(definition, name, known) is None and name not in CONSTANTS:
                        message = _unknown(name, hole, definition.owner, known.values())
                        self.refuse(definition, dotted(*place), message)
                        break

    def _find(self, definition: Definition, name: str, known: Mapping[str, str]) -> str | None:
        if (path := meaning(name, definition.owner, known)) is not None:
            definition.names[name] = path
            if path not in self.settings:
                definition.needs[path] = None
        return path

    def in_order(self, names: Iterable[str], done: Callable[[str], bool]) -> Iterator[Definition]:
        """These and all that they need, each after what it needs. A circle is refused."""
        seen: set[str] = set()
        trail: dict[str, Iterator[str]] = {}
        waiting = iter(names)
        while True:
            name = next(trail[next(reversed(trail))] if trail else waiting, None)
            if name is None and not trail:
                return
            if name is None:
                yield self.definitions[trail.popitem()[0]]
            elif name in trail:
                self._refuse_circle(list(trail)[list(trail).index(name) :])
            elif name not in seen and name in self.definitions and not done(name):
                seen.add(name)
                trail[name] = iter(self.definitions[name].needs)

    def _refuse_circle(self, members: list[str]) -> None:
        first, second = self.definitions[members[0]], members[1 % len(members)]
        draft = first.source
        assert isinstance(draft, Draft)
        by_correlation = any(first.names.get(name) == second for name in draft.correlate)
        if len(members) == 1:
            message = f"names {shown(first.name)}, which is itself: a circle. Name another."
        else:
            names = [shown(name) for name in members[:20]] + ["more"] * (len(members) > 20)
            fix = "State a correlation at one end only." if by_correlation else "Break it."
            message = f"{listed(names)} depend on each other in a circle. {fix}"
        self.refuse(first, "correlate" * by_correlation, message)

    def signature(self, name: str) -> str:
        """A digest of all that a sampler's draws depend on, but for the streams."""
        digests: dict[str, str] = self.kept.setdefault("signatures", {})
        for definition in self.in_order([name], digests.__contains__):
            source, paths = definition.source, definition.names.values()
            parts = [
                source.written if isinstance(source, Draft) else source,
                definition.share,
                {path: self.settings[path] for path in paths if path in self.settings},
                {path: digests[path] for path in paths if path not in self.settings},
                [digests[hidden] for hidden in definition.needs if hidden not in paths],
            ]
            text = json.dumps(plain_value(parts), sort_keys=True)
            digests[definition.name] = hashlib.sha256(text.encode()).hexdigest()[:16]
        return digests[name]


def meaning(name: str, owner: str, known: Mapping[str, str]) -> str | None:
    """The path of the nearest that has this name."""
    paths = (_normal(dotted(table, name)) for table in _tables_around(owner))
    return next((known[path] for path in paths if path in known), None)


def has_stream(definition: Definition) -> bool:
    return not isinstance(definition.source, Draft) or definition.source.has_stream


def flattened(table: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from flattened(value, dotted(path, key))
        else:
            yield dotted(path, key), value


def _normal(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", name)


def _tables_around(name: str) -> Iterator[str]:
    """From the nearest outwards. Another class's keys are not near."""
    while name := name.rpartition(".")[0]:
        if name != "class":
            yield name
    yield ""


def _guess(name: str, owner: str, known: Iterable[str]) -> str:
    tables = [f"{table}." for table in _tables_around(owner) if table]
    near = {
        next((path.removeprefix(table) for table in tables if path.startswith(table)), path): None
        for path in sorted(known)[:2000]
        if path != owner
    }
    elsewhere = next((path for path in near if path.endswith(f".{name}")), None)
    guess = elsewhere or nearest(name, near, cutoff=0.6)
    return f"Did you mean {shown(guess)}?" if guess else "Name one that the config has."


def _unknown(name: str, hole: Hole, owner: str, known: Iterable[str]) -> str:
    if hole.kind == "list":
        return hole.refusal.message
    paths = list(known)
    lasts = (path.rpartition(".")[2] for path in paths)
    if odd := next((x for x in lasts if name in x != name and x in hole.written), None):
        fix = f"Write `{odd}` in backticks."
    else:
        fix = _guess(name, owner, paths)
    if hole.kind == "case" and hole.written == name:
        fix += f" For a label, write \"'{name}'\"."
    wanted = "a number" if hole.kind == "number" else "a number or a formula"
    return (
        f"must be {wanted}, not {shown(hole.written)}: no setting or sampler is called "
        f"{shown(name)}. {fix}"
    )
