"""Makes a release in dist/: every package's wheel and sdist, and a static package index."""

import argparse
import json
import shutil
import subprocess
import tempfile
from contextlib import chdir
from pathlib import Path

from catalogue import packages
from flit_core import buildapi
from package_index import write_index

ROOT = Path(__file__).resolve().parent.parent
DIST = ROOT / "dist"


def build_plugins() -> None:
    for package in packages(ROOT):
        with chdir(ROOT / package.folder):
            buildapi.build_sdist(str(DIST))
            buildapi.build_wheel(str(DIST))


def build(folder: Path) -> None:
    """The sdist, and from that the wheel."""
    subprocess.run(["uv", "build", "--quiet", f"--out-dir={DIST}", folder], check=True)


def build_core(url: str | None) -> None:
    """From a copy, which has nothing of earlier builds and knows where it will be published."""
    with tempfile.TemporaryDirectory() as temporary:
        core = Path(temporary, "core")
        leftovers = shutil.ignore_patterns("build", "*.egg-info", "*.so", "*.pyd", "__pycache__")
        shutil.copytree(ROOT / "core", core, ignore=leftovers)
        if url:
            record = json.dumps({"index": f"{url.rstrip('/')}/simple/"})
            (core / "src/drawwell/_registry/release.json").write_text(record, encoding="utf-8")
        build(core)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url", nargs="?", help="where dist/ will be served, for error messages")
    url = parser.parse_args().url
    if url and not url.startswith(("https://", "http://", "file://")):
        parser.error(f"{url} is no URL. Start it with https://")
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    build_plugins()
    build_core(url)
    build(ROOT)
    (DIST / ".gitignore").unlink(missing_ok=True)  # uv's, which would hide the files from a host
    write_index(DIST)


if __name__ == "__main__":
    main()
