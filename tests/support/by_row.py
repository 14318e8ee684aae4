"""`Varying` as the tests use it: keys that hold arrays are the places."""

import numpy as np

import drawwell as dw
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distributions
from drawwell._schema.context import LoadContext
from drawwell._varying import Varying
from drawwell._varying.varying import _run


def arrays_in(value, place=()):
    if isinstance(value, np.ndarray):
        yield place, value
    elif isinstance(value, dict | list):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value):
            yield from arrays_in(entry, (*place, key))


def row_of(value, i):
    if isinstance(value, dict):
        return {key: row_of(entry, i) for key, entry in value.items()}
    if isinstance(value, list):
        return [row_of(entry, i) for entry in value]
    return value[i].item() if isinstance(value, np.ndarray) else value


class ByRow:
    def __init__(self, family, /, **table):
        plugin = distributions.find(family) if isinstance(family, str) else Plugin("x", family)
        places, self.values = zip(*arrays_in(table), strict=True)
        self.family, self.table = family, table
        self.varying = Varying(plugin, table, places, LoadContext())
        self.u = np.random.default_rng(7).random(len(self.values[0]))

    def draws(self, flip=False):
        x, bad = self.varying.draws(self.u, self.values, flip, False)
        assert bad is None
        assert x.dtype == self.varying.dtype
        return x

    def one(self, i, flip=False):
        return self.varying.draw(self.u[i].item(), [v[i].item() for v in self.values], flip, False)

    def loaded(self, i):
        return dw.distribution(self.family, **row_of(self.table, i))

    def plain_share(self, flip=False):
        """How many of the rows no program answers."""
        out = np.empty(len(self.u), self.varying.dtype)
        with np.errstate(all="ignore"):
            return len(_run(self.varying._routes(flip), [self.u, *self.values], out)) / len(out)
