"""Filling one array from several threads."""

import os
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from drawwell._sampling.readers import Reader

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

_LEAST_SHARE = 2**16  # values; fewer are done before a thread has woken
MOST_AT_ONCE = 2**24  # values between chances for Ctrl-C
# Many small parts, so that a thread which starts late, or is slow, just takes fewer.
_PARTS_EACH, _LARGEST_PART = 4, 2**19
_MOST_THREADS = 4 * (os.cpu_count() or 1)


@cache
def _pool() -> "ThreadPoolExecutor":
    """Kept, since starting a thread takes as long as a few hundred thousand draws."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(_MOST_THREADS, "drawwell")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def fill(reader: Reader, start: int, out: NDArray[Any], threads: int) -> int:
    """`Reader.fill`, cut at block boundaries. The cuts change no draw."""
    threads = min(threads, out.size // _LEAST_SHARE, _MOST_THREADS)
    if reader.in_order or (threads <= 1 and out.size <= MOST_AT_ONCE):
        return reader.fill(start, out)
    parts = max(threads * _PARTS_EACH, out.size // _LARGEST_PART)
    cuts = {reader.blocks.around(start + len(out) * k // parts)[0] for k in range(parts)}
    spans = deque(pairwise(sorted({*cuts, start + len(out)})))

    def work() -> None:
        try:
            while (span := _next(spans)) is not None:
                reader.fill(span[0], out[span[0] - start : span[1] - start])
        finally:
            spans.clear()  # after a failure, the others stop too

    _together(work, threads)
    return len(out)


def _next(spans: deque[tuple[int, int]]) -> tuple[int, int] | None:
    try:
        return spans.popleft()
    except IndexError:
        return None


def _together(work: Callable[[], None], threads: int) -> None:
    """This thread works too, and waits only for those that have begun."""
    from concurrent.futures import Future

    def helping(outcome: Future[None]) -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                work()
                outcome.set_result(None)
            except BaseException as error:
                outcome.set_exception(error)

    others = [Future[None]() for _ in range(threads - 1)]
    try:
        with suppress(RuntimeError):  # no thread is to be had, as when the main one has ended
            for outcome in others:
                _pool().submit(helping, outcome)
        work()
    finally:
        errors = [other.exception() for other in others if not other.cancel()]
    for error in filter(None, errors):
        raise error
