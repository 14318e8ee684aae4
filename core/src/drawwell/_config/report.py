"""Collecting problems, so that all of them are told at once."""

import warnings
from collections.abc import Iterable

from drawwell._config import limits
from drawwell._config.reading import Document
from drawwell._config.tree import Origin
from drawwell._errors.problems import ConfigError, ConfigWarning, Problem


def in_order(problems: Iterable[Problem]) -> list[Problem]:
    """Each once, by line."""
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)


class Report:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.errors: dict[Problem, None] = {}
        self.warnings: list[Problem] = []

    def error(self, origin: Origin, path: str, message: str) -> None:
        self.add(self.document.problem(origin, path, message))

    def add(self, problem: Problem) -> None:
        self.errors[problem] = None
        if len(self.errors) >= limits.PROBLEMS:
            more = Problem("", "There may be more. Fix these first.", self.document.file)
            raise ConfigError([*in_order(self.errors), more])

    def warn(self, origin: Origin, path: str, message: str) -> None:
        self.warnings.append(self.document.problem(origin, path, message))

    def conclude(self) -> None:
        """Give the warnings, then raise if anything is wrong."""
        for problem in in_order(self.warnings):
            warnings.warn(str(problem), ConfigWarning, stacklevel=4)
        self.warnings = []
        if self.errors:
            raise ConfigError(in_order(self.errors))
