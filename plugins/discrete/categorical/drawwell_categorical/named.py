"""Values that are written as a table's keys, as in `weights = { saddle = 20, apple = 15 }`."""

import re
from collections.abc import Iterable
from typing import Any

_WHOLE = r"-?(0|[1-9][0-9]*)"


def values_of(names: Iterable[str]) -> list[Any]:
    """A key is always text. They give numbers if all are plainly numbers, which "007" is not."""
    names = list(names)
    if all(re.fullmatch(rf"{_WHOLE}(\.[0-9]+)?(e[-+][0-9][0-9])?", name) for name in names):
        return [int(name) if re.fullmatch(_WHOLE, name) else float(name) for name in names]
    return names
