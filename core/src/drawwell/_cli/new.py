"""`drawwell new`: a plugin package that installs and passes its tests as it is written."""

import builtins
import json
import re
import shutil
import unicodedata
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from importlib import metadata, resources
from pathlib import Path
from string import Template
from typing import Annotated

import typer

import drawwell
from drawwell import plugin
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import fold
from drawwell._registry.distributions import distributions
from drawwell._registry.first_party import advice_for, first_party
from drawwell._registry.origin import pip_install, published

_LONGEST_NAME = 40


class Kind(StrEnum):
    CONTINUOUS = "continuous"
    DISCRETE = "discrete"
    CHAIN = "chain"
    MULTIVARIATE = "multivariate"
    MATRIX = "matrix"
    SAMPLER = "sampler"
    PROCESS = "process"


@dataclass(frozen=True)
class _Sample:
    """What a kind's README and tests say of the distribution in its template."""

    arguments: str
    extreme: str
    known: str


_SAMPLES = {
    Kind.CONTINUOUS: _Sample(
        "scale=1",
        '{"scale": 1e-9}, {"scale": 1e9}',
        "dist.cdf(1.959963984540054) == pytest.approx(0.95, rel=1e-10)",
    ),
    Kind.DISCRETE: _Sample(
        "mean=1", '{"mean": 1e-6}, {"mean": 100}', "dist.cdf(2) == pytest.approx(7 / 8, rel=1e-10)"
    ),
    Kind.CHAIN: _Sample(
        "cards=52", '{"cards": 1}, {"cards": 10_000}', "dist.mean == pytest.approx(26.5, rel=1e-10)"
    ),
    Kind.MULTIVARIATE: _Sample(
        "rates=[2, 3]",
        '{"rates": [1e9, 1e-9]}',
        "dist.pdf([0, 0]) == pytest.approx(6, rel=1e-10)",
    ),
    Kind.MATRIX: _Sample(
        "rows=1, columns=2",
        '{"rows": 1, "columns": 1, "scale": 1e-9}',
        "dist.pdf([[0, 0]]) == pytest.approx(1 / 16, rel=1e-10)",
    ),
    Kind.SAMPLER: _Sample(
        "pieces=2",
        '{"pieces": 1}, {"pieces": 30}',
        "dist.sampler(seed=1).sample(10_000).mean() == pytest.approx(0.75, abs=0.01)",
    ),
    Kind.PROCESS: _Sample(
        "stay=0.5",
        '{"stay": 0}, {"stay": 1}',
        "dist.sampler(seed=1).sample(10_000).var() == pytest.approx(1 / 12, abs=0.01)",
    ),
}


def new(
    name: Annotated[str, typer.Argument(help="The distribution's name in configs.")],
    kind: Annotated[
        Kind, typer.Option(help="What it draws.", case_sensitive=False)
    ] = Kind.CONTINUOUS,
) -> None:
    """Write the package ./drawwell-NAME, ready to install, with its tests passing."""
    words = _words(name)
    folder, module = Path("-".join(["drawwell", *words])), "_".join(["drawwell", *words])
    _write(folder, _files(words, module, kind))
    for own, folders in first_party("distributions").items():
        if fold(own) == fold("".join(words)):
            typer.echo(f'drawwell has its own "{own}". {advice_for(folders)}\n', err=True)
    typer.echo(
        f"Wrote {folder}. To install and test it, run:\n\n"
        f"  {pip_install(['-e', f'./{folder}[test]'])}\n"
        f"  pytest {folder}\n"
        f"  drawwell verify {'-'.join(words)}\n\n"
        f"Then change what is marked REPLACE in {folder / module / '__init__.py'}.",
        err=True,
    )


def _words(name: str) -> list[str]:
    """Only plain letters and digits come through, so no name can reach another folder."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = re.sub(r"[-_\u2010-\u2015]", " ", plain).split()
    words = words[1:] if words[:1] == ["drawwell"] else words
    spaced = " ".join(words)
    if not re.fullmatch(f"[a-z0-9 ]{{1,{_LONGEST_NAME}}}", spaced):
        raise ConfigError(
            f"{shown(name)} cannot name a package. Use up to {_LONGEST_NAME} letters a to z, "
            'digits and spaces or hyphens, as in "half normal".'
        )
    package = "-".join(["drawwell", *words])
    if fold(spaced) in map(fold, distributions.names()) or any(
        metadata.distributions(name=package)
    ):
        raise ConfigError(f"{shown(spaced)} is installed already. Choose another name.")
    return words


def _class_name(words: list[str]) -> str:
    name = "".join(word.capitalize() for word in words)
    taken = hasattr(plugin, name) or hasattr(builtins, name) or name == "Self"
    return f"Distribution{name}" if taken or name[0].isdigit() else name


def _source_for_ci() -> str:
    """Where this drawwell came from, if another machine can get it there."""
    words = " ".join(published(["core"]))
    return words if "://" in words and "file://" not in words else "<REPLACE>"


def _files(words: list[str], module: str, kind: Kind) -> dict[str, str]:
    sample = _SAMPLES[kind]
    values = {
        "name": " ".join(words),
        "slug": "-".join(words),
        "module": module,
        "cls": _class_name(words),
        "version": drawwell.__version__,
        "year": str(date.today().year),
        "source": json.dumps(_source_for_ci()),
        "keys": sample.arguments.replace("=", " = "),
        **vars(sample),
    }

    def filled(template: str) -> str:
        source = resources.files("drawwell._cli.templates") / f"{template}.template"
        return Template(source.read_text(encoding="utf-8")).substitute(values)

    return {
        "pyproject.toml": filled("pyproject"),
        "README.md": filled("readme"),
        "LICENSE": filled("licence"),
        ".gitignore": "__pycache__/\n.venv/\ndist/\n",
        ".github/workflows/tests.yml": filled("workflow"),
        f"{module}/__init__.py": filled(kind.value),
        f"{module}/py.typed": "",
        f"tests/test_{'_'.join(words)}.py": filled("test"),
    }


def _write(folder: Path, files: dict[str, str]) -> None:
    """All of the files, in a folder that was not there before, or none of them."""
    try:
        folder.mkdir()
        try:
            for path, text in files.items():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_text(text, encoding="utf-8")
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
    except FileExistsError:
        raise ConfigError(f"{folder} exists already. Move it, or choose another name.") from None
    except OSError as error:
        raise ConfigError(
            f"cannot write {folder}: {error.strerror}. Run this in a folder that you can write to."
        ) from None
