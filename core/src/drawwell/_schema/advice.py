"""What to tell the author of a table whose keys match no form.

No advice may lead to another model. So a key is never just to be removed, since its author meant
something by it, and another is suggested only for a slip of the fingers.
"""

import itertools
from collections.abc import Collection, Iterable

from drawwell._errors.problems import Problem, listed, shown
from drawwell._errors.spelling import did_you_mean, fold, misspelt
from drawwell._schema.borrowed import declared
from drawwell._schema.forms import Form, forms_of
from drawwell._schema.value import Value

_BOUND = (
    "To bound the draws, write truncate = [low, high], which leaves out what lies beyond, or "
    "clip = [low, high], which moves it to the bound."
)
_SHIFT = "If it is added to every draw, as SciPy's loc is, write shift."
_AS_A_TRANSFORM = {
    **dict.fromkeys(("min", "low", "lower", "minimum", "lowerbound", "bounds"), _BOUND),
    **dict.fromkeys(("max", "high", "upper", "maximum", "upperbound"), _BOUND),
    **dict.fromkeys(("loc", "location", "offset"), _SHIFT),
    "scale": "If it multiplies every draw, as SciPy's scale does, write multiply.",
}


def _takes(forms: Iterable[Form]) -> str:
    return " | ".join(map(str, forms))


def _questions(cls: type[Value], keys: Iterable[str]) -> list[str]:
    """What the plugin has to say of these words."""
    said = {fold(word): text for word, text in declared(cls).items() if " " in text}
    return [said[fold(key)] for key in keys if fold(key) in said]


def unknown(name: str, cls: type[Value], key: str, transforms: Collection[str]) -> Problem:
    """`transforms` are the keys that the table may hold beside the family's."""
    forms = forms_of(cls)
    own = [s for form in forms for known in form.keys for s in known.spellings]
    words = [*own, *(word for form in forms for word in form.borrowed), *transforms, "distribution"]
    if questions := _questions(cls, [key]):
        fix = questions[0]
    elif guesses := misspelt(key, words):
        fix = did_you_mean(guesses)
    elif not own and not transforms:
        fix = "It has no parameters. Choose a distribution that has."
    else:
        fix = f"Say what it means in the keys that it takes: {_takes(forms)}."
        # Beside a family's own bounds, a word for a bound or a scale more likely means those.
        if transforms and fold(key) in _AS_A_TRANSFORM and not {"min", "max"} <= set(own):
            fix = f"It takes: {_takes(forms)}. {_AS_A_TRANSFORM[fold(key)]}"
    return Problem(key, f"{name} takes no key {shown(key)}. {fix}")


def conflict(name: str, cls: type[Value], given: list[str]) -> Problem:
    forms = forms_of(cls)

    def can_go(key: str) -> bool:
        rest = [other for other in given if other != key]
        return any(form.matches(rest) for form in forms) and not has_default_spread(cls, rest)

    for pair in itertools.combinations(given, 2):
        if not any(form.takes(pair) for form in forms):
            if all(map(can_go, pair)):
                fix = "Remove one."
            else:
                fix = " ".join([*_questions(cls, pair)[:1], f"Give one of: {_takes(forms)}."])
            return Problem("", f"{name} takes {listed(pair, 'or')}, and both are given. {fix}")
    text = f"{name} does not take {listed(given)} together. Keep one of: {_takes(forms)}."
    return Problem("", text)


def incomplete(name: str, given: list[str], fitting: list[Form]) -> Problem:
    lacks = (listed(key.spellings[0] for key in form.missing(given)) for form in fitting)
    ways = list(dict.fromkeys(lacks))
    fix = "Add one of these." if len(ways) > 1 else "Add what is missing."
    return Problem("", f"{name} {'also ' * bool(given)}needs {', or '.join(ways)}. {fix}")


def has_default_spread(cls: type[Value], given: Iterable[str]) -> bool:
    """Whether these keys give a mean, and too few numbers beside it to settle the parameters."""
    forms = forms_of(cls)
    given = [key for key in given if any(form.takes([key]) for form in forms)]
    form = next((form for form in forms if form.matches(given)), None)
    if form is None or not {"mean", "rate"} & set(map(fold, given)):
        return False
    keys = {key.argument: key for key in (form.by_spelling[fold(key)] for key in given)}
    needed = [field for field in cls.model_fields.values() if field.is_required()]
    numbers = all(field.annotation is float for field in needed)
    return numbers and len(keys) < len(needed) and hasattr(cls, "quantile")
