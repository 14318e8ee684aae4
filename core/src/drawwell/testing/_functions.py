"""Checks of a univariate distribution's functions against each other."""

import numpy as np

from drawwell._derive.tails import INVERSE, LOG_INVERSE, LOG_PROB, PROB
from drawwell._numerics.arrays import Bools, Floats
from drawwell.testing._case import Case, SkipError, expect, expect_all
from drawwell.testing._mesh import Panels
from drawwell.testing._ruler import LEVELS, SMALLEST, TOLERANCE, Ruler

_ADVICE = "Check both formulas, and that no tail is taken from 1 by subtraction."


def check_density(case: Case) -> None:
    ruler = case.ruler
    if ruler.dist._dw_is_point:
        raise SkipError("it is a point mass")
    mesh, routes = case.mesh, ruler.routes
    panels = mesh.panels
    wrong = panels.disagrees
    if ruler.support.kind == "mixed":
        wrong &= (panels.integral > panels.mass) | ~_may_hold_atoms(ruler, panels)
    if ruler.continuous:
        _expect_no_mass_at_infinity(ruler)
        if ruler.spread <= ruler.grain(np.array([ruler.median]))[0]:
            wrong &= panels.integral > panels.mass  # what is missing lies between two floats
    if wrong.any():
        worst = int(np.argmax(np.where(wrong, np.abs(panels.integral - panels.mass), -1)))
        total = np.where(wrong, panels.integral, panels.mass).sum() + mesh.atoms.sum()
        expect(
            False,
            f"from {panels.start[worst]:.10g} to {panels.end[worst]:.10g} the pdf adds up to "
            f"{panels.integral[worst]:.10g}, and the cdf rises by {panels.mass[worst]:.10g} "
            f"(in all the pdf has {total:.8g}). {_ADVICE}",
        )
    if ruler.support.whole or ruler.listed:
        k, (steps, allowance) = mesh.edges, mesh.edge_masses()
        masses = routes.pdf(k)
        expect_all(
            (np.abs(masses - steps) <= allowance) | (np.abs(k) >= 2.0**53),
            lambda i: (
                f"pdf({k[i]:.16g}) is {masses[i]:.10g}, and the cdf steps by "
                f"{steps[i]:.10g} there. {_ADVICE}"
            ),
        )


def _may_hold_atoms(ruler: Ruler, panels: Panels) -> Bools:
    """Atoms should be declared, but of infinitely many only the weightier ones can be."""
    points = ruler.support.breakpoints
    declared: Bools = np.searchsorted(points, panels.end) > np.searchsorted(
        points, panels.start, "right"
    )
    return declared | (panels.mass < 1e-3) | (panels.integral <= 0)


def _expect_no_mass_at_infinity(ruler: Ruler) -> None:
    for upper in (False, True):
        if np.isinf(ruler.quantiles[upper][LEVELS > 1e-6]).any():
            far = np.array([-1e200, 1e200, 1e300]) * (1 if upper else -1)
            first, near, last = ruler.routes.prob(far, upper)
            expect(
                not 0 < near == last < first - 0.01,
                f"the {PROB[upper]} stops at {last:.8g} and never falls to 0. Check its constant.",
            )


def check_functions(case: Case) -> None:
    ruler = case.ruler
    routes, (low, high) = ruler.routes, ruler.dist._dw_ends()
    expect(low <= high, f"the support runs from {low} to {high}. Correct minimum or maximum.")
    for upper in (False, True):
        expect_inverse(ruler, INVERSE[upper], LEVELS, ruler.quantiles[upper], upper)
        if LOG_INVERSE[upper] in routes.given:
            x = routes.log_inverse(np.log(LEVELS), upper)
            expect_inverse(ruler, f"{LOG_INVERSE[upper]} of the log", LEVELS, x, upper)
    x = ruler.support.within(*ruler.quantiles)
    tails = [routes.prob(x, upper) for upper in (False, True)]
    least, most = ruler.around(x, ruler.grain(x), False)
    blur = most - least
    expect_all(
        np.abs(tails[0] + tails[1] - 1) <= TOLERANCE + blur,
        lambda i: (
            f"at {x[i]:.10g} the cdf is {tails[0][i]:.10g} and the ccdf {tails[1][i]:.10g}, "
            "which do not add up to 1. Check both formulas."
        ),
    )
    for upper in (False, True):
        if LOG_PROB[upper] in routes.given:
            _expect_logarithm(ruler, x, upper)
    if "pdf" in routes.given and "logpdf" in routes.given:
        logs, plain = routes.logpdf(x), routes.pdf(x)
        wobble = np.abs(routes.logpdf(x + ruler.grain(x) * ruler.continuous) - logs)
        judged = (np.abs(logs) < 600) | ~(np.abs(np.log(plain)) >= 600)
        expect_all(
            ~judged | (np.abs(np.log(plain) - logs) <= TOLERANCE + np.nan_to_num(wobble)),
            lambda i: (
                f"at {x[i]:.10g} the pdf is {plain[i]:.10g}, and exp(logpdf) is "
                f"{np.exp(logs[i]):.10g}. Check both formulas."
            ),
        )


def expect_inverse(ruler: Ruler, name: str, p: Floats, x: Floats, upper: bool) -> None:
    """The tail must pass through p at x, give or take the last digits of x."""
    reach = np.maximum(np.minimum(1e-10 * ruler.size(x), 1e-3 * ruler.spread), ruler.grain(x))
    least, most = ruler.around(x, reach, upper)
    if not ruler.continuous:  # p may lie anywhere in the step at x
        step = ruler.around(ruler.before(x), reach, upper)
        least, most = np.minimum(least, step[0]), np.maximum(most, step[1])
    slack = TOLERANCE * p + ruler.floor(upper)
    expect_all(
        (least - slack <= p) & (p <= most + slack),
        lambda i: (
            f"{name} at {p[i]:.3g} is {x[i]:.16g}, where the {PROB[upper]} is "
            f"{ruler.routes.prob(x[i : i + 1], upper)[0]:.10g}. {_ADVICE}"
        ),
    )


def _expect_logarithm(ruler: Ruler, x: Floats, upper: bool) -> None:
    """Near 0, a tail's logarithm is all that is known of the other tail, so it is held to that."""
    logs = ruler.routes.log_prob(x, upper)
    for side, implied in ((upper, np.exp(logs)), (not upper, -np.expm1(logs))):
        least, most = ruler.around(x, ruler.grain(x), side)
        slack = TOLERANCE * most + SMALLEST
        good = (least - slack <= implied) & (implied <= most + slack)
        i = int(np.argmin(good)) if len(x) else 0
        if not good.all():
            expect(
                False,
                f"at {x[i]:.10g} the {LOG_PROB[upper]} is {logs[i]:.10g}, and the {PROB[side]} is "
                f"{most[i]:.10g}. {_ADVICE}",
            )
