"""Saved states: small JSON-ready tables. docs/stream-definitions.md gives the format."""

import json
from collections.abc import Mapping
from typing import Any

from drawwell._errors.problems import ConfigError, shown

VERSION = 1
_FIX = "Pass the value of `.state` whole, as it was saved."


def check_version(saved: object) -> Mapping[str, Any]:
    version = saved.get("version") if isinstance(saved, Mapping) else None
    if not isinstance(saved, Mapping) or type(version) is not int or version < 1:
        raise ConfigError(f"this is not a saved state. {_FIX}", "state")
    if version > VERSION:
        raise ConfigError(
            f"it has format version {shown(version)}, from a later drawwell; this one reads up to "
            f"version {VERSION}. Upgrade drawwell.",
            "state",
        )
    return saved


def check_identity(saved: Mapping[str, Any], own: Mapping[str, Any]) -> None:
    """Refuse a state that another sampler saved, naming the first difference."""
    for key, value in own.items():
        if key not in saved:
            raise damaged(f"{key} is missing")
        if saved[key] != value:
            theirs, ours = (
                json.dumps(v, default=repr, ensure_ascii=False)[:80] for v in (saved[key], value)
            )
            differs = (
                "parameters differ" if key == "parameters" else f"{key} is {theirs}, not {ours}"
            )
            raise ConfigError(
                f"it is from another sampler: its {differs}. Give it to the one that saved it.",
                "state",
            )


def damaged(cause: str) -> ConfigError:
    return ConfigError(f"it is damaged: {cause}. {_FIX}", "state")
