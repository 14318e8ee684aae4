"""How the command ends when something goes wrong: a message and a status, and no traceback."""

import errno
import functools
import io
import os
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, NoReturn

from drawwell._cli.terminal import say
from drawwell._errors.problems import ConfigError, ConfigWarning, Problem, UnsupportedError

BAD_INPUT = 2


def say_problems(problems: list[Problem]) -> None:
    for problem in problems:
        say(str(problem))
    if len(problems) > 1:
        say(f"{len(problems)} problems")


def guarded(command: Callable[..., Any]) -> Callable[..., None]:
    """Catches inside the command, before Typer can give its own meaning to an exception."""

    @functools.wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        try:
            command(*arguments, **options)
            sys.stdout.flush()
        except KeyboardInterrupt:
            sys.exit(128 + signal.SIGINT)
        except ConfigError as error:
            say_problems(error.problems)
            sys.exit(BAD_INPUT)
        except MemoryError:
            _refuse("out of memory. Ask for less at once.")
        except OSError as error:
            _abandon_output()
            if _is_closed_pipe(error):  # the reader has all that it wants
                sys.exit(0)
            place = error.filename or "the output"
            _refuse(f"{place}: {error.strerror or error}. Check the path and the free space.")
        except (ValueError, ArithmeticError, EOFError, UnsupportedError) as error:
            _refuse(str(error))

    return run


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (on_windows and _output_is_a_pipe())


def _output_is_a_pipe() -> bool:
    return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)


def _refuse(message: str) -> NoReturn:
    say(message)
    sys.exit(BAD_INPUT)


def _abandon_output() -> None:
    """Python flushes standard output on exit, and would complain again."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    say(f"warning: {message}")


@contextmanager
def plain_endings() -> Iterator[None]:
    """Warnings take one line, any text can be printed, and a termination cleans up after itself."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected, it may become a config. Windows would write that in a local code page.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    with warnings.catch_warnings(), ExitStack() as undo:
        warnings.simplefilter("default", ConfigWarning)
        warnings.showwarning = _show_warning
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
            undo.callback(signal.signal, signal.SIGTERM, before)
        yield
