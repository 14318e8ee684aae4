"""Everything that a plugin's author imports."""

from typing import TYPE_CHECKING

from drawwell._errors.problems import require
from drawwell._lazy import on_use as _on_use
from drawwell._numerics.arrays import Bools, Complexes, Floats
from drawwell._protocol.distribution import Distribution, Nested
from drawwell._protocol.process import Process
from drawwell._protocol.rows import Rows
from drawwell._protocol.source import Source
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Continuous, Univariate
from drawwell._registry.hooks import Register, hookimpl
from drawwell._registry.loader import load_forms
from drawwell._schema.context import LoadContext, load_context
from drawwell._schema.parameters import (
    Count,
    DataFile,
    Dimension,
    Exact,
    ListOf,
    ManyPercentiles,
    Matrix,
    Named,
    NonNegative,
    Outcome,
    Percentiles,
    Positive,
    PositiveCount,
    Probability,
    Real,
    Unbounded,
    Weights,
    Whole,
    keys,
)
from drawwell._streams.engines import Engine

if TYPE_CHECKING:
    from drawwell._bases.composite import Composite, edges_of, kind_of
    from drawwell._bases.four_moments import FourMoments
    from drawwell._bases.hazard import ByHazard
    from drawwell._bases.interpolation import ByInterpolation, Outline
    from drawwell._bases.mapped import LocationScale, Mapped
    from drawwell._bases.piecewise import Piecewise
    from drawwell._bases.pooled import Pooled
    from drawwell._bases.smooth_discrete import SmoothDiscrete
    from drawwell._chains.chain import Chain
    from drawwell._chains.parameters import AnyChain, TunableChain
    from drawwell._config.scenarios import Scenarios
    from drawwell._dependent.base import Case, Dependent
    from drawwell._derive.whole import exact_array
    from drawwell._formulas.formula import Formula
    from drawwell._protocol.discrete import Discrete, Finite
    from drawwell._protocol.drawn import Index, MatrixVariate, Multivariate, SamplerOnly
    from drawwell._protocol.mixed import Mixed, log_mass
    from drawwell._sampling.clock import PiecewiseClock
    from drawwell._sampling.machine import StateMachine
    from drawwell._transforms.sums import closed_sums, unscaled
else:
    __getattr__, __dir__ = _on_use(
        __name__,
        {
            "_chains.chain": "Chain",
            "_config.scenarios": "Scenarios",
            "_dependent.base": "Case Dependent",
            "_formulas.formula": "Formula",
            "_chains.parameters": "AnyChain TunableChain",
            "_bases.mapped": "LocationScale Mapped",
            "_bases.composite": "Composite edges_of kind_of",
            "_derive.whole": "exact_array",
            "_protocol.discrete": "Discrete Finite",
            "_protocol.drawn": "Index MatrixVariate Multivariate SamplerOnly",
            "_bases.four_moments": "FourMoments",
            "_bases.hazard": "ByHazard",
            "_bases.interpolation": "ByInterpolation Outline",
            "_protocol.mixed": "Mixed log_mass",
            "_bases.piecewise": "Piecewise",
            "_bases.pooled": "Pooled",
            "_bases.smooth_discrete": "SmoothDiscrete",
            "_sampling.clock": "PiecewiseClock",
            "_sampling.machine": "StateMachine",
            "_transforms.sums": "closed_sums unscaled",
        },
    )

__all__ = [
    "AnyChain",
    "Bools",
    "ByHazard",
    "ByInterpolation",
    "Case",
    "Chain",
    "Complexes",
    "Composite",
    "Continuous",
    "Count",
    "DataFile",
    "Dependent",
    "Dimension",
    "Discrete",
    "Distribution",
    "Engine",
    "Exact",
    "Finite",
    "Floats",
    "Formula",
    "FourMoments",
    "Index",
    "ListOf",
    "LoadContext",
    "LocationScale",
    "ManyPercentiles",
    "Mapped",
    "Matrix",
    "MatrixVariate",
    "Mixed",
    "Multivariate",
    "Named",
    "Nested",
    "NonNegative",
    "Outcome",
    "Outline",
    "Percentiles",
    "Piecewise",
    "PiecewiseClock",
    "Pooled",
    "Positive",
    "PositiveCount",
    "Probability",
    "Process",
    "Real",
    "Register",
    "Rows",
    "SamplerOnly",
    "Scenarios",
    "SmoothDiscrete",
    "Source",
    "StateMachine",
    "TunableChain",
    "Unbounded",
    "Univariate",
    "Weights",
    "Whole",
    "closed_sums",
    "edges_of",
    "exact_array",
    "hookimpl",
    "keys",
    "kind_of",
    "load_context",
    "load_forms",
    "log_mass",
    "require",
    "statistic",
    "unscaled",
]
