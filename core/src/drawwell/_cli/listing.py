"""`drawwell list`."""

from typing import Any

from drawwell._cli import options
from drawwell._cli.catalogue import first_line, kind_of
from drawwell._cli.registries import commands, formats, schedulers
from drawwell._cli.terminal import aligned, print_json, print_lines
from drawwell._errors.spelling import fold
from drawwell._registry.discovery import Broken, Plugin, Registry
from drawwell._registry.distributions import distributions
from drawwell._registry.engines import engines
from drawwell._registry.first_party import first_party
from drawwell._registry.origin import EVERYTHING, advice

REGISTRIES = (distributions, engines, formats, commands, schedulers)


def listing(as_json: options.Json = False) -> None:
    """List the installed distributions and other plugins."""
    found = {r.kind: [_entry(plugin, r) for plugin in r.everything()] for r in REGISTRIES}
    absent = {r.kind: _not_installed(r) for r in REGISTRIES}
    if as_json:
        print_json(found | {"not_installed": absent})
        return
    working = [entry for entry in found["distributions"] if "error" not in entry]
    lines = [*aligned((entry["name"], entry["kind"], entry["summary"]) for entry in working), ""]
    for registry in REGISTRIES[1:]:
        if names := [entry["name"] for entry in found[registry.kind] if "error" not in entry]:
            lines.append(f"{registry.noun}s: {', '.join(names)}")
    entries = (entry for group in found.values() for entry in group)
    lines += [
        f"{entry['name']} (broken): {entry['error']}" for entry in entries if "error" in entry
    ]
    if count := sum(map(len, absent.values())):
        lines.append(f"{count} more names can be installed. {advice([EVERYTHING])}")
    print_lines(lines)


def _entry(plugin: Plugin | Broken, registry: Registry) -> dict[str, Any]:
    entry = {"name": plugin.name, "package": plugin.package}
    if isinstance(plugin, Broken):
        return entry | {"error": plugin.error}
    kind = kind_of(plugin.factory) if registry is distributions else registry.noun
    about = {"kind": kind, "summary": first_line(plugin), "aliases": plugin.aliases}
    return entry | {"version": plugin.version} | about


def _not_installed(registry: Registry) -> list[str]:
    installed = set(map(fold, registry.names()))
    return [name for name in first_party(registry.kind) if fold(name) not in installed]
