"""The kit as a pytest test."""

import pytest
from broken_plugins import altered

from drawwell.plugin import Continuous, Positive
from drawwell.testing import conformance, verify
from drawwell.testing._kit import CHECKS


class Flat(Continuous):
    width: Positive = 1.0

    examples = ({"width": 2},)
    minimum = 0.0

    @property
    def maximum(self):
        return self.width

    def _quantile(self, p):
        return p * self.width

    def _quantile_by_row(self, rows):
        return self._quantile(1 - rows.p if rows.upper else rows.p)


def test_every_named_check_runs_and_can_pass():
    results = verify(Flat)
    assert [(r.check, r.status) for r in results] == [(check, "passed") for check in CHECKS]


def test_there_is_a_case_for_each_table():
    [cases] = conformance("exponential", {"rate": 7}, {"mean": 10}).pytestmark
    assert cases.kwargs["ids"] == ["examples", "{'mean': 10}", "{'rate': 0.25}", "{'rate': 7}"]


def test_a_failure_names_its_check():
    with pytest.raises(AssertionError, match=r"statistics: the mean is 0\.4"):
        conformance(altered(Flat, mean=0.4))(0)


def test_a_plugin_s_own_exception_is_kept_for_its_traceback():
    with pytest.raises(AssertionError, match="it raises KeyError") as caught:
        conformance(altered(Flat, _cdf=lambda self, x: {}["slip"]))(0)
    assert isinstance(caught.value.__cause__, KeyError)


def test_an_instance_is_refused():
    with pytest.raises(TypeError, match="Pass a config name or a class"):
        verify(Flat())
