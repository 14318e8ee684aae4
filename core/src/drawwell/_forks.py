"""A lock that a forked child can always take, whatever the parent's other threads were doing."""

import os
import sys
import threading
import time

_PATIENCE = 5  # seconds, after which a fork goes ahead
_locks: list["SetupLock"] = []
_held = threading.local()


class SetupLock:
    """A reentrant lock for work that is done once, such as loading a plugin or building a table.

    A fork waits for that work. It may be importing a module, and a child would wait for ever on
    that module's own lock. Each of these lasts as long as the process.
    """

    def __init__(self) -> None:
        self.inner = threading.RLock()
        _locks.append(self)

    def __enter__(self) -> None:
        self.inner.acquire()

    def __exit__(self, *_: object) -> None:
        self.inner.release()


def _before() -> None:
    """All are taken or none, since a thread that holds one may need another to finish."""
    # Some versions of pydantic hold a lock of their own at the first use of each class.
    theirs = getattr(sys.modules.get("pydantic.main"), "_rebuild_lock", threading.RLock())
    for _ in range(100 * _PATIENCE):
        wanted = [theirs, *(lock.inner for lock in _locks)]
        _held.locks = [lock for lock in wanted if lock.acquire(blocking=False)]
        if len(_held.locks) == len(wanted):
            return
        _release()
        time.sleep(0.01)


def _release() -> None:
    while _held.locks:
        _held.locks.pop().release()


def _in_child() -> None:
    _release()
    for lock in _locks:
        if lock.inner.acquire(blocking=False):  # which succeeds if this very thread holds it
            lock.inner.release()
        else:
            lock.inner = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before, after_in_parent=_release, after_in_child=_in_child)
