"""What can be said of a distribution's plugin without any parameters."""

import inspect
from typing import Annotated, Any

from pydantic import PydanticUserError, TypeAdapter

from drawwell._cli.terminal import jsonable
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin
from drawwell._schema.forms import Key, forms_of

JsonSchema = dict[str, Any]
_KINDS = {
    "Chain": "chain",
    "Process": "process",
    "MatrixVariate": "matrix",
    "Multivariate": "multivariate",
    "Discrete": "discrete",
    "Finite": "discrete",
    "Continuous": "continuous",
    "Univariate": "univariate",
    "SamplerOnly": "sampler only",
}
_BOUNDS = {"exclusiveMinimum": ">", "minimum": ">=", "exclusiveMaximum": "<", "maximum": "<="}
_STANDARD = dict(zip(("gt", "ge", "lt", "le"), _BOUNDS, strict=True))
_TYPES = {
    "number": "number",
    "integer": "whole number",
    "string": "text",
    "boolean": "true or false",
    "object": "table",
}
_COMMON_KEYS = {
    "mean": "The mean of the draws.",
    "sd": "The standard deviation of the draws.",
    "variance": "The variance of the draws.",
    "mode": "The most likely value.",
    "min": "The least possible value.",
    "max": "The greatest possible value.",
    "percentiles": "Two percentiles of the draws, such as { 10 = 3.0, 90 = 12.0 }.",
    "file": "A data file, found relative to the config.",
    "column": "The file's column, by its heading or its position.",
    "decimal": "The file's decimal mark.",
}


def kind_of(factory: type[Distribution]) -> str:
    bases = {base.__name__ for base in factory.__mro__ if base.__module__.startswith("drawwell.")}
    return next((kind for base, kind in _KINDS.items() if base in bases), "composite")


def documentation(plugin: Plugin) -> str:
    return inspect.cleandoc(plugin.factory.__doc__ or "")


def first_line(plugin: Plugin) -> str:
    return " ".join(documentation(plugin).partition("\n\n")[0].split())


def description(factory: type[Distribution], key: Key) -> str:
    """A key's own, or that of its namesake in the class or another form, or a common word's."""
    others = (k for form in forms_of(factory) for k in form.keys if k.argument == key.argument)
    fields = key.field, factory.model_fields.get(key.argument), *(k.field for k in others)
    given = (field.description for field in fields if field and field.description)
    return next(given, _COMMON_KEYS.get(key.spellings[0], ""))


def schema_of(factory: type[Distribution], key: Key) -> JsonSchema:
    """The JSON Schema of a parameter's values: empty, allowing any, if its type has none."""
    field = key.field
    hint: Any = Annotated[(field.annotation, *field.metadata, None)]
    try:
        schema = _with_standard_bounds(TypeAdapter(hint).json_schema())
    except PydanticUserError:
        schema = {}
    schema = {} if "$defs" in schema else schema
    if about := description(factory, key):
        schema["description"] = about
    if not key.required and field.default_factory is None and field.default is not None:
        schema["default"] = jsonable(field.default)
    return schema


def _with_standard_bounds(schema: Any) -> Any:
    """Pydantic leaves a bound that follows a validator under its own name, such as `ge`."""
    if isinstance(schema, dict):
        return {_STANDARD.get(word, word): _with_standard_bounds(v) for word, v in schema.items()}
    return list(map(_with_standard_bounds, schema)) if isinstance(schema, list) else schema


def in_words(schema: JsonSchema) -> str:
    if "anyOf" in schema:
        choices = (in_words(option) for option in schema["anyOf"] if option.get("type") != "null")
        return " or ".join(dict.fromkeys(choices))
    if "enum" in schema or "const" in schema:
        return " or ".join(map(str, schema.get("enum") or [schema["const"]]))
    if schema.get("type") == "array":
        return f"list of ({in_words(schema['items'])})" if schema.get("items") else "list"
    if schema.get("format") == "path":
        return "file name"
    bounds = [
        f"{sign} {schema[word]:g}"
        for word, sign in _BOUNDS.items()
        if word in schema and abs(schema[word]) < 2**62
    ]
    noun = schema.get("title") or _TYPES.get(schema.get("type", ""), "value")
    return f"{noun} {' and '.join(bounds)}".strip()
