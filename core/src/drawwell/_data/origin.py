"""Where cells came from, and how that is said in a message."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from drawwell._data.spelling import DecimalMark
from drawwell._errors.locks import CLOSE_IT, is_locked
from drawwell._errors.problems import ConfigError, shown
from drawwell._schema.context import load_context

MOST_BYTES = 50_000_000
MOST_ROWS = 2_000_000
MOST_CELLS = 100_000


class Row(NamedTuple):
    """Trimmed cells, without the empty ones at the end. `number` counts from 1, as editors do."""

    number: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def row_of(number: int, cells: list[str]) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, tuple(cells))


@dataclass(frozen=True)
class Origin:
    """A file's name, with its separator if it has one and the decimal mark if the user gave it."""

    name: str
    decimal: DecimalMark | None = None
    separator: str | None = None
    is_grid: bool = False
    """Whether every row has its full width, so that no cell can have slipped from its column."""

    def refusal(self, message: str, row: int | None = None, key: str = "file") -> ConfigError:
        return ConfigError(self._placed(message, row), key)

    def warn(self, message: str, row: int | None = None) -> None:
        load_context().warn("file", self._placed(message, row))

    def unreadable(self, error: Exception, path: Path) -> ConfigError:
        cause = getattr(error, "strerror", None) or error
        fix = CLOSE_IT if is_locked(error, path) else "Name a file that you can open."
        return self.refusal(f"cannot be read ({cause}). {fix}")

    def too_long(self) -> ConfigError:
        return self.refusal(f"has over {MOST_ROWS:,} rows, the limit. Keep a sample of them.")

    def _placed(self, message: str, row: int | None) -> str:
        name = shown(self.name if len(self.name) <= 55 else f"...{self.name[-50:]}")
        return f"{name}, row {row}: {message}" if row else f"{name} {message}"
