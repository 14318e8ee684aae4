"""Random inputs for simulations, from a config file, with every distribution a plugin."""

import typing as _typing

from drawwell import _services
from drawwell._config.experiments import experiments, load
from drawwell._config.model import Model
from drawwell._errors.problems import ConfigError, ConfigWarning, Problem, UnsupportedError
from drawwell._lazy import on_use as _on_use
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.services import connect as _connect
from drawwell._registry.distributions import distribution, plugins, register
from drawwell._sampler import Sampler

if _typing.TYPE_CHECKING:
    from drawwell._registry.spec import spec
    from drawwell._solve import solve
else:
    __getattr__, __dir__ = _on_use(__name__, {"_registry.spec": "spec", "_solve": "solve"})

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
    "spec",
]

_connect(_services)
