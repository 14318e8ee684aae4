"""Random inputs for simulations, from a config file, with every distribution a plugin."""

import typing as _typing

from drawwell._config.experiments import experiments, load
from drawwell._config.model import Model
from drawwell._lazy import on_use as _on_use
from drawwell._protocol import wiring as _wiring
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.problems import ConfigError, ConfigWarning, Problem, UnsupportedError
from drawwell._registry.distributions import distribution, plugins, register
from drawwell._registry.distributions import load_table as _load_table
from drawwell._registry.engines import lone_sampler as _lone_sampler
from drawwell._sampling.sampler import Sampler

if _typing.TYPE_CHECKING:
    from drawwell._solve import solve
else:
    __getattr__, __dir__ = _on_use(__name__, {"_solve": "solve"})

__version__ = "0.1.0"
__all__ = [
    "ConfigError",
    "ConfigWarning",
    "Distribution",
    "Model",
    "Problem",
    "Sampler",
    "UnsupportedError",
    "distribution",
    "experiments",
    "load",
    "plugins",
    "register",
    "solve",
]

_wiring.load_table, _wiring.make_sampler = _load_table, _lone_sampler
