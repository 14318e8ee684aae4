"""The empirical distribution."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import WithJsonSchema

from drawwell.data import ColumnKey, DecimalMark, Table, TimeUnit
from drawwell.plugin import (
    DataFile,
    Exact,
    Finite,
    Floats,
    ListOf,
    Register,
    Univariate,
    Weights,
    exact_array,
    hookimpl,
    keys,
    require,
)
from drawwell_empirical._interpolated import interpolated

# The constructor checks a list, so that its errors are not those of a union.
_LIST_OR_HEADING = WithJsonSchema(
    {"anyOf": [{"type": "array", "items": {"type": "number"}}, {"type": "string"}]}
)


class Empirical(Finite):
    """Observed values, drawn again at random, from a list or from a column of a data file.

    P(X = values[i]) = weights[i] / sum(weights)

    Convention: with `interpolate`, the quantile runs straight from each sorted value to the next,
    as NumPy's does by default. With `file`, `weights` may name a column.
    """

    values: ListOf[Exact] = keys(about="The observations.")
    weights: Weights | None = keys(default=None, about="Each value's relative chance.")

    added_keys = ("sheet", "unit")
    examples = (
        {"values": [4.2, 7.5, 3.1, 12.0, 5.5], "weights": [1, 2, 1, 1, 3]},
        {"values": [4.2, 7.5, 3.1, 12.0, 5.5], "interpolate": True},
    )

    def _check(self) -> None:
        exact_array(self.values)
        count, weights = len(self.values), len(self.weights or self.values)
        require(
            weights == count,
            "weights",
            f"has {weights} entries for {count} values. Give one for each.",
        )

    @classmethod
    def with_values(
        cls,
        values: ListOf[Exact],
        weights: Weights | None = None,
        interpolate: Annotated[bool, keys(about="Whether to draw between the values too.")] = False,
    ) -> Univariate:
        return cls(values=values, weights=weights)._filled(interpolate)

    @classmethod
    def with_file(
        cls,
        file: DataFile,
        column: ColumnKey | None = None,
        weights: Annotated[Any, _LIST_OR_HEADING] = None,
        interpolate: bool = False,
        decimal: DecimalMark | None = None,
        sheet: Annotated[
            ColumnKey | None, keys(about="A workbook's sheet, by name or position.")
        ] = None,
        unit: Annotated[
            TimeUnit | None, keys(about="The unit in which to count durations.")
        ] = None,
    ) -> Univariate:
        table = Table.read(file, decimal=decimal, sheet=sheet)
        if not isinstance(weights, str):
            (values,) = table.columns(column)
            return cls(values=values.exact(unit), weights=weights)._filled(interpolate)
        values, counts = table.columns(column, weights)
        numbers = counts.numbers()
        if (numbers < 0).any():
            raise counts.refusal(int(np.argmax(numbers < 0)), "is a negative weight. Correct it.")
        return cls(values=values.exact(unit), weights=numbers.tolist())._filled(interpolate)

    def _filled(self, interpolate: bool) -> Univariate:
        if not interpolate or len(np.unique(self.outcomes.astype(float))) < 2:
            return self
        return interpolated(*(np.array(part, dtype=float) for part in self._outcomes()))

    def _outcomes(self) -> tuple[Sequence[float], Floats]:
        return self.values, np.array(self.weights or np.ones(len(self.values)))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("empirical", Empirical)
