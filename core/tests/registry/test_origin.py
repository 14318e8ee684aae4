"""The command for a missing plugin. tests/installs runs these commands for real."""

import json
import sys

import pytest

from drawwell._registry import origin
from drawwell._registry.first_party import advice_for
from drawwell.command import install_advice

FOLDER = "plugins/tools/plot"
GIT = {"url": "https://example.org/d", "vcs_info": {"vcs": "git", "commit_id": "abc"}}


@pytest.fixture
def installed(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "/env/python")
    monkeypatch.setattr(origin, "_RELEASE", tmp_path / "release.json")

    def by(installer, record=None):
        files = {"INSTALLER": installer, "direct_url.json": json.dumps(record)}
        monkeypatch.setattr(origin, "_core_file", lambda name: files.get(name, ""))

    return by


def test_from_git(installed):
    installed("pip", GIT)
    advice = install_advice("drawwell-plot")
    assert advice.startswith("Run: /env/python -m pip install ")
    assert f"git+https://example.org/d@abc#subdirectory={FOLDER}" in advice
    assert "drawwell[all] @ git+https://example.org/d@abc" in origin.advice([origin.EVERYTHING])


def test_from_a_clone_that_is_here_elsewhere_or_gone(installed, tmp_path, monkeypatch):
    clone = tmp_path / "clone"
    installed("pip", {"url": (clone / "core").as_uri(), "dir_info": {}})
    assert origin.advice([FOLDER]).startswith("In a clone of drawwell")
    (clone / "tools").mkdir(parents=True)
    (clone / "tools" / "catalogue.py").touch()
    assert f"{clone.as_posix()}/{FOLDER}" in origin.advice([FOLDER])
    monkeypatch.chdir(clone)
    assert origin.advice([FOLDER]).endswith(f"install ./{FOLDER}")


def test_from_an_index(installed, tmp_path):
    installed("pip")
    assert "that drawwell came from" in origin.advice([FOLDER])
    (tmp_path / "release.json").write_text('{"index": "https://example.org/simple/"}')
    assert "--extra-index-url https://example.org/simple/ drawwell-plot" in origin.advice([FOLDER])


def test_by_pipx_or_uv(installed, tmp_path):
    (tmp_path / "pipx_metadata.json").touch()
    installed("pip", GIT)
    assert f"pipx runpip {tmp_path.name} install" in origin.advice([FOLDER])
    installed("uv", GIT)
    assert "uv pip install --no-sources --python /env/python" in origin.advice([FOLDER])


def test_only_what_is_missing_is_named(installed):
    installed("pip")
    advice = advice_for(["plugins/continuous/normal", "plugins/a/absent", "plugins/a/wanted"])
    assert advice.endswith("install drawwell-absent drawwell-wanted")
    with pytest.raises(ValueError, match="none of drawwell's own"):
        install_advice("numpy")
