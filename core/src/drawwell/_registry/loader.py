"""The default loader: from a table of keys to the one form that they match."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError, Problem, dotted, listed, shown
from drawwell._errors.spelling import fold, nearest
from drawwell._protocol.distribution import Distribution
from drawwell._schema.context import load_context
from drawwell._schema.forms import Form, Key, forms_of
from drawwell._schema.parameters import as_number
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
    name, forms = factory.title().lower(), forms_of(factory)
    known = {spelling for form in forms for spelling in form.by_spelling}
    given = [key for key in table if fold(key) in known]
    problems = [_unknown(name, key, forms) for key in table if key not in given]
    fitting = [form for form in forms if all(fold(key) in form.by_spelling for key in given)]
    complete = [form for form in fitting if not _missing(form, given)]
    if not fitting:
        problems.append(_conflict(name, given, forms))
    elif not complete and not problems:
        problems.append(_incomplete(name, given, fitting))
    form = max(complete or forms, key=lambda f: sum(fold(key) in f.by_spelling for key in given))
    chosen = _choose_synonyms(form, {key: table[key] for key in given}, problems)
    arguments = {}
    for argument, key in chosen.items():
        try:
            plain = form.by_spelling[fold(key)].field.annotation in (int, float)
            arguments[argument] = as_number(table[key]) if plain else table[key]
        except ValueError as error:
            problems.append(Problem(key, str(error)))
    try:
        if not problems:
            built: D = form.build(**arguments)
            return built
        problems += _as_typed(_bad_values(form, arguments), form, chosen)
    except ConfigError as error:
        problems += _as_typed(error.problems, form, chosen)
    except ArithmeticError:
        problems.append(Problem("", f"{name} overflows with these values. Use less extreme ones."))
    except ValueError as error:
        problems.append(Problem("", f"{name} cannot take these values: {error}"))
    raise ConfigError(problems)


def _missing(form: Form, given: list[str]) -> list[Key]:
    present = {form.by_spelling[fold(key)].argument for key in given}
    return [key for key in form.keys if key.required and key.argument not in present]


def _takes(forms: tuple[Form, ...]) -> str:
    return " | ".join(map(str, forms))


def _unknown(name: str, key: str, forms: tuple[Form, ...]) -> Problem:
    spellings = [s for form in forms for known in form.keys for s in known.spellings]
    guess = nearest(key, [*spellings, *TRANSFORMS])
    guess = guess or nearest(key, ["distribution"], cutoff=0.8)
    fix = f'Did you mean "{guess}"?' if guess else f"Remove it. It takes: {_takes(forms)}."
    return Problem(key, f"{name} takes no key {shown(key)}. {fix}")


def _conflict(name: str, given: list[str], forms: tuple[Form, ...]) -> Problem:
    for pair in itertools.combinations(given, 2):
        if not any(all(fold(key) in form.by_spelling for key in pair) for form in forms):
            return Problem(
                "", f"{name} takes {listed(pair, 'or')}, and both are given. Remove one."
            )
    text = f"{name} does not take {listed(given)} together. Keep one of: {_takes(forms)}."
    return Problem("", text)


def _incomplete(name: str, given: list[str], fitting: list[Form]) -> Problem:
    lacks = (listed(key.spellings[0] for key in _missing(form, given)) for form in fitting)
    ways = list(dict.fromkeys(lacks))
    fix = "Add one of these." if len(ways) > 1 else "Add what is missing."
    return Problem("", f"{name} {'also ' * bool(given)}needs {', or '.join(ways)}. {fix}")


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
