"""Working out the rows of some samplers, with each of their parents once."""

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from drawwell._dependent.correlation import Regression
from drawwell._dependent.draws import DrawnRows
from drawwell._dependent.scope import Definition, Scope
from drawwell._errors.problems import ConfigError, Problem, dotted, shown
from drawwell._formulas.formula import Formula, Values
from drawwell._formulas.rows import Faults, first_fault
from drawwell._numerics.arrays import Floats
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Univariate
from drawwell._registry.engines import streams_for
from drawwell._sampling.inversion import quantiles
from drawwell._sampling.readers import Reader, is_inverted, reader_for
from drawwell._sampling.scattered import Positions, Scattered, uniforms_at
from drawwell._streams.engines import Engine
from drawwell._streams.stream_set import StreamSet
from drawwell.special._scipy import scipy_special as special

CHUNK = 2**14
"""Rows at once: enough to hide the cost of Python, and few enough to stay in the cache."""


class Streams(NamedTuple):
    """`renamed` has the name and index of each stream that a clone takes as its own.

    Those in `redrawn` come from the next replication.
    """

    scope: Scope
    of_model: StreamSet
    renamed: Mapping[str, tuple[str, int]] = {}
    redrawn: frozenset[str] = frozenset()

    def name(self, definition: Definition) -> str:
        return self.renamed.get(definition.name, (definition.name,))[0]

    def engine(self, definition: Definition) -> Engine:
        streams = self.of_model
        if definition.once:
            generator = definition.generator or streams.generator
            streams = streams_for(generator, streams.seed, 0, streams.antithetic)
        elif definition.name in self.redrawn:
            streams = streams.replicated((streams.replication + 1) % 2**64, 0)
        return streams.stream(
            *self.renamed.get(definition.name, (definition.name, definition.index))
        )


class Link(NamedTuple):
    """Only an ordinary distribution has a `dist`. `columns` are the samplers that it reads."""

    formula: Formula
    dist: Distribution | None
    columns: tuple[str, ...] = ()
    regression: Regression | None = None
    given: bool = False


class _Step:
    """One sampler's part in an evaluation."""

    def __init__(self, streams: Streams, definition: Definition, link: Link) -> None:
        self.streams, self.definition, self.link = streams, definition, link
        self.is_drawn = self.is_scored = False
        self._engine: Engine | None = None
        self._blocks: Scattered | None = None

    @property
    def engine(self) -> Engine:
        self._engine = self._engine or self.streams.engine(self.definition)
        return self._engine

    def flip(self, dist: Distribution | None) -> bool:
        upper = isinstance(dist, Univariate) and dist.upper_tail_first
        return self.streams.of_model.antithetic != (upper and self.engine._honours_upper_tail)

    def reader(self, dist: Distribution) -> Reader:
        return reader_for(dist, self.engine, self.streams.of_model.antithetic)

    def blocks(self, dist: Distribution) -> Scattered:
        self._blocks = self._blocks or Scattered(self.reader(dist))
        return self._blocks


