"""Fits as a table to read, and a sampler as a table to paste."""

import json
import math
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from drawwell.command import aligned

WIDTH = 96
_RESERVED = {"seed", "generator", "class", "pivot", "distribution"}
_STATISTICS = {"ks": "KS", "ad": "AD", "chi_squared": "chi-squared"}


def toml_table(heading: str | Sequence[str], spec: Mapping[str, Any]) -> Iterator[str]:
    yield f"[{'.'.join(map(_key, [heading] if isinstance(heading, str) else heading))}]"
    for key, value in spec.items():
        if len(line := f"{key} = {_toml(value)}") <= WIDTH or not isinstance(value, list):
            yield line
        else:
            entries = [f"{_toml(entry)}," for entry in value]
            if not isinstance(value[0], str | Mapping):
                entries = textwrap.wrap(_toml(value)[1:-1], WIDTH - 2, break_on_hyphens=False)
            yield from (f"{key} = [", *(f"  {part}" for part in entries), "]")


def sampler_name(heading: str) -> str:
    """The heading itself, unless a config gives that or a dot in it another meaning."""
    name = heading.replace(".", "_")
    return f"{name}_" if re.sub(r"[\W_]", "", name.lower()) in _RESERVED else name


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else _toml(name)


def _toml(value: object) -> str:
    """JSON's numbers, lists and escapes are TOML's too."""
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{_key(k)} = {_toml(v)}' for k, v in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    text = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in text)


def label_of(spec: Mapping[str, Any]) -> str:
    """A family's name, or a mixture's as "0 + gamma"."""
    if "components" not in spec:
        return str(spec["distribution"])
    return " + ".join("0" if "value" in part else label_of(part) for part in spec["components"])


def parameter_table(
    fits: Sequence[Mapping[str, Any]], mean: float, sd: float, data: str
) -> list[str]:
    """The data's mean and standard deviation, above each fit's with its parameters."""
    rows = [
        ["", "mean", "sd", "parameters, with standard errors"],
        [data, f"{mean:.4g}", f"{sd:.4g}"],
    ]
    for fit in fits:
        moments = ("-" if fit[key] is None else f"{fit[key]:.4g}" for key in ("mean", "sd"))
        first, *more = _estimates(fit["spec"], fit["standard_errors"])
        rows += [[label_of(fit["spec"]), *moments, first], *(["", "", "", line] for line in more)]
    return aligned(rows)


def _estimates(spec: Mapping[str, Any], errors: Mapping[str, Any]) -> Iterator[str]:
    """A line for each component."""
    if "components" not in spec:
        keys = (key for key in spec if key != "distribution")
        yield ", ".join(f"{key} = {_estimate(spec[key], errors.get(key))}" for key in keys)
        return
    for i, part in enumerate(spec["components"]):
        share = _estimate(spec["weights"][i], errors["weights"][i])
        yield from (f"{share} of {line}" for line in _estimates(part, errors["components"][i]))


def _estimate(value: Any, error: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_estimate, value, error))}]"
    if not error:
        return f"{value:.6g}"
    digits = min(max(math.ceil(math.log10(abs(value) / error or 1)) + 2, 3), 17)
    return f"{float(f'{value:.{digits}g}'):.{max(digits, 6)}g} ± {float(f'{error:.2g}'):g}"


def fit_table(fits: Sequence[Mapping[str, Any]]) -> list[str]:
    columns = [name for name in _STATISTICS if fits[0][name] is not None]
    rows = [["family", "parameters", "log-likelihood", "AIC", "BIC"]]
    rows[0] += [*(_STATISTICS[name] for name in columns)]
    rows[0] += ["p-value"] * any(fit["p_value"] is not None for fit in fits)
    for fit in fits:
        scores = (_figure(fit[name], 2) for name in ("loglikelihood", "aic", "bic"))
        distances = (_figure(fit[name], 4 if name == "ks" else 2) for name in columns)
        p_value = "" if fit["p_value"] is None else f"{fit['p_value']:.2g}"
        rows.append([label_of(fit["spec"]), str(fit["parameters"]), *scores, *distances, p_value])
    return aligned(rows)


def _figure(value: float, decimals: int) -> str:
    return f"{value:.{decimals}f}" if abs(value) < 1e9 else f"{value:.3g}"
