"""The constant of a density: checked, or found for an author who does not know it."""

from collections.abc import Mapping

import numpy as np

from drawwell._derive.density import Density
from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Elementwise


def check_total(title: str, given: Mapping[str, Elementwise], density: Density) -> None:
    # Far from zero, a narrow distribution spans few floats, and no rule on them can be exact.
    panels = density.panels[density.panels.log_mass > -5]
    grain = np.max(np.spacing(np.abs(panels.x)) * np.exp(panels.log_f), initial=0)
    miss, allowed = abs(density.log_total), 1e-6 + min(grain, 1)
    if not miss < (1e-12 if density.support.whole else allowed):
        _refuse_overflow(title, given, density)
    if not miss < allowed:
        raise ConfigError(
            f"the density of {title} adds up to {np.exp(density.log_total):.8g}, not 1. "
            "Correct its constant or its support, or list its narrow peaks in `_breakpoints`. "
            "If you do not know the constant, set `up_to_constant = True`."
        )


def normalised(
    title: str, given: Mapping[str, Elementwise], density: Density
) -> dict[str, Elementwise]:
    """The functions, with the density divided by its integral."""
    total = density.log_total
    if not np.isfinite(total) or density.has_infinite_pole:
        raise ConfigError(
            f"the density of {title} adds up to {0 if total == -np.inf else np.inf}, which no "
            "constant makes 1. Correct it or its support, or write `_logpdf` if it underflows."
        )
    _refuse_overflow(title, given, density)
    scaled: dict[str, Elementwise] = {
        "pdf": lambda x: given["pdf"](x) / np.exp(total),
        "logpdf": lambda x: given["logpdf"](x) - total,
    }
    return {name: scaled.get(name, function) for name, function in given.items()}


def _refuse_overflow(title: str, given: Mapping[str, Elementwise], density: Density) -> None:
    """Where the author's formula breaks down before its mass has died away."""
    name, panels = "logpdf" if "logpdf" in given else "pdf", density.panels
    x, alive = panels.x.ravel(), panels.log_f.ravel() > -np.inf
    sizes = panels.log_f.ravel() + np.log(np.maximum(np.abs(x), density.support.whole))
    matters = sizes > min(density.log_total, sizes.max()) - 30
    after = (matters[:-1] & ~alive[1:], x[1:]), (matters[1:] & ~alive[:-1], x[:-1])
    points = density.support.within(*(points[breaks] for breaks, points in after))
    if len(points) and len(broken := points[~((values := given[name](points)) < np.inf)]):
        raise ConfigError(
            f"the _{name} of {title} is {values[points == broken[0]][0]} at {broken[0]:.10g}, "
            "beside points that have mass. If it overflows, write `_logpdf` as a sum of "
            "logarithms, with scipy.special.gammaln for factorials. Or end the support there."
        )
