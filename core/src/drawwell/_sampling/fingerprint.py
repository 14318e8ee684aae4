"""A short digest of a distribution's parameters, by which a saved state knows its sampler.

It is part of the saved format. Numbers count to nine digits, since a parameter that a form solved
for may differ in its last bits between machines. Parameters at their defaults are left out, so a
plugin can gain an optional one. It holds the parameters' Python names, which are thereby frozen.
"""

import hashlib
import json
from pathlib import PurePath

import numpy as np

from drawwell._protocol.distribution import Distribution

_SLOT = "_cached fingerprint"


def saved_name(dist: Distribution) -> str:
    """A subclass does not inherit it, since it is another distribution."""
    return str(vars(type(dist)).get("saved_name") or type(dist).__name__)


def plain_value(value: object) -> object:
    if isinstance(value, Distribution):
        fields = type(value).model_fields
        given = {name: v for name, v in value if repr(v) != repr(fields[name].default)}
        return [saved_name(value), plain_value(given)]
    if isinstance(value, dict):
        return {str(key): plain_value(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list | np.ndarray):
        return [plain_value(entry) for entry in value]
    if isinstance(value, float):
        return f"{value + 0.0:.9g}"
    if isinstance(value, PurePath):
        return value.name
    if value is None or isinstance(value, int | str):
        return value
    return getattr(value, "__qualname__", type(value).__name__)


def fingerprint(dist: Distribution) -> str:
    if _SLOT not in dist.__dict__:
        text = json.dumps(plain_value(dist), sort_keys=True)
        dist.__dict__[_SLOT] = hashlib.sha256(text.encode()).hexdigest()[:16]
    return str(dist.__dict__[_SLOT])
