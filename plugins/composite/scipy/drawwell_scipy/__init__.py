"""SciPy's distributions in a config, and drawwell's in SciPy's interface."""

from drawwell.plugin import Register, hookimpl
from drawwell_scipy._family import ScipyFamily, load
from drawwell_scipy._frozen import as_scipy

__all__ = ["as_scipy"]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("scipy", ScipyFamily, load)
