"""Everything that a plugin's author imports."""

from typing import TYPE_CHECKING

from drawwell._lazy import on_use as _on_use
from drawwell._numerics.arrays import Bools, Complexes, Floats
from drawwell._protocol.context import LoadContext, load_context
from drawwell._protocol.continuous import Continuous, LocationScale, Mapped
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.loader import load_forms
from drawwell._protocol.parameters import (
    Count,
    DataFile,
    Dimension,
    ListOf,
    Matrix,
    Nested,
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
from drawwell._protocol.problems import require
from drawwell._protocol.process import Process
from drawwell._protocol.source import Source
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate
from drawwell._registry.hooks import Register, hookimpl
from drawwell._streams.engines import Engine

if TYPE_CHECKING:
    from drawwell._protocol.chain import AnyChain, Chain, TunableChain
    from drawwell._protocol.composite import Composite, edges_of, kind_of
    from drawwell._protocol.discrete import Discrete, Finite
    from drawwell._protocol.drawn import Index, MatrixVariate, Multivariate, SamplerOnly
    from drawwell._protocol.four_moments import FourMoments
    from drawwell._protocol.hazard import ByHazard
    from drawwell._protocol.interpolation import ByInterpolation, Outline
    from drawwell._protocol.mixed import Mixed, log_mass
    from drawwell._protocol.piecewise import Piecewise
    from drawwell._protocol.pooled import Pooled
    from drawwell._protocol.smooth_discrete import SmoothDiscrete
    from drawwell._sampling.clock import PiecewiseClock
    from drawwell._sampling.machine import StateMachine
else:
    __getattr__, __dir__ = _on_use(
        __name__,
        {
            "_protocol.chain": "AnyChain Chain TunableChain",
            "_protocol.composite": "Composite edges_of kind_of",
            "_protocol.discrete": "Discrete Finite",
            "_protocol.drawn": "Index MatrixVariate Multivariate SamplerOnly",
            "_protocol.four_moments": "FourMoments",
            "_protocol.hazard": "ByHazard",
            "_protocol.interpolation": "ByInterpolation Outline",
            "_protocol.mixed": "Mixed log_mass",
            "_protocol.piecewise": "Piecewise",
            "_protocol.pooled": "Pooled",
            "_protocol.smooth_discrete": "SmoothDiscrete",
            "_sampling.clock": "PiecewiseClock",
            "_sampling.machine": "StateMachine",
        },
    )

__all__ = [
    "AnyChain",
    "Bools",
    "ByHazard",
    "ByInterpolation",
    "Chain",
    "Complexes",
    "Composite",
    "Continuous",
    "Count",
    "DataFile",
    "Dimension",
    "Discrete",
    "Distribution",
    "Engine",
    "Finite",
    "Floats",
    "FourMoments",
    "Index",
    "ListOf",
    "LoadContext",
    "LocationScale",
    "Mapped",
    "Matrix",
    "MatrixVariate",
    "Mixed",
    "Multivariate",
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
    "SamplerOnly",
    "SmoothDiscrete",
    "Source",
    "StateMachine",
    "TunableChain",
    "Unbounded",
    "Univariate",
    "Weights",
    "Whole",
    "edges_of",
    "hookimpl",
    "keys",
    "kind_of",
    "load_context",
    "load_forms",
    "log_mass",
    "require",
    "statistic",
]
