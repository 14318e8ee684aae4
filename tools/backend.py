"""Builds the package `drawwell`: Hatchling, with word to its metadata hook of an editable build."""

import os
from typing import Any

from hatchling import build

get_requires_for_build_sdist = build.get_requires_for_build_sdist
get_requires_for_build_wheel = build.get_requires_for_build_wheel
get_requires_for_build_editable = build.get_requires_for_build_editable
build_sdist = build.build_sdist
build_wheel = build.build_wheel


def build_editable(*arguments: Any, **options: Any) -> str:
    os.environ["DRAWWELL_EDITABLE"] = "1"
    return build.build_editable(*arguments, **options)
