"""`drawwell new` and `drawwell verify`."""

import json
import runpy
import tomllib
from pathlib import Path

import pytest
from fake_packages import plugin

import drawwell as dw
from drawwell._cli import main
from drawwell._cli.new import Kind
from drawwell.testing._kit import CHECKS


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "work"


def install_written(install, package):
    """Under the names that its pyproject.toml declares."""
    project = tomllib.loads((package / "pyproject.toml").read_text())["project"]
    [(name, module)] = project["entry-points"]["drawwell.distributions"].items()
    assert (project["name"], module) == (package.name, package.name.replace("-", "_"))
    source = (package / module / "__init__.py").read_text()
    assert "REPLACE" in source
    install(project["name"], source, name)


@pytest.mark.parametrize("kind", Kind)
def test_a_new_package_passes_its_own_tests_and_the_kit(folder, install, kind):
    assert main(["new", "my law", "--kind", kind]) == 0
    package = folder / "drawwell-my-law"
    install_written(install, package)
    tests = runpy.run_path(str(package / "tests/test_my_law.py"))
    tests["test_a_known_value"]()
    [cases] = tests["test_conformance"].pytestmark
    for index in cases.args[1]:
        tests["test_conformance"](index)
    config = (package / "README.md").read_text().split("```toml")[1].split("```")[0]
    assert len(dw.load(tomllib.loads(config), seed=1)["x"].sample(3)) == 3


@pytest.mark.parametrize(
    ("name", "slug"),
    [
        ("Half_Nörmal  2", "half-normal-2"),
        ("drawwell-wave", "wave"),
        ("3 point", "3-point"),
        ("continuous", "continuous"),
        ("none", "none"),
        ("class", "class"),
    ],
)
def test_an_odd_name_makes_a_package_that_loads(folder, install, name, slug):
    assert main(["new", name]) == 0
    install_written(install, folder / f"drawwell-{slug}")
    assert dw.distribution(slug, scale=2).pdf(0) == pytest.approx(0.3989422804014327)


@pytest.mark.parametrize(
    "name",
    ["../up", "/abs", "a/b", "a\\b", "..", "", " ", "_", 'a"b', "a.b", "$x", "分布", "x" * 41],
)
def test_an_unusable_name_writes_nothing(folder, capsys, name):
    assert main(["new", name]) == 2
    assert "cannot name a package" in capsys.readouterr().err
    assert list(folder.parent.rglob("*")) == [folder]


@pytest.mark.parametrize("name", ["exponential", "Gaussian", "core"])
def test_an_installed_name_is_refused(folder, capsys, name):
    assert main(["new", name]) == 2
    assert "installed already" in capsys.readouterr().err


def test_a_new_package_is_ready_to_publish(folder):
    assert main(["new", "wave"]) == 0
    package = folder / "drawwell-wave"
    project = tomllib.loads((package / "pyproject.toml").read_text())["project"]
    assert "drawwell-plugin" in project["keywords"]
    assert project["dependencies"] == [f"drawwell-core>={dw.__version__}"]
    assert "The drawwell-wave authors" in (package / project["license-files"][0]).read_text()
    assert "runs-on: ${{ matrix.os }}" in (package / ".github/workflows/tests.yml").read_text()


def test_nothing_is_overwritten(folder, capsys):
    (folder / "drawwell-wave").mkdir()
    (folder / "drawwell-wave/README.md").write_text("mine")
    assert main(["new", "wave"]) == 2
    assert "exists already" in capsys.readouterr().err
    assert [path.read_text() for path in (folder / "drawwell-wave").iterdir()] == ["mine"]


def test_a_failed_write_leaves_no_half_package(folder, monkeypatch, capsys):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_text", full)
    assert main(["new", "wave"]) == 2
    assert "No space left" in capsys.readouterr().err
    assert not list(folder.iterdir())


def test_verify_names_every_check(capsys):
    assert main(["verify", "exponential"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[:2] for line in lines[:-1]] == [["passed", check] for check in CHECKS]


def test_verify_exits_with_1_and_says_what_failed(install, capsys):
    install("acme", plugin("flat").replace("minimum =", "mean = 0.4\n    minimum ="), "flat")
    assert main(["verify", "flat"]) == 1
    assert "the mean is 0.4, and the density gives 0.5" in capsys.readouterr().out
    assert main(["verify", "flat", "--json"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert not report["ok"]
    assert [c["check"] for c in report["checks"] if c["status"] == "failed"] == ["statistics"]


def test_verify_refuses_an_unknown_name(capsys):
    assert main(["verify", "exponentail"]) == 2
    assert 'Did you mean "exponential"?' in capsys.readouterr().err
