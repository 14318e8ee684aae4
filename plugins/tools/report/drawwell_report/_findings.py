"""All that a report says, before it is laid out."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from drawwell import ConfigError, Distribution, Model
from drawwell.command import summary_of
from drawwell.plugin import Scenarios
from drawwell_plot import plot, plot_exceedance
from drawwell_report._sensitivity import Study, studies

MOST_SAMPLERS, MOST_EXPERIMENTS = 300, 200
_PICTURE = 3  # its cost, as that many Sobol indices or summaries
Summary = dict[str, Any]


@dataclass
class Entry:
    """One sampler. A result is a formula of others, and the rest are inputs.

    `across` has its summary in each experiment that has it. `study` may be why there is none.
    """

    name: str
    is_result: bool
    summary: Summary = field(default_factory=dict)
    pictures: dict[str, bytes] = field(default_factory=dict)
    across: dict[int, Summary] = field(default_factory=dict)
    study: Study | str | None = None


class Findings:
    """`model` is shown in full, and the first of the `experiments` side by side."""

    def __init__(
        self,
        model: Model,
        experiments: Sequence[Model],
        names: Sequence[str],
        exceeds: Sequence[float],
        n: int,
    ) -> None:
        if len(names) > MOST_SAMPLERS:
            raise ConfigError(
                f"a report holds up to {MOST_SAMPLERS} samplers, and these are {len(names):,}. "
                f'Name those to show, as in "{names[0]}"; * matches any text.'
            )
        self.model, self.experiments, self.n = model, experiments, n
        self.scenarios = Scenarios(model)
        self.pivots: dict[int, dict[str, Any]] = {}
        inputs = {name: self.scenarios.inputs(name) for name in names}
        self.entries = [Entry(x, bool(inputs[x]) and x not in inputs[x]) for x in names]
        self.results = [entry for entry in self.entries if entry.is_result]
        self.results.sort(key=lambda entry: -len(inputs[entry.name]))  # the bottom line first
        self._exceeds = exceeds
        self._exact: dict[Distribution, Summary] = {}
        self._compared = range(min(len(experiments), MOST_EXPERIMENTS) * (len(experiments) > 1))
        self.work = len(names) * (_PICTURE + len(self._compared))
        self.work += sum(len(inputs[entry.name]) for entry in self.results)

    def gather(self, advance: Callable[[int], None]) -> None:
        for entry in self.entries:
            entry.summary, draws = self._summary(self.model, self.scenarios, entry)
            entry.pictures = self._pictures(entry, draws)
            advance(_PICTURE)
        whole = [entry.name for entry in self.results if entry.summary.get("draws") == self.n]
        found = studies(self.scenarios, whole, self.n, advance) if whole else {}
        for entry in self.results:
            entry.study = found.get(
                entry.name, f"ends before {self.n:,} rows. Take fewer, with -n."
            )
        for number in self._compared:
            model = self.experiments[number]
            scenarios, self.pivots[number] = Scenarios(model), model.pivot
            for entry in self.entries:
                if entry.name in model:
                    entry.across[number] = self._summary(model, scenarios, entry)[0]
                advance(1)

    def _summary(
        self, model: Model, scenarios: Scenarios, entry: Entry
    ) -> tuple[Summary, NDArray[Any] | None]:
        """With the rows that it is from, where the sampler's own draws would not do."""
        name, sampler = entry.name, model[entry.name]
        exceeds = self._exceeds if entry.is_result or not self.results else ()
        inputs = scenarios.inputs(name)
        if entry.is_result or set(inputs).intersection(scenarios.uncertain) - {name}:
            try:
                draws = scenarios.rows([name], self.n)[name]
            except EOFError:  # its own draws say how far it goes
                return summary_of(sampler, exceeds), None
            return summary_of(sampler, exceeds, draws), draws
        if inputs != [name] or sampler.per == "replication":
            return summary_of(sampler, exceeds), None
        if sampler.distribution not in self._exact:
            summary = summary_of(sampler, exceeds)
            if "estimated" in summary:
                return summary, None
            self._exact[sampler.distribution] = summary
        return self._exact[sampler.distribution], None

    def _pictures(self, entry: Entry, draws: NDArray[Any] | None) -> dict[str, bytes]:
        source = self.model[entry.name] if draws is None else draws
        pictures = {"Draws": _png(plot(source, _axes(), title=False))}
        if entry.is_result and draws is not None and draws.ndim == 1 and draws.dtype != object:
            pictures["Exceedance curve"] = _png(
                plot_exceedance(draws, _axes(), marks=self._exceeds)
            )
        return pictures


def _axes() -> Axes:
    return Figure(figsize=(4, 2.5), dpi=180).add_axes((0.2, 0.17, 0.75, 0.78))


def _png(axes: Axes) -> bytes:
    picture = io.BytesIO()
    axes.figure.figure.savefig(picture, format="png", metadata={"Software": None})
    return picture.getvalue()
