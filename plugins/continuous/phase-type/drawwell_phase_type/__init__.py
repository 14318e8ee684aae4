"""Phase-type distributions."""

import math
from typing import Self

import numpy as np

from drawwell.plugin import Floats, ListOf, Matrix, Probability, Register, hookimpl, keys, require
from drawwell_phase_type._absorption import AbsorptionTime, reached

__all__ = ["AbsorptionTime", "PhaseType"]

_ROUNDING = 1e-15  # of a row's sum, relative to its diagonal: -0.3 + 0.1 + 0.2 is meant as 0


class PhaseType(AbsorptionTime):
    """The time until a Markov chain in continuous time is absorbed.

    P(X > x) = initial exp(matrix x) 1, for x >= 0

    Convention: `matrix` is the sub-generator. Row i holds the rates from phase i to the others, and
    on the diagonal minus its whole rate of leaving; what is left over is its rate of finishing.
    `initial` adds up to 1, so there is no atom at zero.
    """

    initial: ListOf[Probability] = keys(
        "initial", "alpha", about="The chance of starting in each phase."
    )
    matrix: Matrix = keys(about="The sub-generator: the rates between phases.")

    examples = ({"initial": [0.7, 0.3, 0], "matrix": [[-3, 2, 0.5], [1, -4, 2], [0, 0.5, -1]]},)

    def _check(self) -> None:
        count = len(self.initial)
        require(
            np.shape(self.matrix) == (count, count),
            "matrix",
            f"has {len(self.matrix)} rows of {len(self.matrix[0])}, but initial has {count} "
            "phases. Give it one row and one column for each phase.",
        )
        require(
            abs(sum(self.initial) - 1) < 1e-6,
            "initial",
            f"adds up to {sum(self.initial):.7g}. Make it add up to 1; "
            'for a chance of finishing at once, use a "mixture" with a deterministic 0.',
        )
        self._check_limits("matrix", np.diagonal(self.matrix).tolist())
        _, moves, exits = self._phases()
        for faulty, fault in (
            ((moves < 0).any(axis=1), "has a negative rate off the diagonal. Make it 0 or more."),
            (exits < 0, "adds up to more than 0. Set its diagonal to minus its rate of leaving."),
            (
                ~reached(exits > 0, moves.T),
                "is a phase that never finishes. Leave out the absorbing state, "
                "and make at least one row that it leads to add up to less than 0.",
            ),
        ):
            require(not faulty.any(), "matrix", f"row {faulty.argmax() + 1} {fault}")

    def _phases(self) -> tuple[Floats, Floats, Floats]:
        matrix = np.array(self.matrix)
        exits = -128 * np.array([math.fsum(row) for row in matrix / 128])  # fsum cannot overflow
        exits[np.abs(exits) <= _ROUNDING * np.abs(matrix.diagonal())] = 0
        np.fill_diagonal(matrix, 0)
        return np.array(self.initial) / math.fsum(self.initial), matrix, exits

    def _multiplied(self, factor: float) -> Self:
        rows = tuple(tuple(rate / factor for rate in row) for row in self.matrix)
        return type(self)(initial=self.initial, matrix=rows)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("phase type", PhaseType)
