"""Distributions of one number: the methods an author may write, and the public functions."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._derive.routes import PointRoutes, Routes, functions_of
from drawwell._derive.slips import refuse_slips
from drawwell._derive.support import Support
from drawwell._derive.tails import WRITABLE
from drawwell._errors.problems import UnsupportedError
from drawwell._numerics.arrays import Complexes, Elementwise, FineDraws, Floats
from drawwell._numerics.elementwise import (
    Authored,
    Out,
    elementwise,
    observed,
    on_array,
    with_gaps,
)
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.rows import Rows
from drawwell._protocol.services import services
from drawwell._protocol.statistic import statistic
from drawwell._protocol.theory import vectorised

if TYPE_CHECKING:
    from drawwell._derive.moments import Moments
    from drawwell._derive.shape import Shape


class Univariate(Distribution):
    """A distribution of one number. Subclass `Continuous` or `Discrete`, unless it mixes the two.

    Write any of the underscored functions. Each gets a flat float64 array of points in the support,
    or of probabilities strictly between 0 and 1. Where one returns NaN, the core takes another
    route. If `minimum` equals `maximum` the distribution is a point mass, and none of them is
    called.
    """

    _dw_kind: ClassVar[Literal["continuous", "whole", "mixed"]] = "mixed"
    upper_tail_first: ClassVar[bool] = False
    """Draw `cquantile(u)` on engines that reproduce simulators which invert it that way."""
    fit_only_when_named: ClassVar[bool] = False
    """Keep `drawwell fit` from trying this family unasked, as when its density is costly."""
    up_to_constant: ClassVar[bool] = False
    """`_pdf` or `_logpdf` lacks its normalising constant, which the core then finds."""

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

    def _loglikelihood(self, x: Floats, /) -> float:
        """The sum of the log density over points in the support, if there is a quicker way."""
        return float(np.sum(self._dw_routes.logpdf(x)))

    def _mgf(self, t: Floats, /) -> Floats:
        if self._dw_same is not None:
            return np.asarray(self._dw_same.mgf(t))
        return np.array([self._dw_shape.mgf(value) for value in t])

    def _cf(self, t: Floats, /) -> Complexes:
        if self._dw_same is not None:
            return np.asarray(self._dw_same.cf(t))
        return np.array([self._dw_shape.cf(value) for value in t])

    def _insupport(self, x: Floats, /) -> NDArray[np.bool_]:
        """Given points between the ends. By default a gap is where there is no density."""
        if self._dw_same is not None:
            return np.asarray(self._dw_same.insupport(x))
        routes = self._dw_routes
        inside = np.ones(len(x), dtype=bool)
        doubtful = (routes.prob(x, False) > 1e-15) & (routes.prob(x, True) > 1e-15)
        near = x[doubtful]
        step = 0 if routes.support.whole else 1e-9 * np.maximum(np.abs(near), 1e-30)
        around = routes.logpdf(np.concatenate([near - step, near, near + step]))
        inside[doubtful] = (around.reshape(3, -1) > -np.inf).any(axis=0)
        return inside

    def _breakpoints(self) -> Sequence[float] | Floats:
        """Points inside the support where the density has a kink, a jump, a pole or an atom."""
        return () if self._dw_same is None else self._dw_same.breakpoints

    def _multiplied(self, factor: float, /) -> "Univariate | None":
        """The distribution of `factor` (positive) times a draw, if it is of this same family."""
        return None

    def _negated(self) -> "Univariate | None":
        """The distribution of minus a draw, if it is of this same family."""
        return None

    def _plus(self, other: "Univariate", /) -> "Univariate | None":
        """The distribution of a draw plus an independent one of `other`, in closed form."""
        return None

    def _quantile_by_row(self, rows: Rows, /) -> Any:
        """The draws at `rows.p`, where any parameter may be an array. NaN leaves a row to the core.

        It only adds speed, and a subclass does not inherit it.
        """
        raise NotImplementedError

    def _fine_draws(self) -> FineDraws | None:
        """For more whole values than a uniform tells apart: draws from u and 64 spare bits."""
        return None if self._dw_same is None else self._dw_same._dw_fine

    def _same_as(self) -> "Univariate | None":
        """An equal distribution of another class, to supply whatever is not written here."""
        return None

    @classmethod
    def _estimate(cls, x: Floats, /) -> "Univariate | Mapping[str, Any] | None":
        """For sorted data: the maximum-likelihood fit, or else arguments to start a search from.

        An optional parameter that the arguments leave out keeps its default.
        """
        return None

    # How the core gets at it. Names that start with `_dw_` are the core's alone.

    @statistic
    def _dw_same(self) -> "Univariate | None":
        return self._same_as()

    @statistic
    def _dw_fine(self) -> FineDraws | None:
        return self._fine_draws() if self._dw_kind == "whole" else None

    def _dw_given(self) -> dict[str, Elementwise]:
        cls = type(self)
        own: dict[str, Elementwise] = {
            name: Authored(self, f"_{name}")
            for name in WRITABLE
            if getattr(cls, f"_{name}") is not getattr(Univariate, f"_{name}")
        }
        return own if self._dw_same is None else functions_of(self._dw_same._dw_routes) | own

    def _dw_ends(self) -> tuple[float, float]:
        return float(self.minimum), float(self.maximum)

    @statistic
    def _dw_routes(self) -> Routes:
        low, high = self._dw_ends()
        if self._dw_is_point:
            return PointRoutes(self.title(), {}, Support(low, high, "mixed", *np.empty((2, 0))))
        if not (given := self._dw_given()):
            raise UnsupportedError(
                f"{self.title()} defines no function. Add _pdf, _cdf or _quantile."
            )
        hints = np.array([value for _, value in self if type(value) in (int, float)], dtype=float)
        support = Support(low, high, self._dw_kind, self.breakpoints, hints)
        refuse_slips(routes := Routes(self.title(), given, support))
        return routes.normalised() if self.up_to_constant and routes.has_density else routes

    @property
    def _dw_is_point(self) -> bool:
        low, high = self._dw_ends()
        return low == high

    @statistic
    def _dw_moments(self) -> "Moments":
        from drawwell._derive.moments import Moments

        return Moments(self._dw_routes)

    @statistic
    def _dw_shape(self) -> "Shape":
        from drawwell._derive.shape import Shape

        return Shape(self._dw_routes)

    def _dw_spaced(self) -> Floats | None:
        """The likely outcomes of transformed counts, whose atoms need not be 1 apart."""
        return None

    def _dw_as_draws(self, x: Floats) -> NDArray[Any]:
        """Quantiles, for an array of draws that holds numbers."""
        return x

    def _dw_encoded(self, x: ArrayLike) -> Floats:
        return with_gaps(x)

    def _dw_decoded(self, x: Floats) -> NDArray[Any]:
        fits = self._dw_kind == "whole" and (np.abs(x) <= 2.0**53).all()  # or they are rounded
        return x.astype(np.int64) if fits else x

    def _dw_outcome(self, x: float) -> Any:
        return self._dw_decoded(np.array([x], dtype=np.float64)).tolist()[0]

    # Statistics. Each can be overridden by a closed form.

    @statistic
    def minimum(self) -> float:
        """The lower end of the support."""
        return -math.inf if self._dw_same is None else self._dw_same.minimum

    @statistic
    def maximum(self) -> float:
        """The upper end of the support."""
        return math.inf if self._dw_same is None else self._dw_same.maximum

    @statistic
    def breakpoints(self) -> Floats:
        """The declared points, strictly inside the support, at which the cdf is not smooth."""
        (low, high), points = self._dw_ends(), np.asarray(self._breakpoints(), dtype=np.float64)
        return np.unique(points[(low < points) & (points < high)]) if len(points) else points

    def _dw_derived(self, name: str, at_a_point: Any, compute: Callable[[], Any]) -> Any:
        if self._dw_is_point:
            return at_a_point
        return compute() if self._dw_same is None else getattr(self._dw_same, name)

    @statistic
    def mean(self) -> float:
        """Infinite where it diverges, and NaN where it is undefined, as every moment is."""
        return float(self._dw_derived("mean", self.minimum, lambda: self._dw_moments.mean))

    @statistic
    def variance(self) -> float:
        """The mean squared distance from the mean."""
        return float(self._dw_derived("variance", 0, lambda: self._dw_moments.variance))

    @statistic
    def std(self) -> float:
        """The standard deviation."""
        inherited = type(self).variance is Univariate.variance
        return float(self._dw_same.std if inherited and self._dw_same else np.sqrt(self.variance))

    @statistic
    def skewness(self) -> float:
        """The third standardised moment."""
        return float(
            self._dw_derived("skewness", math.nan, lambda: self._dw_moments.standardised(3))
        )

    @statistic
    def kurtosis(self) -> float:
        """The excess over a normal's."""
        return float(
            self._dw_derived("kurtosis", math.nan, lambda: self._dw_moments.standardised(4) - 3)
        )

    @statistic
    def entropy(self) -> float:
        """In nats. Undefined where atoms and a density are mixed."""
        if self._dw_kind == "mixed" and self._dw_same is None and not self._dw_is_point:
            return math.nan
        at_a_point = -math.inf if self._dw_kind == "continuous" else 0
        return float(self._dw_derived("entropy", at_a_point, lambda: self._dw_shape.entropy()))

    @statistic
    def median(self) -> float:
        """The quantile of one half."""
        median: float = self.quantile(0.5)
        return median

    @statistic
    def modes(self) -> tuple[float, ...]:
        """Every point at which the density or mass is highest."""
        written = type(self).mode is not Univariate.mode or "mode" in type(self).model_fields
        if written and self._dw_kind != "whole":
            return (self.mode,)
        found = self._dw_derived("modes", (self.minimum,), lambda: self._dw_shape.modes())
        return tuple(map(self._dw_outcome, found))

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
        round: bool | Literal["nearest", "up", "down"] | None = None,
    ) -> "Univariate":
        """The distribution after these steps, which are applied in this order.

        Parameters
        ----------
        multiply, shift
            What each draw is multiplied by, and what is then added.
        truncate, clip
            An interval [low, high] to condition on, and one to censor to.
        round
            Which way to round to a whole number. True is "nearest", with ties to the even one.

        Returns
        -------
        Univariate
            A new distribution, with its own theory.

        Examples
        --------
        >>> dw.distribution("exponential", mean=2).transformed(multiply=3, shift=1).mean
        7.0
        """
        steps = {"multiply": multiply, "shift": shift, "truncate": truncate, "clip": clip}
        result: Univariate = services().transformed(self, {**steps, "round": round})
        return result

    # Functions, on scalars and arrays.

    @vectorised(float)
    def pdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The density; the mass, where the distribution is discrete."""
        return elementwise(self._dw_routes.pdf, self._dw_encoded(x), out)

    @vectorised(float)
    def logpdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The logarithm of `pdf`."""
        return elementwise(self._dw_routes.logpdf, self._dw_encoded(x), out)

    def loglikelihood(self, x: ArrayLike) -> float:
        """The sum of `logpdf` over all the points that are not masked."""
        x = observed(x)
        with np.errstate(all="ignore"):
            if type(self)._loglikelihood is not Univariate._loglikelihood and not self._dw_is_point:
                points = self._dw_encoded(x).flatten()
                if len(points) and self._dw_routes.support.contains(points).all():
                    return float(self._loglikelihood(points))
            return float(np.sum(self.logpdf(x)))

    @vectorised(float)
    def cdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The chance of a draw at or below x."""
        return elementwise(partial(self._dw_routes.prob, upper=False), self._dw_encoded(x), out)

    @vectorised(float)
    def ccdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The chance of a draw above x, accurate where 1 - cdf is not."""
        return elementwise(partial(self._dw_routes.prob, upper=True), self._dw_encoded(x), out)

    @vectorised(float)
    def logcdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The logarithm of `cdf`."""
        return elementwise(partial(self._dw_routes.log_prob, upper=False), self._dw_encoded(x), out)

    @vectorised(float)
    def logccdf(self, x: ArrayLike, out: Out = None) -> Any:
        """The logarithm of `ccdf`."""
        return elementwise(partial(self._dw_routes.log_prob, upper=True), self._dw_encoded(x), out)

    @vectorised(float)
    def quantile(self, p: ArrayLike, out: Out = None) -> Any:
        """The least x with cdf(x) >= p."""
        return self._dw_inverted(partial(self._dw_routes.inverse, upper=False), p, (0, 1), out)

    @vectorised(float)
    def cquantile(self, p: ArrayLike, out: Out = None) -> Any:
        """The least x with ccdf(x) <= p."""
        return self._dw_inverted(partial(self._dw_routes.inverse, upper=True), p, (0, 1), out)

    @vectorised(float)
    def invlogcdf(self, log_p: ArrayLike, out: Out = None) -> Any:
        """The least x with logcdf(x) >= log_p."""
        function = partial(self._dw_routes.log_inverse, upper=False)
        return self._dw_inverted(function, log_p, (-math.inf, 0), out)

    @vectorised(float)
    def invlogccdf(self, log_p: ArrayLike, out: Out = None) -> Any:
        """The least x with logccdf(x) <= log_p."""
        function = partial(self._dw_routes.log_inverse, upper=True)
        return self._dw_inverted(function, log_p, (-math.inf, 0), out)

    def _dw_inverted(
        self, function: Elementwise, p: ArrayLike, ends: tuple[float, float], out: Out
    ) -> Any:
        p = with_gaps(p)
        if (outside := (p < ends[0]) | (p > ends[1])).any():
            what = "a probability" if ends[1] else "the logarithm of a probability"
            raise ValueError(
                f"{p[outside][0]} is not {what}. Give values from {ends[0]} to {ends[1]}."
            )
        return elementwise(lambda p: self._dw_decoded(function(p)), p, out)

    @vectorised(bool)
    def insupport(self, x: ArrayLike, out: Out = None) -> Any:
        """Whether x is a possible draw."""

        def inside(x: Floats) -> NDArray[np.bool_]:
            found = self._dw_routes.support.contains(x)
            if found.any() and not self._dw_is_point:
                found[found] = self._insupport(x[found])
            return found

        return elementwise(inside, self._dw_encoded(x), out, keep_nan=False)

    @vectorised(float)
    def mgf(self, t: ArrayLike, out: Out = None) -> Any:
        """The mean of exp(t X); `inf` where that diverges."""
        return self._dw_transform(self._mgf, 1.0, t, out)

    @vectorised(complex)
    def cf(self, t: ArrayLike, out: Out = None) -> Any:
        """The mean of exp(i t X)."""
        return self._dw_transform(self._cf, 1j, t, out)

    def _dw_transform(
        self, function: Callable[[Floats], Any], unit: complex, t: ArrayLike, out: Out
    ) -> Any:
        def values(t: Floats) -> NDArray[Any]:
            found, rest = np.ones(len(t), dtype=type(unit)), t != 0
            if rest.any():
                t = t[rest]
                found[rest] = (
                    np.exp(unit * t * self.minimum) if self._dw_is_point else on_array(function, t)
                )
            return found

        return elementwise(values, with_gaps(t), out)


class Continuous(Univariate):
    """Has a density. Give the support, and one of `_pdf`, `_logpdf`, `_cdf` and `_quantile`."""

    _dw_kind = "continuous"
