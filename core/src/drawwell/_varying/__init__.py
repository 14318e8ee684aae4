"""Draws whose parameters change from row to row, for any univariate distribution."""

from drawwell._varying.template import Place
from drawwell._varying.varying import Varying

__all__ = ["Place", "Varying"]
