"""Checking the arguments of `fit`: lists, arrays or a data frame's columns."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from numbers import Integral
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell import ConfigError
from drawwell.data import Table, TimeUnit
from drawwell.plugin import Floats, require
from drawwell_fit._observations import Observations
from drawwell_fit._words import cut_short

Given = ArrayLike | None

_LARGEST = 1e150  # squares must fit in a float
_CODES = {"second": "s", "minute": "m", "hour": "h", "day": "D", "week": "W"}


@runtime_checkable
class _Series(Protocol):
    """A data frame's column."""

    @property
    def name(self) -> object: ...


def length_of(unit: TimeUnit) -> np.timedelta64:
    require(unit in _CODES, "unit", f"cannot be {unit!r}. Choose {', '.join(_CODES)}.")
    return np.timedelta64(1, _CODES[unit])  # type: ignore[call-overload,no-any-return]


def unmasked(**given: Given) -> dict[str, Any]:
    """The arguments that were given, without the rows whose value is masked."""
    found: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    if not isinstance(values := found.get("values"), np.ma.MaskedArray):
        return found
    column_of(values, "values")  # refuses a table
    kept = ~np.ma.getmaskarray(values).ravel()
    arrays = {key: np.ma.ravel(value) for key, value in found.items()}
    return {key: a[kept] if len(a) == len(kept) else a for key, a in arrays.items()}


def observations(unit: TimeUnit | None, given: dict[str, Any]) -> Observations:
    """From one of `values`, `start` with `end`, and `lower` with `upper`; and what goes beside."""
    check_sources({key: key for key in given})
    arrays = {key: column_of(value, key) for key, value in given.items()}
    size = len(next(iter(arrays.values())))
    for key, array in arrays.items():
        require(len(array) == size, key, f"has {len(array)} entries. Give {size}, one a value.")
    warnings: list[str] = []
    if "lower" in arrays:
        lower, upper = (numbers(arrays[k], k, unit, may_lack=True) for k in ("lower", "upper"))
        found = between(
            lower, upper, lambda i, fault: ConfigError(f"entry {i + 1} {fault}", "lower")
        )
    else:
        if "start" in arrays:
            zoned = {_has_zone(arrays[key]) for key in ("start", "end")}
            fix = "Give both a time zone, or neither."
            require(len(zoned) == 1, "end", f"is not on the same clock as start. {fix}")
            x = numbers(
                _instants(arrays["end"], "end") - _instants(arrays["start"], "start"), "end", unit
            )
            early = int(np.argmin(x))
            require(x[early] >= 0, "end", f"is before start in entry {early + 1}. Correct it.")
        else:
            x = numbers(arrays["values"], "values", unit)
        cut = None
        for key in arrays.keys() & {"censored", "event"}:
            cut = cut_short(
                texts_of(arrays[key]),
                _heading(given[key]),
                key == "event",
                lambda i, fault, key=key: ConfigError(  # type: ignore[misc]
                    f"must be true or false for each value, and entry {i + 1} {fault}", key
                ),
                warnings.append,
            )
        found = Observations.of(x, cut, _heading(given.get("values")))
    weights = checked_weights(arrays["weights"]) if "weights" in arrays else None
    return replace(
        found,
        weights=weights,
        are_durations=bool(unit or "start" in arrays),
        warnings=tuple(warnings),
    )


def check_sources(given: dict[str, str], dashes: str = "") -> None:
    """`given` has each argument that was, with the name that the user knows it by."""
    for one, other in (("start", "end"), ("end", "start"), ("lower", "upper"), ("upper", "lower")):
        if one in given:
            require(other in given, given[one], f"needs {dashes}{other} too. Add it.")
    for rivals in (("values", "start", "lower"), ("censored", "event", "lower")):
        if len(clash := [given[key] for key in rivals if key in given]) > 1:
            raise ConfigError(f"does not go with {clash[0]}. Leave one out.", clash[1])
    has_values = dashes or given.keys() & {"values", "start", "lower"}
    require(has_values, "values", "is missing. Pass the measurements.")


def between(lower: Floats, upper: Floats, refusal: Any) -> Observations:
    """NaN is no bound. `refusal` makes an error of an index and a fault."""
    lower, upper = (
        np.where(np.isnan(lower), -np.inf, lower),
        np.where(np.isnan(upper), np.inf, upper),
    )
    if (wrong := (lower > upper) | (lower == np.inf) | (upper == -np.inf)).any():
        raise refusal(int(np.argmax(wrong)), "is above its upper bound. Correct one of them.")
    if (unbounded := np.isinf(lower) & np.isinf(upper)).any():
        raise refusal(int(np.argmax(unbounded)), "has neither bound. Give one, or remove it.")
    return Observations(lower, upper)


def column_of(values: ArrayLike, key: str) -> NDArray[Any]:
    try:
        array: Any = np.ma.asarray(values)
    except (TypeError, ValueError):
        raise _not_numbers(key) from None
    require(array.size, key, "is empty. Pass the measurements.")
    require(
        array.size in array.shape or not array.shape,
        key,
        f"has the shape {array.shape}. Pass one column.",
    )
    if np.ma.is_masked(array):
        return np.where(array.mask, np.array(None), np.array(array.data.tolist(), object)).ravel()
    return np.asarray(array).ravel()


