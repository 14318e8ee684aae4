"""What pydantic would check of a parameter, as bounds on symbols."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic_core import SchemaValidator

from drawwell._schema import parameters
from drawwell._varying.symbols import Symbol, Untraceable

SMALLEST, LARGEST = 1e-100, 1e100
"""Beyond these a row is loaded, since loading tries out whether floats can hold its arithmetic."""
MOST_WHOLE = 2.0**52


def holds_symbols(value: object) -> bool:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return any(map(holds_symbols, value))
    return isinstance(value, Symbol)


def validated(model: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Every field of a pydantic model, from arguments by their Python names."""
    model.model_rebuild()
    schema = model.__pydantic_core_schema__
    if schema["type"] != "model" or "fields" not in schema["schema"]:
        raise Untraceable
    # Not by the schema's "post_init", which pydantic 2.12 sets where there is nothing to do.
    if model.__private_attributes__ or not model.model_post_init.__module__.startswith("pydantic."):
        raise Untraceable
    fields = schema["schema"]["fields"]
    if given.keys() - fields.keys():
        raise Untraceable
    return {
        name: _checked(fields[name]["schema"], given[name])
        if name in given
        else field.get_default(call_default_factory=True)
        for name, field in model.model_fields.items()
    }


def _checked(schema: Any, value: Any) -> Any:
    if not holds_symbols(value):
        return SchemaValidator(schema).validate_python(value)
    kind = schema["type"]
    if kind in ("default", "nullable"):
        return _checked(schema["schema"], value)
    if kind in ("function-before", "function-after"):
        return _by_function(kind, schema["function"]["function"], schema["schema"], value)
    if kind == "function-wrap" and schema["function"]["function"] is parameters.with_every_digit:
        return _checked(schema["schema"], value).keep(-MOST_WHOLE, MOST_WHOLE)
    if kind == "tuple" and isinstance(value, list | tuple):
        items = schema["items_schema"]
        if "variadic_item_index" in schema and len(items) == 1:
            items = items * len(value)
        return tuple(_checked(*pair) for pair in zip(items, value, strict=True))
    if kind == "dict" and isinstance(value, Mapping):
        return {key: _checked(schema["values_schema"], entry) for key, entry in value.items()}
    if kind == "union" and {"type": "float"} in schema["choices"]:
        kind = "float"
    if kind not in ("float", "int") or "multiple_of" in schema or schema.get("strict"):
        raise Untraceable
    low = max(schema.get("ge", -math.inf), math.nextafter(schema.get("gt", -math.inf), math.inf))
    high = min(schema.get("le", math.inf), math.nextafter(schema.get("lt", math.inf), -math.inf))
    if kind == "int":
        (value - np.floor(value)).keep(0, 0)
        value.keep(-MOST_WHOLE, MOST_WHOLE)
    return value.keep(max(low, SMALLEST if low > 0 else -LARGEST), min(high, LARGEST))


def _by_function(kind: str, function: Any, inner: Any, value: Any) -> Any:
    """Only the core's own validators: another might treat a symbol unlike a number."""
    if getattr(function, "__module__", None) != parameters.__name__:
        raise Untraceable
    if kind == "function-before":  # these only convert what is not yet a number
        return _checked(inner, value if isinstance(value, Symbol) else function(value))
    value = _checked(inner, value)
    if function is not parameters.not_all_zero:
        return function(value)
    total: Any = sum(value)
    total.keep(SMALLEST, math.inf)
    return value
