"""Bounds, weights, durations, mixtures and standard errors, from Python."""

from datetime import UTC, date, datetime, timedelta, timezone

import numpy as np
import pytest
from scipy import optimize, stats

import drawwell as dw
from drawwell_fit import _contest, fit, fit_arrivals
from drawwell_fit._correlations import _possible
from drawwell_fit._pictures import unlike

QUICK = {"bootstrap": 0}


def rng(seed=1):
    return np.random.default_rng(seed)


@pytest.fixture
def few_installed(monkeypatch):
    names = ["exponential", "gamma", "lognormal", "normal", "poisson", "negative binomial"]
    few = {name: dw.plugins()[name] for name in [*names, "geometric chain"]}
    monkeypatch.setattr(dw, "plugins", lambda: few)


def test_intervals_match_scipy():
    x = stats.weibull_min(1.7, 0, 5).rvs(300, random_state=1)
    lower, upper = np.floor(x), np.ceil(x)
    lower[:50] = upper[:50] = x[:50]
    lower[upper <= 1], upper[lower >= 8] = -np.inf, np.inf
    seen = stats.CensoredData.interval_censored(lower, upper)
    shape, _, scale = stats.weibull_min.fit(seen, floc=0)
    ranking = fit(families="weibull", lower=np.where(lower < 0, np.nan, lower), upper=upper)
    assert [*ranking.best.spec.values()][1:] == pytest.approx([shape, scale], rel=1e-3)
    assert ranking.best.ks < 0.1


def test_weights_are_repeats_however_large():
    x, n = np.array([1.5, 2.5, 4, 9, 30]), np.array([30, 20, 9, 2, 0])
    listed = fit(np.repeat(x, n), "gamma", bootstrap=9).best
    assert fit(x, "gamma", weights=n, bootstrap=9).best == listed
    for scaled in (n * 10**8, n / n.sum()):
        shape = fit(x, "gamma", weights=scaled).best.spec["shape"]
        assert shape == pytest.approx(listed.spec["shape"], rel=1e-3)


def test_durations_and_groups():
    start = datetime(2025, 3, 1, 9, tzinfo=UTC)
    spans = [timedelta(minutes=m) for m in (10, 20, 30, 90)]
    ends = [(start + span).astimezone(timezone(timedelta(hours=m))) for m, span in enumerate(spans)]
    options = {"families": "exponential", "unit": "minute", **QUICK}
    for given in (
        {"values": spans},
        {"values": np.array(spans, "m8[ns]")},
        {"start": [start] * 4, "end": ends},
    ):
        groups = fit(**given, by=["a", "a", "b", "b"], event=[True, True, True, False], **options)
        means = {label: found.best.distribution.mean for label, found in groups.items()}
        assert means == pytest.approx({"a": 15, "b": 120}, rel=1e-5)
    days = fit_arrivals([date(2025, 3, 1), date(2025, 3, 2)], "day", weights=[4, 6])
    assert days.spec["rates"] == [5]


@pytest.mark.parametrize(
    ("values", "unit", "words"),
    [
        (np.array([1, 2], "m8[s]"), None, "unit"),
        ([timedelta(1), timedelta(2)], None, "unit"),
        (np.array([1, "NaT"], "m8[s]"), "second", "NaT as value 2"),
        ([timedelta(1), None], "second", "NaT as value 2"),
        (np.array([1, 2], "M8[s]"), "second", "start and end"),
        (["2:35", "1:10"], "second", '^values: "2:35".*Say which'),
    ],
)
def test_times_are_never_taken_for_numbers(values, unit, words):
    with pytest.raises(dw.ConfigError, match=words):
        fit(values, "normal", unit=unit)


def test_a_masked_value_is_left_out_with_its_row():
    values = np.ma.array([1.0, -9, 4], mask=[0, 1, 0])
    assert fit(values, "exponential", weights=[2, 5, 1], **QUICK).mean == 2


def test_dates_and_durations_as_text():
    start, end = ["13/03/2025 10:00", "14/03/2025 10:00"], ["2025-03-13 10:10", "2025-03-14 10:30"]
    assert fit(None, "exponential", start=start, end=end, unit="minute", **QUICK).mean == 20
    assert fit(["0:01:00", "1 days 00:01:00"], "exponential", unit="minute", **QUICK).mean == 721
    assert fit_arrivals(start, bin=np.timedelta64(1, "D")).spec["rates"] == [1 / 24]


