"""Finding one named plugin among the installed packages, without importing the others."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.metadata import EntryPoint
from typing import Any, NamedTuple

import pluggy

from drawwell._errors.problems import ConfigError, listed, shown
from drawwell._errors.spelling import fold, misspelt, nearest
from drawwell._forks import SetupLock
from drawwell._registry import installed
from drawwell._registry.first_party import advice_for, first_party, scipy_families
from drawwell._registry.hooks import PROTOCOL, Hooks

_NEWER = "Upgrade drawwell, or install an older version of the plugin."


class Plugin(NamedTuple):
    """What was registered under one name. `package` is None if the program itself registered it."""

    name: str
    factory: Any
    loader: Callable[..., Any] | None = None
    aliases: tuple[str, ...] = ()
    point: EntryPoint | None = None

    @property
    def package(self) -> str | None:
        return installed.identity(self.point)[0] if self.point else None

    @property
    def version(self) -> str | None:
        return installed.identity(self.point)[1] if self.point else None


class Broken(NamedTuple):
    """An installed name that cannot be used, and why."""

    name: str
    package: str
    error: str


class _NewerProtocolError(Exception):
    pass


class Registry:
    """The plugins of the group `drawwell.<kind>`, whose factories must pass `accepts`."""

    def __init__(self, kind: str, noun: str, accepts: Callable[[Any], bool]) -> None:
        self.kind, self.noun, self.accepts = kind, noun, accepts
        self.local: dict[str, Plugin] = {}
        self._loaded: dict[str, Plugin] = {}
        self._lock = SetupLock()

    def names(self) -> list[str]:
        """Every usable name, aliases too, as configs spell it. Imports nothing."""
        points = installed.entry_points(self.kind)
        names = {key: re.sub("[-_]", " ", claims[0].name) for key, claims in points.items()}
        return sorted((names | {key: plugin.name for key, plugin in self.local.items()}).values())

    def refresh(self) -> None:
        """Forget what was found, to see packages that were installed or removed since."""
        installed.forget()
        self._loaded.clear()

    def find(self, name: str) -> Plugin:
        key = fold(name)
        if plugin := self.local.get(key) or self._loaded.get(key):
            return plugin
        with self._lock:
            points = installed.entry_points(self.kind).get(key)
            if not points:
                raise ConfigError(self._unknown(name))
            if len(points) > 1 and len(packages := installed.packages(points)) > 1:
                raise ConfigError(
                    f"the {self.noun} {shown(name)} is claimed by {listed(packages)}. "
                    f"Keep one, for example with: pip uninstall {packages[-1]}"
                )
            self._loaded[key] = self._load(points[0])
            return self._loaded[key]

    def of_class(self, classes: Sequence[type]) -> Plugin | None:
        """The plugin that registers the first of these. Only their own packages are imported."""
        packages = {cls.__module__.partition(".")[0] for cls in classes}
        for name, (point, *_) in installed.entry_points(self.kind).items():
            if point.module.partition(".")[0] in packages:
                with suppress(ConfigError):
                    self.find(name)
        usable = {plugin.factory: plugin for plugin in (self._loaded | self.local).values()}
        return next((usable[cls] for cls in classes if cls in usable), None)

    def everything(self) -> list[Plugin | Broken]:
        """Import every plugin. Each is listed once, under its own name, broken ones too."""
        found: dict[str, Plugin | Broken] = {}
        for name in self.names():
            try:
                plugin = self.find(name)
            except ConfigError as error:
                packages = installed.packages(installed.entry_points(self.kind)[fold(name)])
                found[fold(name)] = Broken(name, ", ".join(packages), str(error))
                continue
            # Reached by an alias, it must not hide a clash, or a replacement, under its own name.
            if fold(plugin.name) == fold(name) or fold(plugin.name) not in found:
                found[fold(plugin.name)] = plugin
        return sorted(found.values(), key=lambda plugin: plugin.name)

    def _unknown(self, name: str) -> str:
        for candidate, folders in first_party(self.kind).items():
            if fold(candidate) == fold(name):
                return f"the {self.noun} {shown(name)} is not installed. {advice_for(folders)}"
        return f"no {self.noun} is called {shown(name)}. {self._instead(name)}"

    def _instead(self, name: str) -> str:
        known, names = first_party(self.kind), self.names()
        if self.kind == "distributions" and (fix := self._in_scipy(name)):
            return fix
        cut = re.fullmatch(r"trunc(?:ated)?[ _-]?(.+)", name, re.IGNORECASE)
        if cut and (whole := [own for own in known if fold(own) == fold(cut[1])]):
            return f'Write "{whole[0]}", with truncate = [low, high].'
        if guess := nearest(name, [*known, *names]):
            if self.kind == "distributions" and not misspelt(name, [guess]):
                return f'The nearest name, "{guess}", may be another one. See: drawwell list'
            return f'Did you mean "{guess}"?'
        return f"Choose {listed(names, 'or')}." if 0 < len(names) < 12 else "See: drawwell list"

    def _in_scipy(self, name: str) -> str | None:
        known, names = first_party(self.kind), self.names()
        for family, (taker,) in scipy_families().items():
            if fold(family) == fold(name):
                fix = f'SciPy has it: write distribution = "{taker}", family = "{family}".'
                if guesses := misspelt(name, [*known, *names]):
                    fix += f" Or did you mean {listed(map(shown, guesses), 'or')}?"
                return fix if taker in names else f"{fix} {advice_for(known[taker])}"
        return None

    def _load(self, point: EntryPoint) -> Plugin:
        found: list[Plugin] = []

        def register(
            name: str,
            factory: Any,
            loader: Callable[..., Any] | None = None,
            *,
            aliases: Sequence[str] = (),
            protocol: int = 1,
            **later: object,
        ) -> None:
            if fold(point.name) not in map(fold, (name, *aliases)):
                return
            if protocol > PROTOCOL or later:
                raise _NewerProtocolError(
                    f"protocol {protocol}" if protocol > PROTOCOL else f"the option {listed(later)}"
                )
            if not self.accepts(factory):
                raise TypeError(f"it registers {factory!r}, which is no {self.noun}")
            found.append(Plugin(name, factory, loader, tuple(aliases), point))

        try:
            manager = pluggy.PluginManager("drawwell")
            manager.add_hookspecs(Hooks)
            manager.register(point.load())
            getattr(manager.hook, f"drawwell_{self.kind}")(register=register)
        except (Exception, SystemExit) as error:
            raise self._failure(point, _cause(error, installed.identity(point)[0])) from error
        if not found:
            raise self._failure(
                point,
                f"is not registered by {point.value}. Point the entry point at a module "
                f"whose drawwell_{self.kind} hook, marked @hookimpl, registers that name.",
            )
        return found[0]

    def _failure(self, point: EntryPoint, what: str) -> ConfigError:
        package = installed.identity(point)[0]
        return ConfigError(f'the {self.noun} "{point.name}", from the package {package}, {what}')


def _cause(error: BaseException, package: str) -> str:
    if isinstance(error, _NewerProtocolError):
        needs = f"it needs {error}, and this one has protocol {PROTOCOL}"
        return f"is written for a newer drawwell: {needs}. {_NEWER}"
    lacks_a_name = isinstance(error, ImportError) and (error.name or "").split(".")[0] == "drawwell"
    if lacks_a_name or isinstance(error, pluggy.PluginValidationError):
        reason = re.sub(r" \(.*\)$", "", str(error).strip().rpartition("\n")[2])
        return f"seems to be written for a newer drawwell ({reason}). {_NEWER}"
    cause = ": ".join(
        filter(None, (type(error).__name__, " ".join(str(error).split()).rstrip(".")))
    )
    return f"failed to load: {cause}. Fix or reinstall it, or run: pip uninstall {package}"
