"""Distributions of one number: the methods an author may write, and the public functions."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._derive.routes import PointRoutes, Routes, functions_of
from drawwell._derive.support import Support
from drawwell._derive.tails import WRITABLE
from drawwell._numerics.arrays import Complexes, Elementwise, Floats
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.elementwise import Out, as_floats, elementwise
from drawwell._protocol.problems import UnsupportedError
from drawwell._protocol.statistic import statistic

if TYPE_CHECKING:
    from drawwell._derive.moments import Moments
    from drawwell._derive.shape import Shape


class Univariate(Distribution):
    """A law on the real line. Subclass `Continuous` or `Discrete`, unless it mixes the two.

    Write any of the underscored functions. Each gets a flat float64 array of points in the support,
    or of probabilities strictly between 0 and 1. Where one returns NaN, the core takes another
    route. If `minimum` equals `maximum` the law is a point mass, and none of them is called.
    """

    _kind: ClassVar[Literal["continuous", "whole", "mixed"]] = "mixed"
    upper_tail_first: ClassVar[bool] = False
    """Draw `cquantile(u)` on engines that reproduce simulators which invert this law that way."""
    fit_only_when_named: ClassVar[bool] = False
    """Keep `drawwell fit` from trying this family unasked, as when its density is costly."""

    # What an author may write.

    def _pdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _logpdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _cdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _ccdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _logcdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _logccdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _quantile(self, p: Floats, /) -> Floats:
        raise NotImplementedError

    def _cquantile(self, p: Floats, /) -> Floats:
        raise NotImplementedError

    def _invlogcdf(self, log_p: Floats, /) -> Floats:
        raise NotImplementedError

    def _invlogccdf(self, log_p: Floats, /) -> Floats:
        raise NotImplementedError

    def _mgf(self, t: Floats, /) -> Floats:
        if self._law is not None:
            return np.asarray(self._law.mgf(t))
        return np.array([self._shape.mgf(value) for value in t])

    def _cf(self, t: Floats, /) -> Complexes:
        if self._law is not None:
            return np.asarray(self._law.cf(t))
        return np.array([self._shape.cf(value) for value in t])

    def _insupport(self, x: Floats, /) -> NDArray[np.bool_]:
        """Given points between the ends. By default a gap is where there is no density."""
        if self._law is not None:
            return np.asarray(self._law.insupport(x))
        routes = self._routes
        inside = np.ones(len(x), dtype=bool)
        doubtful = (routes.prob(x, False) > 1e-15) & (routes.prob(x, True) > 1e-15)
        near = x[doubtful]
        step = 0 if routes.support.whole else 1e-9 * np.maximum(np.abs(near), 1e-30)
        around = routes.logpdf(np.concatenate([near - step, near, near + step]))
        inside[doubtful] = (around.reshape(3, -1) > -np.inf).any(axis=0)
        return inside

    def _breakpoints(self) -> Sequence[float] | Floats:
        """Points inside the support where the density has a kink, a jump, a pole or an atom."""
        return () if self._law is None else self._law.breakpoints

    def _multiplied(self, factor: float, /) -> "Univariate | None":
        """The law of `factor` (positive) times a draw, if it is of this same family."""
        return None

    def _same_as(self) -> "Univariate | None":
        """Another distribution with this very law, to supply whatever is not written here."""
        return None

    @classmethod
    def _estimate(cls, x: Floats, /) -> "Univariate | Mapping[str, Any] | None":
        """For sorted data: the maximum-likelihood fit, or else arguments to start a search from.

        An optional parameter that the arguments leave out keeps its default.
        """
        return None

    # How the core gets at it.

    @statistic
    def _law(self) -> "Univariate | None":
        return self._same_as()

    def _given(self) -> dict[str, Elementwise]:
        cls = type(self)
        own: dict[str, Elementwise] = {
            name: partial(as_floats, getattr(self, f"_{name}"))
            for name in WRITABLE
            if getattr(cls, f"_{name}") is not getattr(Univariate, f"_{name}")
        }
        return own if self._law is None else functions_of(self._law._routes) | own

    def _ends(self) -> tuple[float, float]:
        return float(self.minimum), float(self.maximum)

    @statistic
    def _routes(self) -> Routes:
        low, high = self._ends()
        if self._is_point:
            return PointRoutes(self.title(), {}, Support(low, high, "mixed", *np.empty((2, 0))))
        if not (given := self._given()):
            raise UnsupportedError(
                f"{self.title()} defines no function. Add _pdf, _cdf or _quantile."
            )
        hints = np.array([value for _, value in self if type(value) in (int, float)], dtype=float)
        return Routes(self.title(), given, Support(low, high, self._kind, self.breakpoints, hints))

    @statistic
    def _is_point(self) -> bool:
        low, high = self._ends()
        return low == high

    @statistic
    def _moments(self) -> "Moments":
        from drawwell._derive.moments import Moments

        return Moments(self._routes)

    @statistic
    def _shape(self) -> "Shape":
        from drawwell._derive.shape import Shape

        return Shape(self._routes)

    def _spaced(self) -> Floats | None:
        """The likely outcomes of a transformed discrete law, whose atoms need not be 1 apart."""
        return None

    def _as_draws(self, x: Floats) -> NDArray[Any]:
        """Quantiles, for an array of draws that holds numbers."""
        return x

    def _encoded(self, x: ArrayLike) -> Floats:
        return np.asarray(x, dtype=np.float64)

    def _decoded(self, x: Floats) -> NDArray[Any]:
        fits = self._kind == "whole" and (np.abs(x) < 2.0**63).all()
        return x.astype(np.int64) if fits else x

    def _outcome(self, x: float) -> Any:
        return self._decoded(np.array([x], dtype=np.float64)).tolist()[0]

    # Statistics. Each can be overridden by a closed form.

    @statistic
    def minimum(self) -> float:
        """The lower end of the support."""
        return -math.inf if self._law is None else self._law.minimum

    @statistic
    def maximum(self) -> float:
        """The upper end of the support."""
        return math.inf if self._law is None else self._law.maximum

    @statistic
    def breakpoints(self) -> Floats:
        """The declared points, strictly inside the support, at which the law is not smooth."""
        (low, high), points = self._ends(), np.asarray(self._breakpoints(), dtype=np.float64)
        return np.unique(points[(low < points) & (points < high)]) if len(points) else points

    def _derived(self, name: str, at_a_point: Any, compute: Callable[[], Any]) -> Any:
        if self._is_point:
            return at_a_point
        return compute() if self._law is None else getattr(self._law, name)

    @statistic
    def mean(self) -> float:
        """Infinite where it diverges, and NaN where it is undefined, as every moment is."""
        return float(self._derived("mean", self.minimum, lambda: self._moments.mean))

    @statistic
    def variance(self) -> float:
        """The mean squared distance from the mean."""
        return float(self._derived("variance", 0, lambda: self._moments.variance))

    @statistic
    def std(self) -> float:
        """The standard deviation."""
        inherited = type(self).variance is Univariate.variance
        return float(self._law.std if inherited and self._law else np.sqrt(self.variance))

    @statistic
    def skewness(self) -> float:
        """The third standardised moment."""
        return float(self._derived("skewness", math.nan, lambda: self._moments.standardised(3)))

    @statistic
    def kurtosis(self) -> float:
        """The excess over a normal's."""
        return float(self._derived("kurtosis", math.nan, lambda: self._moments.standardised(4) - 3))

    @statistic
    def entropy(self) -> float:
        """In nats. Undefined where atoms and a density are mixed."""
        if self._kind == "mixed" and self._law is None and not self._is_point:
            return math.nan
        at_a_point = -math.inf if self._kind == "continuous" else 0
        return float(self._derived("entropy", at_a_point, lambda: self._shape.entropy()))

    @statistic
    def median(self) -> float:
        """The quantile of one half."""
        median: float = self.quantile(0.5)
        return median

    @statistic
    def modes(self) -> tuple[float, ...]:
        """Every point at which the density or mass is highest."""
        written = type(self).mode is not Univariate.mode or "mode" in type(self).model_fields
        if written and self._kind != "whole":
            return (self.mode,)
        found = self._derived("modes", (self.minimum,), lambda: self._shape.modes())
        return tuple(map(self._outcome, found))

    @statistic
    def mode(self) -> float:
        """The first of `modes`."""
        return self.modes[0]

    def transformed(
        self,
        *,
        multiply: float | None = None,
        shift: float | None = None,
        truncate: Sequence[float] | None = None,
        clip: Sequence[float] | None = None,
    ) -> "Univariate":
        """Applied in this order. `truncate` conditions on [low, high], and `clip` censors to it."""
        from drawwell._protocol.transforms.transformed import transformed  # it imports this module

        return transformed(self, multiply=multiply, shift=shift, truncate=truncate, clip=clip)

    # Functions, on scalars and arrays.

    def pdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The density; the mass, where the law is discrete."""
        return elementwise(self._routes.pdf, self._encoded(x), out)

    def logpdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The logarithm of `pdf`."""
        return elementwise(self._routes.logpdf, self._encoded(x), out)

    def loglikelihood(self, x: ArrayLike) -> float:
        """The sum of `logpdf` over all the points."""
        with np.errstate(invalid="ignore"):
            return float(np.sum(self.logpdf(x)))

    def cdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The chance of a draw at or below x."""
        return elementwise(partial(self._routes.prob, upper=False), self._encoded(x), out)

    def ccdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The chance of a draw above x, accurate where 1 - cdf is not."""
        return elementwise(partial(self._routes.prob, upper=True), self._encoded(x), out)

    def logcdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The logarithm of `cdf`."""
        return elementwise(partial(self._routes.log_prob, upper=False), self._encoded(x), out)

    def logccdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The logarithm of `ccdf`."""
        return elementwise(partial(self._routes.log_prob, upper=True), self._encoded(x), out)

    def quantile(self, p: ArrayLike, out: Out = None) -> Any:
        """The least x with cdf(x) >= p."""
        return self._inverted(partial(self._routes.inverse, upper=False), p, (0, 1), out)

    def cquantile(self, p: ArrayLike, out: Out = None) -> Any:
        """The least x with ccdf(x) <= p."""
        return self._inverted(partial(self._routes.inverse, upper=True), p, (0, 1), out)

    def invlogcdf(self, log_p: ArrayLike, out: Out = None) -> Any:
        """The least x with logcdf(x) >= log_p."""
        function = partial(self._routes.log_inverse, upper=False)
        return self._inverted(function, log_p, (-math.inf, 0), out)

    def invlogccdf(self, log_p: ArrayLike, out: Out = None) -> Any:
        """The least x with logccdf(x) <= log_p."""
        function = partial(self._routes.log_inverse, upper=True)
        return self._inverted(function, log_p, (-math.inf, 0), out)

    def _inverted(
        self, function: Elementwise, p: ArrayLike, ends: tuple[float, float], out: Out
    ) -> Any:
        p = np.asarray(p, dtype=np.float64)
        if (outside := (p < ends[0]) | (p > ends[1])).any():
            what = "a probability" if ends[1] else "the logarithm of a probability"
            raise ValueError(
                f"{p[outside][0]} is not {what}. Give values from {ends[0]} to {ends[1]}."
            )
        return elementwise(lambda p: self._decoded(function(p)), p, out)

    def insupport(self, x: ArrayLike, out: Out = None) -> Any:
        """Whether x is a possible draw."""

        def inside(x: Floats) -> NDArray[np.bool_]:
            found = self._routes.support.contains(x)
            if found.any() and not self._is_point:
                found[found] = self._insupport(x[found])
            return found

        return elementwise(inside, self._encoded(x), out, keep_nan=False)

    def mgf(self, t: ArrayLike, out: Out = None) -> Any:
        """The mean of exp(t X); `inf` where that diverges."""
        return self._transform(self._mgf, 1.0, t, out)

    def cf(self, t: ArrayLike, out: Out = None) -> Any:
        """The mean of exp(i t X)."""
        return self._transform(self._cf, 1j, t, out)

    def _transform(
        self, function: Callable[[Floats], Any], unit: complex, t: ArrayLike, out: Out
    ) -> Any:
        def values(t: Floats) -> NDArray[Any]:
            found, rest = np.ones(len(t), dtype=type(unit)), t != 0
            if rest.any():
                t = t[rest]
                found[rest] = np.exp(unit * t * self.minimum) if self._is_point else function(t)
            return found

        return elementwise(values, np.asarray(t, dtype=np.float64), out)
