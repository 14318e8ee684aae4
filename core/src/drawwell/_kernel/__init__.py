"""The compiled kernel and its NumPy twin. Every variant gives the same bits."""

import os
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from drawwell._errors.problems import ConfigError, listed, shown

try:
    _native: Any = import_module("drawwell._kernel._native")
except ImportError:  # advice.py says why
    _native = None

_REQUESTED = os.environ.get("DRAWWELL_KERNEL", "").strip().lower()

if TYPE_CHECKING or _native is None or _REQUESTED == "numpy":
    from drawwell._kernel.cursor import Cursor
else:
    Cursor = _native.Cursor

__all__ = ["Cursor", "Kernel", "active", "available", "named"]


class Kernel(NamedTuple):
    """One variant's functions. `twin.py` has their signatures and says what they do."""

    name: str
    uniforms: Callable[..., object]
    gather: Callable[..., None]
    by_line: Callable[..., list[int]]
    by_cells: Callable[..., list[int]]
    make_cells: Callable[..., object]
    round_counts: Callable[..., list[int]]
    by_guide: Callable[..., list[int]]
    walk: Callable[..., tuple[int, int]]
    tick: Callable[..., tuple[float, float]]
    by_surface: Callable[..., int]


def available() -> list[str]:
    """The variants that run here, best first."""
    return [*(_native.variants() if _native else []), "numpy"]


def named(name: str) -> Kernel:
    if name not in available():
        choices = listed(available(), "or")
        raise ConfigError(f"{shown(name)} does not run here. Set {choices}.", "DRAWWELL_KERNEL")
    if name == "numpy":
        from drawwell._kernel import twin

        return Kernel(name, *(getattr(twin, function) for function in Kernel._fields[1:]))
    variant = available().index(name)
    return Kernel(name, *(partial(getattr(_native, f), variant) for f in Kernel._fields[1:]))


@cache
def active() -> Kernel:
    return named(_REQUESTED or available()[0])