def test_a_time_zone_on_one_side_only():
    start = [datetime(2025, 3, 1), datetime(2025, 3, 2)]
    with pytest.raises(dw.ConfigError, match="time zone"):
        fit(start=start, end=[at.replace(hour=5, tzinfo=UTC) for at in start], unit="hour")


def test_a_fit_at_its_limit_shares_the_p_value():
    normal, limit = fit(rng().uniform(size=60), ["normal", "student t"], bootstrap=19).fits
    assert (normal.family, limit.p_value) == ("normal", normal.p_value)


def test_standard_errors_are_those_of_the_information():
    x = rng().normal(1e6, 3, 400)
    errors = fit(x, "normal", **QUICK).best.standard_errors
    assert errors == pytest.approx({"mu": x.std() / 20, "sigma": x.std() / 800**0.5}, rel=1e-3)
    gamma = fit(rng().gamma(40, 2, 400), "gamma", **QUICK).best
    k = gamma.spec["shape"]
    exact = (k / (400 * (k * stats.loggamma(k).var() - 1))) ** 0.5
    assert gamma.standard_errors["shape"] == pytest.approx(exact, rel=0.01)
    assert set(fit(x, "uniform", **QUICK).best.standard_errors.values()) == {None}


@pytest.mark.usefixtures("few_installed")
class TestWithNoFamilyNamed:
    def test_an_atom_at_zero(self):
        waits = rng().lognormal(1, 0.6, 300)
        best = fit(np.append(waits, np.zeros(100)), bootstrap=19).best
        zero, rest = best.spec["components"]
        assert (zero["value"], best.spec["weights"], best.parameters) == (0, [0.25, 0.75], 3)
        assert rest["mu"] == pytest.approx(np.log(waits).mean())
        assert best.p_value > 0.05

    def test_two_humps_reach_the_maximum(self):
        x = rng().normal(np.repeat([-3, 4], [100, 200]), np.repeat([1, 2], [100, 200]))
        best = fit(x, bootstrap=19).best

        def loss(v):
            parts = v[4] * stats.norm.pdf(x, *v[:2]) + (1 - v[4]) * stats.norm.pdf(x, *v[2:4])
            return -np.log(parts).sum()

        top = optimize.minimize(loss, [-3, 1, 4, 2, 1 / 3], method="Nelder-Mead", tol=1e-7)
        assert best.loglikelihood == pytest.approx(-top.fun, abs=1e-4)
        assert best.distribution.loglikelihood(x) == pytest.approx(best.loglikelihood)
        assert best.standard_errors["weights"][0] == pytest.approx((2 / 2700) ** 0.5, rel=0.1)
        assert best.p_value > 0.05

    def test_counts_with_too_many_zeros(self):
        best = fit(rng().poisson(5, 400) * (np.arange(400) % 4 > 0), **QUICK).best
        assert [part["distribution"] for part in best.spec["components"]] == [
            "deterministic",
            "poisson",
        ]
        assert best.spec["weights"][0] == pytest.approx(0.25, abs=0.01)

    def test_whole_numbers(self):
        assert not fit(np.ceil(rng().gamma(2, 40, 200)), **QUICK).counts
        for counts in (rng().poisson(900, 200), rng().negative_binomial(3, 0.4, 200)):
            ranking = fit(counts, **QUICK)
            assert ranking.counts
            assert "chain" not in str(ranking)


def test_a_plain_misfit_needs_no_bootstrap():
    assert fit(rng().lognormal(0, 1, 300), "normal", **QUICK).fits_well is False
    assert fit(rng().normal(0, 1, 300), "normal", **QUICK).fits_well is None


def test_a_search_is_given_up_by_count(monkeypatch):
    monkeypatch.setattr(_contest, "_NAMED_EVALUATIONS", 5)
    with pytest.raises(dw.ConfigError, match="after 5 evaluations"):
        fit(rng().gamma(2, 1, 50), "gamma")


def test_twins_take_one_place_in_the_picture():
    ranking = fit(rng().gamma(3, 1, 900), ["gamma", "erlang", "lognormal", "normal"], **QUICK)
    assert list(unlike(ranking.fits))[1:] == ["lognormal", "normal"]


def test_correlations_that_cannot_hold_together_are_made_possible():
    possible = _possible(np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]))
    assert np.linalg.eigvalsh(2 * np.sin(np.pi / 6 * possible))[0] > 0
    assert possible[0].tolist() == pytest.approx([1, 0.48, -0.48], abs=0.01)
