"""How to install a first-party plugin. first_party.json is generated from the plugin folders."""

import json
from functools import cache
from importlib import metadata
from pathlib import Path


@cache
def _listing() -> dict[str, dict[str, list[str]]]:
    return dict(json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8")))


def first_party(kind: str) -> dict[str, list[str]]:
    """For each name, the folders to install: its plugin's, after those that it depends on."""
    return _listing().get(kind, {})


def scipy_families() -> dict[str, list[str]]:
    """For each of SciPy's names, the distribution that takes it as its `family`."""
    return _listing().get("families", {})


def own_packages() -> dict[str, list[str]]:
    """The same folders, for each package."""
    from drawwell._registry.origin import package_of

    groups = (names for kind, names in _listing().items() if kind != "families")
    return {package_of(row[-1]): row for names in groups for row in names.values()}


def advice_for(folders: list[str]) -> str:
    """For the last of these folders, and those before it that are not installed."""
    from drawwell._registry.origin import advice, package_of

    *needs, own = folders
    return advice([*(f for f in needs if not any(metadata.distributions(name=package_of(f)))), own])


def install_advice(package: str) -> str:
    """How to add one of drawwell's own plugins, by the way that this drawwell was installed.

    Parameters
    ----------
    package
        The plugin's package. Any other than drawwell's own is a `ValueError`.

    Returns
    -------
    str
        A sentence that ends with the command.

    Examples
    --------
    >>> " install " in install_advice("drawwell-plot")
    True
    """
    if not (folders := own_packages().get(package)):
        raise ValueError(f"{package!r} is none of drawwell's own plugins.")
    return advice_for(folders)
