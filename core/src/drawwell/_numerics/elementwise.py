"""Between a user's scalars or arrays, and an author's functions of flat arrays."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._numerics.arrays import Elementwise, Floats

Out = NDArray[Any] | None


def on_array(function: Callable[[Floats], Any], x: Floats) -> Any:
    """Call an author's function, and explain if it was written for one number."""
    try:
        return function(x)
    except (TypeError, ValueError) as error:
        signs = ("scalar", "truth value", "'numpy.ndarray'", "not numpy.ndarray")
        if not any(sign in str(error) for sign in signs) or "gets an array" in str(error):
            raise
        raise (TypeError if isinstance(error, TypeError) else ValueError)(
            f"{function.__qualname__} gets an array, and is written for one number ({error}). Use "
            "NumPy or scipy.special: np.exp for math.exp, np.where for if, np.maximum for max."
        ) from error


def as_floats(function: Elementwise, x: Floats) -> Floats:
    """An author's function, with a fresh array in and out, so neither side can harm the other."""
    values = np.array(on_array(function, x.copy()), dtype=np.float64)
    if values.shape not in (x.shape, ()):
        raise ValueError(
            f"{function.__qualname__} returned shape {values.shape} for {len(x)} points. "
            "Return one value for each point."
        )
    return values if values.ndim else np.full(x.shape, values)


class Authored:
    """`as_floats` for a method. A distribution keeps several, and a partial takes more memory."""

    __slots__ = ("_name", "_owner")

    def __init__(self, owner: object, name: str) -> None:
        self._owner, self._name = owner, sys.intern(name)

    def __call__(self, x: Floats) -> Floats:
        return as_floats(getattr(self._owner, self._name), x)


def with_gaps(x: ArrayLike) -> Floats:
    """Numbers as floats. What is masked is NaN, and so is every function of it."""
    if (given := np.asarray(x)).dtype.kind in "mM":
        raise TypeError("times have no unit here. Divide them by one: x / np.timedelta64(1, 'm').")
    floats = np.asarray(given, dtype=np.float64)
    return (
        np.where(np.ma.getmaskarray(np.asanyarray(x)), np.nan, floats) if is_masked(x) else floats
    )


def is_masked(x: object) -> bool:
    return isinstance(x, np.ndarray) and hasattr(x, "mask")  # np.ma is slow to import


def observed(x: ArrayLike, event: tuple[int, ...] = ()) -> ArrayLike:
    """The points, less those that are masked, even in part."""
    if not is_masked(x) or np.shape(x)[np.ndim(x) - len(event) :] != event:
        return x
    hidden = np.ma.getmaskarray(np.asanyarray(x)).reshape(-1, math.prod(event)).any(axis=1)
    return np.asarray(x).reshape(-1, *event)[~hidden]


def elementwise(
    function: Callable[[Floats], NDArray[Any]], x: Floats, out: Out, keep_nan: bool = True
) -> Any:
    """Apply a function of flat arrays to a scalar or an array. NaN goes through untouched."""
    flat = x.ravel()
    missing = np.isnan(flat)
    with np.errstate(all="ignore"):
        if keep_nan and missing.any():
            known = function(flat[~missing])
            values = np.full(len(flat), np.nan, dtype=np.result_type(known, np.float64))
            values[~missing] = known
        else:
            values = function(flat)
    return delivered(values.reshape(x.shape), out)


def delivered(values: NDArray[Any], out: Out) -> Any:
    """The values in `out` if there is one; otherwise the array, or a Python scalar."""
    if out is None:
        return values if values.ndim else values.item()
    if not isinstance(out, np.ndarray) or out.shape != values.shape:
        raise ValueError(
            f"out must be an array of shape {values.shape}. Pass one, or leave it out."
        )
    np.copyto(out, values, casting="same_kind")
    return out
