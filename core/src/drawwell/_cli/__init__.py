"""The `drawwell` command. Only the subcommand that is asked for is imported."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

import drawwell
from drawwell._cli.failures import guarded, plain_endings
from drawwell._cli.registries import commands
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import fold, nearest
from drawwell._registry.discovery import Plugin
from drawwell._registry.first_party import first_party

Command = Callable[..., Any]
_BUILT_IN = {
    "sample": "sample:sample",
    "describe": "describe:describe",
    "check": "check:check",
    "list": "listing:listing",
    "show": "show:show",
    "info": "info:info",
    "schema": "schema:schema",
    "new": "new:new",
    "verify": "verify:verify",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        with plain_endings():
            guarded(_run)(words)
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else int(ending.code is not None)
    return 0


def _run(words: list[str]) -> None:
    if words[0] == "--version":
        print(f"drawwell {drawwell.__version__}")
        return
    chosen = _all_commands() if words[0].startswith("-") else {words[0]: _command(words[0])}
    _application(chosen)(words, prog_name="drawwell")


def _root(
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Random inputs for simulations, from a config file."""


def _application(functions: dict[str, Command]) -> typer.Typer:
    application = typer.Typer(
        callback=_root,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for name, function in functions.items():
        application.command(name)(guarded(function))
    return application


def _command(name: str) -> Command:
    if name in _BUILT_IN:
        module, function = _BUILT_IN[name].split(":")
        built_in: Command = getattr(import_module(f"{__name__}.{module}"), function)
        return built_in
    known = [*_BUILT_IN, *commands.names(), *first_party("commands")]
    if fold(name) not in map(fold, known[len(_BUILT_IN) :]):
        guess = nearest(name, known)
        fix = f'Did you mean "{guess}"?' if guess else "See: drawwell --help"
        raise ConfigError(f"no command is called {shown(name)}. {fix}")
    return _usable(commands.find(name))


def _usable(plugin: Plugin) -> Command:
    function: Command = plugin.factory
    try:
        typer.main.get_command(_application({plugin.name: function}))
    except Exception as error:
        raise ConfigError(
            f"the command {shown(plugin.name)} has parameters that Typer cannot read: {error}. "
            f"Fix it, or run: pip uninstall {plugin.package}"
        ) from error
    return function


def _all_commands() -> dict[str, Command]:
    found = {}
    for name in dict.fromkeys([*_BUILT_IN, *(n.replace(" ", "-") for n in commands.names())]):
        try:
            found[name] = _command(name)
        except ConfigError:
            found[name] = _broken
    return found


def _broken() -> None:
    """(Broken. Run it to see why.)"""
