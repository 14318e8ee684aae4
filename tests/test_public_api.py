"""The public API is exactly what docs/api.md lists, and is what it was when last recorded."""

import inspect

import public_api as api
import pytest

import drawwell as dw
from drawwell import plugin

EXPORTS = [
    (module, name, value) for module in api.MODULES for name, value in api.exports(module).items()
]
OURS = [
    pytest.param(module, name, value, id=f"{module}.{name}")
    for module, name, value in EXPORTS
    if api.is_ours(value) and (module, value) != (plugin.__name__, dw.Distribution)
]


def test_nothing_is_removed_or_changed():
    recorded = api.SNAPSHOT.read_text(encoding="utf-8").splitlines()
    assert sorted(set(recorded) - set(api.surface())) == [], "released programs may rely on these"


def test_nothing_is_added_unawares():
    recorded = api.SNAPSHOT.read_text(encoding="utf-8").splitlines()
    advice = "if these are to stay for ever, run: python tests/support/public_api.py"
    assert sorted(set(api.surface()) - set(recorded)) == [], advice


@pytest.mark.parametrize("module", api.MODULES)
def test_the_page_lists_exactly_the_exports(module):
    assert sorted(api.listed(module)) == sorted(api.exports(module))


def test_every_public_module_of_the_core_is_listed():
    folder = api.DOCS.parent / "core" / "src"
    paths = (path.relative_to(folder).with_suffix("").parts for path in folder.rglob("*.py"))
    modules = {".".join(parts).removesuffix(".__init__") for parts in paths}
    public = {module for module in modules if "._" not in module}
    assert public == {module for module in api.MODULES if not module.startswith("drawwell_")}


@pytest.mark.parametrize(("module", "name", "value"), OURS)
def test_the_page_has_its_signature_and_members(module, name, value):
    shown, members = api.listed(module)[name]
    if shown:
        assert shown == api.signature(value)
    if inspect.isclass(value):
        assert_lists(members, value, api.members(value))


def test_the_page_lists_the_extras_of_each_distribution():
    listed = api.listed("A distribution's plugin")
    factories = {found.name: found.factory for found in api.first_party()}
    assert set(listed) == {name for name, cls in factories.items() if api.extras(cls)}
    for name, (_, extras) in listed.items():
        assert_lists(extras, factories[name], api.extras(factories[name]))


def assert_lists(listed, cls, public):
    assert {name for name in listed if not name.startswith("_")} == public
    for name, shown in listed.items():
        assert name in public or api.member_signature(cls, name), f"{name} is no method"
        assert shown in ("", api.member_signature(cls, name)), name


def test_everything_has_a_docstring():
    lacking = []
    for module, name, value in (case.values for case in OURS):
        lacking += [] if value.__doc__ else [name]
        for member in api.members(value) if inspect.isclass(value) else ():
            is_property = isinstance(inspect.getattr_static(value, member, None), property)
            is_code = is_property or api.member_signature(value, member)
            if is_code and not inspect.getdoc(getattr(value, member)):
                lacking.append(f"{module}.{name}.{member}")
    assert lacking == []
