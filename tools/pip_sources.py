"""Where pip finds the packages of this repository.

pip keeps these URLs in its cache and gives them in `pip freeze`, so they must outlive the install.
"""

import compileall
import hashlib
import re
import shutil
import subprocess
import tomllib
from importlib import resources
from pathlib import Path
from urllib.parse import urlsplit

_PROJECT = """\
[build-system]
requires = {requires!r}
build-backend = "backend"
backend-path = ["."]
"""
_BACKEND = """\
import os
import sys

sys.path.append({shared!a})
os.chdir({folder!a})


def build_wheel(*arguments):
    from {backend} import build_{kind}

    return build_{kind}(*arguments)


def get_requires_for_build_wheel(*arguments):
    if {backend!a} == "flit_core.buildapi":  # which needs nothing more, and is slow to say so
        return []
    from {backend} import get_requires_for_build_{kind}

    return get_requires_for_build_{kind}(*arguments)
"""


def sources(root: Path, folders: list[str], editable: bool) -> dict[str, str]:
    """The URL of each folder's package."""
    if any(re.match("pip-(req-build|install|wheel|download)-", part) for part in root.parts[-2:]):
        if commit := _commit_url(root):  # pip deletes this tree
            return {folder: f"{commit}#subdirectory={folder}" for folder in folders}
        root = _kept(root)
    shared = root / "build" / "pip"
    flit = str(resources.files("flit_core"))
    shutil.copytree(flit, shared / "flit_core", dirs_exist_ok=True, copy_function=shutil.copyfile)
    compileall.compile_dir(shared / "flit_core", quiet=2)  # it is imported once for each plugin
    kind = "editable" if editable else "wheel"
    return {folder: _stand_in(root / folder, shared, kind).as_uri() for folder in folders}


def _commit_url(root: Path) -> str | None:
    """None if this is no clone, or if its URL holds a secret, which metadata must not."""
    if not (root / ".git").exists():
        return None

    def git(*words: str) -> str:
        return subprocess.check_output(["git", *words], cwd=root, encoding="utf-8").strip()

    url = git("config", "remote.origin.url")
    parts = urlsplit(url)
    if not parts.scheme or parts.password or (parts.username and parts.scheme != "ssh"):
        return None
    if parts.scheme == "file":  # before 24.1, pip takes no requirement without a host
        if not re.fullmatch(r"[\w/.-]+", parts.path):  # and git takes no host before a drive
            return None
        url = f"file://{parts.netloc or 'localhost'}{parts.path}"
    return f"git+{url}@{git('rev-parse', 'HEAD')}"


def _kept(root: Path) -> Path:
    """A lasting copy of a tree that cannot be fetched again, such as an unpacked archive."""
    from platformdirs import user_cache_path

    digest = hashlib.sha256()
    for path in sorted([*root.glob("core/**/*"), *root.glob("plugins/**/*")]):
        if path.is_file():
            digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    copy = user_cache_path("drawwell", appauthor=False) / digest.hexdigest()[:12]
    shutil.copytree(root, copy, ignore=shutil.ignore_patterns(".*"), dirs_exist_ok=True)
    return copy


def _stand_in(folder: Path, shared: Path, kind: str) -> Path:
    """A project whose wheel is that of `folder`.

    pip would install flit_core afresh for each plugin, which takes a second, so they share one
    copy. It also installs no dependency as editable, so here an editable wheel passes for a plain
    one. A ready wheel would not do: pip skips one whose version is installed.
    """
    system = tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))["build-system"]
    requires = [line for line in system["requires"] if not line.startswith("flit_core")]
    if requires and kind == "wheel":
        return folder
    project = shared / kind / folder.name
    project.mkdir(parents=True, exist_ok=True)
    names = {"shared": str(shared), "folder": str(folder), "backend": system["build-backend"]}
    (project / "pyproject.toml").write_text(_PROJECT.format(requires=requires), encoding="utf-8")
    (project / "backend.py").write_text(_BACKEND.format(kind=kind, **names), encoding="utf-8")
    return project
