"""What a plugin like `formula` or `switch` is written with."""

from typing import Annotated, TypeAlias

from pydantic import BeforeValidator

from drawwell._formulas.formula import Formula
from drawwell._protocol.distribution import Distribution
from drawwell._schema.config import WANTS_CASE


class Dependent(Distribution):
    """Draws that follow from other samplers and settings, row by row. Write `_formula`.

    Its parameters are of the types `Formula` and `Case`, alone or in lists and tables. It takes a
    stream of its own only if it has a `Case`.
    """

    def _formula(self) -> Formula:
        """The draws, built from the parameters with `Formula.apply` and `Formula.choose`."""
        raise NotImplementedError


def _as_case(value: object) -> object:
    if not isinstance(value, Formula):
        raise ValueError(WANTS_CASE)
    return value


Case: TypeAlias = Annotated[Formula, BeforeValidator(_as_case)]
"""As `Formula`, but a sampler table is drawn with this sampler's own uniform."""