def _heading(values: object) -> str:
    return values.name if isinstance(values, _Series) and isinstance(values.name, str) else ""


def _is_lacking(value: object) -> bool:
    return value is None or str(value) in ("nan", "NaT", "<NA>")


def texts_of(array: NDArray[Any]) -> list[str]:
    return ["" if _is_lacking(value) else str(value) for value in array.tolist()]


def _first(array: NDArray[Any]) -> object:
    return next((value for value in array if not _is_lacking(value)), None)


def _has_zone(array: NDArray[Any]) -> bool:
    return isinstance(first := _first(array), datetime) and first.tzinfo is not None


def _parsed(array: NDArray[Any], key: str, utc: bool) -> NDArray[Any]:
    """With dates and durations read as a file's are, since a data frame often has them as text."""
    if not isinstance(_first(array), str | time):
        return array
    rows = [("entry", key), *enumerate(texts_of(array))]
    cells = Table.from_rows(rows, key).columns("entry", optional=[key])[1]
    try:
        if cells.kind in ("durations", "times"):
            return np.rint(cells.numbers("second") * 1e6).astype("m8[us]")
        return cells.timestamps(utc=utc) if cells.kind in ("dates", "timestamps") else array
    except ConfigError as error:  # an argument has no file and no row
        raise ConfigError(error.problems[0].message.partition(": ")[2], key) from None


def _not_numbers(key: str) -> ConfigError:
    fix = "Pass a list or an array; drawwell.data.Table reads one from a file."
    return ConfigError(f"must be numbers. {fix}", key)


def numbers(array: NDArray[Any], key: str, unit: TimeUnit | None, may_lack: bool = False) -> Floats:
    array = _parsed(array, key, utc=True)
    if array.dtype == object:
        entries = [None if _is_lacking(value) else value for value in array]
        kinds = {type(value) for value in entries if value is not None}
        is_timed = kinds and all(issubclass(kind, timedelta | np.timedelta64) for kind in kinds)
        if not is_timed and any(issubclass(k, np.timedelta64 | np.datetime64) for k in kinds):
            raise _not_numbers(key)
        array = np.array(entries, "m8[us]" if is_timed else object)
    require(array.dtype.kind != "M", key, "holds dates. Pass two such columns as start and end.")
    require(array.dtype.kind != "c", key, "holds complex numbers. Pass real ones.")
    if is_duration := array.dtype.kind == "m":
        if unit is None:
            raise ConfigError('holds durations. Add the unit to count them in: unit="minute".', key)
        array = array / length_of(unit)
    try:
        x = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise _not_numbers(key) from None
    if (bad := ~(np.abs(x) < _LARGEST) & (np.isfinite(x) | (not may_lack))).any():
        index = int(np.argmax(bad))
        fix = "Measure in larger units." if np.isfinite(x[index]) else "Remove such values."
        value = "NaT" if is_duration else f"{x[index]:g}"
        raise ConfigError(f"has {value} as value {index + 1}. {fix}", key)
    return np.asarray(x + 0.0)  # -0.0 becomes 0.0


def checked_weights(array: NDArray[Any]) -> Floats:
    weights = numbers(array, "weights", None)
    least = int(np.argmin(weights))
    require(weights[least] >= 0, "weights", f"is negative in entry {least + 1}. Correct it.")
    return weights


def _instants(array: NDArray[Any], key: str) -> NDArray[Any]:
    """Moments, with their offsets taken off, or else plain numbers or durations."""
    array = _parsed(array, key, utc=True)
    if isinstance(_first(array), date | np.datetime64 | str):
        return moments(array, key, utc=True)
    return array if array.dtype.kind == "m" else numbers(array, key, None)


def moments(array: NDArray[Any], key: str, utc: bool = False) -> NDArray[np.datetime64]:
    """As the clock showed them or, with `utc`, less their offsets."""

    def plain(value: object) -> object:
        if not isinstance(value, date | np.datetime64) or _is_lacking(value):
            return None
        if isinstance(value, datetime) and value.tzinfo:
            return (value.astimezone(UTC) if utc else value).replace(tzinfo=None)
        return value

    array = _parsed(array, key, utc)
    stamps = np.array(array if array.dtype.kind == "M" else [*map(plain, array)], "M8[us]")
    if np.isnat(stamps).any():
        index = int(np.argmax(np.isnat(stamps)))
        entry, fix = repr(array[index]), "Pass datetimes or numpy.datetime64s."
        if _is_lacking(array[index]):
            entry, fix = "NaT", "Remove such rows."
        raise ConfigError(f"has {entry} as entry {index + 1}. {fix}", key)
    return stamps


def check_count(value: object, key: str) -> None:
    whole = isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 0
    require(whole, key, f"cannot be {value!r}. Give a whole number, 0 or more.")
