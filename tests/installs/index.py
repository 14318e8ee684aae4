"""A release, served on loopback, and a stranger's plugin beside it. Run: nox -s installs"""

import json
import os
import tarfile
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from machine import ROOT, Machine

DIST = ROOT / "dist"
CONFIG = """
size = 4
error = { distribution = "measuring error", scale = "size / 2" }
cost = { distribution = "formula", value = "10 * error" }
worse = { distribution = "measuring error", scale = "1 + error" }
"""


def test_every_package_has_a_wheel_and_an_sdist_with_the_licence_and_no_path():
    count = len(list(ROOT.glob("plugins/*/*/pyproject.toml"))) + 2
    wheels, sdists = list(DIST.glob("*.whl")), list(DIST.glob("*.tar.gz"))
    assert len(wheels) == len(sdists) == len(list(DIST.glob("simple/*/index.html"))) == count
    for path in wheels:
        with zipfile.ZipFile(path) as wheel:
            (info,) = (p for p in zipfile.Path(wheel).iterdir() if p.name.endswith(".dist-info"))
            assert (info / "licenses/LICENSE").read_bytes() == (ROOT / "LICENSE").read_bytes()
            assert b"file:/" not in (info / "METADATA").read_bytes()
    for path in sdists:
        with tarfile.open(path) as sdist:
            assert f"{path.name.removesuffix('.tar.gz')}/LICENSE" in sdist.getnames()


@pytest.fixture
def index():
    """At the address that the release was built for."""
    port = int(os.environ["DRAWWELL_INDEX_PORT"])
    handler = partial(SimpleHTTPRequestHandler, directory=DIST)
    with ThreadingHTTPServer(("127.0.0.1", port), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{port}/simple/"
        server.shutdown()


def test_from_the_index_and_then_a_plugin_of_a_stranger(index, tmp_path):
    machine = Machine(tmp_path).with_pip()
    machine.variables["no_proxy"] = ",".join(filter(None, ["127.0.0.1", os.getenv("no_proxy")]))
    machine.run("pip", "install", "--extra-index-url", index, "drawwell", "drawwell-formula")
    machine.main_job()
    assert index in machine.follow_advice("show", "arcsine")
    machine.follow_advice("fit", "--help")
    assert " @ " not in machine.run("pip", "freeze").stdout

    machine.run("drawwell", "new", "measuring error")
    package = tmp_path / "drawwell-measuring-error"
    assert index in (package / ".github/workflows/tests.yml").read_text()
    machine.run("uv", "build", "--out-dir=wheels", package)
    (wheel,) = tmp_path.glob("wheels/*.whl")
    package.rename(tmp_path / "source")
    machine.run("pip", "install", f"{wheel}[test]")
    machine.run("pytest", "source")
    assert list(tmp_path.glob("env/lib/*/*/drawwell_measuring_error-*/licenses/LICENSE"))
    plugins = json.loads(machine.run("drawwell", "info", "--json").stdout)["plugins"]
    assert plugins["drawwell-measuring-error"] == "0.1.0"

    (tmp_path / "m.toml").write_text(CONFIG)
    machine.run("drawwell", "sample", "m.toml", "-n", 2000, "--seed", 1, "-o", "m.csv")
    rows = [line.split(",") for line in (tmp_path / "m.csv").read_text().splitlines()[1:]]
    assert all(float(cost) == 10 * float(error) for error, cost, _ in rows)
    options = "--column", "error", "--bootstrap", 0, "--json"
    best = json.loads(machine.run("drawwell", "fit", "m.csv", *options).stdout)["fits"][0]["spec"]
    assert best == {"distribution": "measuring error", "scale": pytest.approx(2, rel=0.05)}
