"""A module's names, each imported when it is first asked for, since start-up pays for the rest."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module


def on_use(
    module: str, homes: Mapping[str, str]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """`__getattr__` and `__dir__` for `module`. `homes` gives the names in each drawwell module."""
    home_of = {name: home for home, names in homes.items() for name in names.split()}
    known = vars(sys.modules[module])

    def find(name: str) -> object:
        if name not in home_of:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        known[name] = getattr(import_module(f"drawwell.{home_of[name]}"), name)
        return known[name]

    return find, lambda: sorted({*known, *home_of})
