"""Plugins that know nothing of arrays of parameters, and the hook for those that do."""

import math

import numpy as np
import pytest
from by_row import ByRow
from numpy.testing import assert_allclose, assert_array_equal
from pydantic import field_validator
from scipy import stats

from drawwell import _kernel
from drawwell._kernel.layout import SURFACE_CELLS, SURFACE_PANELS, SURFACE_WIDTH
from drawwell._varying.counts import expansion
from drawwell.plugin import Continuous, Discrete, Positive, Probability, Real, require
from drawwell.testing import verify

RNG = np.random.default_rng(3)
A, B = RNG.uniform(2, 2.5, 2000), RNG.uniform(1, 9, 2000)


class Power(Continuous):
    a: Positive
    minimum, maximum = 0, 1

    def _pdf(self, x):
        return self.a * x ** (self.a - 1)


class Lomax(Continuous):
    shape: Positive
    scale: Positive

    examples = ({"shape": 2.2, "scale": 3},)
    minimum = 0

    def _invlogccdf(self, log_p):
        return self.scale * np.expm1(-log_p / self.shape)

    def _logccdf(self, x):
        return -self.shape * np.log1p(x / self.scale)


def test_a_density_alone_is_interpolated():
    rows = ByRow(Power, a=A)
    assert rows.plain_share() < 0.01
    assert_allclose(x := rows.draws(), rows.u ** (1 / A), rtol=1e-10)
    assert [ByRow(Power, a=A).one(5), rows.one(6)] == x[5:7].tolist()


def test_a_mass_alone_gives_the_exact_count():
    class Logarithmic(Discrete):
        p: Probability
        minimum = 1

        def _logpdf(self, k):
            return k * math.log(self.p) - np.log(k) - math.log(-math.log1p(-self.p))

    rows = ByRow(Logarithmic, p=A / 4)
    assert rows.plain_share() < 0.01
    assert_array_equal(rows.draws(), stats.logser.ppf(rows.u, A / 4))


def test_a_closed_form_takes_any_number_of_arrays():
    rows = ByRow(Lomax, shape=A, scale=B)
    assert rows.plain_share() == 0
    assert_allclose(rows.draws(flip=True), stats.lomax.isf(rows.u, A, scale=B), rtol=1e-10)


def test_a_jump_in_the_parameter_is_not_smoothed_over():
    class Jumping(Continuous):
        a: Real
        minimum = 0

        def _quantile(self, p):
            return np.asarray(p / (1 - p)) * (1.001 if self.a > 2.4999 else 1)

    rows = ByRow(Jumping, a=(a := np.array([2.1, 2.4999, 2.49995, 2.6])))
    assert_allclose(rows.draws(), rows.u / (1 - rows.u) * np.where(a > 2.4999, 1.001, 1), 1e-10)


class ByCheck(Lomax):
    def _check(self):
        require(self.shape != 2.25 and math.log(self.shape) < 1, "shape", "is unlucky. Change it.")


class ByUntraceableCheck(Lomax):
    def _check(self):
        require(str(float(self.shape).as_integer_ratio()) != "(9, 4)", "shape", "is unlucky.")
        require(self.shape < math.e, "shape", "is unlucky.")


class ByValidator(Lomax):
    @field_validator("shape")
    @classmethod
    def _lucky(cls, value):
        if isinstance(value, float) and (value == 2.25 or value > math.e):
            raise ValueError("is unlucky.")
        return value


@pytest.mark.parametrize("family", [ByCheck, ByUntraceableCheck, ByValidator])
def test_every_kind_of_refusal_is_kept(family):
    rows = ByRow(family, shape=np.array([2.2, 2.25, 2.3, 2.72, 2.71]), scale=1)
    assert rows.varying.draws(rows.u, rows.values, False, False)[1].tolist() == [0, 1, 0, 1, 0]
    with pytest.raises(ValueError, match="shape: is unlucky"):
        rows.one(1)


def hooked(hook):
    return type("Hooked", (Lomax,), {"_quantile_by_row": hook, "__module__": __name__})


