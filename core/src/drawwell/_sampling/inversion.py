"""Univariate draws: number i is the quantile of uniform number i."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError
from drawwell._kernel.layout import CHUNK, ENGINE_NONE
from drawwell._numerics.arrays import Floats
from drawwell._protocol.univariate import Univariate
from drawwell._sampling.blocks import Blocks
from drawwell._streams.engines import Engine

BLOCKS = Blocks(4096)
EXACT_POSITIONS = 256  # a sampler that stops before this never pays for a table


def uniforms(engine: Engine, position: int, out: Floats) -> Floats:
    _check_length(engine, position + len(out))
    engine.fill(position, out)
    return out


def _check_length(engine: Engine, end: int) -> None:
    if end > engine.length:
        raise EOFError(
            f'the stream of "{engine.name}" ends after 2^{engine.length.bit_length() - 1} '
            "uniforms. Go on in another replication."
        )


def _exact(dist: Univariate, u: Floats, flip: bool) -> NDArray[Any]:
    with np.errstate(all="ignore"):
        x = dist._dw_routes.both_sides(np.minimum(u, 1 - u), (u > 0.5) ^ flip)
    if np.isnan(x).any():
        raise ConfigError(
            f"the quantile of {dist.title()} is NaN at p = {u[np.isnan(x)][0]}. "
            "Use less extreme parameters, or report this to its plugin's authors."
        )
    return dist._dw_as_draws(x)


def quantiles(dist: Univariate, u: Floats, flip: bool) -> NDArray[Any]:
    """The draws that a sampler gives for these uniforms. Each depends on its own uniform alone."""
    from drawwell._sampling.tables import table_of

    out = np.empty(np.shape(u), dtype=np.float64 if dist.dtype == object else dist.dtype)
    flat, table = out.reshape(-1), table_of(dist)
    flat.view(np.float64)[:] = np.ravel(u)
    if table.draw((ENGINE_NONE, b"", 0, 0), flat, flip):
        rows = table.missing(flat)
        flat[rows] = _exact(dist, np.ravel(u)[rows], flip)
    return dist._dw_decoded(out) if dist.dtype == object else out


def invert(
    dist: Univariate,
    engine: Engine,
    start: int,
    out: NDArray[Any],
    flip: bool,
    *,
    blocks: Blocks | None,
) -> None:
    """Fill `out` from uniform number `start` on.

    With `blocks`, `out` spans whole blocks, and the plugin is only ever called on the points of one
    of them: its last bits cannot then depend on how the user batches.
    """
    if out.dtype == object:
        places = np.empty(len(out))
        invert(dist, engine, start, places, flip, blocks=blocks)
        out[:] = dist._dw_decoded(places)
        return
    if blocks is not None and start < EXACT_POSITIONS:
        for _, first, end in blocks.spans(start, min(start + len(out), EXACT_POSITIONS)):
            out[: end - first] = _exact(dist, uniforms(engine, first, np.empty(end - first)), flip)
            out, start = out[end - first :], end
    if not len(out):
        return
    from drawwell._sampling.tables import table_of

    _check_length(engine, start + len(out))
    table = table_of(dist)
    if engine._native == ENGINE_NONE:
        engine.fill(start, out.view(np.float64))
    missed = table.draw(engine._origin(start), out, flip)
    if not missed:
        return
    groups = {(start, start + len(out))}
    if blocks is not None:
        ends = (min(first + step, len(out) - 1) for first in missed for step in (0, CHUNK - 1))
        groups = {blocks.around(start + index) for index in ends}
    for first, end in groups:
        part = out[first - start : end - start]
        if (rows := table.missing(part)).any():
            part[rows] = _exact(dist, uniforms(engine, first, np.empty(end - first))[rows], flip)
