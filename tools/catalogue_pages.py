"""The catalogue's pages, from each plugin's docstring, forms and examples."""

from collections.abc import Iterator
from pathlib import Path

from catalogue import Package, packages

import drawwell as dw
from drawwell._cli.catalogue import documentation, first_line
from drawwell._cli.show import _toml, key_rows, keys_by_form
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distributions
from drawwell._schema.forms import forms_of
from drawwell.plugin import Univariate

ROOT = Path(__file__).parent.parent
NOTICE = "<!-- Generated from the plugins by `nox -s generate`. -->"
TITLES = {
    "continuous": "Continuous distributions",
    "discrete": "Discrete distributions",
    "composite": "Distributions built from others",
    "dependent": "Formulas and switches",
    "chains": "Chains",
    "processes": "Processes",
    "multivariate": "Vectors",
    "matrix": "Matrices",
}
NOTES = {
    "dependent": ["These compute their draws [from other inputs](../dependent.md)."],
    "chains": ["e(k) is the chance that a streak ends at step k. See [Streaks](../streaks.md)."],
}
INTRODUCTION = """# Catalogue

Each distribution is a package of its own. Those in **bold** come with `pip install .`, and
`pip install ".[all]"` adds the rest. `drawwell show NAME` prints an entry in the terminal.

A *form* is a set of keys that defines the distribution, and a table must give exactly one form.
In a form, `a/b` are synonyms and `[key]` is optional. You can also
[scale, shift, truncate, clip or round](../transforms.md) any univariate distribution.
"""


def entries(kind: str) -> list[tuple[Plugin, Package]]:
    found = (package for package in packages(ROOT) if package.folder.split("/")[1] == kind)
    return [(distributions.find(Path(package.folder).name), package) for package in found]


def slug(plugin: Plugin) -> str:
    return plugin.name.replace(" ", "-")


def pictured(plugin: Plugin) -> Univariate | None:
    """The first example that is a distribution of one number, with more than one value."""
    dists = (dw.distribution(plugin.name, **table) for table in plugin.factory.examples or [{}])
    numeric = [dist for dist in dists if isinstance(dist, Univariate) and dist.dtype != object]
    return next((dist for dist in numeric if dist.minimum < dist.maximum), None)


def _entry(plugin: Plugin) -> Iterator[str]:
    formula, *notes = documentation(plugin).split("\n\n")[1:] or [""]
    yield f"## {plugin.name}"
    yield first_line(plugin)
    if formula:
        yield f"```text\n{formula}\n```"
    yield from notes
    facts = [f"Form: `{form}`" for form in forms_of(plugin.factory)]
    if plugin.aliases:
        facts.append(f"Also called: {', '.join(plugin.aliases)}")
    yield "\n".join(f"- {fact}" for fact in facts)
    if rows := key_rows(keys_by_form(plugin.factory)):
        cells = (f"| `{keys}` | {takes} | {about} |" for keys, takes, about in rows)
        yield "\n".join(["| key | takes | meaning |", "|---|---|---|", *cells])
    tables = ({"distribution": plugin.name, **table} for table in plugin.factory.examples or [{}])
    name = plugin.name.replace(" ", "_")
    lines = (f"{name}{f'_{k + 1}' if k else ''} = {_toml(t)}" for k, t in enumerate(tables))
    yield "\n".join(["```toml", *lines, "```"])
    if pictured(plugin) is not None:
        yield f"![The density of {plugin.name}](images/{slug(plugin)}.svg)"


def pages() -> dict[str, str]:
    """Each page's text, by its name in docs/catalogue."""
    written, index = {}, [NOTICE, INTRODUCTION.strip()]
    for kind, title in TITLES.items():
        found = sorted(entries(kind), key=lambda entry: entry[0].name)
        parts = (part for plugin, _ in found for part in _entry(plugin))
        written[f"{kind}.md"] = (
            "\n\n".join([NOTICE, f"# {title}", *NOTES.get(kind, ()), *parts]) + "\n"
        )
        links = (
            f"{bold}[{plugin.name}]({kind}.md#{slug(plugin)}){bold}"
            for plugin, package in found
            for bold in ["**" * package.default]
        )
        index += [f"## {title}", ",\n".join(links)]
    return written | {"index.md": "\n\n".join(index) + "\n"}
