"""First-party plugins use only what a stranger's may, and the core knows none of them."""

import ast
import inspect
import re
import statistics
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter

import public_api as api
import pytest
from back_doors import back_doors

from drawwell._errors.spelling import fold

ROOT = api.DOCS.parent
CORE = ROOT / "core" / "src" / "drawwell"
PACKAGES = sorted(path.parent for path in ROOT.glob("plugins/*/*/drawwell_*/__init__.py"))
# Texts of the core that only happen to be a distribution's name too.
HOMONYMS = {"f", "t", "formula", "histogram", "logistic", "scipy", "sum"}
# What looks like a back door, and is about no other distribution's insides.
ALLOWED = {
    ("drawwell_dask", "hasattr(given, 'get_executor')"),  # Dask's client
    ("drawwell_scipy", "vars(stats)"),  # SciPy's families
    ("drawwell_fit", "getattr(alias, 'choices', [name])"),  # pydantic's fields
    ("drawwell_fit", "getattr(part, name, None)"),
    ("drawwell_fit", "'drawwell_plot'"),  # its optional dependency
    ("drawwell_fit", "'drawwell-plot'"),
}


@cache
def nodes(package):
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in package.rglob("*.py"))
    return [node for tree in trees for node in ast.walk(tree)]


def imports(package):
    """The full dotted name of everything that it imports."""
    for node in nodes(package):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def is_allowed(dotted, package):
    top, *rest = dotted.split(".")
    if top != "drawwell":
        is_sibling = top.startswith("drawwell_") and top != package.name
        return not (is_sibling and any(part.startswith("_") for part in rest))
    module, _, name = dotted.rpartition(".")
    return dotted in api.MODULES or (module in api.MODULES and name in api.exports(module))


@cache
def private_members():
    """By class of the core, its underscored members that docs/api.md does not offer."""
    rows = (row for module in api.MODULES for row in api.listed(module).values())
    hooks = {member for _, members in rows for member in members}
    bases = {base for cls in api.public_classes() for base in cls.__mro__}
    return {
        base: {name for name in api.defined_by(base) if name.startswith("_")} - hooks
        for base in bases
        if base.__module__.startswith("drawwell.")
    }


def test_every_package_is_found():
    assert len(PACKAGES) == len(list(ROOT.glob("plugins/*/*/pyproject.toml"))) > 100


def test_plugins_import_nothing_private():
    found = [(p.name, name) for p in PACKAGES for name in imports(p) if not is_allowed(name, p)]
    assert found == []


