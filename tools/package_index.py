"""Writes FOLDER/simple/, a static package index (PEP 503) of the wheels and sdists in FOLDER."""

import hashlib
import re
import shutil
import sys
from collections.abc import Iterable
from html import escape
from pathlib import Path
from urllib.parse import quote


def write_index(folder: Path) -> None:
    projects: dict[str, list[Path]] = {}
    for path in sorted([*folder.glob("*.whl"), *folder.glob("*.tar.gz")]):
        name = re.sub(r"[_.]+", "-", path.name.partition("-")[0]).lower()
        projects.setdefault(name, []).append(path)
    index = folder / "simple"
    shutil.rmtree(index, ignore_errors=True)
    _write_page(index, ((name, f"{name}/") for name in projects))
    for name, paths in projects.items():
        _write_page(index / name, map(_link, paths))


def _link(path: Path) -> tuple[str, str]:
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    return path.name, f"../../{quote(path.name)}#sha256={digest}"


def _write_page(folder: Path, links: Iterable[tuple[str, str]]) -> None:
    rows = "".join(f'<a href="{url}">{escape(text)}</a><br>\n' for text, url in links)
    folder.mkdir()
    page = f"<!DOCTYPE html>\n<title>{escape(folder.name)}</title>\n{rows}"
    (folder / "index.html").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    write_index(Path(sys.argv[1]))
