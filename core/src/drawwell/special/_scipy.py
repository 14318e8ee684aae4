"""`scipy.special`, imported on first use: that takes as long as all the rest of a start-up."""

from importlib import import_module
from typing import TYPE_CHECKING

from drawwell._forks import this_thread

__all__ = ["scipy_special"]


class _Deferred:
    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):  # what `inspect` and `pickle` probe for
            raise AttributeError(name)
        with this_thread.lock:
            found = vars(self)[name] = getattr(import_module("scipy.special"), name)
        return found


if TYPE_CHECKING:
    from scipy import special as scipy_special
else:
    scipy_special = _Deferred()
