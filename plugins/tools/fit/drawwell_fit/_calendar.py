"""Which days of a record count as observed."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Bools, Floats

Days: TypeAlias = NDArray[np.int64]

MOST_DAYS = 36_525
_BUSY = 12  # arrivals a day, at which chance leaves one day in 160,000 empty
_MISSED = 30  # arrivals that a stretch would have had, for it to be a gap in the record
_STRAY = 0.01


def without_strays(
    days: Days, name: Callable[[int], str], warn: Callable[[str], None]
) -> tuple[Bools, list[tuple[int, int]]]:
    """Which arrivals are kept, and the days on either side of each long gap.

    A few arrivals that a gap sets apart from the rest have mistyped dates.
    """
    seen, counts = np.unique(days, return_counts=True)
    if not len(steps := np.diff(seen)) or len(days) < 3:
        return np.full(len(days), True), []
    rate = np.median(counts) / (np.quantile(steps, 0.5, method="lower") if len(steps) > 1 else 1)
    breaks = np.flatnonzero((steps > 7) & ((steps - 1) * rate >= _MISSED))
    gaps = [(int(seen[i]), int(seen[i + 1])) for i in breaks]
    stretch = np.searchsorted(seen[breaks], days)
    sizes = np.bincount(stretch)
    kept = ((sizes > max(_STRAY * len(days), 1)) | (sizes == sizes.max()))[stretch]
    if gaps:
        low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
        more = f", the longest of {len(gaps)}" * (len(gaps) > 1)
        strays = np.count_nonzero(~kept)
        also = f", and so {'is 1 arrival' if strays == 1 else f'are {strays:,} arrivals'} beyond it"
        warn(
            f"there is a gap of {high - low - 1:,} days between {name(low)} and {name(high)}"
            f"{more}. It is left out as not recorded{also * bool(strays)}. "
            "If a date is mistyped, correct it."
        )
    return kept, gaps


def open_days(
    days: Days,
    kinds: Days,
    totals: Floats,
    recorded: Bools,
    gaps: list[tuple[int, int]],
    warn: Callable[[str], None],
) -> Bools:
    """All but those in a gap, and those that are empty where a usual day of their kind is busy."""
    watched = np.full(len(days), True)
    for low, high in gaps:
        watched[(low < days) & (days < high)] = False
    closed = np.full(len(days), False)
    for kind in np.unique(kinds[recorded]):
        if np.median(totals[recorded & (kinds == kind)]) >= _BUSY:
            closed |= watched & ~recorded & (kinds == kind)
    if closed.any():
        warn(
            f"{closed.sum():,} of the {watched.sum():,} days had no arrivals, and were left out as "
            "closed or not recorded. The rates are those of an open day."
        )
    return np.asarray(watched & ~closed)
