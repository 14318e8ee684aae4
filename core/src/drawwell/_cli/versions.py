"""The versions that draws depend on."""

import platform
import sys
from importlib import metadata

import drawwell
from drawwell._registry import installed

_KINDS = ("distributions", "engines", "formats", "commands", "schedulers")


def versions() -> dict[str, str]:
    """The versions to record in an output.

    Returns
    -------
    dict[str, str]
        Those of drawwell, Python, the numerical libraries, and each plugin that has been imported,
        by its name or by another plugin.

    Examples
    --------
    >>> versions()["drawwell"] == dw.__version__
    True
    """
    return {
        "drawwell": drawwell.__version__,
        "python": platform.python_version(),
        **{name: metadata.version(name) for name in ("numpy", "scipy", "pydantic")},
        **plugin_versions(only_imported=True),
    }


def plugin_versions(only_imported: bool = False) -> dict[str, str]:
    claims = (claim for kind in _KINDS for claim in installed.entry_points(kind).values())
    found = {
        installed.identity(point)
        for claim in claims
        for point in claim
        if not only_imported or point.value.partition(":")[0].strip() in sys.modules
    }
    return dict(sorted((package, version) for package, version in found if version))
