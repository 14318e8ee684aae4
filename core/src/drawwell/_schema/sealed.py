"""Lists, dicts and arrays that cannot change, for parameters that an author declared as such.

Statistics and tables are computed once, so they would not follow a change.
"""

from typing import Any, NoReturn

import numpy as np


def _refuse(*_: object, **__: object) -> NoReturn:
    raise TypeError(
        "a distribution's parameters cannot change. Make another with model_copy(update=...)."
    )


class _List(list[Any]):
    append = extend = insert = pop = remove = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)  # a copy is the caller's to change


class _Dict(dict[Any, Any]):
    pop = popitem = clear = update = setdefault = __setitem__ = __delitem__ = __ior__ = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def sealed(value: Any) -> Any:
    """An equal value of the same kind, which no later change reaches."""
    if type(value) is list:
        return _List(map(sealed, value))
    if type(value) is dict:
        return _Dict({key: sealed(entry) for key, entry in value.items()})
    if type(value) is np.ndarray and value.flags.writeable:
        value = value.copy()
        value.flags.writeable = False
    return value


def seal(parameters: dict[str, Any]) -> None:
    """Seal each of them in place."""
    for name, value in parameters.items():
        if type(value) in (list, dict, np.ndarray) and not name.startswith("_"):
            parameters[name] = sealed(value)
