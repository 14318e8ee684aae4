"""From a draft, and what its names stand for, to the formula of its draws."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from drawwell._dependent.base import Dependent
from drawwell._dependent.drafts import Draft, Hole, Supplied, filled
from drawwell._dependent.draws import AtKey, Ordinary, Settled, Varied, labels_in
from drawwell._errors.problems import ConfigError, Problem, dotted, shown, under
from drawwell._errors.spelling import fold
from drawwell._formulas.binding import applied, bind, component
from drawwell._formulas.formula import LABEL, Constant, Formula, Invalid
from drawwell._formulas.parsing import Syntax
from drawwell._protocol.univariate import Univariate
from drawwell._sampling.readers import is_inverted
from drawwell._schema.context import load_context, loading
from drawwell._schema.forms import forms_of
from drawwell._schema.parameters import as_number
from drawwell._transforms import KEYS
from drawwell._transforms.steps import checked_steps
from drawwell._varying import Place, Varying

T = TypeVar("T")
_MOST_KEPT = 64


class Filler:
    """`named` says what a name stands for, `hidden` a sampler table, and `given` a supplied key."""

    def __init__(
        self,
        named: Callable[[str], Formula],
        hidden: Callable[[Place], Formula],
        given: Callable[[str], Formula],
    ) -> None:
        self._named, self._hidden, self._given = named, hidden, given

    def draws(self, draft: Draft, at: Place = ()) -> Formula:
        parts, problems = {}, []
        for place, hole in draft.holes.items():
            try:
                parts[place] = self.part(hole, (*at, *place), len(at))
            except ConfigError as error:
                problems += error.problems
        if problems:
            raise ConfigError(problems)
        if issubclass(draft.plugin.factory, Dependent):
            return _by_its_plugin(draft, parts)
        return _by_quantile(draft, parts)

    def part(self, hole: Hole, place: Place, depth: int = 0) -> Formula:
        """Problems have their paths from the table that is `depth` deep."""
        key = dotted(*place[depth:])
        with _under(key):
            if isinstance(content := hole.content, Syntax):
                is_given = content.kind == "given"
                formula = self._given(content.word) if is_given else bind(content, self._named)
            else:
                formula = self.draws(content, place) if hole.kind == "case" else self._hidden(place)
            if not isinstance(formula, Invalid):
                _check_type(hole, formula)
        if isinstance(formula, Invalid):
            return Invalid(under(key, formula.problems), formula._drawn)
        return formula if isinstance(formula, Constant | Ordinary) else AtKey(key, formula)


@contextmanager
def _under(key: str) -> Iterator[None]:
    context = load_context()

    def warn(problem: Problem) -> None:
        context._on_warning(*under(key, [problem]))

    try:
        with loading(replace(context, _on_warning=warn)):
            yield
    except ConfigError as error:
        raise ConfigError(under(key, error.problems)) from None


def _check_type(hole: Hole, formula: Formula) -> None:
    what = "its table" if isinstance(hole.written, Mapping) else shown(hole.written)
    what = "what is given" if isinstance(hole.written, Supplied) else what
    if hole.kind == "list" and not formula._shape:
        raise ConfigError(hole.refusal.message)
    if hole.kind in ("number", "case") and formula._shape:
        raise ConfigError(f"must be a number, and {what} is a vector. Name a component, as x[0].")
    if hole.kind == "number" and formula._dtype == LABEL:
        raise ConfigError(
            f"must be a number, and {what} is text. Give a number, or compare a label with ==."
        )
    if isinstance(formula, Ordinary) and not is_inverted(formula.dist):
        raise ConfigError(
            f"is drawn with one uniform, and {formula.dist.title().lower()} needs more. "
            "Make it a sampler of its own, and name that here."
        )


def _kept(draft: Draft, key: object, make: Callable[[], T]) -> T:
    """What it warns of is told each time."""
    if (found := draft.kept.get(key)) is None:
        warnings: list[Problem] = []
        with loading(replace(draft.context, _on_warning=warnings.append)):
            found = make(), warnings
        if len(draft.kept) >= _MOST_KEPT:
            draft.kept.clear()
        draft.kept[key] = found
    for warning in found[1]:
        load_context()._on_warning(warning)
    made: T = found[0]
    return made


def _components(place: Place, part: Formula) -> tuple[Any, dict[Place, Formula]]:
    """A list in the shape of a vector, and the formula for each of its places."""
    if not part._shape:
        return None, {place: part}
    inner = [_components((*place, i), component(part, Constant(i))) for i in range(part._shape[0])]
    return [shape for shape, _ in inner], {at: f for _, parts in inner for at, f in parts.items()}


def _by_quantile(draft: Draft, parts: Mapping[Place, Formula]) -> Formula:
    if invalid := next((part for part in parts.values() if isinstance(part, Invalid)), None):
        return invalid
    values: dict[Place, Any] = {}
    varying: dict[Place, Formula] = {}
    for place, part in parts.items():
        if isinstance(part, Constant):
            values[place] = part.value
        elif part._dtype == LABEL:
            raise ConfigError("must hold numbers, and gets text. Give numbers.", dotted(*place))
        else:
            values[place], components = _components(place, part)
            varying |= components
    table, key = filled(draft.table, values), repr((values, list(varying)))
    drawn = any(part._drawn for part in parts.values())
    explained = partial(_explained, draft)
    try:
        if not varying:
            return Ordinary(_kept(draft, key, lambda: draft.load(table)), drawn)
        made = _kept(draft, key, lambda: _varying(draft, table, list(varying)))
    except ConfigError as error:
        if varying and not any(isinstance(p, Constant) and p._drawn for p in parts.values()):
            raise ConfigError(explained(error.problems)) from None
        return Invalid(explained(error.problems), drawn)
    texts = {hole.written for hole in draft.holes.values() if isinstance(hole.written, str)}
    labels = tuple(label for label in labels_in(table) if label not in texts)
    return Varied(made, list(varying.values()), labels, explained)


def _varying(draft: Draft, table: Mapping[str, Any], places: list[Place]) -> Varying:
    keys = {key: value for key, value in table.items() if fold(str(key)) != "distribution"}
    if inner := next((place for place in places if place[0] not in keys), None):
        raise ConfigError(
            "cannot change from draw to draw inside a table that is transformed twice. Make the "
            "inner table a sampler of its own, and transform it in a formula.",
            dotted(*inner),
        )
    return Varying(draft.plugin, keys, places, load_context())


def _explained(draft: Draft, problems: list[Problem]) -> list[Problem]:
    """A loader says to raise a number. Here it has to say where that number came from."""
    written = {dotted(*place): hole.written for place, hole in draft.holes.items()}

    def explained(problem: Problem) -> Problem:
        source = written.get(problem.path)
        cause, _, fix = problem.message.rpartition(". ")
        if source is None or not fix.startswith(("Raise it.", "Lower it.", "Write ")):
            return problem
        if isinstance(source, Supplied):
            fix = "Correct the value that was given."
        elif isinstance(source, str):
            how = "round, floor or ceil" if "whole" in cause else "min or max, or at its inputs"
            fix = f"That is the value of {shown(source)}. Keep it in range with {how}."
        else:
            fix = "That is a draw of its table. Keep it in range with truncate."
        return replace(problem, message=f"{cause}. {fix}")

    return list(map(explained, problems))


def _by_its_plugin(draft: Draft, parts: Mapping[Place, Formula]) -> Formula:
    for place, part in parts.items():
        if draft.holes[place].kind == "number" and fold(str(place[0])) not in KEYS:
            if not isinstance(part, Constant):
                raise ConfigError("cannot change from draw to draw. Give a number.", dotted(*place))
            parts = {**parts, place: part.value}
    taken = {spelling for form in forms_of(draft.plugin.factory) for spelling in form.by_spelling}
    table = filled(draft.table, parts)
    steps = {fold(key): table.pop(key) for key in list(table) if fold(key) in set(KEYS) - taken}
    dist = draft.load(table)
    assert isinstance(dist, Dependent)
    formula = dist._formula()
    if formula._shape:
        key = next((dotted(*place) for place, part in parts.items() if part is formula), "")
        raise ConfigError("gives a vector. Name a component, as in x[0].", key)
    formula = _transformed(formula, steps) if steps else formula
    if not isinstance(formula, Constant):
        return formula
    values = {place: part.value for place, part in parts.items() if isinstance(part, Constant)}
    quoted = {place: f"'{x}'" if isinstance(x, str) else x for place, x in values.items()}
    return Settled(formula, filled(draft.table, quoted))


def _transformed(formula: Formula, steps: Mapping[str, Any]) -> Formula:
    """A distribution keeps its theory. For anything else the transforms are arithmetic."""
    parts = {key: _formulas(value) for key, value in steps.items() if key != "round"}
    flat = [part for value in parts.values() for part in value]
    if isinstance(formula, Ordinary) and all(isinstance(part, Constant) for part in flat):
        assert isinstance(formula.dist, Univariate)
        values: Any = {key: _plain(value) for key, value in steps.items()}
        drawn = any(part._drawn for part in (formula, *flat))
        return Ordinary(formula.dist.transformed(**values), drawn)
    for key in filter(parts.__contains__, KEYS):
        if key == "clip":
            formula = applied("min", applied("max", formula, parts[key][0]), parts[key][1])
        elif key in ("multiply", "shift"):
            formula = applied("*" if key == "multiply" else "+", formula, *parts[key])
        else:
            raise ConfigError("needs a cdf, and a formula has none. Truncate its inputs.", key)
    if way := checked_steps({"round": steps.get("round")}).round:
        with _under("round"):
            return applied({"nearest": "round", "up": "ceil", "down": "floor"}[way], formula)
    return formula


def _formulas(value: Any) -> list[Formula]:
    if isinstance(value, Formula):
        return list(_components((), value)[1].values())
    if isinstance(value, list | tuple):
        ends = zip(value, ("-inf", "inf"), strict=True)
        return [_formulas(open_end if end is None else end)[0] for end, open_end in ends]
    return [Constant(as_number(value))]


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return value.value if isinstance(value, Constant) else value
