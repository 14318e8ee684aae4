"""One run of `sample`, as a value that another process can be given."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from drawwell._cli.columns import Union, cell_of, column_of_cell, column_of_draws
from drawwell._cli.files import replacing
from drawwell._cli.formats.protocol import Column, Format, Header
from drawwell._cli.options import matching, select
from drawwell._cli.registries import formats
from drawwell._cli.terminal import jsonable
from drawwell._cli.versions import versions
from drawwell._config.experiments import Plan
from drawwell._config.model import Model
from drawwell._config.tree import plain
from drawwell._errors.problems import ConfigError
from drawwell._protocol.process import Process

_BLOCK = 2**20  # values in memory at once


class Job:
    """The rows of a `sample` run, numbered through its experiments, and in each its replications.

    It can be pickled. Any range of rows comes out the same in any process that has the same
    plugins, and any data files at the same paths.
    """

    def __init__(
        self,
        plan: Plan,
        names: Sequence[str],
        n: int,
        experiments: range,
        replications: range,
        format_name: str,
        threads: int,
    ) -> None:
        self._plan, self._n, self._threads, self._format = plan, n, threads, format_name
        self._experiments, self._replications = experiments, replications
        self._sequential = False
        leading, drawn = self._survey(names or ["*"])
        self._leading, self._names = list(leading), list(drawn)
        columns = (*_renamed(leading.values(), set(drawn)), *drawn.values())
        self._header = Header(columns, n * len(experiments) * len(replications), self._metadata())
        if self._row_size() > (most := formats.find(format_name).factory.most_values):
            raise ConfigError(
                f"a row has {self._row_size():,} values, and the limit for {format_name} is "
                f"{most:,}. Name fewer samplers, or write a large matrix to a .npy file."
            )

    def _survey(self, patterns: Sequence[str]) -> tuple[dict[str, Column], dict[str, Column]]:
        """The columns that tell runs apart, and those of draws. Finds faults before any output."""
        leading, drawn, unmatched = Union(), Union(), patterns
        for model in self._unlike_models():
            found = {pattern: matching(model, pattern) for pattern in patterns}
            unmatched = [pattern for pattern in unmatched if not found[pattern]]
            dists = {name: model[name].distribution for group in found.values() for name in group}
            drawn.add({name: column_of_draws(name, dist) for name, dist in dists.items()})
            leading.add(
                {key: column_of_cell(key, cell) for key, cell in self._cells(model).items()}
            )
            self._sequential |= any(isinstance(dist, Process) for dist in dists.values())
        if unmatched:
            select(model, unmatched)  # refuses them
        return leading.columns(), drawn.columns()

    def _unlike_models(self) -> Iterator[Model]:
        """A parameter that is drawn for each replication may change the type of the draws."""
        for experiment in self._experiments:
            yield (model := self._plan.model(experiment, self._replications[-1]))
            if model._scope and any(d.once for d in model._scope.definitions.values()):
                yield from map(model.replicate, self._replications[:-1])

    @property
    def rows(self) -> int:
        """How many rows there are in all."""
        return self._header.rows

    @property
    def suffix(self) -> str:
        """Of the chosen format's files, with its dot."""
        return ".csv" if self._format == "excel" else f".{self._format}"

    def parts(self, values: int = 2**24) -> list[range]:
        """Ranges that cover all rows in order, each of about so many values.

        A process has to draw all that it skips, so its runs are not cut.
        """
        step = max(1, values // self._row_size())
        if self._sequential and self._n:
            step = max(1, step // self._n) * self._n
        starts = range(0, max(self.rows, 1), step)
        return [range(start, min(start + step, self.rows)) for start in starts]

    def write(self, rows: range, path: str | os.PathLike[str]) -> None:
        """Write these rows as a complete file, which appears only once it is whole."""
        if rows.step != 1 or not 0 <= rows.start <= rows.stop <= self.rows:
            raise ValueError(f"{rows} is not within the job's {self.rows} rows. Use job.parts().")
        with replacing(path) as stream:
            self._stream(rows, stream, lambda done: None)

    def _stream(self, rows: range, stream: BinaryIO, advance: Callable[[int], None]) -> None:
        metadata = {**self._header.metadata, "first_row": rows.start}
        header = Header(self._header.columns, rows.stop - rows.start, metadata)
        writer: Format = formats.find(self._format).factory(stream, header)
        try:
            for block in self._blocks(rows):
                writer.write(block)
                advance(len(block[0]))
            writer.finish()
        except BaseException:
            with suppress(Exception):
                writer.abandon()
            raise

    def _row_size(self) -> int:
        return sum(math.prod(column.shape) for column in self._header.columns)

    def _blocks(self, rows: range) -> Iterator[list[NDArray[Any]]]:
        row, step = rows.start, max(1, _BLOCK // self._row_size())
        model = None
        while row < rows.stop:
            run, position = divmod(row, self._n)
            experiment, replication = divmod(run, len(self._replications))
            experiment, replication = self._experiments[experiment], self._replications[replication]
            if model is None or model.experiment != experiment:
                model = self._plan.model(experiment, replication)
            else:
                model = model.replicate(replication)
            for name in self._names if position and not model._scope else ():
                if name in model:
                    model[name].skip(position)
            end = min(rows.stop, (run + 1) * self._n)
            for start in range(row, end, step):
                yield self._block(model, start - run * self._n, min(step, end - start))
            row = end

    def _block(self, model: Model, position: int, count: int) -> list[NDArray[Any]]:
        cells, names = self._cells(model), [name for name in self._names if name in model]
        if model._scope:  # together, so that a parent that several share is worked out once
            drawn = model._conditioner().between(position, position + count, names)
        else:
            drawn = {name: model[name].sample(count, threads=self._threads) for name in names}
        block = [_repeated(cells.get(key), (count,)) for key in self._leading]
        for column in self._header.columns[len(block) :]:
            if column.name in model:
                block.append(drawn[column.name])
            else:
                block.append(_repeated(None, (count, *column.shape)))
        return block

    def _cells(self, model: Model) -> dict[str, int | float | str]:
        """What tells the runs apart. No pivot's key starts with a dot."""
        cells: dict[str, object] = {}
        if len(self._experiments) > 1:
            cells[".experiment"] = model.experiment
        if len(self._replications) > 1:
            cells[".replication"] = model.replication
        if len(self._experiments) > 1:
            cells |= model.pivot
        return {key: cell_of(value) for key, value in cells.items()}

    def _metadata(self) -> dict[str, Any]:
        plan = self._plan
        model = plan.model(self._experiments[0], self._replications[0])
        metadata: dict[str, Any] = jsonable(
            {
                "file": os.path.basename(plan.document.file or ""),
                "config": plan.document.text,
                "overrides": {path: plain(value) for path, value, _ in plan.sweep.overrides},
                "seed": model.seed,
                "generator": model._streams.generator,
                "n": self._n,
                "experiments": {"first": self._experiments[0], "count": len(self._experiments)},
                "replications": {"first": self._replications[0], "count": len(self._replications)},
                "versions": versions(),
            }
        )
        return metadata


def _renamed(leading: Iterable[Column], taken: set[str]) -> Iterator[Column]:
    for column in leading:
        name = column.name.removeprefix(".")
        while name in taken:
            name = f"pivot.{name}"
        taken.add(name)
        yield replace(column, name=name)


def _repeated(cell: object, shape: tuple[int, ...]) -> NDArray[Any]:
    return np.broadcast_to(np.array(cell, None if isinstance(cell, int | float) else object), shape)
