"""The formula of each sampler's draws, in one replication."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from drawwell._dependent.correlation import Regression, regression
from drawwell._dependent.drafts import Draft
from drawwell._dependent.draws import Ordinary
from drawwell._dependent.evaluation import Evaluator, Link, Streams
from drawwell._dependent.filling import Filler
from drawwell._dependent.scope import Definition, Scope, has_stream
from drawwell._errors.problems import ConfigError, Problem, dotted, shown, under
from drawwell._formulas.binding import CONSTANTS, applied
from drawwell._formulas.formula import Column, Constant, Formula, Invalid
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Continuous
from drawwell._registry.engines import streams_for
from drawwell._sampling.readers import is_inverted
from drawwell._schema.context import LoadContext, load_context, loading
from drawwell._schema.parameters import as_number
from drawwell._transforms.shares import with_share
from drawwell.special import rank_correlation


class Links:
    """`given` has the type of each name whose values the caller supplies; `plain` is without them.

    What is wrong goes into the scope's problems, and then the sampler has no link.
    """

    def __init__(
        self,
        streams: Streams,
        given: Mapping[str, Formula] | None = None,
        plain: "Links | None" = None,
    ) -> None:
        self._plain = plain or self
        self.streams, self.scope, self._given = streams, streams.scope, given or {}
        self.warnings: dict[str, list[Problem]] = {}
        self._links: dict[str, Link | None] = {}
        # What no replication changes is linked once for all of them.
        self._lasting: dict[str, Link] = {} if given else self.scope.kept.setdefault("links", {})

    def __getitem__(self, name: str) -> Link:
        if (link := self.find(name)) is None:
            raise refusal(self.scope)
        return link

    def find(self, name: str) -> Link | None:
        if name not in self._links and name not in self._lasting:
            for definition in self.scope.in_order([name], self._is_done):
                self._links[definition.name] = self._attempt(definition)
        return self._lasting.get(name) or self._links.get(name)

    def evaluator(self, names: Iterable[str]) -> Evaluator:
        return Evaluator(self.streams, self.__getitem__, list(names))

    def _is_done(self, name: str) -> bool:
        return name in self._links or name in self._lasting

    def _attempt(self, definition: Definition) -> Link | None:
        needs = [self._lasting.get(name) or self._links.get(name) for name in definition.needs]
        if None in needs or definition.owner in self.scope.problems:
            return None
        warnings: list[Problem] = []
        try:
            with loading(LoadContext(_on_warning=warnings.append)), np.errstate(all="ignore"):
                link = self._linked(definition)
        except ConfigError as error:
            for problem in error.problems:
                self.scope.refuse(definition, problem.path, problem.message)
            return None
        self.warnings.setdefault(definition.owner, []).extend(under(definition.path(), warnings))
        if not definition.once and all(name in self._lasting for name in definition.needs):
            self._lasting[definition.name] = link
        return link

    def _linked(self, definition: Definition) -> Link:
        if definition.name in self._given:
            return self._supplied(definition)
        if not isinstance(draft := definition.source, Draft):
            return Link(Ordinary(draft), draft)
        columns: dict[str, None] = {}
        filler = Filler(
            partial(self._named, definition, columns),
            lambda place: self._sampler(dotted(definition.name, *place), columns),
            self._column,
        )
        if definition.once:
            self._require_fixed(definition, draft.correlate)
        formula = _shared(filler.draws(draft), definition.share)
        if isinstance(formula, Invalid) and not formula._drawn:
            raise ConfigError(formula.problems)
        dist = formula.dist if isinstance(formula, Ordinary) else None
        link = Link(formula, dist, tuple(columns), self._regression(definition, filler, formula))
        return self._for_this_replication(definition, link) if definition.once else link

    def _supplied(self, definition: Definition) -> Link:
        """It keeps its distribution, which gives its values scores to correlate with."""
        own = self._plain[definition.name]
        return own._replace(formula=self._given[definition.name], columns=(), given=True)

    def _column(self, name: str) -> Formula:
        return Column(name, self._given[name])

    def _named(self, definition: Definition, columns: dict[str, None], name: str) -> Formula:
        if (path := definition.names.get(name)) is None:
            return Constant(CONSTANTS[name])
        if path not in self.scope.settings:
            return self._sampler(path, columns)
        return (
            self._column(path) if path in self._given else setting(path, self.scope.settings[path])
        )

    def _sampler(self, name: str, columns: dict[str, None]) -> Formula:
        formula = self[name].formula
        if isinstance(formula, Constant):
            return formula
        columns[name] = None
        if isinstance(formula, Invalid):  # its own rows say what is wrong, and with which sampler
            formula = Formula()
        return Column(name, formula)

    def _require_fixed(self, definition: Definition, correlated: Container[str]) -> None:
        for name, path in definition.names.items():
            if name in correlated or path in self.scope.settings:
                continue
            if not self._is_fixed(path):
                raise ConfigError(
                    f"is the same throughout a replication, so it cannot name {shown(name)}, which "
                    f'is not. Give that per = "replication" too, or remove per here.'
                )

    def _is_fixed(self, name: str) -> bool:
        def is_once(name: str) -> bool:
            return self.scope.definitions[name].once

        return not any(map(has_stream, self.scope.in_order([name], is_once)))

    def _regression(
        self, definition: Definition, filler: Filler, own: Formula
    ) -> Regression | None:
        draft = definition.source
        assert isinstance(draft, Draft)
        others = {}
        for key, hole in draft.correlate.items():
            path, value = definition.names[key], filler.part(hole, ("correlate", key))
            other = self[path]
            if isinstance(value, Invalid):
                raise ConfigError(value.problems)
            if not isinstance(value, Constant) or not isinstance(value.value, int | float):
                raise ConfigError("must be one number for all draws. Give one.", f"correlate.{key}")
            if self.scope.definitions[path].once != definition.once:
                fix = 'Give per = "replication" to both, or to neither.'
                raise ConfigError(
                    f"only one of the two changes at each draw. {fix}", f"correlate.{key}"
                )
            if isinstance(own, Invalid) or isinstance(other.formula, Invalid):
                return None
            dists = own.dist if isinstance(own, Ordinary) else None, other.dist
            for who, dist in zip(("this sampler", shown(key)), dists, strict=True):
                _require_inverted(who, dist, f"correlate.{key}")
            loadings = other.regression.loadings if other.regression else {path: 1.0}
            _warn_of_ties(dists[0], dists[1], float(value.value), f"correlate.{key}")
            others[key] = path, value.value, loadings
        return regression(definition.name, others) if others else None

    def _for_this_replication(self, definition: Definition, link: Link) -> Link:
        """Its one value, as a constant."""
        if definition.generator:
            streams_for(definition.generator, 0, 0, False)  # refuses one that does not exist
        if self._given and not isinstance(link.formula, Ordinary):
            return link
        self._links[definition.name] = link
        values, fault = self.evaluator([definition.name]).rows(range(1), {})
        if fault:
            return link
        constant = Constant(values[0][0], drawn=True)
        constant._outcomes = link.formula._outcomes
        return link._replace(formula=constant, columns=())


def unconditional(streams: Streams) -> Links:
    """The links with nothing given. The samplers of a model share them."""
    latest: Links | None = streams.scope.kept.get("latest")
    if latest is None or latest.streams != streams:
        latest = streams.scope.kept["latest"] = Links(streams)
    return latest


def refusal(scope: Scope) -> ConfigError:
    found = [(name, problem) for name, problems in scope.problems.items() for problem in problems]
    return ConfigError(replace(p, path=dotted(name, p.path)) for name, p in found)


def setting(path: str, value: object) -> Formula:
    def read(value: Any) -> Any:
        if isinstance(value, list | tuple | np.ndarray):
            return [read(entry) for entry in value]
        try:
            number = int(value) if isinstance(value, bool) else as_number(value)
        except ValueError:
            number = value if isinstance(value, str) else None
        if not isinstance(number, int | float | str):
            raise ValueError
        return number

    try:
        return Constant(read(value))
    except (ValueError, OverflowError):
        message = (
            f"the setting {shown(path)} is no number, text or even list. Give it such a value."
        )
        raise ConfigError(message) from None


def _shared(formula: Formula, share: float) -> Formula:
    if share == 1 or isinstance(formula, Invalid):
        return formula
    if isinstance(formula, Ordinary):
        return Ordinary(with_share(formula.dist, share), formula._drawn)
    return applied("/", formula, Constant(share)) if share else Constant(np.inf)


def _require_inverted(who: str, dist: Distribution | None, key: str) -> None:
    if dist is None:
        raise ConfigError(
            f"needs two distributions whose parameters do not change from draw to draw, and {who} "
            "is not one. Correlate the samplers that it depends on.",
            key,
        )
    if not is_inverted(dist):
        raise ConfigError(
            f"needs two univariate distributions that are drawn by their quantiles, and {who} is "
            "not one. Remove it, or name the other in a formula.",
            key,
        )


def _warn_of_ties(own: Any, other: Any, wanted: float, key: str) -> None:
    if abs(wanted) > 1 or all(isinstance(dist, Continuous) for dist in (own, other)):
        return
    if abs((reached := rank_correlation(own, other, wanted)) - wanted) > 0.1:
        load_context().warn(
            key,
            f"is {wanted:g}, but equal draws tie, so the draws' own rank correlation will be "
            f"{reached:.2g}. If that is too weak, let one depend on the other in a formula.",
        )
