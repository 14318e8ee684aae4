"""Which keys of a table are left when stronger ones are laid over it."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from drawwell._errors.spelling import fold
from drawwell._schema.forms import Form, forms_of
from drawwell._schema.value import Value

Words = frozenset[str]

_SHIFTS = {"shift", "loc"}


def overlaid(
    cls: type[Value], table: Mapping[str, Any], stronger: Mapping[str, Any]
) -> dict[str, Any]:
    """The table after an override: a key replaces its synonyms, and what no form has beside it."""
    left = surviving(Words(map(fold, table)), Words(map(fold, stronger)), Words(), forms_of(cls))
    return {key: value for key, value in table.items() if fold(key) in left} | dict(stronger)


@lru_cache(maxsize=256)
def surviving(keys: Words, stronger: Words, weaker: Words, forms: tuple[Form, ...]) -> Words:
    """Those of `keys` that can stand beside the stronger ones, in one form. All are folded."""
    known = {spelling for form in forms for spelling in form.by_spelling}
    if stronger & _SHIFTS and "scale" in known and not known & _SHIFTS:
        stronger = stronger | _SHIFTS
    own, taken, available = keys & known, stronger & known, keys | stronger | weaker

    def free(form: Form) -> set[str]:
        filled = {form.by_spelling[key].argument for key in taken}
        return {
            s for s in own & form.by_spelling.keys() if form.by_spelling[s].argument not in filled
        }

    def merit(form: Form) -> tuple[bool, int]:
        return not form.missing(available & form.by_spelling.keys()), len(free(form))

    fitting = [form for form in forms if form.takes(taken)]
    if any(form.takes(own) for form in forms):
        fitting = [max(fitting, key=merit)] if fitting else []
    # Else the keys contradict each other: keep what any form allows, for the loader to refuse.
    return (keys - known - stronger).union(*map(free, fitting))
