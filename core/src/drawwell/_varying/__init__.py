"""Draws whose parameters change from row to row, for any univariate distribution.

A family's own code (a form, `_check`, the hook) is run once on symbols, which record its arithmetic
and each comparison that it relied on. That gives a program for arrays, and one with the same bits
for floats. A row that fails a comparison, or that a program cannot answer, is loaded and inverted
on its own. So loading alone decides what is refused, and a route depends on its row alone.
"""

from drawwell._varying.template import Place
from drawwell._varying.varying import Varying

__all__ = ["Place", "Varying"]