class Evaluator:
    def __init__(
        self, streams: Streams, link_of: Callable[[str], Link], names: Sequence[str]
    ) -> None:
        self.names = names
        definitions = streams.scope.in_order(names, lambda name: False)
        steps = {d.name: _Step(streams, d, link_of(d.name)) for d in definitions}
        for name in names:
            steps[name].is_drawn = True
        for step in reversed(steps.values()):
            link = step.link
            for name in link.columns if step.is_drawn else ():
                steps[name].is_drawn = True
            step.is_scored |= step.is_drawn and link.regression is not None and not link.given
            step.is_drawn |= step.is_scored and link.given
            for name in link.regression.slopes if link.regression and step.is_scored else ():
                steps[name].is_scored = True
        self._steps = [step for step in steps.values() if step.is_drawn or step.is_scored]
        self._formulas = [steps[name].link.formula for name in names]
        dists = [step.link.dist for step in self._steps if step.link.dist]
        self.has_blocks = not all(map(is_inverted, dists))
        self.chunk = max(64, min(CHUNK, 2**22 // len(self._steps))) if self._steps else CHUNK
        self._lock = threading.RLock() if self.has_blocks else None

    def empty(self, size: int) -> list[Values]:
        return [np.empty((size, *formula._shape), formula._dtype) for formula in self._formulas]

    def rows(
        self, positions: Positions, given: Mapping[str, Values]
    ) -> tuple[list[Values], tuple[int, Exception] | None]:
        """The values of each name, and the first bad row with its error."""
        frame = _Frame(positions, given)
        with self._lock or nullcontext(), np.errstate(all="ignore"):
            for step in self._steps:
                _Rows(frame, step).work_out()
        faults: Faults = {}
        for name in self.names:
            for error, bad in frame.faults[name].items():
                faults[error] = bad | faults.get(error, False)
        return [frame.columns[name] for name in self.names], first_fault(faults)

    def fill(
        self, positions: Positions, given: Mapping[str, Values], outs: Sequence[Values]
    ) -> None:
        """Any number of rows, all of which were asked for."""
        for start in range(0, len(positions), self.chunk):
            part = slice(start, start + self.chunk)
            columns, fault = self.rows(positions[part], {k: v[part] for k, v in given.items()})
            if fault:
                raise fault[1]
            for out, column in zip(outs, columns, strict=True):
                out[part] = column


class _Frame:
    def __init__(self, positions: Positions, given: Mapping[str, Values]) -> None:
        self.positions, self.given = positions, given
        self.columns: dict[str, Values] = {}
        self.scores: dict[str, Floats] = {}
        self.faults: dict[str, Faults] = {}


class _Rows(DrawnRows):
    def __init__(self, frame: _Frame, step: _Step) -> None:
        super().__init__(len(frame.positions))
        self._frame, self._step, self._kept = frame, step, dict[str, Floats]()
        self._positions = frame.positions
        if step.definition.once:  # draw r of replication 0, in every row
            self._positions = np.full(self.size, step.streams.of_model.replication, np.uint64)

    def work_out(self) -> None:
        frame, step, link = self._frame, self._step, self._step.link
        name = step.definition.name
        frame.faults[name] = self.faults
        if link.given:
            frame.columns[name] = self._supplied(name)
        if step.is_scored:
            frame.scores[name] = self._score()
        if step.is_drawn and not link.given:
            values = link.formula._values(self)
            whole = len(values) == self.size
            frame.columns[name] = values if whole else np.repeat(values, self.size, axis=0)

    def column(self, name: str) -> Values:
        if name not in self._frame.columns:
            return self._supplied(name)
        self.inherit(self._frame.faults[name])
        return self._frame.columns[name]

    def _supplied(self, name: str) -> Values:
        values = self._frame.given[name]
        if values.dtype.kind == "f" and (missing := np.isnan(values)).any():
            message = "is given as nan. Give a number."
            self.refuse(
                np.asarray(missing.reshape(self.size, -1).any(axis=1)),
                lambda row: [Problem("", message)],
            )
        return values

    def error(self, problems: list[Problem], row: int) -> Exception:
        step = self._step
        position = int(self._positions[row])
        return bad_draw(step.streams, step.definition, problems, position)

    def uniforms(self) -> tuple[Floats, bool, bool]:
        step = self._step
        if not self._kept:
            self._kept["u"] = uniforms_at(step.engine, self._positions)
        return self._kept["u"], step.streams.of_model.antithetic, step.engine._honours_upper_tail

    def draws(self, dist: Distribution) -> Values:
        step = self._step
        if not (isinstance(dist, Univariate) and is_inverted(dist)):
            draws, ended = step.blocks(dist).at(self._positions)
            if ended is not None:
                error = EOFError(f"{shown(step.definition.name)} has ended. Ask for fewer draws.")
                self.inherit({lambda row: error: ended})
            return draws
        if step.link.regression:
            score = self._frame.scores[step.definition.name]
            p, draws = (
                np.maximum(special.ndtr(-np.abs(score)), 1e-300),
                np.empty(self.size, dist.dtype),
            )
            for upper in (False, True):  # each tail from its own end, which keeps its digits
                side = np.flatnonzero((score > 0) == upper)
                draws[side] = quantiles(dist, p[side], upper)
            return draws
        u = self.uniforms()[0]
        if self.wanted is None:
            return quantiles(dist, u, step.flip(dist))
        draws, own = np.zeros(self.size, dist.dtype), np.flatnonzero(self.wanted)
        draws[own] = quantiles(dist, u[own], step.flip(dist))
        return draws

    def _score(self) -> Floats:
        link, frame = self._step.link, self._frame
        score: Floats = special.ndtri(self.uniforms()[0])
        score = -score if self._step.flip(link.dist) else score
        if link.regression:
            score = link.regression.noise * score
            for name, slope in link.regression.slopes.items():
                score = score + slope * frame.scores[name]
                self.inherit(frame.faults[name] if name in frame.given else {})
        return self._score_of_given(score) if link.given else score

    def _score_of_given(self, own: Floats) -> Floats:
        """Where the given value stands in its distribution. Within a tie, the own score decides."""
        dist, name = self._step.link.dist, self._step.definition.name
        assert isinstance(dist, Univariate)
        x = dist._dw_encoded(self._frame.columns[name])
        routes, before = dist._dw_routes, np.nextafter(x, -np.inf)
        low, high, u = routes.prob(before, False), routes.prob(x, False), special.ndtr(own)
        mass = high - low
        share = np.nan_to_num((u - mass * (u > high)) / (1 - mass))
        above = routes.prob(x, True) + mass * (1 - share)
        moved = np.where(above < 0.5, -special.ndtri(above), special.ndtri(low + mass * share))
        score: Floats = np.where((low < u) & (u <= high), own, moved)
        message = (
            "is given a value outside its distribution, so that nothing can be correlated with it."
        )
        outside = ~np.asarray(dist.insupport(self._frame.columns[name]))
        self.refuse(outside, lambda row: [Problem("", f"{message} Correct it, or widen that.")])
        return np.clip(np.nan_to_num(score), -8.2, 8.2)  # an end of the support is the last uniform


def bad_draw(
    streams: Streams, definition: Definition, problems: list[Problem], position: int
) -> ConfigError:
    scope, owner = streams.scope, streams.scope.definitions[definition.owner]
    where = f"in replication {position}" if definition.once else f"at position {position}"

    def placed(problem: Problem) -> Problem:
        found = Problem(definition.path(problem.path), f"{where}, {problem.message}")
        found = scope.locate(owner.name, found) if scope.locate else found
        return replace(found, path=dotted(streams.name(owner), definition.path(problem.path)))

    return ConfigError(map(placed, problems))
