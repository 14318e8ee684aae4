"""Checks of a univariate distribution's statistics against sums over its mesh."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._protocol.univariate import Univariate
from drawwell.testing._case import Case, SkipError, expect
from drawwell.testing._functions import expect_inverse
from drawwell.testing._mesh import Mesh
from drawwell.testing._ruler import LEVELS

_FIX = "Correct its formula, or remove it and let the core work it out."


def check_statistics(case: Case) -> None:
    ruler = case.ruler
    dist = ruler.dist
    if dist.dtype == object:
        raise SkipError("labels have no size")
    if dist._dw_is_point:
        point = dist.minimum
        right = dist.mean == point or abs(dist.mean - point) <= 1e-12 * abs(point)
        expect(right, f"the mean is {dist.mean}, and every draw is {point}. {_FIX}")
        right = dist.variance == 0 or math.isinf(point)
        expect(right, f"the variance is {dist.variance}, and every draw is {point}. {_FIX}")
        return
    _check_moments(case.mesh)
    if _written(dist, "median"):
        expect_inverse(ruler, "the median", LEVELS[:1], np.array([float(dist.median)]), False)
    if ruler.support.kind != "mixed":
        if _written(dist, "mode") or _written(dist, "modes"):
            _check_mode(case.mesh)
        if _written(dist, "entropy"):
            _check_entropy(case.mesh)
    if _written(dist, "_cf"):
        _check_cf(case.mesh)
    if _written(dist, "_mgf"):
        _check_mgf(case.mesh)


def _written(dist: Univariate, name: str) -> bool:
    return getattr(type(dist), name, None) is not getattr(Univariate, name)


def _average(mesh: Mesh, g: Callable[[Floats], Floats]) -> tuple[float, float]:
    """The mean of g(X) between the outermost edges, and how far off that may be.

    Where a panel's density could not be integrated, g is only known to stay within its range.
    """
    panels = mesh.panels
    values, at_edges = g(panels.x), g(mesh.edges)
    top, bottom = values.max(axis=1), values.min(axis=1)
    known = panels.agrees & (panels.integral > 0)
    means = np.where(
        known, (panels.weights * values).sum(axis=1) / panels.integral, top / 2 + bottom / 2
    )
    unsure = np.where(
        known, np.fmin(panels.rule_error + panels.allowance, panels.mass), panels.mass
    )
    doubts = unsure * (top - bottom) + mesh.tolerance * panels.mass * np.abs(means)
    held, heavy = panels.mass > 0, mesh.atoms > 0
    atoms = (mesh.atoms * at_edges)[heavy]
    total = (panels.mass * means)[held].sum() + atoms.sum()
    return float(total), float(doubts[held].sum() + mesh.tolerance * np.abs(atoms).sum())


def _beyond(mesh: Mesh, order: int, centre: float, unit: float, upper: bool) -> float:
    """A bound on what lies past the last edge, if the tail goes on as it has; else infinity."""
    ruler = mesh.ruler
    if math.isfinite(ruler.support.end(upper)):
        return 0.0
    last = -4 if ruler.floor(upper) else -1  # a tail had by subtraction is soon only noise
    near, far = (
        np.abs(ruler.quantiles[upper][[last - 3, last]] - ruler.median) + ruler.support.whole
    )
    decay = 1 - order * np.log10(far / near) / 3
    distance = (far + abs(centre - ruler.median)) / unit
    return float(4 * LEVELS[last] * distance**order / decay) if decay > 0.1 else math.inf


def _moment_range(mesh: Mesh, order: int, centre: float, unit: float) -> tuple[float, float]:
    """Where the mean of ((X - centre) / unit)^order must lie."""
    grain = float(mesh.ruler.grain(np.array([centre]))[0]) / unit
    value, doubt = _average(mesh, lambda x: ((x - centre) / unit) ** order)
    lower = _average(mesh, lambda x: (np.abs(x - centre) / unit + grain) ** (order - 1))[0]
    doubt += 4 * order * grain * lower
    if not math.isfinite(value + doubt):
        return -math.inf, math.inf
    left, right = (_beyond(mesh, order, centre, unit, upper) for upper in (False, True))
    if order % 2:
        return value - doubt - left, value + doubt + right
    return value - doubt, value + doubt + left + right


def _expect_convergence(mesh: Mesh, name: str, order: int) -> None:
    """A tail that keeps to one power over fifty decades is taken to keep to it for ever."""
    ruler = mesh.ruler
    for upper in (False, True):
        if ruler.floor(upper) or _beyond(mesh, order, ruler.median, 1, upper) < math.inf:
            continue
        x = np.abs(ruler.routes.inverse(np.array([1e-50, 1e-75, 1e-100]), upper))
        growth = np.diff(np.log10(x)) / 25
        expect(
            not (abs(growth[0] - growth[1]) < 1e-9 and order * growth[1] > 1 - 1e-9),
            f"the {name} is finite, but a tail falls only as x^-{1 / growth[1]:.6g}. "
            "Return inf for an infinite moment, and nan for an undefined one.",
        )


def _expect_within(name: str, claimed: float, low: float, high: float) -> None:
    right = math.isinf(high - low) if math.isnan(claimed) else low <= claimed <= high
    found = (
        f"{low / 2 + high / 2:.10g}" if high - low < math.inf else f"from {low:.6g} to {high:.6g}"
    )
    expect(right, f"the {name} is {claimed:.10g}, and the density gives {found}. {_FIX}")


def _check_moments(mesh: Mesh) -> None:
    dist, edges = mesh.ruler.dist, mesh.edges
    if len(edges) < 2 or not math.isfinite(median := mesh.ruler.median):
        return
    unit = float(edges[-1] / 2 - edges[0] / 2) or 1.0
    low, high = _moment_range(mesh, 1, median, unit)
    _expect_within("mean", dist.mean, median + low * unit, median + high * unit)
    if not math.isfinite(dist.mean):
        expect(
            not math.isfinite(dist.variance), f"a mean of {dist.mean} allows no variance. {_FIX}"
        )
        return
    _expect_convergence(mesh, "mean", 1)
    if math.isfinite(dist.variance):
        _expect_convergence(mesh, "variance", 2)
    unit = dist.std if 0 < dist.std < math.inf else unit
    low, high = _moment_range(mesh, 2, dist.mean, unit)
    _expect_within(
        "variance", dist.variance, low * unit * unit - 1e-300, high * unit * unit + 1e-300
    )
    _expect_within("std", dist.std, math.sqrt(max(low, 0)) * unit - 1e-150, np.sqrt(high) * unit)
    if not 1e-290 < dist.variance < math.inf:
        return
    for name, order, shift in (("skewness", 3, 0), ("kurtosis", 4, 3)):
        if _written(dist, name):
            low, high = _moment_range(mesh, order, dist.mean, unit)
            _expect_within(name, getattr(dist, name), low - shift, high - shift)
            if math.isfinite(getattr(dist, name)):
                _expect_convergence(mesh, name, order)


def _check_mode(mesh: Mesh) -> None:
    ruler = mesh.ruler
    mode, logpdf = np.array([float(ruler.dist.mode)]), ruler.routes.logpdf
    if not np.isfinite(mode[0]):
        return
    grain, step = ruler.grain(mode), ruler.spread * np.array([-1e-1, -1e-2, 1e-2, 1e-1])
    if ruler.support.whole:
        grain, step = np.floor(grain), np.append(np.rint(step), [-1, 1])
    height = logpdf(np.concatenate([mode - grain, mode, mode + grain])).max()
    rivals = np.concatenate([mode + step, *(side[LEVELS > 0.01] for side in ruler.quantiles)])
    rivals = rivals[np.abs(rivals - mode) > grain]
    heights = np.append(logpdf(rivals), -np.inf)
    best = int(np.argmax(heights))
    if heights[best] > height + 10 * mesh.tolerance:
        expect(
            False,
            f"the mode is {mode[0]:.10g}, but the pdf is higher at {rivals[best]:.10g}. {_FIX}",
        )


def _outside(mesh: Mesh) -> float:
    """The mass that lies past the outermost edges."""
    return abs(1 - float(mesh.panels.mass.sum() + mesh.atoms.sum())) + 1e-14


def _check_entropy(mesh: Mesh) -> None:
    panels, atoms = mesh.panels, mesh.atoms[mesh.atoms > 0]
    unknown = panels.mass[~panels.agrees].sum() + _outside(mesh)
    if unknown > 1e-7 or not (mesh.ruler.support.whole or len(panels.mass)):
        return
    panels = panels[panels.agrees]
    logs = np.where(panels.weights > 0, panels.log_f, 0)
    value = -(panels.weights * logs).sum() - (atoms * np.log(atoms)).sum()
    doubt = ((panels.allowance + panels.rule_error) * (1 + np.abs(logs).max(axis=1))).sum()
    doubt += 2000 * unknown + 10 * mesh.tolerance * (1 + abs(value))
    _expect_within("entropy", mesh.ruler.dist.entropy, value - doubt, value + doubt)


def _scaled(function: Callable[[Floats], Floats], t: float, x: Floats) -> Floats:
    return function(t * x)


def _check_cf(mesh: Mesh) -> None:
    ruler, panels = mesh.ruler, mesh.panels
    t = 0.7 / (ruler.spread or 1)
    if not 1e-290 < t < 1e290:
        return
    claimed = ruler.dist.cf(t)
    # Where the wave turns more than a radian or two in a panel, its nodes say nothing.
    doubt = 2 * panels.mass[t * (panels.end - panels.start) > 3].sum() + _outside(mesh)
    doubt += 4 * t * float(ruler.grain(np.array([ruler.median]))[0]) + mesh.tolerance
    for part, wave, value in (("real", np.cos, claimed.real), ("imaginary", np.sin, claimed.imag)):
        if doubt < 1:
            found, error = _average(mesh, partial(_scaled, wave, t))
            if math.isfinite(found + error):
                name = f"{part} part of cf({t:.6g})"
                _expect_within(name, value, found - error - doubt, found + error + doubt)


def _check_mgf(mesh: Mesh) -> None:
    ruler, reach = mesh.ruler, float(np.abs(mesh.edges).max(initial=0))
    if not 1e-290 < reach < 1e290 or _outside(mesh) > 1e-12:
        return
    for t in (-5 / reach, 5 / reach):
        claimed = ruler.dist.mgf(t)
        if claimed == math.inf and math.isinf(ruler.support.end(t > 0)):
            continue  # no finite look at a tail can refute that
        found, doubt = _average(mesh, partial(_scaled, np.exp, t))
        doubt += 10 * mesh.tolerance * found
        _expect_within(f"mgf({t:.6g})", claimed, found - doubt, found + doubt)
