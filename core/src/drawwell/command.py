"""Everything that a plugin for the command imports: a subcommand, a format or a scheduler."""

from drawwell._cli.files import replacing
from drawwell._cli.formats.protocol import Column, Format, Header
from drawwell._cli.job import Job
from drawwell._cli.options import (
    Exceeds,
    Experiment,
    File,
    Json,
    Names,
    Seed,
    Set,
    load_experiments,
    load_model,
    select,
)
from drawwell._cli.summary import summary_of
from drawwell._cli.terminal import (
    aligned,
    print_json,
    print_lines,
    progress,
    safe_text,
    say,
    with_error,
)
from drawwell._cli.versions import versions
from drawwell._registry.first_party import install_advice

__all__ = [
    "Column",
    "Exceeds",
    "Experiment",
    "File",
    "Format",
    "Header",
    "Job",
    "Json",
    "Names",
    "Seed",
    "Set",
    "aligned",
    "install_advice",
    "load_experiments",
    "load_model",
    "print_json",
    "print_lines",
    "progress",
    "replacing",
    "safe_text",
    "say",
    "select",
    "summary_of",
    "versions",
    "with_error",
]
