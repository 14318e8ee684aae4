"""Adaptive integrals and sums of positive functions, carried out in logarithms.

One rule serves both: 20 Gauss-Lobatto nodes on a panel. For a sum over the whole numbers of
[a, b) the nodes are rounded, and the polynomials orthogonal on that grid (Gram's) stand in for
Legendre's. The rule includes a panel's ends, so a jump cannot hide beside one.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from drawwell._numerics.arrays import EPSILON, Bools, Elementwise, Floats, Ints, log_sum

NODES = 20
_SMOOTH_SUM = 256  # from this many terms on, the rounded nodes are distinct and well spread
_RESOLVED = 1e-11  # for the last coefficients; a smooth panel's error is about their square
_MOST_ROUNDS = 64
_MOST_PANELS = 40_000
_CROWD = 256


def _orthogonal(s: Floats, terms: Floats | float) -> Floats:
    """Gram's orthonormal polynomials at s, on a new last axis; Legendre's for infinite terms."""
    values, before, step = [np.ones_like(s)], np.zeros_like(s), np.zeros(())
    for k in range(1, NODES):
        next_step = np.sqrt(k * k * (1 - (k / terms) ** 2) / (4 * k * k - 1))
        values.append((s * values[-1] - step * before) / next_step)
        before, step = values[-2], next_step
    return np.stack(values, axis=-1)


@cache
def lobatto() -> tuple[Floats, Floats]:
    """Nodes on [-1, 1], and the matrix from values there to orthonormal Legendre coefficients."""
    k = np.arange(1, NODES - 2)
    jacobi = np.diag(np.sqrt(k * (k + 2) / ((2 * k + 1) * (2 * k + 3))), -1)
    inner = np.linalg.eigvalsh(jacobi)
    nodes = np.concatenate([[-1.0], (inner - inner[::-1]) / 2, [1.0]])
    return nodes, np.asarray(np.linalg.inv(_orthogonal(nodes, np.inf)), dtype=float)


@dataclass(frozen=True)
class Panels:
    """Intervals [start, end), each with a row of nodes that integrates the function on it."""

    start: Floats
    end: Floats
    owner: Ints
    x: Floats
    log_f: Floats
    log_weight: Floats
    log_mass: Floats
    error: Floats

    def __getitem__(self, rows: Bools | Ints) -> "Panels":
        return Panels(*(column[rows] for column in vars(self).values()))

    @staticmethod
    def joined(parts: "list[Panels]") -> "Panels":
        return Panels(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))


def _evaluate(log_f: Elementwise, a: Floats, b: Floats, owner: Ints, whole: bool) -> Panels:
    nodes, to_coefficients = lobatto()
    width = (b - a)[:, None]
    rows = np.tile(to_coefficients[[0, -2, -1]], (len(a), 1, 1))
    x = a[:, None] + (width - whole) * ((nodes + 1) / 2)
    if whole:
        x = np.rint(x)
        rounded = (width[:, 0] >= _SMOOTH_SUM) & (width[:, 0] < 2.0**40)
        rounded &= np.maximum(np.abs(a), np.abs(b)) < 2.0**53  # beyond, nodes would coincide
        if rounded.any():
            s = (2 * (x - a[:, None]) + 1 - width)[rounded] / width[rounded]
            rows[rounded] = np.linalg.inv(_orthogonal(s, width[rounded]))[:, [0, -2, -1]]
        short = width[:, 0] <= NODES
        x[short] = a[short, None] + np.minimum(np.arange(NODES), width[short] - 1)
        rows[short] = 0
        rows[short, 0] = (np.arange(NODES) < width[short]) / width[short]
    else:  # just inside, because a density may jump or be infinite at a panel's end
        x = np.clip(x, np.nextafter(a, b)[:, None], np.nextafter(b, a)[:, None])
    logs = log_f(x.ravel()).reshape(x.shape)
    logs = np.where(logs < np.inf, logs, -np.inf)
    top = logs.max(axis=1)
    some = top > -np.inf
    scaled = np.exp(logs - np.where(some, top, 0)[:, None])
    mean, *last = np.sum(rows * scaled[:, None, :], axis=2).T
    error = np.where(some, (np.abs(last[0]) + np.abs(last[1])) / mean, 0)
    # Rounding of the logarithms and of the nodes leaves this much, however far we split.
    spread = np.minimum(np.ptp(logs, axis=1), 1)
    rounding = np.abs(top) + spread * np.maximum(np.abs(a), np.abs(b)) / (b - a) * (not whole)
    error[error < 4 * EPSILON * rounding] = 0
    if whole:
        error[(width[:, 0] > NODES) & (width[:, 0] < _SMOOTH_SUM)] = np.inf
    log_width = np.log(width)
    log_mass = np.where(some, top + np.log(mean) + log_width[:, 0], -np.inf)
    return Panels(a, b, owner, x, logs, np.log(rows[:, 0]) + log_width, log_mass, error)


def _totals(panels: Panels, count: int) -> Floats:
    totals = np.full(count, -np.inf)
    np.logaddexp.at(totals, panels.owner, panels.log_mass)
    return totals


def refine(
    log_f: Elementwise,
    start: Floats,
    end: Floats,
    *,
    whole: bool,
    owner: Ints | None = None,
    log_floor: float = -np.inf,
) -> Panels:
    """Halve panels until each resolves exp(log_f), holds under exp(log_floor), or is only noise.

    With `owner`, a panel also stops once its error is lost in the total of its owner's panels.
    """
    owners = np.zeros(len(start), dtype=np.int64) if owner is None else owner
    count = int(owners.max(initial=0)) + 1
    panels = _evaluate(log_f, start, end, owners, whole)
    finished, finished_total = [], np.full(count, -np.inf)
    noisy = np.zeros(len(start), dtype=bool)
    for _ in range(_MOST_ROUNDS):
        middle = panels.start + (panels.end - panels.start) / 2
        middle = np.floor(middle) if whole else middle
        split = (panels.error > _RESOLVED) & (panels.log_mass > log_floor) & ~noisy
        split &= (panels.start < middle) & (middle < panels.end)
        if owner is not None:
            total = np.logaddexp(finished_total, _totals(panels, count))[panels.owner]
            split &= np.log(np.minimum(panels.error, 1)) + panels.log_mass >= total - 37
        elif not whole and split.sum() > _CROWD + len(start):  # rough, and where no draw goes
            split &= panels.log_mass > -80
        if not 0 < split.sum() <= _MOST_PANELS + len(start):
            break
        finished.append(panels[~split])
        finished_total = np.logaddexp(finished_total, _totals(finished[-1], count))
        parents, middle = panels[split], middle[split]
        a, b = np.concatenate([parents.start, middle]), np.concatenate([middle, parents.end])
        panels = _evaluate(log_f, a, b, np.tile(parents.owner, 2), whole)
        # A kink or a jump spoils one half only. Noise spoils both, and as badly as before.
        better = panels.error.reshape(2, -1).min(axis=0)
        noisy = np.tile((better > parents.error / 8) & (parents.error < 1e-4), 2)
        noisy &= panels.error < np.inf  # a short sum must go on to single terms
    return Panels.joined([*finished, panels])


def log_integrals(log_f: Elementwise, start: Floats, end: Floats, *, whole: bool) -> Floats:
    """The logarithm of the integral (or sum) of exp(log_f) over each [start, end)."""
    rows = np.flatnonzero(start < end)
    if not len(rows):
        return np.full(len(start), -np.inf)
    return _totals(refine(log_f, start[rows], end[rows], whole=whole, owner=rows), len(start))


def log_integral(log_f: Elementwise, edges: Floats, *, whole: bool) -> float:
    """The logarithm of one integral (or sum), from the first of the sorted edges to the last."""
    if len(edges) < 2:
        return -np.inf
    owner = np.zeros(len(edges) - 1, dtype=np.int64)
    return float(log_sum(refine(log_f, edges[:-1], edges[1:], whole=whole, owner=owner).log_mass))
