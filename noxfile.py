"""Every check of the project. `nox` runs the tests, and `nox --list` shows the rest."""

import shutil
import socket
from pathlib import Path
from string import Template

import nox

nox.needs_version = ">=2025.2.9"
nox.options.default_venv_backend = "uv"
nox.options.reuse_venv = "yes"
nox.options.error_on_missing_interpreters = True
nox.options.sessions = ["tests"]

PROJECT = nox.project.load_toml("pyproject.toml")
PLUGINS = sorted(path.parent for path in Path().glob("plugins/*/*/pyproject.toml"))
RELEASES = ["b1bcc85"]
SANITIZE = "-fsanitize=address,undefined -fno-sanitize-recover=all"


def group(*names: str) -> tuple[str, ...]:
    return nox.project.dependency_groups(PROJECT, *names)


def install_workspace(session: nox.Session, *more: str, core: str = "--editable=core") -> None:
    """Everything in place. The core is built afresh, so that its kernel matches the C files."""
    session.env["PYTHONDONTWRITEBYTECODE"] = ""  # uv compiles none, and tests start Python often
    plugins = (f"--editable={folder}" for folder in PLUGINS)
    options = "--quiet", "--no-sources", "--reinstall-package=drawwell-core"
    session.install(*options, core, *plugins, *more, log=False, silent=False)


def run_tests(session: nox.Session) -> None:
    session.env["OPENBLAS_NUM_THREADS"] = "1"  # the tests take every core already
    session.run("pytest", "--quiet", *(session.posargs or ["--numprocesses=auto"]))


@nox.session
def tests(session: nox.Session) -> None:
    """All tests. Arguments after -- go to pytest."""
    install_workspace(session, *group("test"))
    run_tests(session)


@nox.session(python="3.13")
def newest(session: nox.Session) -> None:
    """The tests on the newest Python that is supported."""
    install_workspace(session, *group("test"))
    run_tests(session)


@nox.session(python="3.11")
def lowest(session: nox.Session) -> None:
    """The tests on the oldest Python, with the lowest declared version of every dependency."""
    of_their_time = "click>=8.1.7,<8.2", "pyparsing>=3.1,<3.3"  # or old Typer and Matplotlib warn
    install_workspace(session, "--resolution=lowest-direct", *of_their_time, *group("test"))
    run_tests(session)


@nox.session
@nox.parametrize("commit", RELEASES, ids=RELEASES)
def released(session: nox.Session, commit: str) -> None:
    """A release's plugins, configs and saved states, after upgrading the core and then the rest."""
    tree = Path(session.create_tmp(), "release").resolve()
    archive, kept = tree.with_suffix(".tar"), tree.with_suffix(".json")
    shutil.rmtree(tree, ignore_errors=True)
    session.run("git", "archive", f"--output={archive}", commit, external=True)
    shutil.unpack_archive(archive, tree)
    script = "python", "tests/released/outputs.py"

    def install(*folders: Path) -> None:
        paths = (str(folder.resolve()) for folder in folders)
        options = "--quiet", "--no-sources", "--reinstall", "--no-deps"
        session.install(*options, *paths, log=False, silent=False)

    install_workspace(session, *group("test"))  # for the dependencies
    ours = [f"drawwell-{folder.name}" for folder in PLUGINS]
    session.run("uv", "pip", "uninstall", "--quiet", *ours, external=True, log=False)
    install(tree / "core", *(path.parent for path in tree.glob("plugins/*/*/pyproject.toml")))
    session.run(*script, "record", str(tree), str(kept))
    install(Path("core"))
    session.run(*script, "compare", str(tree), str(kept))
    with session.chdir(tree):
        tests = "plugins", "-k", "conformance or tools"
        session.run("pytest", "--quiet", "--numprocesses=auto", *tests)
    install(*PLUGINS)
    session.run(*script, "compare", str(tree), str(kept))


@nox.session
def sweep(session: nox.Session) -> None:
    """All of SciPy's test distributions, each rebuilt from one function. The tests take a few."""
    install_workspace(session, *group("test"))
    session.env.update(DRAWWELL_SWEEP="1", OPENBLAS_NUM_THREADS="1")
    session.run("pytest", "--quiet", "--numprocesses=auto", "tests/test_scipy_rebuilt.py")


