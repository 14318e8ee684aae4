"""A MkDocs hook: for each module in docs/api.md, a page of its names' docstrings."""

import json
import re
from collections.abc import Iterator
from importlib import import_module
from inspect import isclass, isfunction
from pathlib import Path
from typing import Any

import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

API = Path(__file__).parent.parent / "docs" / "api.md"
ENTRY = re.compile(r"`(\w+)(\(.*?\))?`")
PREAMBLE = (
    "[The overview](../api.md) lists these names in brief. The examples assume them, "
    "`import drawwell as dw` and `import numpy as np`."
)

griffe.stdlib_decorators["drawwell._protocol.statistic.statistic"] = {"property"}


def _modules() -> dict[str, str]:
    """The text of each module's section."""
    found = re.findall(r"^## (drawwell\S*)\n(.*?)(?=^## |\Z)", API.read_text("utf-8"), re.M | re.S)
    return dict(found)


def _cells(line: str) -> list[str]:
    return re.split(r" ?\| ", line + " ")[1:-1] if line.startswith("| `") else []


def _defined(module: str, cell: str) -> list[tuple[str, str]]:
    """The cell's functions and classes, each with its signature. An alias has no docstring."""
    values = (
        (name, call, getattr(import_module(module), name)) for name, call in ENTRY.findall(cell)
    )
    return [(name, call) for name, call, value in values if isclass(value) or isfunction(value)]


def _page(module: str, section: str) -> Iterator[str]:
    yield from (f"# {module}", PREAMBLE)
    level = 3 if "\n### " in section else 2
    for line in section.splitlines():
        if line.startswith("### "):
            yield line[1:]
        elif cells := _cells(line):
            members = [name for name, _ in ENTRY.findall(" ".join(cells[2:]))]
            for name, call in _defined(module, cells[0]):
                options = {"members": members, "merge_init_into_class": bool(call)}
                yield f"::: {module}.{name}\n    options: " + json.dumps(
                    options | {"heading_level": level}
                )


def on_config(config: MkDocsConfig) -> None:
    parts: Any = config.nav
    reference = next(part["Reference"] for part in parts if "Reference" in part)
    reference.insert(1, {"By module": [f"reference/{module}.md" for module in _modules()]})


def on_files(files: Files, config: MkDocsConfig) -> None:
    for module, section in _modules().items():
        text = "\n\n".join(_page(module, section))
        files.append(File.generated(config, f"reference/{module}.md", content=text))


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Links each name in the overview to its docstring."""
    for module, section in _modules().items() if page.file.src_uri == API.name else ():
        linked = section
        for cells in filter(None, map(_cells, section.splitlines())):
            links = cells[0]
            for name, call in _defined(module, links):
                links = links.replace(f"`{name}{call}`", f"[`{name}{call}`][{module}.{name}]")
            linked = linked.replace(f"\n| {cells[0]} |", f"\n| {links} |")
        markdown = markdown.replace(section, linked)
    return markdown
