"""The public API as the code has it and as docs/api.md lists it. Run it to rewrite the snapshot."""

import ast
import dataclasses
import inspect
import re
import textwrap
from functools import cache
from importlib import import_module
from pathlib import Path

from name_tables import DOCS

import drawwell as dw
from drawwell._registry.distributions import distributions
from drawwell._schema.forms import forms_of

SNAPSHOT = Path(__file__).parent.parent / "public_api.txt"
MODULES = (
    *("drawwell", "drawwell.plugin", "drawwell.special", "drawwell.special.matrices"),
    *("drawwell.testing", "drawwell.data", "drawwell.command"),
    *(
        "drawwell_fit",
        "drawwell_plot",
        "drawwell_report",
        "drawwell_dask",
        "drawwell_scipy",
        "drawwell_ciw",
        "drawwell_gamma.variates",
    ),
)
ENTRY = re.compile(r"`([\w ]+)(\(.*?\))?`")


@cache
def listed(section):
    """By name, what a section's tables show: its signature, and its members with theirs."""
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    text = page.split(f"\n## {section}\n")[1].split("\n## ")[0]
    found = {}
    for row in re.findall(r"^\| (`.*) \|$", text, re.MULTILINE):
        names, _, *members = (dict(ENTRY.findall(cell)) for cell in re.split(r" ?\| ", row + " "))
        found |= {name: (shown, members[0] if members else {}) for name, shown in names.items()}
    return found


def exports(module):
    return {name: getattr(import_module(module), name) for name in import_module(module).__all__}


def is_ours(value):
    """A class or function of drawwell's, rather than an alias or a marker."""
    defined = inspect.isclass(value) or inspect.isfunction(value)
    return defined and value.__module__.startswith("drawwell")


@cache
def public_classes():
    values = (value for module in MODULES for value in exports(module).values())
    return {value for value in values if is_ours(value) and inspect.isclass(value)}


def defined_by(cls):
    """The attributes that this very class gives itself or its instances."""
    names = {*vars(cls), *getattr(cls, "__pydantic_fields__", ())}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    elif inspect.isfunction(init := vars(cls).get("__init__")) and is_ours(init):
        nodes = ast.walk(ast.parse(textwrap.dedent(inspect.getsource(init))))
        stored = (n for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store))
        names |= {node.attr for node in stored}
    return {name for name in names if not name.startswith(("__", "model_", "_abc_"))}


def members(cls):
    """Its attributes with no underscore, but for those that it has from a public base."""
    inherited = set().union(*(defined_by(b) for b in cls.__mro__[1:] if b in public_classes()))
    names = set().union(*(defined_by(base) for base in cls.__mro__ if is_ours(base)))
    return {name for name in names - inherited if not name.startswith("_")}


def signature(function, bound=False):
    """Without annotations, and with only plain defaults: the rest varies between versions."""
    parameters = list(inspect.signature(function).parameters.values())[bound:]
    bare = (p.replace(annotation=p.empty, default=_plain(p.default)) for p in parameters)
    return str(inspect.Signature(bare)).replace("Ellipsis", "...").replace("'", '"')


def _plain(default):
    simple = isinstance(default, int | float | str | tuple | None)
    return default if simple or default is inspect.Parameter.empty else ...


def member_signature(cls, name):
    """Empty for what is not a method."""
    member = inspect.getattr_static(cls, name, None)
    if isinstance(member, staticmethod | classmethod):
        return signature(member.__func__, bound=isinstance(member, classmethod))
    return signature(member, bound=True) if inspect.isfunction(member) else ""


def first_party():
    return [p for p in distributions.everything() if p.package.startswith("drawwell-")]


def extras(cls):
    """What a distribution has beyond its kind's members, its parameters and its forms."""
    statistics = inspect.get_annotations(dw.Distribution)
    return {n for n in members(cls) if not n.startswith("with_")} - {*cls.model_fields, *statistics}


def _module_lines(module):
    for name, value in sorted(exports(module).items()):
        shown, listed_members = listed(module).get(name, ("", {}))
        if value is dw.Distribution and module != "drawwell":
            yield f"{module}.{name}"
        elif is_ours(value) and inspect.isclass(value):
            bases = [base.__name__ for base in value.__mro__[1:] if _is_promised(base)][:1]
            yield " < ".join([f"{module}.{name}{signature(value) if shown else ''}", *bases])
            calls = ["__call__"] if "__call__" in dir(value) else []
            for member in sorted({*members(value), *listed_members, *calls}):
                yield f"{module}.{name}.{member}{member_signature(value, member)}"
        else:
            yield f"{module}.{name}{signature(value) if is_ours(value) else ''}"


def _is_promised(base):
    standard = base is not object and base.__module__ in ("builtins", "collections.abc")
    return standard or base in public_classes()


def _distribution_lines(plugin):
    cls = plugin.factory
    yield f"{plugin.name}: {cls.__module__.split('.')[0]}.{cls.__name__}"
    yield from (f"{plugin.name}: also {alias}" for alias in sorted(plugin.aliases))
    for form in forms_of(cls):
        for position, key in enumerate(form.keys):
            default = "" if key.required else f"={key.field.default!r}"
            keys = "/".join(key.spellings)
            where = f"{form.name}[{position}]" if form.name else "new"
            yield f"{plugin.name}: {where} {key.argument}{default} by {keys}"
    for name in sorted(extras(cls)):
        yield f"{plugin.name}: .{name}{member_signature(cls, name)}"


def surface():
    lines = [line for module in MODULES for line in _module_lines(module)]
    return lines + [line for plugin in first_party() for line in _distribution_lines(plugin)]


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(surface()) + "\n", encoding="utf-8")
