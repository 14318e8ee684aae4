"""Each way of installing, in a clean environment outside the checkout. Run: nox -s installs

These need the network and take minutes, so plain `pytest` does not collect this folder. They
install the last commit, and the release in dist/.
"""

import json
import shutil
import sys

import pytest
from machine import ROOT, Machine

LAPLACE = "show", "laplace"


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path / "first")


def pinned_url(machine):
    """With a host, since older pips take no other URL in a requirements file."""
    clone = machine.clone("origin")
    commit = machine.run("git", "-C", clone, "rev-parse", "HEAD").stdout.strip()
    return f"git+file://localhost{clone}@{commit}"


def test_a_pinned_git_url_twice_with_the_cache_on_and_again_from_pip_freeze(machine, tmp_path):
    url, cache = pinned_url(machine), {"PIP_CACHE_DIR": str(tmp_path / "cache")}
    machine.variables |= cache
    machine.variables.pop("PIP_NO_CACHE_DIR", None)
    machine.with_pip().run("pip", "install", url)
    draws = machine.main_job()
    assert f"{url}#subdirectory=" in machine.follow_advice(*LAPLACE)
    frozen = machine.run("pip", "freeze").stdout
    ours = [line for line in frozen.splitlines() if line.startswith("drawwell")]
    assert len(ours) > 30
    assert all(f" @ {url}" in line for line in ours)

    shutil.rmtree(machine.folder / "env")
    named = f"drawwell @ {url}"  # pip looks in its cache only for a package with a name
    assert "Using cached drawwell-" in machine.with_pip().run("pip", "install", named).stdout
    assert machine.main_job() == draws

    shutil.rmtree(machine.folder / "env")
    (machine.folder / "frozen.txt").write_text(frozen)
    machine.with_pip().run("pip", "install", "-r", "frozen.txt")
    assert machine.main_job() == draws
    assert machine.run("pip", "freeze").stdout == frozen


def test_from_a_clone_and_after_a_change_again_from_pip_freeze(machine):
    clone = machine.clone("a clöne")
    machine.with_pip().run("pip", "install", clone)
    machine.main_job()
    machine.follow_advice(*LAPLACE)
    (machine.folder / "frozen.txt").write_text(machine.run("pip", "freeze").stdout)
    shutil.rmtree(clone / "build")
    change(clone / "plugins/continuous/gamma/drawwell_gamma/__init__.py")
    machine.run("pip", "install", "-r", "frozen.txt")
    assert is_changed(machine, "drawwell_gamma")
    machine.main_job()


def test_every_plugin_from_a_clone(machine):
    clone = machine.clone()
    machine.with_pip().run("pip", "install", f"{clone}[all]")
    plugins = json.loads(machine.run("drawwell", "info", "--json").stdout)["plugins"]
    # The one for Ciw is a library, with no entry point.
    assert {*plugins, "drawwell-ciw"} == {f"drawwell-{p.name}" for p in clone.glob("plugins/*/*")}
    modules = (path.name for path in clone.glob("plugins/*/*/drawwell_*"))
    machine.run("python", "-c", f"import {', '.join(modules)}")
    machine.main_job()


def change(module):
    module.write_text(module.read_text() + "\nCHANGED = True\n")


def is_changed(machine, module):
    code = f"import {module}; print(hasattr({module}, 'CHANGED'))"
    return machine.run("python", "-c", code).stdout == "True\n"


def test_editable(machine):
    clone = machine.clone()
    machine.with_pip().run("pip", "install", "--editable", clone)
    machine.main_job()
    machine.follow_advice(*LAPLACE)
    for folder, module in (
        ("core/src", "drawwell"),
        ("plugins/continuous/gamma", "drawwell_gamma"),
        ("plugins/continuous/laplace", "drawwell_laplace"),
    ):
        change(clone / folder / module / "__init__.py")
        assert is_changed(machine, module)


def test_pipx_from_an_archive(machine):
    machine.variables["XDG_CACHE_HOME"] = str(machine.folder / "cache")
    archive = machine.folder / "main.zip"
    machine.run("git", "-C", ROOT, "archive", "--prefix=main/", f"--output={archive}", "HEAD")
    machine.run("pipx", "install", "--python", sys.executable, f"drawwell @ {archive.as_uri()}")
    machine.main_job()
    assert machine.follow_advice(*LAPLACE).startswith("pipx ")


def test_uv_tool_from_a_git_url(machine):
    url = pinned_url(machine).replace("//localhost", "//")
    machine.run("uv", "tool", "install", "--python", sys.executable, url)
    machine.main_job()
    assert machine.follow_advice(*LAPLACE).startswith("uv ")


def test_the_core_alone_without_a_compiler_draws_the_same(machine):
    core, dist = machine.clone() / "core", ROOT / "dist"
    machine.with_pip().run("pip", "install", core, CC="/no/such/compiler")
    machine.follow_advice("show", "exponential")
    machine.run("pip", "install", "--no-index", "--find-links", dist, "drawwell")
    by_the_twin = machine.main_job(compiled=False)
    machine.run("pip", "install", "--force-reinstall", "--no-deps", *dist.glob("*_core-*.whl"))
    assert machine.main_job() == by_the_twin