def sound(self, rows):
    return self.scale * rows.quantile(Lomax, shape=self.shape, scale=1)


def with_masks(self, rows):
    assert np.min(self.shape) > 0
    x = np.array(sound(self, rows))
    x[rows.p < 0.1] = np.nan
    return x


@pytest.mark.parametrize("hook", [sound, with_masks])
def test_a_hook_may_be_any_numpy(hook):
    rows = ByRow(hooked(hook), shape=np.append(A[:50], -1), scale=B[:51])
    x, bad = rows.varying.draws(rows.u, rows.values, False, False)
    assert np.flatnonzero(bad).tolist() == [50]
    assert_allclose(x[:50], stats.lomax.ppf(rows.u[:50], A[:50], scale=B[:50]), rtol=1e-10)
    assert [rows.one(i) for i in range(50)] == x[:50].tolist()


def test_a_subclass_does_not_inherit_the_hook():
    class Doubled(hooked(sound)):
        def _invlogccdf(self, log_p):
            return 2 * super()._invlogccdf(log_p)

    rows = ByRow(Doubled, shape=A[:9], scale=1)
    assert_allclose(rows.draws(), stats.lomax.ppf(rows.u, A[:9], scale=2), rtol=1e-10)


@pytest.mark.parametrize(
    ("hook", "words"),
    [
        (sound, None),
        (lambda self, rows: sound(self, rows) * (1 + 1e-9), "_quantile_by_row gives"),
        (lambda self, rows: self._invlogccdf(np.log1p(-rows.p)), "cquantile"),
        (lambda self, rows: self.scale * rows.quantile(Lomax, shape=2.2, scale=1), "quantile"),
        (lambda self, rows: sound(self, rows) * (1 + 1e-13 * len(rows.p)), "alone"),
    ],
)
def test_the_kit_catches_a_broken_hook(hook, words):
    (result,) = (result for result in verify(hooked(hook)) if result.check == "rows")
    assert result.status == ("failed" if words else "passed")
    assert (words or "") in result.message


@pytest.mark.parametrize("excess", [-0.999, -0.9, -0.5, -0.2, -0.01, 0, 0.05, 0.5, 3, 100])
def test_the_expansion_is_within_its_stated_error_at_every_step(excess):
    least = 4 * (1 + excess + abs(excess)) ** 2 / (1 + excess)
    for mean in least * np.geomspace(1, 300, 12):
        if excess < 0:
            dist = stats.binom(n := math.ceil(mean / -excess), -excess)
            mean = n * -excess
        else:
            dist = stats.nbinom(mean / excess, 1 / (1 + excess)) if excess else stats.poisson(mean)
        k = np.unique(dist.ppf(stats.norm.cdf(np.linspace(-3.2, 3.2, 40))))
        w, variance = stats.norm.ppf(dist.cdf(k)), mean * (1 + excess)
        x, error = expansion(w, mean, excess, variance, math.sqrt(variance))
        assert (np.abs(x - (k + 1)) < 0.8 * error)[np.abs(w) < 3.2].all()


@pytest.mark.parametrize("name", _kernel.available()[:-1])
def test_the_compiled_surface_matches_its_twin(name):
    rng = np.random.default_rng(1)
    states = rng.integers(0, 4, SURFACE_CELLS, dtype=np.uint8)
    records = rng.random((SURFACE_CELLS, SURFACE_PANELS, SURFACE_WIDTH)) - 0.3
    value = np.append(rng.normal(size=999) * 10.0 ** rng.integers(-9, 9, 999), [0, np.nan, 1])
    score = np.append(rng.normal(size=1001) * 3, np.nan)
    results = []
    for kernel in map(_kernel.named, (name, "numpy")):
        out, found = np.empty(len(value)), np.empty(len(value), np.uint8)
        results.append((kernel.by_surface(value, score, states, records, out, found), out, found))
    for ours, twins in zip(*results, strict=True):
        assert_array_equal(ours, twins)
    assert np.isfinite(results[0][1]).sum() > 200
