"""`drawwell sample`."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from drawwell._cli import options
from drawwell._cli.files import replacing
from drawwell._cli.job import Job
from drawwell._cli.registries import formats, schedulers
from drawwell._cli.terminal import progress
from drawwell._errors.problems import ConfigError, listed
from drawwell._registry.discovery import Plugin
from drawwell._registry.first_party import install_advice


def sample(
    file: options.File,
    names: options.Names = None,
    n: Annotated[
        str, typer.Option("-n", metavar="N", help="Rows for each experiment and replication.")
    ] = "10",
    seed: options.Seed = None,
    replication: Annotated[int, typer.Option(metavar="R", help="The first replication.")] = 0,
    replications: Annotated[str, typer.Option(metavar="K", help="How many, from R on.")] = "1",
    experiment: options.Experiment = None,
    generator: Annotated[
        str | None, typer.Option(metavar="G", help="The engine: pcg64, ars, lecuyer or a plugin's.")
    ] = None,
    assignments: options.Set = None,
    threads: Annotated[str, typer.Option(metavar="T", help="Threads. They change no draw.")] = "1",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="PATH", readable=False, help="Write to this file."),
    ] = None,
    format_name: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="F", help="csv, excel, jsonl, npy or a plugin's. Else -o's suffix."
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Draw on a cluster, in parts under -o.")
    ] = None,
) -> None:
    """Write draws: a column for each sampler, and N rows."""
    count, runs = options.count_of(n, "-n"), options.count_of(replications, "--replications", 1)
    workers = options.count_of(threads, "--threads", 1)
    chosen = _format(format_name, output)
    remote = None if scheduler is None else _scheduler(scheduler, output)
    engine = [] if generator is None else [f"generator={generator}"]
    plan = options.plan_for(file, [*(assignments or ()), *engine], seed)
    experiments = options.experiments_of(plan, experiment)
    first = plan.model(experiments[0], replication)
    span = range(replication, replication + runs)
    job = Job(plan, names or (), count, experiments, span, chosen.name, workers)
    options.tell_seed(plan, first)
    if remote:
        remote(job)
        return
    with replacing(output) as stream:
        on_terminal = stream.isatty()
        if on_terminal and chosen.factory.binary:
            raise ConfigError(f"{chosen.name} is not text. Name a file with -o.", "--format")
        bar = nullcontext(lambda done: None) if on_terminal else progress(job.rows, "Drawing")
        with bar as advance:
            job._stream(range(job.rows), stream, advance)


def _format(name: str | None, output: Path | None) -> Plugin:
    suffix = output.suffix if output else ""
    try:
        return formats.find((name or suffix or "csv").lstrip("."))
    except ConfigError as error:
        raise ConfigError(str(error), "--format" if name else "-o") from None


def _scheduler(address: str, output: Path | None) -> Callable[[Job], object]:
    """The only one installed, or the one that the address starts with, as in `name+tcp://`."""
    names = schedulers.names()
    if not names:
        advice = install_advice("drawwell-dask")
        raise ConfigError(f"needs a plugin that is not installed. {advice}", "--scheduler")
    if output is None or str(output) == "-":
        raise ConfigError("workers write files. Say where with -o.", "--scheduler")
    if (prefix := address.partition("+")[0]) not in names and len(names) > 1:
        starts = listed((f"{name}+" for name in names), "or")
        raise ConfigError(f"several are installed. Start the address with {starts}", "--scheduler")
    plugin = schedulers.find(prefix if prefix in names else names[0])
    return lambda job: plugin.factory(job, address.removeprefix(f"{plugin.name}+"), output)
