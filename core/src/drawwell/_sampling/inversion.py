"""Univariate draws: number i is the quantile of uniform number i, and depends on nothing else."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError
from drawwell._kernel.layout import CHUNK, ENGINE_NONE
from drawwell._numerics.arrays import Floats, Ints
from drawwell._protocol.univariate import Univariate
from drawwell._sampling.tables import FEW_DRAWS, KernelTable, is_stepped, shared, table_of
from drawwell._streams.engines import Engine

_GIVEN = (ENGINE_NONE, b"", 0, 0)  # the uniforms are in `out` already
_NEAR_A_STEP = 1e-9


def uniforms(engine: Engine, position: int, out: Floats) -> Floats:
    check_length(engine, position + len(out))
    engine.fill(position, out)
    return out


def check_length(engine: Engine, end: int) -> None:
    if end > engine.length:
        raise EOFError(
            f'the stream of "{engine.name}" ends after 2^{engine.length.bit_length() - 1} '
            "uniforms. Go on in another replication."
        )


@np.errstate(all="ignore")
def _solved(dist: Univariate, u: Floats, flip: bool) -> Floats:
    x = dist._dw_routes.both_sides(np.minimum(u, 1 - u), (u > 0.5) ^ flip)
    if np.isnan(x).any():
        raise ConfigError(
            f"the quantile of {dist.title()} is NaN at p = {u[np.isnan(x)][0]}. "
            "Use less extreme parameters, or report this to its plugin's authors."
        )
    return x


def _singly(dist: Univariate, u: Floats, flip: bool) -> Floats:
    return np.concatenate([_solved(dist, one, flip) for one in u[:, None]])


def _as_draws(dist: Univariate, x: Floats, u: Floats, flip: bool) -> NDArray[Any]:
    if dist._dw_kind != "whole" or np.abs(x).max(initial=0) <= 2.0**53:
        return dist._dw_as_draws(x)
    from drawwell._sampling.wide import as_draws

    return as_draws(dist, x, 1 - u if flip else u)


def exact_draws(dist: Univariate, u: Floats, flip: bool) -> NDArray[Any]:
    """The draws that a table misses.

    A plugin's last bits may depend on its batch, as a matrix product's do. So it is asked for one
    point at a time, unless a trial has shown that it need not be.
    """
    own = shared(dist)
    if own.elementwise is None and is_stepped(dist):
        own.elementwise = True
    if own.elementwise is None and len(u) > 2:
        p = np.geomspace(1e-9, 0.4, 8)
        trial = np.append(p, 1 - p)
        with np.errstate(all="ignore"):
            together = dist._dw_routes.both_sides(np.tile(p, 2), trial > 0.5)
            apart = [dist._dw_routes.inverse(q, side) for side in (False, True) for q in p[:, None]]
        own.elementwise = together.tobytes() == np.concatenate(apart).tobytes()
    return _as_draws(dist, (_solved if own.elementwise else _singly)(dist, u, flip), u, flip)


def _without_table(dist: Univariate, u: Floats, flip: bool) -> NDArray[Any] | None:
    """The first few counts. None if one is so near a step that a table could round it otherwise."""
    x, p, upper = _solved(dist, u, flip), np.minimum(u, 1 - u), (u > 0.5) ^ flip
    with np.errstate(all="ignore"):
        for side in (False, True):
            k = x[upper == side]
            steps = dist._dw_routes.prob(np.append(k, np.nextafter(k, -np.inf)), side)
            if (np.abs(steps.reshape(2, -1) / p[upper == side] - 1) < _NEAR_A_STEP).any():
                return None
    return _as_draws(dist, x, u, flip)


def _missing(table: KernelTable, out: NDArray[Any], chunks: list[int]) -> Ints:
    if len(chunks) * CHUNK * 16 > len(out):
        return np.flatnonzero(table.missing(out))
    return np.concatenate([i + np.flatnonzero(table.missing(out[i : i + CHUNK])) for i in chunks])


def quantiles(dist: Univariate, u: Floats, flip: bool) -> NDArray[Any]:
    """The draws that a sampler gives for these uniforms. Each depends on its own uniform alone."""
    out = np.empty(np.shape(u), dtype=np.float64 if dist.dtype == object else dist.dtype)
    flat, given, own = out.reshape(-1), np.ravel(u), shared(dist)
    if dist._dw_kind == "whole" and dist._dw_fine is not None:
        from drawwell._sampling.wide import spare_bits

        given = 1 - given if flip else given
        flat[:] = dist._dw_fine(given, spare_bits(given))
        return out
    tabled = own.table or own.worth_a_table(dist, len(flat))
    if not tabled and (draws := _without_table(dist, given, flip)) is not None:
        flat[:] = draws
    elif len(flat):
        flat.view(np.float64)[:] = given
        if chunks := (table := table_of(dist)).draw(_GIVEN, flat, flip):
            rows = _missing(table, flat, chunks)
            flat[rows] = exact_draws(dist, given[rows], flip)
    return dist._dw_decoded(out) if dist.dtype == object else out


def invert(dist: Univariate, engine: Engine, start: int, out: NDArray[Any], flip: bool) -> None:
    """Fill `out` from uniform number `start` on."""
    table = shared(dist).table
    untabled = table is None and is_stepped(dist) and (len(out) <= FEW_DRAWS or dist._dw_fine)
    if untabled or out.dtype.hasobject:
        out[:] = quantiles(dist, uniforms(engine, start, np.empty(len(out))), flip)
        return
    if engine._native == ENGINE_NONE:  # the kernel's own streams outlast any sampler
        uniforms(engine, start, out.view(np.float64))
    table = table or table_of(dist)
    if chunks := table.draw(engine._origin(start), out, flip):
        rows = _missing(table, out, chunks)
        out[rows] = exact_draws(dist, _uniforms_at(engine, start, rows), flip)


def _uniforms_at(engine: Engine, start: int, rows: Ints) -> Floats:
    span = int(rows[-1] - rows[0]) + 1
    if span < 8 * len(rows) or start + int(rows[-1]) >= 2**64:
        return np.asarray(uniforms(engine, start + int(rows[0]), np.empty(span))[rows - rows[0]])
    u = np.empty(len(rows))
    engine.gather(rows.astype(np.uint64) + np.uint64(start), u)
    return u
