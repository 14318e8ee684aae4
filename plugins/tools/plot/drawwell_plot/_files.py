"""Figures as files."""

import io
import json
import os
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure, SubFigure

from drawwell import ConfigError, Problem
from drawwell.command import replacing, versions

# With no date in it, the same picture is the same file.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that `save` would write to a path. An unknown one is a `ConfigError`.

    Parameters
    ----------
    path
        The file's name.

    Returns
    -------
    str
        "png", "svg" or "pdf".

    Examples
    --------
    >>> format_of("waits.svg")
    'svg'
    """
    suffix = Path(path).suffix[1:].lower()
    if suffix not in _METADATA:
        message = "is not the name of a picture. End it in .png, .svg or .pdf."
        raise ConfigError([Problem("", message, os.fspath(path))])
    return suffix


def save(figure: Figure | SubFigure, path: str | os.PathLike[str]) -> None:
    """Write a figure as the command does. An earlier file stays until the new one is whole.

    Parameters
    ----------
    figure
        The figure.
    path
        The file, whose name ends in the format: .png, .svg or .pdf.

    Examples
    --------
    >>> save(plot(dw.distribution("exponential", mean=2), n=1000).figure, "gap.svg")
    """
    suffix, picture = format_of(path), io.BytesIO()
    record = {"Subject" if suffix == "pdf" else "Description": json.dumps({"versions": versions()})}
    with matplotlib.rc_context({"svg.hashsalt": "drawwell"}):
        figure.figure.savefig(picture, format=suffix, metadata=_METADATA[suffix] | record)
    with replacing(path) as stream:
        stream.write(picture.getbuffer())
