"""A family's standard form, from those functions that SciPy has a formula for.

What a family leaves out, SciPy works out one point at a time and to about eight digits, or as
1 - cdf. The core derives it faster, and into the tails.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from drawwell import UnsupportedError
from drawwell.plugin import Continuous, Discrete, Floats, Univariate, statistic
from drawwell_kolmogorov_smirnov import KolmogorovSmirnov
from drawwell_scipy._stable import Stable
from drawwell_studentized_range import StudentizedRange

_OURS = {
    "pdf": "_pdf",
    "logpdf": "_logpdf",
    "pmf": "_pdf",
    "logpmf": "_logpdf",
    "cdf": "_cdf",
    "sf": "_ccdf",
    "logcdf": "_logcdf",
    "logsf": "_logccdf",
    "ppf": "_quantile",
    "isf": "_cquantile",
}


@cache
def families() -> dict[str, Any]:
    """Everything that a config may name."""
    from scipy import stats

    kinds = stats.rv_continuous, stats.rv_discrete
    found = {name: value for name, value in vars(stats).items() if isinstance(value, kinds)}
    return found | {"vonmises": stats.vonmises_line}


def is_discrete(family: str) -> bool:
    from scipy import stats

    return isinstance(families()[family], stats.rv_discrete)


def shape_names(family: str) -> list[str]:
    return (families()[family].shapes or "").replace(",", " ").split()


def support(family: str, shapes: tuple[Any, ...]) -> tuple[float, float]:
    """NaN, for shapes that the family does not take."""
    low, high = families()[family].support(*shapes)
    return float(low), float(high)


def _moment(name: str, letter: str) -> Any:
    """SciPy's is the second choice, since it can be NaN or finite for one that is infinite."""

    def moment(self: "_Standard") -> float:
        try:
            return float(getattr(super(_Standard, self), name))
        except UnsupportedError:  # the family's density is too rough far out
            return float(families()[self.family].stats(*self.shapes, moments=letter))

    moment.__qualname__ = moment.__name__ = name  # under which it is kept
    return statistic(moment)


class _Standard(Univariate):
    family: str
    shapes: tuple[Any, ...]

    @statistic
    def minimum(self) -> float:
        return support(self.family, self.shapes)[0]

    @statistic
    def maximum(self) -> float:
        return support(self.family, self.shapes)[1]

    mean, variance = _moment("mean", "m"), _moment("variance", "v")
    skewness, kurtosis = _moment("skewness", "s"), _moment("kurtosis", "k")


def _calling(function: Callable[..., Any]) -> Callable[[_Standard, Floats], Floats]:
    return lambda self, x: np.asarray(function(x, *self.shapes), dtype=np.float64)


@cache
def _class_of(family: str) -> type[_Standard]:
    theirs = families()[family]
    generic = {"rv_generic", "rv_continuous", "rv_discrete"}
    defined = {
        name
        for cls in type(theirs).__mro__
        if cls.__qualname__ not in generic
        for name in vars(cls)
    }
    written = [name for name in _OURS if f"_{name}" in defined]
    if "ppf" not in written and not is_discrete(family):  # such tails are often slow or rough
        written = [name for name in written if name.endswith("pdf")]
    members: dict[str, Any] = {_OURS[name]: _calling(getattr(theirs, name)) for name in written}
    members |= {"__module__": __name__, "display_name": f"SciPy's {family}"}
    return type("Standard", (_Standard, Discrete if is_discrete(family) else Continuous), members)


def standard(family: str, shapes: tuple[Any, ...]) -> Univariate:
    """Four families would take SciPy minutes to tabulate, and so are computed here."""
    match family, shapes:
        case "ksone" | "kstwo", (n,):
            return KolmogorovSmirnov(n=n, sides=1 if family == "ksone" else 2)
        case "studentized_range", (k, df):
            return StudentizedRange(k=k, df=df)
        case "levy_stable", (2, _):
            return standard("norm", ()).transformed(multiply=2**0.5)
        case "levy_stable", (1, 0):
            return standard("cauchy", ())
        case "levy_stable", (alpha, beta):
            return Stable(alpha=alpha, beta=abs(beta)).transformed(multiply=-1 if beta < 0 else 1)
    return _class_of(family)(family=family, shapes=shapes)
