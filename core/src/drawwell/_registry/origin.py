"""How this drawwell was installed, and so the command that adds to it."""

import json
import os
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

EVERYTHING = ""  # in place of a plugin's folder: the root package, with its extra
_RELEASE = Path(__file__).with_name("release.json")  # written by tools/release.py


def advice(folders: Sequence[str]) -> str:
    """A sentence that ends with the command for these folders of the repository."""
    url = _record().get("url", "")
    if "dir_info" in _record():
        if not (clone := _clone(_path(url))):
            return f"In a clone of drawwell, run: {pip_install(_paths(Path.cwd(), folders))}"
        return f"Run: {pip_install(_paths(clone, folders))}"
    if words := published(folders):
        return f"Run: {pip_install(words)}"
    if url.startswith("file:"):  # a wheel, which may lie among the others
        return f"Run: {pip_install(['--find-links', str(_path(url).parent), *_pins(folders)])}"
    options = "--extra-index-url or --find-links"
    return f"With the {options} that drawwell came from, run: {pip_install(_pins(folders))}"


def published(folders: Sequence[str]) -> list[str]:
    """pip's arguments for these folders, if drawwell came from a git URL or a known index."""
    if vcs := _record().get("vcs_info"):
        commit = f"{vcs['vcs']}+{_record()['url']}@{vcs['commit_id']}"
        return [f"{commit}#subdirectory={f}" if f else f"drawwell[all] @ {commit}" for f in folders]
    if _RELEASE.exists():
        index = json.loads(_RELEASE.read_text(encoding="utf-8"))["index"]
        return ["--extra-index-url", index, *_pins(folders)]
    return []


def pip_install(words: Sequence[str]) -> str:
    """The command that installs into this environment, whether or not it is activated."""
    prefix, pip = Path(sys.prefix), shutil.which("pip")
    if _core_file("INSTALLER").strip() == "uv":
        start = ["uv", "pip", "install", "--no-sources", "--python", sys.executable]
    elif (prefix / "pipx_metadata.json").exists():
        start = ["pipx", "runpip", prefix.name, "install"]
    elif pip and Path(pip).parent in (Path(sys.executable).parent, prefix / "Scripts"):
        start = ["pip", "install"]
    else:
        start = [sys.executable, "-m", "pip", "install"]
    return " ".join(map(_quoted, [*start, *words]))


def package_of(folder: str) -> str:
    return f"drawwell-{folder.rpartition('/')[2]}" if folder else "drawwell[all]"


def _pins(folders: Sequence[str]) -> list[str]:
    version = metadata.version("drawwell-core") if _core_file("METADATA") else None
    return [package_of(folder) + (f"=={version}" if version else "") for folder in folders]


def _paths(clone: Path, folders: Sequence[str]) -> list[str]:
    root = "." if clone == Path.cwd() else clone.as_posix()
    editable = ["-e"] if Path(__file__).is_relative_to(clone / "core") else []
    paths = (f"{root}/{folder}" if folder else f"{root}[all]" for folder in folders)
    return [word for path in paths for word in (*editable, path)]


def _clone(source: Path) -> Path | None:
    return next((p for p in source.parents if (p / "tools" / "catalogue.py").exists()), None)


def _path(url: str) -> Path:
    parts = urlsplit(url)
    share = f"//{parts.netloc}" if parts.netloc not in ("", "localhost") else ""
    return Path(url2pathname(share + parts.path))


def _record() -> dict[str, Any]:
    """What the installer wrote of the core's source, as PEP 610 has it. An index leaves none."""
    with suppress(TypeError, ValueError):
        return dict(json.loads(_core_file("direct_url.json")))
    return {}


def _core_file(name: str) -> str:
    # An editable build leaves an .egg-info beside the source, which has none of these files.
    texts = (core.read_text(name) for core in metadata.distributions(name="drawwell-core"))
    return next(filter(None, texts), "")


def _quoted(word: str) -> str:
    if os.name != "nt":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.:/\\=+-]+", word) else f'"{word}"'
