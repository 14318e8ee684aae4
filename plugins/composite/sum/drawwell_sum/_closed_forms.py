"""Families that are closed under addition. Their plugins are used if they are installed."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, cast

import drawwell as dw
from drawwell.plugin import Univariate

Group = tuple[str, float]
"""A family, with the parameter that its members must share."""

_MOST_STAGES = 40

# For each plugin's module: the group that a distribution falls in, and its parameters that add up.
_READ: dict[str, Callable[[Any], tuple[Group, tuple[float, ...]]]] = {
    "drawwell_normal": lambda dist: (("normal", 0), (dist.mean, dist.variance)),
    "drawwell_cauchy": lambda dist: (("cauchy", 0), (dist.location, dist.scale)),
    "drawwell_levy": lambda dist: (("levy", 0), (dist.location, math.sqrt(dist.scale))),
    "drawwell_exponential": lambda dist: (("gamma", dist.mean), (1,)),
    "drawwell_erlang": lambda dist: (("gamma", dist.scale), (dist.shape,)),
    "drawwell_gamma": lambda dist: (("gamma", dist.scale), (dist.shape,)),
    "drawwell_chi_squared": lambda dist: (("gamma", 2), (dist.df / 2,)),
    "drawwell_poisson": lambda dist: (("skellam", 0), (dist.mean, 0)),
    "drawwell_skellam": lambda dist: (("skellam", 0), (dist.mu1, dist.mu2)),
    "drawwell_binomial": lambda dist: (("binomial", dist.p), (dist.n,)),
    "drawwell_geometric": lambda dist: (("negative binomial", dist.p), (1,)),
    "drawwell_negative_binomial": lambda dist: (("negative binomial", dist.p), (dist.r,)),
}
# For each family: its table, from the shared parameter and the totals.
_WRITE: dict[str, Callable[..., dict[str, Any]]] = {
    "normal": lambda _, mean, variance: {"mean": mean, "variance": variance},
    "cauchy": lambda _, location, scale: {"location": location, "scale": scale},
    "levy": lambda _, location, root: {"location": location, "scale": root * root},
    "gamma": lambda scale, shape: {"shape": shape, "scale": scale},
    "skellam": lambda _, a, b: (
        {"mu1": a, "mu2": b} if b else {"distribution": "poisson", "mean": a}
    ),
    "binomial": lambda p, n: {"n": n, "p": p},
    "negative binomial": lambda p, r: {"r": r, "p": p},
}


def simplified(terms: Sequence[Univariate]) -> tuple[list[Univariate], float]:
    """As few terms as closed forms allow, and a constant to add to them."""
    rest, shifts = [], []
    groups: dict[Group, list[tuple[Univariate, tuple[float, ...]]]] = defaultdict(list)
    for term in terms:
        dist, shift = _unshifted(term)
        shifts.append(shift)
        if dist.minimum == dist.maximum:
            shifts.append(dist.minimum)
        elif read := _read(dist):
            groups[read[0]].append((dist, read[1]))
        else:
            rest.append(dist)
    for (family, shared), members in groups.items():
        totals = map(math.fsum, zip(*(added for _, added in members), strict=True))
        table = {"distribution": family} | _WRITE[family](shared, *totals)
        rest += _replaced([dist for dist, _ in members], table)
    return _with_stages_joined(rest), math.fsum(shifts)


def _only_scaled(dist: Any) -> bool:
    everything = (-math.inf, math.inf)
    return getattr(dist, "truncate", None) == getattr(dist, "clip", None) == everything


def _unshifted(term: Any) -> tuple[Univariate, float]:
    if _only_scaled(term) and term.shift:
        return term.of.transformed(multiply=term.multiply), term.shift
    return term, 0.0


def _read(dist: Any) -> tuple[Group, tuple[float, ...]] | None:
    if not _only_scaled(dist):
        reader = _READ.get(type(dist).__module__)
        return reader(dist) if reader else None
    match _read(dist.of):
        case ("normal", _) as group, _:
            return group, (dist.mean, dist.variance)
        case ("cauchy", _) as group, (location, scale):
            return group, (dist.multiply * location, abs(dist.multiply) * scale)
        case ("gamma", scale), shape if dist.multiply > 0:
            return ("gamma", scale * dist.multiply), shape
        case ("skellam", _) as group, means if dist.multiply == -1:
            return group, means[::-1]
    return None


def _with_stages_joined(dists: list[Univariate]) -> list[Univariate]:
    """Exponential stages at different rates make a hypoexponential."""
    staged, others = [], []
    rates: list[float] = []
    for dist in dists:
        match _read(dist):
            case ("gamma", scale), (shape,) if (
                shape % 1 == 0 and len(rates) + shape <= _MOST_STAGES
            ):
                staged.append(dist)
                rates += [1 / scale] * int(shape)
            case _:
                others.append(dist)
    return others + _replaced(staged, {"distribution": "hypoexponential", "rates": rates})


def _replaced(dists: list[Univariate], table: dict[str, Any]) -> list[Univariate]:
    if len(dists) < 2:
        return dists
    try:
        return [cast("Univariate", dw.distribution(table))]
    except dw.ConfigError:  # not installed, or beyond its limits
        return dists
