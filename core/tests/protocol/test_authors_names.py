"""An author may call a helper anything but a documented hook, and each hook is honoured."""

import numpy as np
import public_api as api
import pytest

import drawwell as dw
from drawwell import plugin
from drawwell.plugin import Continuous, Multivariate, SamplerOnly

BASES = [
    value
    for value in api.exports(plugin.__name__).values()
    if isinstance(value, type) and issubclass(value, dw.Distribution)
]


@pytest.mark.parametrize("base", BASES)
def test_a_base_has_only_documented_hooks_and_the_reserved_prefix(base):
    rows = (row for module in api.MODULES for row in api.listed(module).values())
    hooks = {member for _, members in rows for member in members} | {"_repr_html_"}  # Jupyter's
    names = {name for cls in base.__mro__ if api.is_ours(cls) for name in api.defined_by(cls)}
    assert {name for name in names - hooks if name[0] == "_" and name[:4] != "_dw_"} == set()


class Decay(Continuous):
    minimum = 0

    def _logpdf(self, x):
        return -x

    def _loglikelihood(self, x):
        return 1000 - x.sum()  # told apart from the sum of logpdf


class Square(Multivariate):
    event_shape = (2,)

    def _draw_batch(self, source, n):
        return 2 * source.uniforms((n, 2))

    def _insupport(self, x):
        return ((x >= 0) & (x <= 2)).all(axis=1)

    def _pdf(self, x):
        return np.full(len(x), 0.25)

    def _loglikelihood(self, x):
        return len(x)


def test_a_loglikelihood_is_asked_only_inside_the_support():
    assert [Decay().loglikelihood(x) for x in ([1, 2], [1, -2], [])] == [997, -np.inf, 0]
    assert [Square().loglikelihood([[1, 1], [y, 1]]) for y in (1, 3)] == [2, -np.inf]


def test_a_vectors_plain_density():
    assert Square().pdf([[1, 1], [3, 1]]) == pytest.approx([0.25, 0])


def test_a_source_draws_any_kind_but_a_process():
    class Holder(SamplerOnly):
        inner: dw.Distribution

        def _draw_batch(self, source, n):
            return source.draw(self.inner, (n, 1))[:, 0, 1]

    wanted = Square().sampler(seed=1).sample(99)[:, 1]
    assert (Holder(inner=Square()).sampler(seed=1).sample(99) == wanted).all()
    with pytest.raises(dw.UnsupportedError, match="process"):
        Holder(inner={"distribution": "prd", "p": 0.2}).sampler(seed=1).sample()
