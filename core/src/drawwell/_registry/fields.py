"""A distribution as a field of any pydantic model: a table on the way in, and on the way out."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from pydantic_core import CoreSchema, PydanticKnownError, core_schema

from drawwell._errors.problems import UnsupportedError
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import distribution
from drawwell._schema.parameters import SAMPLER_TABLE


def field_schema(cls: type[Distribution]) -> CoreSchema:
    return core_schema.no_info_plain_validator_function(
        partial(_validated, cls),
        serialization=core_schema.plain_serializer_function_ser_schema(
            partial(_serialised, cls), info_arg=True
        ),
        metadata={"pydantic_js_functions": [lambda *_: dict(SAMPLER_TABLE)]},
    )


def _validated(cls: type[Distribution], value: object) -> Distribution:
    """A field that names one family also takes that family's parameters alone."""
    if isinstance(value, Mapping):
        named = any(fold(str(key)) == "distribution" for key in value)
        value = cls(**value) if cls.model_fields and not named else distribution(value)
    if not isinstance(value, cls):
        raise PydanticKnownError("model_type", {"class_name": cls.__name__})
    return value


def _serialised(cls: type[Distribution], dist: Any, info: core_schema.SerializationInfo) -> object:
    from drawwell._registry.spec import parameters, spec

    try:
        table = spec(dist)
    except UnsupportedError:
        if type(dist) is not cls:
            raise
        table = parameters(dist)
    return _for_json(table) if info.mode_is_json() else table


def _for_json(value: object) -> object:
    """JSON has no infinity, and a number may be written in quotes."""
    if isinstance(value, dict):
        return {key: _for_json(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_for_json, value))
    return str(value) if isinstance(value, float) and math.isinf(value) else value
