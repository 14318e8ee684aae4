"""`drawwell show`."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import typer

from drawwell._cli import options
from drawwell._cli.catalogue import documentation, in_words, kind_of, schema_of
from drawwell._cli.terminal import aligned, print_json, print_lines
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import distributions
from drawwell._schema.forms import Key, borrowed_words, forms_of


def show(
    name: Annotated[list[str], typer.Argument(metavar="NAME", help="A distribution's name.")],
    as_json: options.Json = False,
) -> None:
    """Explain a distribution: its formula, keys and examples."""
    plugin = distributions.find(" ".join(name))
    facts = {
        "name": plugin.name,
        "aliases": plugin.aliases,
        "kind": kind_of(plugin.factory),
        "package": plugin.package,
        "version": plugin.version,
        "documentation": documentation(plugin),
        "forms": keys_by_form(plugin.factory),
        "borrowed_keys": borrowed_words(plugin.factory),
        "examples": [{"distribution": plugin.name, **table} for table in plugin.factory.examples],
    }
    if as_json:
        print_json(facts)
    else:
        print_lines(_lines(facts, list(map(str, forms_of(plugin.factory)))))


def keys_by_form(factory: type[Distribution]) -> list[list[dict[str, Any]]]:
    return [[_key(factory, key) for key in form.keys] for form in forms_of(factory)]


def key_rows(forms: list[list[dict[str, Any]]]) -> list[tuple[str, str, str]]:
    """Each key once: its spellings, the values that it takes, and what it means."""
    rows = (
        (
            "/".join(key["keys"]),
            key["type"] + (f", by default {_toml(key['default'])}" if "default" in key else ""),
            key.get("description", ""),
        )
        for form in forms
        for key in form
    )
    return list(dict.fromkeys(rows))


def _key(factory: type[Distribution], key: Key) -> dict[str, Any]:
    schema = schema_of(factory, key)
    extras: dict[str, Any] = {
        word: schema[word] for word in ("default", "description") if word in schema
    }
    return {"keys": key.spellings, "required": key.required, "type": in_words(schema), **extras}


def _lines(facts: dict[str, Any], forms: list[str]) -> Iterator[str]:
    source = f", from {facts['package']} {facts['version']}" if facts["package"] else ""
    yield f"{facts['name']} ({facts['kind']}{source})"
    if facts["aliases"]:
        yield f"Also called: {', '.join(facts['aliases'])}"
    yield from ("", *facts["documentation"].splitlines())
    yield from ("", "Give one of these sets of keys:" if len(forms) > 1 else "Give:")
    yield from (f"  {form}" for form in forms)
    if rows := key_rows(facts["forms"]):
        yield from ("", "Keys:", *aligned(rows, indent=2))
    alike: dict[str, list[str]] = {}
    for word, meaning in facts["borrowed_keys"].items():
        alike.setdefault(meaning, []).append(word)
    if borrowed := [("/".join(words), meaning) for meaning, words in alike.items()]:
        yield from ("", "Keys from other libraries:", *aligned(borrowed, indent=2))
    if facts["examples"]:
        yield from ("", "Examples:", *(f"  x = {_toml(table)}" for table in facts["examples"]))


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        keys = (k if re.fullmatch(r"[\w-]+", str(k), re.ASCII) else _toml(str(k)) for k in value)
        pairs = (f"{key} = {_toml(v)}" for key, v in zip(keys, value.values(), strict=True))
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)
