"""The kit judges a plugin's names by what they are, and not by what they look like."""

import numpy as np
from fake_packages import plugin
from scipy import special

from drawwell.plugin import Multivariate, Positive
from drawwell.testing import verify


def failures(subject):
    return [result.message for result in verify(subject) if result.status == "failed"]


def test_an_alias_needs_an_entry_point(install):
    install("flat-one", plugin("flat", "aliases=['level', 'even']"), "flat", "level")
    (message,) = failures("flat")
    assert '"even" has no entry point' in message


class Walk(Multivariate):
    sd: Positive

    examples = ({"sd": 2},)
    event_shape = (3,)

    def _draw_batch(self, source, n):
        return np.cumsum(self.sd * special.ndtri(source.uniforms((n, 3))), axis=1)

    def _covariance(self, a, b):
        return self.sd**2 * (np.minimum(a[0], b[0]) + 1)


def test_a_vectors_parameter_called_sd_need_not_be_its_std():
    assert failures(Walk) == []
