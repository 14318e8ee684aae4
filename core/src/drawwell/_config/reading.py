"""From a file or a mapping to a tree."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import tomli

from drawwell._config import limits, syntax
from drawwell._config.lines import Lines
from drawwell._config.tree import Entries, Origin, Rank, Section, grown
from drawwell._data.decoding import decode
from drawwell._errors.locks import CLOSE_IT, is_locked
from drawwell._errors.problems import ConfigError, Problem, dotted
from drawwell._schema.context import LoadContext, loading

ConfigSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
_ROOT = Origin(Rank.FILE, ())


@dataclass
class Document:
    tree: Section
    folder: Path
    file: str | None = None
    text: str = ""
    is_json: bool = False
    warnings: list[Problem] = field(default_factory=list)

    @cached_property
    def _lines(self) -> Lines:
        return Lines(self.text, self.is_json)

    def problem(self, origin: Origin, path: str, message: str) -> Problem:
        if origin.rank is Rank.OVERRIDE:
            return Problem(path, message, "override")
        return Problem(path, message, self.file, self.line(origin))

    def line(self, origin: Origin) -> int | None:
        return self._lines.of(origin.where) if origin.where else None


def read(source: ConfigSource) -> Document:
    if isinstance(source, Mapping):
        return Document(_tree(source), Path.cwd())
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise ConfigError(f"a config is a file's name or a mapping, not {kind}. Pass one of those.")
    file, warnings = os.fsdecode(source), list[Problem]()
    if "\n" in file:
        raise ConfigError("this is a config's text, not a file's name. Pass tomllib.loads(text).")
    path = Path(os.path.expanduser(file))
    try:
        with loading(LoadContext(_on_warning=warnings.append)):
            text = decode(_content(path))
        is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
        tree = _tree(_parsed(text, is_json))
    except ConfigError as error:
        found = (*warnings, *error.problems)  # a wrong guess of the encoding may be the cause
        raise ConfigError(replace(problem, file=file) for problem in found) from None
    warnings = [replace(problem, file=file) for problem in (*warnings, *syntax.doubts(text))]
    return Document(tree, path.absolute().parent, file, text, is_json, warnings)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            if len(data := stream.read(2**16)) == 2**16:  # a buffer for the limit is slow to get
                data += stream.read(limits.FILE_BYTES)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        fix = CLOSE_IT if is_locked(error, path) else "Check the file's name."
        raise ConfigError(f"cannot be read: {cause}. {fix}") from None
    if len(data) > limits.FILE_BYTES:
        raise ConfigError(
            f"is larger than the limit of {limits.FILE_BYTES >> 20} MiB. "
            "Keep long lists of values in a data file."
        )
    return data


def _parsed(text: str, is_json: bool) -> Mapping[str, Any]:
    limits.check_text(text)
    try:
        return _json(text) if is_json else _toml(text)
    except ConfigError:
        raise
    except (tomli.TOMLDecodeError, json.JSONDecodeError) as error:
        raise ConfigError([syntax.explained(error.msg, error.doc, error.pos)]) from None
    except RecursionError:
        raise ConfigError(limits.TOO_DEEP) from None
    except ValueError:
        raise ConfigError("holds a number with thousands of digits. Shorten it.") from None


def _toml(text: str) -> Mapping[str, Any]:
    try:
        return tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        if text[error.pos : error.pos + 1].isascii():
            raise
    return tomli.loads(syntax.with_names_quoted(text))


def _json(text: str) -> Mapping[str, Any]:
    repeated = False

    def table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal repeated
        made = dict(pairs)
        repeated |= len(made) < len(pairs)
        return made

    data = json.loads(text, object_pairs_hook=table)
    if not isinstance(data, dict):
        raise ConfigError("does not hold a JSON object. Put named entries between { and }.")
    if repeated:
        raise ConfigError(
            Problem(dotted(*where), "this key is repeated. Remove one.", line=line)
            for where, line in Lines(text, is_json=True).repeats[: limits.PROBLEMS]
        )
    return data


def _tree(data: Mapping[str, Any]) -> Section:
    """The tree, with the reserved keys in lower case: `Seed = 7` is hardly a mere setting."""
    tree: Section = grown(data, _ROOT)
    for key, value in list(tree.items()):
        word = key.lower()
        if word in ("class", "pivot"):
            reserved = isinstance(value, Entries)
        else:
            reserved = word in ("seed", "generator") and not isinstance(value, Section)
        if reserved and word not in tree:
            tree[word], tree.origins[word] = tree.pop(key), _ROOT.child(key)
    return tree
