"""What the command prints. Users' text is never read as markup or as an escape sequence."""

import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from rich.cells import cell_len

from drawwell._protocol.distribution import Distribution

# Control characters, marks that reorder text, and halves of surrogate pairs.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def safe_text(text: object) -> str:
    """On one line, with whatever a terminal would act on spelled out as an escape.

    Parameters
    ----------
    text
        Anything that a user wrote.

    Returns
    -------
    str
        Text that is safe to print.

    Examples
    --------
    >>> safe_text("a" + chr(27)).isprintable()
    True
    """
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def say(message: str) -> None:
    """One line for the user, on standard error.

    Parameters
    ----------
    message
        The line.

    Examples
    --------
    >>> say("wrote 100 rows")
    """
    print(safe_text(message), file=sys.stderr)


def print_lines(lines: Iterable[str]) -> None:
    """A report, on standard output.

    Parameters
    ----------
    lines
        The lines, without their ends.

    Examples
    --------
    >>> print_lines(["2 samplers"])
    2 samplers
    """
    for line in lines:
        print(safe_text(line))


def aligned(rows: Iterable[Sequence[object]], indent: int = 0) -> list[str]:
    """Rows as lines with their cells in columns. Floats get six significant digits.

    Parameters
    ----------
    rows
        The cells of each row.
    indent
        The spaces before each line.

    Returns
    -------
    list[str]
        The lines.

    Examples
    --------
    >>> aligned([("mean", 1 / 3), ("sd", 2.0)])
    ['mean  0.333333', 'sd    2']
    """
    table = [[safe_text(brief(cell)) for cell in row] for row in rows]
    widths: dict[int, int] = {}
    for row in table:
        for column, cell in enumerate(row):
            widths[column] = max(widths.get(column, 0), cell_len(cell))
    padded = (
        "  ".join(cell + " " * (widths[column] - cell_len(cell)) for column, cell in enumerate(row))
        for row in table
    )
    return [(" " * indent + line).rstrip() for line in padded]


def brief(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def with_error(value: float, error: float | None) -> str:
    """An estimate, to the second digit of its standard error.

    Parameters
    ----------
    value, error
        The estimate and its standard error. With none, the value gets six significant digits.

    Returns
    -------
    str
        Both, in ASCII.

    Examples
    --------
    >>> with_error(12.3456, 0.0321)
    '12.346 +- 0.032'
    """
    if not error or not math.isfinite(error + value):
        return brief(value)
    places = 1 - math.floor(math.log10(error))
    if not -9 < places < 9:
        return f"{value:.6g} +- {error:.2g}"
    return " +- ".join(f"{round(x, places) + 0.0:.{max(places, 0)}f}" for x in (value, error))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def jsonable(value: Any) -> Any:
    """JSON has no infinity and no NaN: they become "Infinity", "-Infinity" and null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Distribution):
        value = {"distribution": value.title().lower(), **value._labelled()}
    if isinstance(value, Mapping):
        return {str(key): jsonable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(entry) for entry in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else json.dumps(value)
    return value if isinstance(value, str | int | float | None) else str(value)


def print_json(data: object) -> None:
    """Valid JSON on standard output, whatever numbers and arrays `data` holds.

    Parameters
    ----------
    data
        What to print.

    Examples
    --------
    >>> print_json(np.float64(0.5))
    0.5
    """
    print(json.dumps(jsonable(data), indent=2))


@contextmanager
def progress(total: int, description: str) -> Iterator[Callable[[int], None]]:
    """Show a progress bar, on a terminal only.

    Parameters
    ----------
    total
        The amount of work.
    description
        The bar's label.

    Yields
    ------
    callable
        A function to call with each amount done.

    Examples
    --------
    >>> with progress(2, "drawing") as advance:
    ...     advance(2)
    """
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich import progress as parts
    from rich.console import Console

    with parts.Progress(
        parts.TextColumn("{task.description}", markup=False),
        parts.BarColumn(),
        parts.TaskProgressColumn(),
        parts.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(safe_text(description), total=total)
        yield lambda done: bar.advance(task, done)
