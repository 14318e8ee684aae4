"""`drawwell fit`."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from drawwell import ConfigError
from drawwell.command import Json, print_json, print_lines, replacing, say
from drawwell.data import DecimalMark, Table, TimeUnit
from drawwell.plugin import Register, hookimpl, require
from drawwell_fit import _pictures
from drawwell_fit._arrivals import Cycle
from drawwell_fit._files import Choice, filtered
from drawwell_fit._inputs import check_sources
from drawwell_fit._jobs import Outcome, of_arrivals, of_values
from drawwell_fit._ranking import Method
from drawwell_fit._timestamps import DateOrder
from drawwell_fit._whole_table import of_every_column

_FOR_VALUES = ("family", "shift", "counts/--continuous")
_FOR_ONE_COLUMN = ("start", "end", "lower", "upper", "censored", "event")


def _option(name: str, metavar: str | None, text: str, *short: str) -> Any:
    return typer.Option(name, *short, metavar=metavar, help=text, show_default=False)


def _column(name: str, text: str) -> Any:
    return _option(name, "C", text)


def command(
    data: Annotated[str, typer.Argument(metavar="DATA", help="A CSV, text or .xlsx file.")],
    column: Annotated[str | None, _column("--column", "A heading, or a place from 1.")] = None,
    start: Annotated[str | None, _column("--start", "When each duration began.")] = None,
    end: Annotated[str | None, _column("--end", "When it ended.")] = None,
    lower: Annotated[str | None, _column("--lower", "What each value lies above.")] = None,
    upper: Annotated[str | None, _column("--upper", "What it lies below.")] = None,
    censored: Annotated[str | None, _column("--censored", "1 where it was cut short.")] = None,
    event: Annotated[str | None, _column("--event", "1 where its end was seen.")] = None,
    weights: Annotated[str | None, _column("--weights", "How often each was seen.")] = None,
    where: Annotated[
        list[str] | None, _option("--where", "C=VALUE", "Only these rows. May be repeated.")
    ] = None,
    by: Annotated[str | None, _column("--by", "A fit for each of its labels.")] = None,
    every_column: Annotated[
        bool, _option("--every-column", None, "Fit all columns, with their correlations.")
    ] = False,
    families: Annotated[
        list[str] | None, _option("--family", "NAME", "Only this family. May be repeated.")
    ] = None,
    shift: Annotated[bool, _option("--shift", None, "Estimate the least value too.")] = False,
    counts: Annotated[
        bool | None, _option("--counts/--continuous", None, "What whole numbers are.")
    ] = None,
    bootstrap: Annotated[
        int, typer.Option(min=0, max=10**6, metavar="N", help="Samples for a p-value; 0 for none.")
    ] = 199,
    seed: Annotated[int, typer.Option(min=0, metavar="S", help="For those samples.")] = 0,
    arrivals: Annotated[
        bool, _option("--arrivals", None, "Turn timestamps into rates of arrival.")
    ] = False,
    cycle: Annotated[
        Cycle | None, _option("--cycle", None, "Of the rates; day by default.")
    ] = None,
    bin: Annotated[str | None, _option("--bin", "WIDTH", "Of each rate, such as 15min.")] = None,
    unit: Annotated[TimeUnit | None, _option("--unit", None, "Of durations and rates.")] = None,
    dates: Annotated[DateOrder | None, _option("--dates", None, "The order in 01/02/03.")] = None,
    decimal: Annotated[str | None, _option("--decimal", "MARK", '"." or ",", if in doubt.')] = None,
    sheet: Annotated[str | None, _option("--sheet", "NAME", "Of a workbook.")] = None,
    output: Annotated[
        Path | None, _option("--output", "FILE", "Write the config there.", "-o")
    ] = None,
    plot: Annotated[
        Path | None, _option("--plot", "FILE", "Draw the best fits, as .png, .svg or .pdf.")
    ] = None,
    every: Annotated[bool, _option("--all", None, "Show every family, fitted or not.")] = False,
    as_json: Json = False,
) -> None:
    """Fit distributions to a column of data, and print the best as a table for a config."""
    choice = Choice(column, start, end, lower, upper, censored, event, weights, by, unit, dates)
    given = asdict(choice) | {"family": families, "shift": shift, "plot": plot}
    given |= {"counts/--continuous": counts is not None, "cycle": cycle, "bin": bin}
    given |= {"arrivals": arrivals, "every-column": every_column}
    _check_options({name for name, value in given.items() if value})
    if plot:
        _pictures.check(plot)
    if output:
        _check_output(output, Path(data))
    table = filtered(_table(data, decimal, sheet), where or ())
    if arrivals:
        outcome = of_arrivals(table, choice, cycle or "day", bin, plot)
    else:
        method = Method.of(families, shift, counts, bootstrap, seed, progress=True)
        if every_column:
            outcome = of_every_column(table, unit, method)
        else:
            keys = {"file": Path(data).as_posix(), "decimal": decimal, "sheet": sheet}
            outcome = of_values(table, choice, method, None if where else keys, every, plot)
    _deliver(outcome, output, as_json)


def _check_options(given: set[str]) -> None:
    def refuse(names: Iterable[str], fault: str) -> None:
        for name in names:
            require(name not in given, f"--{name}", f"{fault}. Leave it out.")

    if "arrivals" in given:
        refuse((*_FOR_VALUES, *_FOR_ONE_COLUMN, "every-column"), "does not go with --arrivals")
    else:
        refuse(("cycle", "bin"), "goes only with --arrivals")
        refuse(() if "start" in given else ["dates"], "goes only with --arrivals or --start")
    if "every-column" in given:
        others = ("column", "weights", "by", "plot")
        refuse((*_FOR_ONE_COLUMN, *others), "does not go with --every-column")
    check_sources({name.replace("column", "values"): f"--{name}" for name in given}, "--")


def _check_output(path: Path, data: Path) -> None:
    require(path.parent.is_dir(), "--output", f'has no folder "{path.parent}" to go in. Make it.')
    is_data = path.exists() and data.exists() and path.samefile(data)
    require(not is_data, "--output", "is the data file. Choose another name.")
    fix = f"Name it {path.stem}.toml, and for JSON redirect the output of --json."
    require(path.suffix.lower() != ".json", "--output", f"writes TOML. {fix}")


def _table(data: str, decimal: str | None, sheet: str | None) -> Table:
    try:
        return Table.read(data, decimal=cast(DecimalMark | None, decimal), sheet=sheet)
    except ConfigError as error:
        problem = error.problems[0]
        message = problem.message.replace("Set sheet to", "Add --sheet with")
        raise ConfigError(message, problem.path.replace("sheet", "--sheet")) from None


def _deliver(outcome: Outcome, output: Path | None, as_json: bool) -> None:
    for warning in outcome.warnings:
        say(f"warning: {warning}")
    if output:
        with replacing(output) as stream:
            stream.write("".join(f"{line}\n" for line in outcome.config).encode())
    if as_json:
        print_json(outcome.json())
    elif str(output) != "-":
        print_lines(outcome.text())
    outcome.draw()


@hookimpl
def drawwell_commands(register: Register) -> None:
    register("fit", command)
