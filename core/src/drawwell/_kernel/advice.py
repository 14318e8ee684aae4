"""What to do where the compiled kernel is missing."""

import sys
import sysconfig
from importlib import import_module
from pathlib import Path

_REINSTALL = (
    "repeat the pip command that installed drawwell, with --force-reinstall --no-cache-dir "
    "--verbose, and with the variables CC and DRAWWELL_KERNEL unset. pip fetches a compiler if "
    "this machine has none, and shows why a build fails."
)


def why_missing() -> str:
    if sys.maxsize < 2**32 or sys.byteorder != "little":
        return "It needs a 64-bit Python on a little-endian processor."
    try:
        import_module("drawwell._kernel._native")
    except ModuleNotFoundError:
        pass
    except ImportError as error:
        return f"It is installed, but does not load ({error}). To build it again, {_REINSTALL}"
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        headers = "python3-dev on Debian and Ubuntu, python3-devel on Fedora"
        return f"To get it, install Python's headers ({headers}). Then {_REINSTALL}"
    return f"To get it, {_REINSTALL}"
