"""What can be learnt about a chain by probing its exit probability."""

import math
from collections.abc import Callable

import numpy as np

from drawwell._chains.survival import DEAD
from drawwell._derive.whole import LAST_EXACT
from drawwell._numerics.arrays import Bools, Elementwise, Floats

_SCANNED = 2**16


def first_state(holds: Callable[[Floats], Bools], start: float) -> float:
    """The first state from `start` at which something holds, or inf.

    Every early state is tried. Later ones are sampled, so there it must hold for a stretch.
    """
    done = 0
    while done < _SCANNED:
        states = start + np.arange(done, done := max(16 * done, 256), dtype=np.float64)
        if (found := holds(states)).any():
            return float(states[found][0])
    states = start + np.floor(np.geomspace(_SCANNED - 1, LAST_EXACT, 512))
    while (found := holds(states)).any():
        index = int(np.argmax(found))
        low, high = states[max(index - 1, 0)], states[index]
        states = np.unique(np.floor(np.linspace(low, high, 64)))
        if len(states) <= 2:
            return float(high)
    return math.inf


def horizon(linger: Elementwise, start: float) -> float:
    """The state that no streak outlives, as far as floats can tell; inf if that is not early."""
    done, total = 0, 0.0
    while done < _SCANNED:
        states = start + np.arange(done, done := max(2 * done, 64), dtype=np.float64)
        totals = total - np.cumsum(np.log(np.clip(linger(states), 0, 1)))
        if (over := ~(totals < DEAD)).any():  # a state with no number ends nothing
            return math.inf if np.isnan(totals[over][0]) else float(states[over][0])
        total = totals[-1]
    return math.inf


def last_state(linger: Elementwise, start: float) -> float:
    """The first state with a certain exit; inf if, like tanh, it only rounds to certain."""

    def unusual(states: Floats) -> Bools:
        chances = linger(states)
        return ~((chances > 0) & (chances <= 1))

    # A formula may leave [0, 1] on either side once past its end, as 1 / (n + 1 - k) does.
    last = first_state(unusual, start)
    if last < math.inf and linger(np.array([last]))[0] > 1:
        last = first_state(lambda states: ~(linger(states) > 0), last)
    if start + 2 <= last < math.inf:
        before, halfway = linger(np.array([last - 1, (start + last) // 2]))
        if before < 1e-12 and halfway < 1e-4:
            return math.inf
    return last


def past_rounding(hazard: Elementwise) -> Elementwise:
    """Continue a hazard of about a / k that was written as 1 - x, and so rounds away to 0.

    Left alone it would look like a streak that may never end. Its reciprocal is a straight line.
    """
    steps = np.floor(1.3 * 2.0 ** np.arange(8, 80))
    values = hazard(steps)
    faint = np.flatnonzero(values < 2.0**-18)
    if values[-1] != 0 or not len(faint) or faint[0] == 0:
        return hazard
    at = faint[0]
    if not (abs(values[at - 1] / values[at] - 2) < 1e-2 and values[values > 0][-1] < 2.0**-50):
        return hazard
    slope = (1 / values[at] - 1 / values[at - 1]) / (steps[at] - steps[at - 1])
    slope = round(slope) if abs(slope - 1) < 1e-8 else slope  # the border of an infinite mean

    def continued(step: Floats) -> Floats:
        line = 1 / values[at] + slope * (step - steps[at])
        return np.where(step > steps[at], 1 / line, hazard(step))

    return continued
