"""Sums of independent draws."""

from drawwell.plugin import Register, hookimpl
from drawwell_sum._sum import Sum

__all__ = ["Sum"]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("sum", Sum, aliases=["convolution"])
