"""Truncation's first step: whether an interval holds any mass, and where that begins and ends."""

import math

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._numerics.roots import Inverter
from drawwell._protocol.mixed import log_mass
from drawwell._protocol.univariate import Univariate
from drawwell._transforms.layer import just_below
from drawwell._transforms.listed import Point
from drawwell._transforms.scaled import Scaled
from drawwell._transforms.truncated import Truncated, TruncatedMixed
from drawwell._transforms.window import log_between

_LOG_LEAST = -1e14  # a logarithm beyond this is too coarse to tell one point's chance from the next


def restricted(dist: Univariate, low: float, high: float) -> Univariate | None:
    """The distribution on [low, high], or None if it has no mass there."""
    if low <= dist.minimum and dist.maximum <= high:
        return dist
    if (
        isinstance(dist, Scaled) and dist._lattice
    ):  # sums over whole numbers are exact, so do it there
        inner = restricted(dist.of, *dist.backward(np.array([low, high])).tolist())
        if inner is not None and inner._dw_is_point:
            return Point(value=dist._image(inner.minimum))
        return inner and Scaled(of=inner, factor=dist.factor, shift=dist.shift)
    low, high = max(low, float(dist.minimum)), min(high, float(dist.maximum))
    if dist._dw_kind == "whole":
        low, high = float(np.ceil(low)), float(np.floor(high))
    if low > high or dist._dw_is_point or _log_within(dist, low, high)[0] < _LOG_LEAST:
        return None
    low, high = _without_gaps(dist, low, high)
    if low == high:
        return Point(value=low)
    places = dist._dw_routes.support.within(dist.breakpoints, [low, high])
    atoms = (log_mass(dist, places[(low <= places) & (places <= high)]) > -np.inf).any()
    return (TruncatedMixed if atoms and dist._dw_kind == "mixed" else Truncated)(
        of=dist, low=low, high=high
    )


def _log_within(dist: Univariate, low: Floats | float, high: Floats | float) -> Floats:
    return log_between(dist._dw_routes, just_below(dist, np.atleast_1d(low)), high)


def _without_gaps(dist: Univariate, low: float, high: float) -> tuple[float, float]:
    """Move each end that lies in a gap of the support to where the mass begins."""
    if dist._dw_kind == "whole":

        def first(start: float, end: float, sign: int) -> float:
            def reached(k: Floats) -> Floats:
                ends = (start, k) if sign > 0 else (-k, start)
                return np.where(_log_within(dist, *ends) > -np.inf, 0.5, -0.5)

            if math.isinf(start) or dist.logpdf(start) > -np.inf:
                return start
            inverter = Inverter(reached, sign * np.array([start, end]), np.array([-0.5, 0.5]))
            return sign * float(inverter.first_reaching(np.zeros(1), whole=True)[0])

        return first(low, high, 1), first(high, low, -1)
    marks = dist._dw_routes.support.within(dist.breakpoints, list(dist._dw_ends()))
    marks = marks[(low <= marks) & (marks <= high)]
    start = just_below(dist, np.array([low]))
    empty_before = log_between(dist._dw_routes, start, just_below(dist, marks)) == -np.inf
    empty_after = log_between(dist._dw_routes, marks, high) == -np.inf
    if dist._dw_kind == "mixed":  # a jump from the float before a mark is an atom at the mark
        empty_before &= _log_within(dist, marks, high) > -np.inf
    return float(marks[empty_before].max(initial=low)), float(marks[empty_after].min(initial=high))
