"""The default loader: from a table of keys to the one form that they match."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeVar, get_origin

from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError, Problem, dotted, listed, require, shown
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Univariate
from drawwell._schema.borrowed import converted, is_converted
from drawwell._schema.context import load_context
from drawwell._schema.forms import Form, forms_of
from drawwell._schema.parameters import as_number, as_real
from drawwell._transforms import KEYS as TRANSFORMS

D = TypeVar("D", bound=Distribution)
Keys = Mapping[str, Any]


def load_forms(factory: type[D], table: Keys) -> D:
    """Build `factory` from the form that the table's keys match, or list every problem.

    Parameters
    ----------
    factory
        The distribution's class.
    table
        Its keys, without `distribution`.

    Returns
    -------
    Distribution
        An instance of `factory`.

    Examples
    --------
    >>> load_forms(dw.plugins()["exponential"], {"mean": 4}).rate
    0.25
    """
    return load_among(factory, table, forms_of(factory))


def load_among(factory: type[D], table: Keys, forms: tuple[Form, ...]) -> D:
    name = factory.title().lower()
    given, complete = _matched(forms, tuple(table))
    if len(complete) > 1:
        complete = [f for f in complete if _takes_its_tables(f, table, given)] or complete
    problems = [] if complete and len(given) == len(table) else _mismatch(factory, table, given)
    form = max(complete or forms, key=lambda f: sum(fold(key) in f.by_spelling for key in given))
    chosen = _choose_synonyms(form, {key: table[key] for key in given}, problems)
    indirect = {a: fold(key) for a, key in chosen.items() if _is_converted(form, key)}
    arguments: dict[str, Any] = {}
    for argument, key in chosen.items():
        try:
            hint = form.by_spelling[fold(key)].field.annotation
            if argument in indirect or (indirect and hint is float):
                arguments[argument] = as_real(table[key])
            else:
                arguments[argument] = as_number(table[key]) if hint in (int, float) else table[key]
        except ValueError as error:
            problems.append(Problem(key, str(error)))
    try:
        if not problems:
            for argument, word in indirect.items():
                arguments[argument] = _converted(form, argument, word, arguments, chosen)
            built: D = form.build(**arguments)
            return built
        # Left out, these would take their defaults, and a check of several keys would blame them.
        unread = {a: key for a, key in chosen.items() if a in indirect or a not in arguments}
        found = _as_typed(_bad_values(form, arguments | dict.fromkeys(unread, "?")), form, chosen)
        problems += [problem for problem in found if problem.path not in unread.values()]
    except ConfigError as error:
        problems += _as_typed(error.problems, form, chosen)
    except ArithmeticError:
        problems.append(Problem("", f"{name} overflows with these values. Use less extreme ones."))
    except ValueError as error:
        problems.append(Problem("", f"{name} cannot take these values: {error}"))
    raise ConfigError(problems)


def _takes_its_tables(form: Form, table: Keys, given: list[str]) -> bool:
    """Two forms may have one key: as a list in the first, and as a table of labels in the other."""
    return all(
        (get_origin(form.by_spelling[fold(key)].field.annotation) is dict)
        == (
            isinstance(table[key], Mapping)
            and "distribution" not in map(fold, map(str, table[key]))
        )
        for key in given
    )


@lru_cache(maxsize=256)
def _matched(forms: tuple[Form, ...], keys: tuple[str, ...]) -> tuple[list[str], list[Form]]:
    """The keys that any form knows, and the forms that take just those. Callers share the lists."""
    known = {spelling for form in forms for spelling in form.by_spelling}
    given = [key for key in keys if fold(key) in known]
    return given, [form for form in forms if form.matches(given)]


def _mismatch(factory: type[Distribution], table: Keys, given: list[str]) -> list[Problem]:
    from drawwell._schema import advice

    name, transforms = factory.title().lower(), TRANSFORMS * issubclass(factory, Univariate)
    problems = [advice.unknown(name, factory, key, transforms) for key in table if key not in given]
    if not (fitting := [form for form in forms_of(factory) if form.takes(given)]):
        return [*problems, advice.conflict(name, factory, given)]
    return problems or [advice.incomplete(name, given, fitting)]


def _is_converted(form: Form, key: str) -> bool:
    return fold(key) in form.borrowed and is_converted(fold(key), form.borrowed[fold(key)])


def _converted(
    form: Form, argument: str, word: str, arguments: dict[str, Any], chosen: dict[str, str]
) -> float:
    others = {}
    for spelling in {"mean", "min"} & form.by_spelling.keys():
        if key := chosen.get(name := form.by_spelling[spelling].argument):
            others[spelling] = arguments[name]
            if (word, spelling) == ("scale", "min"):
                require(fold(key) == "loc", word, f"goes with loc. Beside {key}, give max.")
    value = arguments[argument]
    return converted(word, value, others, lambda x: form.build(**arguments | {argument: x}))


def _choose_synonyms(form: Form, table: Keys, problems: list[Problem]) -> dict[str, str]:
    """For each argument, the user's key that gives it: of synonyms, the first that is listed."""
    chosen: dict[str, str] = {}
    order = list(form.by_spelling)
    for key in sorted((k for k in table if fold(k) in order), key=lambda k: order.index(fold(k))):
        winner = chosen.setdefault(form.by_spelling[fold(key)].argument, key)
        if winner == key:
            continue
        if fold(winner) == fold(key):
            problems.append(Problem(key, f"is the same key as {shown(winner)}. Remove one."))
        elif fold(key) in map(fold, form.borrowed):
            own = form.by_spelling[fold(key)].spellings[0]
            message = f"gives {own}, and so does {winner}. Keep the one that you mean by it."
            problems.append(Problem(key, message))
        elif _differ(table[winner], table[key]):
            load_context().warn(key, f"differs from its synonym {winner}, which wins. Remove one.")
    return chosen


def _differ(first: object, second: object) -> bool:
    try:
        return bool(as_number(first) != as_number(second))
    except ValueError:
        return repr(first) != repr(second)


def _bad_values(form: Form, arguments: dict[str, Any]) -> list[Problem]:
    """What is wrong with the values of a table that is refused for another reason as well."""
    from pydantic import ValidationError

    try:
        form.model()(**arguments)
    except ValidationError as failure:
        found = list(problems_of(failure))
    except ConfigError as error:
        found = error.problems
    else:
        return []
    return [problem for problem in found if not problem.message.startswith("is missing")]


def _as_typed(problems: list[Problem], form: Form, chosen: dict[str, str]) -> Iterator[Problem]:
    """Point each problem at the key as the user typed it."""
    for problem in problems:
        head, _, rest = problem.path.partition(".")
        key = form.by_spelling.get(fold(head))
        typed = chosen.get(head) or (chosen.get(key.argument) if key else None)
        if typed or key or not head:
            yield Problem(dotted(typed or head, rest), problem.message)
        else:
            yield Problem(
                "", f"{listed(chosen.values() or ['this'])} give a {head} that {problem.message}"
            )
