"""A drawwell distribution behind the methods that SciPy asks a subclass for."""

import math
from typing import Any

import numpy as np
from scipy import stats

from drawwell.plugin import Univariate


class _Adapter:
    ours: Univariate

    def __init__(self, ours: Univariate, **options: Any) -> None:
        self.ours = ours
        super().__init__(**options)

    def _updated_ctor_param(self) -> dict[str, Any]:
        """Freezing builds the class again, from these arguments."""
        return {**super()._updated_ctor_param(), "ours": self.ours}  # type: ignore[misc]

    def _cdf(self, x: Any) -> Any:
        return self.ours.cdf(x)

    def _sf(self, x: Any) -> Any:
        return self.ours.ccdf(x)

    def _logcdf(self, x: Any) -> Any:
        return self.ours.logcdf(x)

    def _logsf(self, x: Any) -> Any:
        return self.ours.logccdf(x)

    def _ppf(self, p: Any) -> Any:
        return self.ours.quantile(p)

    def _isf(self, p: Any) -> Any:
        return self.ours.cquantile(p)

    def _rvs(self, size: Any = None, random_state: Any = None) -> Any:
        return self.ours.sampler(seed=int.from_bytes(random_state.bytes(8))).sample(size)

    def _stats(self, moments: str = "mvsk") -> tuple[float | None, ...]:
        """Only those that are asked for, since each may be an integral."""
        ours = self.ours
        return (
            ours.mean if "m" in moments else None,
            ours.variance if "v" in moments else None,
            ours.skewness if "s" in moments else None,
            ours.kurtosis if "k" in moments else None,
        )

    def _entropy(self) -> float:
        return self.ours.entropy


class _Continuous(_Adapter, stats.rv_continuous):  # type: ignore[misc]
    def _pdf(self, x: Any, *_: Any) -> Any:
        return self.ours.pdf(x)

    def _logpdf(self, x: Any, *_: Any) -> Any:
        return self.ours.logpdf(x)


class _Discrete(_Adapter, stats.rv_discrete):  # type: ignore[misc]
    def __new__(cls, *_: Any, **__: Any) -> "_Discrete":
        return object.__new__(cls)  # SciPy's takes only its own arguments

    def _pmf(self, k: Any) -> Any:
        return self.ours.pdf(k)

    def _logpmf(self, k: Any) -> Any:
        return self.ours.logpdf(k)


def frozen(ours: Univariate) -> Any:
    low, high, name = ours.minimum, ours.maximum, ours.title()
    if ours.dtype == np.int64:
        return _Discrete(ours, a=low, b=high, name=name)()
    if ours.cdf(low):  # SciPy takes the cdf of a continuous distribution to be 0 at its lower end
        low = math.nextafter(low, -math.inf)
    return _Continuous(ours, a=low, b=high, name=name)()
