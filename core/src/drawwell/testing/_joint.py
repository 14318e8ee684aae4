"""Checks of vectors and matrices: the density against the draws, and the statistics."""

import math

import numpy as np

from drawwell._numerics.arrays import Floats, Ints
from drawwell._protocol.drawn import Multivariate
from drawwell.testing._case import SEED, Case, SkipError, expect
from drawwell.testing._simulate import LIMIT, share

_MOST_DIMENSIONS = 10
_ADVICE = "Check _logpdf, its constant above all, against the drawing algorithm."


def check_joint_statistics(dist: Multivariate) -> None:
    event, size = tuple(dist.event_shape), math.prod(dist.event_shape)
    shapes = {"mean": event, "variance": event, "cov": (size, size)}
    stated = {name: np.asarray(getattr(dist, name)) for name in shapes if hasattr(dist, name)}
    if not stated:
        raise SkipError("it states none")
    for name, value in stated.items():
        right = value.shape == shapes[name]
        expect(right, f"the {name} has shape {value.shape}. Give it shape {shapes[name]}.")
    if "cov" in stated and np.isfinite(cov := stated["cov"]).all():
        slack = 1e-9 * np.abs(cov).max()
        sound = np.abs(cov - cov.T).max() <= slack and np.linalg.eigvalsh(cov)[0] >= -slack * size
        expect(sound, "the cov is not symmetric and positive semidefinite. Correct its formula.")
        same = np.allclose(np.diag(cov), stated["variance"].ravel(), rtol=1e-7, atol=slack)
        expect(same, "the variance is not the diagonal of the cov. Correct one of them.")


def check_joint_density(case: Case, dist: Multivariate) -> None:
    if type(dist)._logpdf is Multivariate._logpdf or not hasattr(dist, "logpdf"):
        raise SkipError("it has no density")
    draws = case.draws
    try:
        batch = dist.logpdf(draws[:8])
    except AttributeError as error:
        raise SkipError(str(error)) from None
    singly = np.array([dist.logpdf(draw) for draw in draws[:8]])
    expect(
        np.allclose(batch, singly, rtol=1e-6, atol=1e-6, equal_nan=True),
        "logpdf gives other values in a batch than one by one. Sum over every axis but the first.",
    )
    if draws.dtype.kind == "i":
        _check_masses(dist, draws)
    else:
        _check_volume(dist, draws.reshape(len(draws), -1))


def _check_masses(dist: Multivariate, draws: Ints) -> None:
    """The likeliest outcomes of the first draws must recur as often as the pdf says."""
    first, rest = draws[:512], draws[512:].reshape(-1, draws[0].size)
    if not len(rest):
        raise SkipError("its draws are too large to count")
    outcomes = np.unique(first, axis=0)
    masses = dist.pdf(outcomes)
    order = np.argsort(-masses)
    for count in (1, 4, 16, 64):
        chosen, mass = outcomes[order[:count]], float(masses[order[:count]].sum())
        hits = sum(int((rest == outcome.ravel()).all(axis=1).sum()) for outcome in chosen)
        expect(
            mass <= 1 + 1e-7 and share("", hits, len(rest), min(mass, 1.0)).ok,
            f"the pdf gives {mass:.6g} to its {len(chosen)} likeliest outcomes, and they are "
            f"{hits / len(rest):.6g} of the draws. {_ADVICE}",
        )


def _free_coordinates(x: Floats) -> list[int]:
    """The first columns that fix the rest, as on a simplex or among symmetric matrices."""
    free: list[int] = []
    for column, values in enumerate(x.T):
        if np.ptp(values) <= 4e-16 * np.abs(values).max():
            continue
        if len(np.unique(values)) < len(values) or np.std(values) < 1e-5 * np.abs(values).max():
            raise SkipError("its draws have atoms, or too few digits")
        part = x[:, [*free, column]] - x[:, [*free, column]].mean(axis=0)
        thinnest = np.linalg.svd(part / np.linalg.norm(part, axis=0), compute_uv=False)[-1]
        if thinnest > 1e-10:
            free.append(column)
            if thinnest < 1e-3 or len(free) > _MOST_DIMENSIONS:
                raise SkipError("its draws fill too thin or too large a space")
    if not free:
        raise SkipError("it is a point mass")
    return free


def _check_volume(dist: Multivariate, x: Floats) -> None:
    """Over an ellipsoid, the integral of min(f, c) is the mean of min(1, c / f) at the draws.

    Both sides average bounded terms, so poles and heavy tails cannot mislead them.
    """
    pilot, x = x[: len(x) // 8], x[len(x) // 8 :]
    if len(pilot) < 128 or not (np.abs(pilot) < 1e100).all():
        raise SkipError("its draws are too large")
    offsets = np.abs(pilot - np.median(pilot, axis=0))
    remoteness = (offsets / (np.median(offsets, axis=0) + 1e-100)).max(axis=1)
    pilot = pilot[remoteness <= np.quantile(remoteness, 0.8)]
    free, centre = _free_coordinates(pilot), pilot.mean(axis=0)
    d = len(free)
    root = np.linalg.cholesky(np.atleast_2d(np.cov(pilot[:, free].T)))
    pilot_z, z = (np.linalg.solve(root, (part - centre)[:, free].T).T for part in (pilot, x))
    axes = np.linalg.lstsq(pilot_z, pilot - centre)[0]
    radius = float(np.quantile(np.linalg.norm(pilot_z, axis=1), 0.7))

    def logpdf(points: Floats) -> Floats:
        return np.asarray(dist.logpdf(points.reshape(-1, *dist.event_shape)))

    rng = np.random.default_rng(SEED)
    probes = rng.standard_normal((len(x) // 2, d))
    probes *= (radius * rng.random(len(probes)) ** (1 / d) / np.linalg.norm(probes, axis=1))[
        :, None
    ]
    cap = float(np.median(logpdf(pilot[:256])))
    filled = np.exp(np.minimum(logpdf(centre + probes @ axes) - cap, 0))
    if not math.isfinite(cap) or np.mean(filled > 0) < 0.1:
        raise SkipError("its support is curved or too thin")
    inside = np.linalg.norm(z, axis=1) <= radius
    met = np.zeros(len(x))
    met[inside] = np.exp(np.minimum(cap - logpdf(x[inside]), 0))
    log_ball = d * math.log(radius * math.sqrt(math.pi)) - math.lgamma(d / 2 + 1)
    # On a flat subspace, a density is either for the free coordinates or for its own volume.
    measures = (np.log(np.diag(root)).sum(), np.linalg.slogdet(axes @ axes.T)[1] / 2)
    regions = [(filled, met)]
    regions += [(filled * (probes[:, i] > 0), met * (z[:, i] > 0)) for i in range(d)]
    misses = [
        max(_miss(a, np.exp(cap + log_ball + measure), b) for a, b in regions)
        for measure in measures
    ]
    distance, ratio = min(misses)
    expect(
        distance <= LIMIT,
        f"near the centre the pdf adds up to {ratio:.4g} times what the draws show. {_ADVICE}",
    )


def _miss(filled: Floats, scale: float, met: Floats) -> tuple[float, float]:
    """How many standard errors apart the two sides are, and their ratio."""
    errors = [
        (np.std(terms) + 2 / math.sqrt(len(terms))) / math.sqrt(len(terms))
        for terms in (filled, met)
    ]
    integral = scale * filled.mean()
    return abs(integral - met.mean()) / math.hypot(
        scale * errors[0], errors[1]
    ), integral / met.mean()
