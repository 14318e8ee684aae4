"""What a loader is told about the table that it is loading."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from drawwell._errors.problems import ConfigWarning, Problem


def _warn_aloud(problem: Problem) -> None:
    warnings.warn(str(problem), ConfigWarning, stacklevel=2)


@dataclass(frozen=True)
class LoadContext:
    """`use` is the last part of the sampler's name (`arrival`); `folder` holds the config."""

    use: str | None = None
    folder: Path = Path()
    _on_warning: Callable[[Problem], None] = _warn_aloud

    def warn(self, key: str, message: str) -> None:
        """Tell the user of something doubtful at `key`, without refusing it."""
        self._on_warning(Problem(key, message))


_current: ContextVar[LoadContext | None] = ContextVar("drawwell_load_context", default=None)


def load_context() -> LoadContext:
    """The context of the table being loaded, or a plain one outside any config.

    Returns
    -------
    LoadContext
        What the table is used for, its config's folder, and a way to warn.

    Examples
    --------
    >>> print(load_context().folder)
    .
    """
    return _current.get() or LoadContext()


@contextmanager
def loading(context: LoadContext) -> Iterator[None]:
    token = _current.set(context)
    try:
        yield
    finally:
        _current.reset(token)
