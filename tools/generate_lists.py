"""Writes every list of plugins from their folders, and gives each package a copy of the licence.

With --check, fails if one is out of date.
"""

import json
import sys
from pathlib import Path

from catalogue import Package, packages

ROOT = Path(__file__).parent.parent
MARK = "# Generated from the plugin folders by `nox -s generate`, down to the end of the file.\n"


def with_needs(package: Package, by_name: dict[str, Package]) -> list[str]:
    before = [folder for name in package.needs for folder in with_needs(by_name[name], by_name)]
    return list(dict.fromkeys([*before, package.folder]))


def first_party(plugins: list[Package]) -> str:
    by_name = {package.name: package for package in plugins}
    groups: dict[str, list[str]] = {}
    for package in plugins:
        for group, names in package.entry_points.items():
            folders = json.dumps(with_needs(package, by_name))
            rows = [f'  "{name.replace("-", " ")}": {folders}' for name in names]
            groups.setdefault(group.removeprefix("drawwell."), []).extend(rows)
        for family in package.families:  # with the distribution that takes it
            takers = json.dumps(list(package.entry_points["drawwell.distributions"]))
            groups.setdefault("families", []).append(f'  "{family}": {takers}')
    blocks = (
        f' "{kind}": {{\n' + ",\n".join(sorted(rows)) + "\n }"
        for kind, rows in sorted(groups.items())
    )
    return "{\n" + ",\n".join(blocks) + "\n}\n"


def workspace(plugins: list[Package]) -> str:
    head = (ROOT / "pyproject.toml").read_text(encoding="utf-8").partition(MARK)[0]
    names = sorted(["drawwell-core", *(package.name for package in plugins)])
    return f"{head}{MARK}[tool.uv.sources]\n" + "".join(
        f"{n} = {{ workspace = true }}\n" for n in names
    )


def main(check: bool) -> str | None:
    plugins = packages(ROOT)
    licence = (ROOT / "LICENSE").read_text(encoding="utf-8")
    for name, text in (
        # A build reads nothing above its own folder, and git on Windows makes no links.
        *((f"{folder}/LICENSE", licence) for folder in ("core", *(p.folder for p in plugins))),
        ("pyproject.toml", workspace(plugins)),
        ("core/src/drawwell/_registry/first_party.json", first_party(plugins)),
    ):
        if not check:
            (ROOT / name).write_text(text, encoding="utf-8")
        elif not (ROOT / name).exists() or (ROOT / name).read_text(encoding="utf-8") != text:
            return f"{name} is out of date. Run: nox -s generate"
    return None


if __name__ == "__main__":
    sys.exit(main("--check" in sys.argv))
