"""What the installed packages declare. Nothing is imported, and a damaged one harms no other."""

import importlib
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from importlib import metadata

from drawwell._errors.spelling import fold

_Claims = dict[str, list[metadata.EntryPoint]]
_DAMAGE = (OSError, TypeError, ValueError, LookupError)


def entry_points(kind: str) -> Mapping[str, list[metadata.EntryPoint]]:
    """Those of the group `drawwell.<kind>`, by folded name. A new install is seen at once."""
    return _scan(tuple(_stamps())).get(f"drawwell.{kind}", {})


def forget() -> None:
    importlib.invalidate_caches()
    _scan.cache_clear()


def identity(point: metadata.EntryPoint) -> tuple[str, str | None]:
    """The name of an entry point's package, as pip takes it, and its version."""
    with suppress(*_DAMAGE):
        if point.dist and "Name" in (fields := point.dist.metadata):
            version = point.dist.version if "Version" in fields else None
            return re.sub(r"[-_.]+", "-", fields["Name"]).lower(), version
    return point.value, None


def packages(points: Iterable[metadata.EntryPoint]) -> list[str]:
    return sorted({identity(point)[0] for point in points})


def _stamps() -> Iterator[tuple[str, int]]:
    for folder in sys.path:
        with suppress(OSError):
            yield folder, os.stat(folder or ".").st_mtime_ns


_AT_IMPORT = tuple(_stamps())


@lru_cache(maxsize=1)
def _scan(stamps: tuple[tuple[str, int], ...]) -> dict[str, _Claims]:
    """Not `metadata.entry_points`, which fails as a whole for one malformed file anywhere."""
    if stamps != _AT_IMPORT:
        importlib.invalidate_caches()
    groups: dict[str, _Claims] = {}
    for package in metadata.distributions():
        with suppress(*_DAMAGE):
            for point in package.entry_points:
                if point.group.startswith("drawwell."):
                    claims = groups.setdefault(point.group, {})
                    claims.setdefault(fold(point.name), []).append(point)
    return groups
