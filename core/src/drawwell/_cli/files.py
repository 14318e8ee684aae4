"""Output that replaces a file only once it is whole."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from drawwell._errors.locks import CLOSE_IT, is_locked
from drawwell._errors.problems import ConfigError, Problem

_FIXES = {
    errno.ENOSPC: "Free some space, or write less.",
    errno.EDQUOT: "Free some space, or write less.",
    errno.EFBIG: "Write less to one file.",
    errno.ENOENT: "Create its folder first.",
    errno.EISDIR: "Name a file.",
}


@contextmanager
def replacing(path: str | os.PathLike[str] | None) -> Iterator[BinaryIO]:
    """Write a file whole, or not at all.

    A link is followed, and an earlier file's permissions are kept.

    Parameters
    ----------
    path
        The file. A device or a pipe is written directly, and so is standard output, which is `None`
        or `-`.

    Yields
    ------
    BinaryIO
        A stream whose bytes take the place of `path` if the block ends without an exception.

    Examples
    --------
    >>> with replacing("draws.txt") as stream:
    ...     stream.write(b"1.5")
    3
    """
    if path is None or os.fspath(path) == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        earlier = os.stat(path) if os.path.exists(path) else None
        if earlier and (not stat.S_ISREG(earlier.st_mode) or _is_descriptor(path)):
            with open(path, "ab") as stream:
                yield stream
        else:
            with _beside(Path(os.path.realpath(path)), earlier) as temporary:
                yield temporary
    except BrokenPipeError:
        raise
    except OSError as error:
        fix = _FIXES.get(error.errno or 0, "Choose another place, or fix its permissions.")
        if is_locked(error, path) and os.access(path, os.W_OK):
            fix = CLOSE_IT
        message = f"cannot be written: {error.strerror or error}. {fix}"
        raise ConfigError([Problem("", message, os.fspath(path))]) from error


def _is_descriptor(path: str | os.PathLike[str]) -> bool:
    """/dev/stdout may lead to a file that the shell has open, perhaps to append to it."""
    return os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))


@contextmanager
def _beside(target: Path, earlier: os.stat_result | None) -> Iterator[BinaryIO]:
    if earlier and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    if earlier and sys.platform == "win32":  # finds a lock before the work, and not after it
        target.open("r+b").close()
    temporary = target.with_name(f".drawwell-{os.urandom(6).hex()}.part")
    try:
        with temporary.open("xb") as stream:
            if earlier:
                with suppress(OSError):  # some file systems have no permissions
                    temporary.chmod(stat.S_IMODE(earlier.st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()
