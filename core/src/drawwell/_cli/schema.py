"""`drawwell schema`: a JSON Schema (draft 7, which editors know best) for configs.

It offers names and keys as the plugins spell them, and accepts them however they are typed. It
requires no key, since a default or a pivot may give it.
"""

import re
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core.core_schema import WithDefaultSchema

from drawwell._cli import options
from drawwell._cli.catalogue import JsonSchema, documentation, first_line, in_words, schema_of
from drawwell._cli.terminal import print_json
from drawwell._errors.spelling import fold
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distributions, keys_of
from drawwell._registry.engines import engines
from drawwell._schema.config import DEPENDENCE, Arrival, ConfigFile, Dependence, JobClass
from drawwell._schema.forms import borrowed_words, forms_of
from drawwell._transforms.steps import Steps


def schema(as_json: options.Json = False) -> None:
    """Print a JSON Schema of configs, for completion in editors."""
    print_json(config_schema())


def _ref(name: str) -> JsonSchema:
    return {"$ref": f"#/definitions/{name}"}


def _any_spelling(words: Iterable[str]) -> str:
    def letter(c: str) -> str:
        accented = "\u00c0-\u024f" * (c in "aeiouycnsz")
        return f"[{c}{c.upper()}{accented}]" if c.isalpha() else re.escape(c)

    gap = "[-_ \u0300-\u036f]*"
    return f"^{gap}({'|'.join(gap.join(map(letter, fold(w))) for w in sorted(words))}){gap}$"


def config_schema() -> JsonSchema:
    plugins = [plugin for plugin in distributions.everything() if isinstance(plugin, Plugin)]
    common = _properties(Steps) | _properties(Dependence)
    keys = {plugin.name: _keys(plugin, common) for plugin in plugins}
    names = {plugin.name: [plugin.name, *plugin.aliases] for plugin in plugins}

    def by_name(rules: dict[str, JsonSchema]) -> list[JsonSchema]:
        return [
            {
                "if": {
                    "properties": {
                        "distribution": {"type": "string", "pattern": _any_spelling(names[name])}
                    },
                    "required": ["distribution"],
                },
                "then": rule,
            }
            for name, rule in rules.items()
        ]

    def closed(plugin: Plugin) -> JsonSchema:
        allowed = {
            *keys_of(plugin.factory),
            *Arrival.model_fields,
            *JobClass.model_fields,
            *DEPENDENCE,
        }
        return {"propertyNames": {"pattern": _any_spelling(allowed)}}

    choices = [{"const": n, "description": first_line(p)} for p in plugins for n in names[p.name]]
    spelled = {"pattern": _any_spelling(n for group in names.values() for n in group)}
    described = {
        p.name: {"description": documentation(p), "properties": keys[p.name]} for p in plugins
    }
    definitions = {
        "name": {
            "description": "The distribution: its name, or a whole table to transform.",
            "anyOf": [*choices, {"type": "string"} | spelled, {"type": "object"}],
        },
        "default": {"properties": {"distribution": _ref("name")}, "allOf": by_name(described)},
        "sampler": {
            "allOf": [
                _ref("default"),
                *by_name({p.name: closed(p) for p in plugins if not p.loader}),
            ]
        },
        "inner": {"if": {"required": ["distribution"]}, "then": _ref("sampler")},
        "part": {
            "description": "A class's own keys, or the default for all classes.",
            "if": {"required": ["distribution"]},
            "else": {"properties": {key: {} for table in keys.values() for key in table}},
        },
        "anything": _anything("sampler"),
        "anything-beside-classes": _anything("default"),
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "drawwell config",
        "type": "object",
        **_top_level(),
        "definitions": definitions,
    }


def _anything(sampler: str) -> JsonSchema:
    """Any value, in which each table with a `distribution` is a sampler."""
    return {
        "properties": {"distribution": _ref("name")},
        "if": {"type": "object", "required": ["distribution"]},
        "then": _ref(sampler),
        "else": {"additionalProperties": _ref("anything"), "items": _ref("anything")},
    }


def _properties(model: type[BaseModel]) -> dict[str, JsonSchema]:
    """A model's keys. A default is left out, since a pivot or an override may give the value."""
    rules = model.model_json_schema(schema_generator=_WithoutDefaults)["properties"]
    return {key: _lenient(rule) for key, rule in rules.items()}


class _WithoutDefaults(GenerateJsonSchema):
    def default_schema(self, schema: WithDefaultSchema) -> JsonSchema:
        return self.generate_inner(schema["schema"])


def _top_level() -> JsonSchema:
    uses = {
        "arrival": {"allOf": [_ref("part"), {"properties": _properties(Arrival)}]},
        "service": _ref("part"),
    }
    reserved = _properties(ConfigFile)
    reserved["class"]["items"] = {
        "type": "object",
        "properties": _properties(JobClass) | uses,
        "allOf": [{"additionalProperties": _ref("anything")}],
    }
    reserved["generator"]["anyOf"] = [{"enum": engines.names()}, {"type": "string"}]
    others: JsonSchema = {"properties": {key: {} for key in reserved}}
    return {
        "properties": reserved | uses,
        # A default may hold keys for the distributions that classes or pivots put in its place.
        "if": {"anyOf": [{"required": ["class"]}, {"required": ["pivot"]}]},
        "then": others | {"additionalProperties": _ref("anything-beside-classes")},
        "else": others | {"additionalProperties": _ref("anything")},
    }


def _keys(plugin: Plugin, common: dict[str, JsonSchema]) -> dict[str, JsonSchema]:
    found: dict[str, list[JsonSchema]] = {}
    for form in forms_of(plugin.factory):
        for key in form.keys:
            strict = schema_of(plugin.factory, key)
            rule = _lenient(strict) | {"description": strict.get("description", in_words(strict))}
            for spelling in key.spellings:
                if rule not in found.setdefault(spelling, []):
                    found[spelling].append(rule)
    own = {
        key: rules[0]
        if len(rules) == 1
        else {"anyOf": rules, "description": rules[0]["description"]}
        for key, rules in found.items()
    }
    own |= {word: {"description": text} for word, text in borrowed_words(plugin.factory).items()}
    taken = {*keys_of(plugin.factory), *DEPENDENCE}
    return {key: rule for key, rule in common.items() if key in taken} | own


def _lenient(rule: Any) -> Any:
    """A number may be a formula or a sampler table, and a list may be a name."""
    if isinstance(rule, list):
        return list(map(_lenient, rule))
    if not isinstance(rule, dict):
        return rule
    if rule.get("title") == "sampler table":
        return {"allOf": [_ref("sampler")]}
    rule = {key: _lenient(value) for key, value in rule.items() if key != "prefixItems"}
    if rule.get("type") in ("number", "integer"):
        rule["type"] = [rule["type"], "string", "object"]
    elif rule.get("type") == "array":
        rule["type"] = ["array", "string", "object"]
    if isinstance(rule.get("type"), list) and rule["type"][1:] == ["string", "object"]:
        rule |= {"if": {"type": "object"}, "then": _ref("inner")}
    return rule