def test_plugins_read_no_private_member_of_the_core():
    private, found = set().union(*private_members().values()), []
    for package in PACKAGES:
        attributes = [node for node in nodes(package) if isinstance(node, ast.Attribute)]
        own = {node.name for node in nodes(package) if isinstance(node, ast.FunctionDef)}
        own |= {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
        found += [(package.name, n) for n in {node.attr for node in attributes} & private - own]
    assert found == []


def test_plugins_override_no_private_member_of_the_core():
    api.first_party()  # imports them
    modules = [module for name, module in sys.modules.items() if name.startswith("drawwell_")]
    classes = {cls for m in modules for _, cls in inspect.getmembers(m, inspect.isclass)}
    found = [
        (cls.__name__, name)
        for cls in classes
        if cls.__module__.partition(".")[0] in {package.name for package in PACKAGES}
        for base in cls.__mro__
        for name in private_members().get(base, set()) & set(vars(cls))
    ]
    assert found == []


def test_a_module_without_an_underscore_serves_another_plugin():
    shared = {
        ".".join(name.split(".")[:2])
        for package in PACKAGES
        for name in imports(package)
        if not name.startswith(f"{package.name}.")
    }
    plain = {f"{p.name}.{path.stem}" for p in PACKAGES for path in p.glob("[!_]*.py")}
    assert plain - shared == {"drawwell_dirichlet.gammas"}  # kept for released plugins


def test_no_plugin_has_a_back_door_to_another():
    found = {(p.name, door) for p in PACKAGES for door in back_doors(nodes(p), p.name)}
    assert found == ALLOWED


@pytest.mark.parametrize(
    "code",
    [
        "hasattr(dist, 'labels')",
        "all(hasattr(dist, key) for key in keys)",
        "getattr(dist, 'cycle', None)",
        "getattr(dist, '_draw_batch')",
        "vars(dist).get('rate')",
        "'rate' in dist.__dict__",
        "try: dist.rate\nexcept (KeyError, AttributeError): pass",
        "with suppress(AttributeError): dist.rate",
        "self.of._draw_batch(source, n)",
        "def _covariance(self): return self._shares._covariance()",
        "other._helper()",
        "type(dist).__module__ in known",
        "type(dist).__name__ == 'Gamma'",
        "known = {'drawwell_gamma': 1}",
        "import_module('drawwell_gamma.variates')",
    ],
)
def test_a_back_door_is_noticed(code):
    assert list(back_doors(list(ast.walk(ast.parse(code))), "drawwell_mine"))


def test_plugins_declare_the_plugins_that_they_import():
    for package in PACKAGES:
        project = tomllib.loads((package.parent / "pyproject.toml").read_text("utf-8"))["project"]
        lines = sum(project.get("optional-dependencies", {}).values(), project["dependencies"])
        declared = {re.split(r"[^\w-]", line)[0].replace("-", "_") for line in lines}
        imported = {name.split(".")[0] for name in imports(package) if name.startswith("drawwell_")}
        assert imported - {package.name} <= declared, package.name


def test_only_what_is_built_on_scipy_stats_pays_for_importing_it():
    def uses(package):
        return any(f"{name}.".startswith("scipy.stats.") for name in imports(package))

    found = {package.name for package in (CORE, *PACKAGES) if uses(package)}
    assert found <= {"drawwell_report", "drawwell_scipy", "drawwell_sobol"}


def test_every_package_ships_its_types():
    assert [p.name for p in (CORE, *PACKAGES) if not (p / "py.typed").is_file()] == []


def test_the_core_imports_no_plugin():
    assert [name for name in imports(CORE) if name.startswith("drawwell_")] == []


def test_the_core_names_no_distribution():
    """A message or a docstring may give one as an example, within a longer text."""
    plugins = api.first_party()
    names = {fold(name) for found in plugins for name in (found.name, *found.aliases)}
    constants = (node.value for node in nodes(CORE) if isinstance(node, ast.Constant))
    texts = {fold(value) for value in constants if isinstance(value, str)}
    assert names & texts - HOMONYMS == set()
    variables = {node.id for node in nodes(CORE) if isinstance(node, ast.Name)}
    assert {found.factory.__name__ for found in plugins} & variables == set()


def run_time_imports(node):
    """The modules that are imported at any depth, but for those that only a type checker sees."""
    if isinstance(node, ast.ImportFrom):
        yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for child in node.orelse if for_types else ast.iter_child_nodes(node):
        yield from run_time_imports(child)


def test_the_core_has_no_circle_of_imports():
    paths = {
        ".".join(path.relative_to(CORE.parent).with_suffix("").parts): path
        for path in CORE.rglob("*.py")
        if path.stem != "__init__"
    }
    graph = {
        module: set(run_time_imports(ast.parse(path.read_text(encoding="utf-8")))) & paths.keys()
        for module, path in paths.items()
    }
    assert sum(map(len, graph.values())) > len(graph)
    TopologicalSorter(graph).prepare()


def test_the_protocol_can_be_read_in_an_hour():
    texts = (path.read_text(encoding="utf-8") for path in CORE.glob("_protocol/**/*.py"))
    assert sum(text.count("\n") for text in texts) <= 1600


def test_the_median_univariate_plugin_is_short():
    folders = (p for p in PACKAGES if p.parts[-3] in ("continuous", "discrete"))
    texts = ("".join(f.read_text(encoding="utf-8") for f in p.rglob("*.py")) for p in folders)
    assert statistics.median(text.count("\n") for text in texts) < 90
