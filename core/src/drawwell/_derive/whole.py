"""Whole numbers past 2^53, where floats skip some."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Floats, Ints, from_ordinal, ordinal
from drawwell._numerics.elementwise import with_gaps

LAST_EXACT = 2.0**53


def exact_array(numbers: Sequence[float] | NDArray[Any]) -> NDArray[Any]:
    """Numbers as an array that keeps every digit: int64 if all are whole and fit, else float64.

    Raises `ConfigError` if neither type holds them all.

    Parameters
    ----------
    numbers
        Python or NumPy numbers.

    Returns
    -------
    ndarray
        The same numbers.

    Examples
    --------
    >>> exact_array([2**53 + 1, 2.0]).tolist()
    [9007199254740993, 2]
    """
    floats = np.asarray(numbers, dtype=np.float64)
    whole, large = (floats == np.floor(floats)).all(), np.abs(floats) >= LAST_EXACT
    if not large.any():
        return floats.astype(np.int64) if whole else floats
    listed = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
    if whole and min(listed) > -(2**63) and max(listed) < 2**63:
        return np.array([int(number) for number in listed], dtype=np.int64)
    for index in np.flatnonzero(large).tolist():
        # 10^30 is no float either, but it is read back as it was written.
        if (number := listed[index]) != float(number) and len(str(abs(number)).rstrip("0")) > 15:
            reason = "is past 2^63" if abs(number) >= 2**63 else "is listed with floats"
            raise ConfigError(
                f"{number} {reason}, so it would be rounded to {float(number)!r}. Write that "
                "instead, or list only whole numbers below 2^63. An id can be a label, in quotes."
            )
    return floats


def places_of(values: Ints) -> Floats:
    """Floats that stand for sorted whole numbers: near them, and with a float between each two."""
    steps = 2 * np.arange(len(values))
    return from_ordinal(np.maximum.accumulate(ordinal(values.astype(np.float64)) - steps) + steps)


def placed(x: ArrayLike, values: Ints, places: Floats) -> Floats:
    """Numbers as floats that lie among `places` just as the numbers lie among `values`."""
    given = np.asarray(x)
    floats = with_gaps(x)
    inside = np.abs(floats) <= (2.0**63 if given.dtype.kind == "i" else 2.0**63 - 1024)
    floor = np.where(inside, given if given.dtype.kind in "iu" else np.floor(floats), 0)
    index = np.searchsorted(values, floor.astype(np.int64), "right") - 1
    listed = (values[index] == floor.astype(np.int64)) & (floats == np.floor(floats))
    found = np.where(listed, places[index], np.nextafter(places[index], np.inf))
    return np.where(inside, np.where(index < 0, -np.inf, found), floats * np.inf)
