"""A folder of part files, which replaces an earlier output only once it is whole."""

import errno
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from drawwell import ConfigError, Problem

# Parts, and what the file managers of macOS, Windows and KDE leave in a folder that they show.
_DISPOSABLE = re.compile(
    r"(\._)?part-\d+\.[^.]+|(\._)?\.DS_Store|(?i:thumbs\.db|desktop\.ini)|\.directory"
)


def part_names(count: int, suffix: str) -> list[str]:
    """All of one length, so that they sort in order."""
    digits = max(5, len(str(count - 1)))
    return [f"part-{index:0{digits}}{suffix}" for index in range(count)]


@contextmanager
def replacing_folder(output: Path, names: Sequence[str]) -> Iterator[Path]:
    """An empty folder for the named files. If the block ends well, they replace `output`."""
    target = Path(os.path.realpath(output))
    # Parts are written two levels down, so that a pattern such as */part-* never finds them.
    scratch = target.parent / f".drawwell-{os.urandom(6).hex()}.part"
    shared, whole, earlier = scratch / "shared", scratch / "whole", scratch / "earlier"
    try:
        with _explained(output):
            _check_replaceable(target, output)
            for folder in (scratch, shared, whole):
                folder.mkdir()
            if target.is_dir():
                shutil.copymode(target, whole)
        yield shared
        with _explained(output):
            for name in names:  # and not what a lost worker left half written
                (shared / name).rename(whole / name)
            _check_replaceable(target, output)
            _swap(whole, target, earlier)
    finally:
        with suppress(OSError):  # a task that is still running can then add nothing
            shared.rename(scratch / "closed")
        if target.exists() or not earlier.exists():
            shutil.rmtree(scratch, ignore_errors=True)


def _swap(new: Path, target: Path, aside: Path) -> None:
    """No portable call replaces a folder that holds files, so this takes two steps."""
    try:
        if target.exists():
            target.rename(aside)
        new.rename(target)
    finally:
        if aside.exists() and not target.exists():
            aside.rename(target)


def _check_replaceable(target: Path, output: Path) -> None:
    if not target.exists():
        return
    if target.is_dir():
        others = [
            p.name for p in target.iterdir() if p.is_dir() or not _DISPOSABLE.fullmatch(p.name)
        ]
        if others:
            fix = "Move that away, or name a new folder."
            raise _refusal(output, f"would be replaced, but holds {min(others)!r}. {fix}")
    elif not target.is_file():
        raise _refusal(output, "is a device or a pipe, and workers write files. Name a folder.")
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")


@contextmanager
def _explained(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        fix = "Check that its folder exists, has room and may be written to."
        if os.name == "nt" and isinstance(error, PermissionError):
            fix = f"Close any program that has it open, such as Excel. {fix}"
        raise _refusal(output, f"cannot be written: {error.strerror or error}. {fix}") from error


def _refusal(output: Path, message: str) -> ConfigError:
    return ConfigError([Problem("", message, str(output))])
