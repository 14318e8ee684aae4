"""Locks that a forked child can always take, whatever the parent's other threads were doing."""

import os
import threading
import time
import weakref

_PATIENCE = 5  # seconds, after which a fork goes ahead
_locks: set["weakref.ref[SetupLock]"] = set()
_held = threading.local()


class SetupLock:
    """A reentrant lock for work that is done once, such as loading a plugin or building a table.

    A fork waits for that work. It may be importing a module, and a child would wait for ever on
    that module's own lock.
    """

    def __init__(self) -> None:
        self.inner = threading.RLock()
        _locks.add(weakref.ref(self, _locks.discard))

    def __enter__(self) -> None:
        self.inner.acquire()

    def __exit__(self, *_: object) -> None:
        self.inner.release()


class _EachThread(threading.local):
    def __init__(self) -> None:
        self.lock = SetupLock()


this_thread = _EachThread()
"""Its `lock` makes a fork wait, and no other thread."""


def _all() -> list[SetupLock]:
    return [lock for reference in _locks.copy() if (lock := reference())]


def _before() -> None:
    """All are taken or none, since a thread that holds one may need another to finish."""
    for _ in range(100 * _PATIENCE):
        wanted = _all()
        _held.locks = [lock for lock in wanted if lock.inner.acquire(blocking=False)]
        if len(_held.locks) == len(wanted):
            return
        _release()
        time.sleep(0.01)


def _release() -> None:
    while _held.locks:
        _held.locks.pop().inner.release()


def _in_child() -> None:
    _release()
    for lock in _all():
        if lock.inner.acquire(blocking=False):  # which succeeds if this very thread holds it
            lock.inner.release()
        else:
            lock.inner = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before, after_in_parent=_release, after_in_child=_in_child)
