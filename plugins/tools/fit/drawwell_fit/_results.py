"""What a fit returns."""

import math
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from drawwell import UnsupportedError
from drawwell.plugin import Univariate
from drawwell_fit._family import REFUSALS, quietly
from drawwell_fit._tables import fit_table, toml_table

POOR = 0.01
"""A p-value at or below this rejects a fit."""


@dataclass(frozen=True)
class Fit:
    """One family at its maximum likelihood. A statistic that does not apply is None."""

    spec: dict[str, Any]
    """The sampler table."""
    distribution: Univariate = field(repr=False)
    parameters: int
    """How many were estimated."""
    loglikelihood: float
    aic: float
    bic: float
    ks: float | None = None
    ad: float | None = None
    chi_squared: float | None = None
    p_value: float | None = None
    note: str | None = None
    standard_errors: dict[str, Any] = field(default_factory=dict)
    """By the keys of `spec`. None for a whole number, and for an end that the data pin down."""

    @property
    def family(self) -> str:
        """The distribution's config name."""
        return str(self.spec["distribution"])

    def as_dict(self) -> dict[str, Any]:
        """Every field, with the `mean` and `sd` of the distribution, if finite, in its place."""
        own = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "distribution"}
        return own | {"mean": self._moment("mean"), "sd": self._moment("std")}

    def _moment(self, name: str) -> float | None:
        try:
            with quietly():
                value = float(getattr(self.distribution, name))
        except (UnsupportedError, *REFUSALS):
            return None
        return value if math.isfinite(value) else None


class Unfitted(NamedTuple):
    family: str
    reason: str


@dataclass(frozen=True)
class Ranking:
    """`fits` are in order of BIC, the best first."""

    fits: tuple[Fit, ...]
    size: int
    counts: bool
    """Whether the values were fitted as counts."""
    censored: int = 0
    failed: tuple[Unfitted, ...] = ()
    """The families that did not converge."""
    unsuited: tuple[Unfitted, ...] = ()
    """Those whose support or number of parameters does not suit the data."""
    warnings: tuple[str, ...] = ()
    mean: float | None = None
    """Of the values as they were recorded, cut short or not."""
    sd: float | None = None
    _rejected: bool = field(default=False, repr=False)

    @property
    def best(self) -> Fit:
        """The fit with the least BIC."""
        return self.fits[0]

    @property
    def fits_well(self) -> bool | None:
        """False if the best fits are all rejected. With no p-values, None unless that is plain."""
        tested = [fit.p_value for fit in self.fits if fit.p_value is not None]
        return max(tested) > POOR if tested else False if self._rejected else None

    def __str__(self) -> str:
        table = fit_table([fit.as_dict() for fit in self.fits])
        warnings = [f"warning: {warning}" for warning in self.warnings]
        return "\n".join([*table, *warnings, "", *toml_table("x", self.best.spec)])

    def as_dict(self) -> dict[str, Any]:
        """What `drawwell fit --json` prints."""
        return {
            "fits": [fit.as_dict() for fit in self.fits],
            "fits_well": self.fits_well,
            "size": self.size,
            "mean": self.mean,
            "sd": self.sd,
            "counts": self.counts,
            "censored": self.censored,
            "failed": [entry._asdict() for entry in self.failed],
            "unsuited": [entry._asdict() for entry in self.unsuited],
            "warnings": list(self.warnings),
        }
