"""A table's family apart from its transform keys, and the type of its draws."""

import math
from itertools import chain, islice
from typing import Any

import numpy as np

from drawwell._errors.problems import ConfigError, dotted
from drawwell._errors.spelling import fold
from drawwell._protocol.discrete import Discrete
from drawwell._protocol.univariate import Univariate
from drawwell._registry.distributions import transform_keys
from drawwell._schema.parameters import as_number
from drawwell._transforms.steps import checked_steps
from drawwell._varying.template import Template

_MOST_POINTS = 4
_MOVING = ("multiply", "shift", "clip")
_CHANGE = {"multiply": 2, "shift": 1, "truncate": (0, 1), "clip": (0, 1), "round": True}


class Outline:
    """Refuses what is wrong whatever the rows hold."""

    def __init__(self, whole: Template) -> None:
        whole.refuse_bad_constants()
        self.whole = whole
        self.typed = transform_keys(whole.plugin, dict(whole.table), [])
        """How the table spells each transform key that it has."""
        self.family = whole.without(self.typed.values())
        if not self.family.places:
            self.family.load()
        self.row, self.example = _example(self.family)
        """Values that the family takes and its distribution then, or None if none were found."""
        self._refuse_other_kinds()
        self.family_dtype = self._family_dtype()
        steps = self.steps([0.5] * len(whole.places))
        self.unrounded_dtype = np.dtype(np.float64) if _is_moved(steps) else self.family_dtype
        self.dtype = np.dtype(np.int64) if steps["round"] else self.unrounded_dtype

    def steps(self, values: Any) -> dict[str, Any]:
        """All the transform keys, with `values` at the places."""
        table, steps = self.whole.filled(values), dict(checked_steps({}))
        for key, typed in self.typed.items():
            if not any(place[0] == typed for place in self.whole.places):
                steps[key] = getattr(checked_steps({key: table[typed]}), key)
            elif key in ("truncate", "clip"):
                ends = zip(table[typed], steps[key], strict=True)
                steps[key] = tuple(
                    open_end if end is None else as_number(end) for end, open_end in ends
                )
            else:
                steps[key] = table[typed]
        return steps

    def _refuse_other_kinds(self) -> None:
        plugin = self.whole.plugin
        if self.example is None:  # a composite or a loader may choose its kind as it loads
            chooses = plugin.loader or plugin.factory.__new__ is not object.__new__
            fits = bool(chooses) or issubclass(plugin.factory, Univariate)
        else:
            fits = isinstance(self.example, Univariate)
        if not fits:
            raise ConfigError(
                "changes from draw to draw, which only the parameters of a univariate "
                f"distribution may do, and this {plugin.name} is not one. Use a number, a formula "
                'of settings, or a sampler with per = "replication".',
                dotted(*self.whole.places[0]),
            )
        if self.typed and self.example is not None and self.example.dtype.kind == "O":
            self.example.transformed(**{key: _CHANGE[key] for key in self.typed})

    def _family_dtype(self) -> np.dtype[Any]:
        if issubclass(self.whole.plugin.factory, Discrete) and self.family.places:
            return np.dtype(np.int64)  # however heavy the example's tail is
        if self.example is None:
            return np.dtype(np.float64)
        dtype: np.dtype[Any] = self.example.dtype
        if dtype.kind != "i":
            return dtype
        places, row = self.family.places, self.row
        moved = any(fold(str(part)) in _MOVING for place in places for part in place[1:])
        # A place that took a whole number by chance may be an outcome.
        nudged = ([*row[:i], x + 0.37, *row[i + 1 :]] for i, x in enumerate(row) if x == int(x))
        others = filter(None, (self.family.attempt(*values) for values in nudged))
        return np.dtype(np.float64) if moved or any(d.dtype != dtype for d in others) else dtype


def _is_moved(steps: dict[str, Any]) -> bool:
    """Whether the transform keys can take whole numbers to others."""
    numbers = [steps["multiply"], steps["shift"], *steps["clip"]]
    return any(math.isfinite(x) and x != int(x) for x in numbers)


def _example(family: Template) -> tuple[list[float], Any]:
    """Not a point mass, if a few more trials can help it: its code is often a special case."""
    found = ((row, dist) for row in family.trials() if (dist := family.attempt(*row)))
    first: tuple[list[float], Any] = next(found, ([], None))
    others = chain([first], islice(found, _MOST_POINTS if family.places else 0))
    return next((f for f in others if not getattr(f[1], "_dw_is_point", False)), first)