@nox.session
def sanitizers(session: nox.Session) -> None:
    """The kernel's tests under GCC's address and undefined-behaviour sanitizers."""
    copy = Path(session.create_tmp(), "core")
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree("core", copy, ignore=shutil.ignore_patterns("build", "*.so", "*.egg-info"))
    session.env.update(CC="gcc", CFLAGS=SANITIZE, LDFLAGS=SANITIZE)
    install_workspace(session, *group("test"), core=str(copy))
    runtime = session.run("gcc", "-print-file-name=libasan.so", external=True, silent=True)
    session.env.update(
        LD_PRELOAD=str(runtime).strip(),
        ASAN_OPTIONS="detect_leaks=0:allocator_may_return_null=1",  # Python leaks at exit
        PYTHONMALLOC="malloc",
    )
    session.run("python", "-c", "import drawwell._kernel._native")  # its build may fail quietly
    folders = (f"core/tests/{name}" for name in ("kernel", "sampling", "chains"))
    session.run("pytest", "--quiet", "--capture=sys", *folders)


@nox.session(python="3.11")
def platforms(session: nox.Session) -> None:
    """The kernel on Windows, on aarch64 and on Python 3.14. Name some of the targets after --."""
    session.install("pip", "uv", "ziglang<0.18")
    session.run("python", "tests/platforms", session.create_tmp(), *session.posargs)


@nox.session
def lint(session: nox.Session) -> None:
    """Ruff, the direction of imports, and whether the generated lists are current."""
    session.install("--no-sources", "--editable=core", *group("lint"))
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("lint-imports", "--no-cache")
    session.run("python", "tools/generate_lists.py", "--check")


@nox.session
def workflows(session: nox.Session) -> None:
    """actionlint, from conda-forge, on the release workflow and on that of a new plugin."""
    folder = Path(session.create_tmp()).resolve()
    template = Path("core/src/drawwell/_cli/templates/workflow.template").read_text("utf-8")
    (folder / "plugin.yml").write_text(Template(template).substitute(source="drawwell-core"))
    options = "--yes", "--quiet", f"--prefix={folder / 'conda'}", "--channel=conda-forge"
    session.run("micromamba", "create", *options, "actionlint", external=True)
    files = *Path(".github/workflows").iterdir(), folder / "plugin.yml"
    session.run(folder / "conda/bin/actionlint", *files, external=True)


@nox.session
def types(session: nox.Session) -> None:
    """Strict mypy on the source, and plain mypy on the manual's snippets and examples."""
    install_workspace(session, *group("types"))
    modules = (str(module) for folder in PLUGINS for module in folder.glob("drawwell_*"))
    session.run("mypy", "core/src/drawwell", "noxfile.py", "tools", *modules, log=False)
    session.run("python", "tests/typed/check.py")


@nox.session
def build(session: nox.Session) -> None:
    """A release in dist/: wheels, sdists and an index. Give the URL that will serve it after --."""
    session.install(*group("build"))
    session.run("python", "tools/release.py", *session.posargs)


@nox.session
def installs(session: nox.Session) -> None:
    """The main job after each way of installing, in clean environments outside the checkout."""
    session.install(*group("build", "installs"))
    with socket.create_server(("127.0.0.1", 0)) as reserved:
        port = reserved.getsockname()[1]
    session.env["DRAWWELL_INDEX_PORT"] = str(port)
    session.run("python", "tools/release.py", f"http://127.0.0.1:{port}")
    files = "tests/installs/ways.py", "tests/installs/index.py"
    options = "--verbose", "--numprocesses=2", "--dist=worksteal", "--durations=0"
    session.run("pytest", *options, *files, *session.posargs)


@nox.session
def benchmarks(session: nox.Session) -> None:
    """Speed and memory beside other libraries. Name sections after --; --write updates the docs."""
    # Not in place: over a hundred editable packages slow every import, which no user would see.
    ours = [str(folder.resolve()) for folder in (Path("core"), *PLUGINS)]
    options = "--quiet", "--no-sources", "--reinstall", "--compile-bytecode"
    session.install(*options, *ours, *group("benchmarks"), log=False, silent=False)
    session.run("python", "tests/benchmarks", *session.posargs)


@nox.session
def docs(session: nox.Session) -> None:
    """The manual, built strictly into site/."""
    install_workspace(session, *group("docs"))
    session.run("mkdocs", "build", "--strict")  # --quiet would hide the warnings from --strict


@nox.session
def generate(session: nox.Session) -> None:
    """Rewrite what is generated from the plugins: their lists, and the catalogue in the docs."""
    session.run("python", "tools/generate_lists.py")
    install_workspace(session, *group("test"))
    session.run("python", "tools/generate_catalogue.py")
    session.run("python", "tests/support/accuracy_tables.py")
