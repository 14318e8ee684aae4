"""The plugin folders, which are the only list of plugins kept by hand."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Package:
    name: str
    folder: str
    default: bool
    needs: tuple[str, ...]
    entry_points: dict[str, dict[str, str]]
    families: tuple[str, ...]
    """What its distribution takes as `family`."""


def packages(root: Path) -> list[Package]:
    found = []
    for path in sorted(root.glob("plugins/*/*/pyproject.toml")):
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        project, own = data["project"], data.get("tool", {}).get("drawwell", {})
        needs = (re.split(r"[^\w-]", line)[0] for line in project["dependencies"])
        found.append(
            Package(
                project["name"],
                path.parent.relative_to(root).as_posix(),
                own.get("default", False),
                tuple(n for n in needs if n.startswith("drawwell-") and n != "drawwell-core"),
                project.get("entry-points", {}),
                tuple(own.get("families", ())),
            )
        )
    return found
