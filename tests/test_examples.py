"""The models of docs/examples against theory that is worked out here, without drawwell.

What the scripts print is checked with docs/examples.md, by test_docs.py.
"""

import functools
import math
import runpy
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats

import drawwell as dw

EXAMPLES = Path(__file__).parent.parent / "docs" / "examples"


@cache
def example(name):
    return SimpleNamespace(**runpy.run_path(str(EXAMPLES / f"{name}.py")))


def models(script, count, overrides=None):
    return (dw.load(script.CONFIG, 1, r, overrides=overrides) for r in range(count))


def assert_mean(independent_values, theory, *, resolution):
    """Within four standard errors, which must themselves be under `resolution` times theory."""
    bound = 4 * stats.sem(independent_values)
    assert abs(np.mean(independent_values) - theory) < bound < resolution * theory


def test_the_queue_meets_pollaczek_khinchine():
    script = example("mg1_queue")
    theory = 0.1 * (5**2 + 7**2) / (2 * (1 - 0.7))
    assert script.pollaczek_khinchine(dw.load(script.CONFIG)) == pytest.approx(theory)
    assert_mean([script.mean_wait(m) for m in models(script, 30)], theory, resolution=0.15)


def test_the_clinics_classes_arrive_by_the_hour_and_bring_their_own_work():
    script = example("clinic_day")
    days = [script.one_day(model) for model in models(script, 200)]
    for kind, share, service in [("urgent", 0.2, 0.4), ("routine", 0.8, 0.2)]:
        theirs = [[visit for visit in day if visit.kind == kind] for day in days]
        for start, end, rate in [(8, 11, 12), (11, 15, 6), (15, 18, 9)]:
            counts = [sum(start <= visit.arrived < end for visit in day) for day in theirs]
            assert_mean(counts, share * rate * (end - start), resolution=0.15)
        work = [sum(visit.left - visit.seen for visit in day) for day in theirs]
        assert_mean(work, share * (36 + 24 + 27) * service, resolution=0.1)
    assert all(8 < visit.arrived < 18 for day in days for visit in day)


def test_the_clinics_waits_meet_cobham_with_one_doctor_and_a_steady_rate():
    script = example("clinic_day")
    steady = {"doctors": 1, "arrival.times": [0, 600], "arrival.rates": [2.5, 0]}
    runs = [script.one_day(model) for model in models(script, 20, steady)]
    # Cobham's formula for priorities without pre-emption: the mean residual work, divided by the
    # capacity that is left by the classes ahead, and by that left with this one too.
    residual = (0.5 * 0.4**2 * (1 + 1 / 2) + 2 * (0.2**2 + 0.1**2)) / 2
    for kind, ahead, with_it in [("urgent", 0, 0.2), ("routine", 0.2, 0.6)]:
        waits = [
            np.mean([v.seen - v.arrived for v in run if v.kind == kind and v.arrived > 20])
            for run in runs
        ]
        assert_mean(waits, residual / (1 - ahead) / (1 - with_it), resolution=0.2)


def test_two_policies_meet_theory_and_common_numbers_save_variance():
    script, service = example("two_policies"), stats.gamma(4, scale=7 / 4)
    residual = 0.1 * service.moment(2) / 2

    def phipps(size):
        """A job's mean wait under shortest first, from the load of the jobs that are shorter."""
        return residual / (1 - 0.7 * stats.gamma.cdf(size, 5, scale=7 / 4)) ** 2

    theory = residual / (1 - 0.7), service.expect(phipps)
    first_come, shortest_first = script.compare(100, seed=1)
    assert_mean(first_come, theory[0], resolution=0.1)
    assert_mean(shortest_first, theory[1], resolution=0.1)
    assert_mean(first_come - shortest_first, theory[0] - theory[1], resolution=0.15)
    # Different replications are independent streams, so this pairing shares no jobs.
    apart = first_come - np.roll(shortest_first, 1)
    assert apart.var() > 3 * (first_come - shortest_first).var()


def pert(low, mode, high):
    width = high - low
    return stats.beta(1 + 4 * (mode - low) / width, 1 + 4 * (high - mode) / width, low, width)


@pytest.mark.parametrize(("experiment", "spearman"), [(0, 0), (1, 0.6)])
def test_the_projects_risk_meets_quadrature(experiment, spearman):
    script = example("project_risk")
    design, building, testing = pert(15, 20, 40), pert(40, 55, 100), pert(10, 20, 60)
    # Given the normals behind design and testing, the one behind building is normal too.
    rho, z = 2 * math.sin(math.pi * spearman / 6), np.linspace(-7, 7, 281)
    a, b = z[:, None], z[None, :]
    density = stats.norm.pdf(a) * stats.norm.pdf(b, rho * a, math.sqrt(1 - rho**2))
    spare = 130 - design.ppf(stats.norm.cdf(a)) - testing.ppf(stats.norm.cdf(b))
    centre, spread = rho / (1 + rho) * (a + b), math.sqrt(1 - 2 * rho**2 / (1 + rho))
    late = stats.norm.sf(stats.norm.ppf(building.cdf(spare)), centre, spread)
    chance = integrate.trapezoid(integrate.trapezoid(late * density, z), z)

    days = script.durations(dw.load(script.CONFIG, seed=1, experiment=experiment))
    assert_mean(days, design.mean() + building.mean() + testing.mean(), resolution=0.002)
    assert_mean(days > 130, chance, resolution=0.05)


def test_ciw_meets_erlangs_loss_formula():
    script = example("call_centre")
    theory = stats.poisson.pmf(5, 4) / stats.poisson.cdf(5, 4)
    assert script.erlang_loss(dw.load(script.CONFIG)) == pytest.approx(theory)
    assert_mean([script.share_lost(m) for m in models(script, 20)], theory, resolution=0.15)


def test_the_epidemic_meets_the_final_size_equation_and_shares_its_random_numbers():
    script, sizes = example("epidemic"), []
    for scenario in dw.experiments(script.CONFIG, seed=1):
        coverage, size = scenario.settings["coverage"], 1.0
        for _ in range(200):  # who escapes all who were ever infectious
            escapes = (1 - coverage) * math.exp(-2 * size) + coverage * math.exp(-0.4 * size)
            size = 1 - (1 - 10 / 2000) * escapes
        sizes.append([script.ever_infected(scenario.replicate(r)).mean() for r in range(20)])
        assert_mean(sizes[-1], size, resolution=0.08)
    same = dw.load(script.CONFIG, 1, experiment=1, overrides={"efficacy": 0})
    assert script.ever_infected(same).mean() == sizes[0][0]  # a vaccine that does nothing


def test_the_wards_bed_days_pair_each_stay_with_its_own_patient():
    script = example("ward")
    mean_age, mean_square = 55, 55**2 + 70**2 / 12
    theory = 400 * 0.3 / 55 * (2 * mean_age + 0.05 * mean_square)
    stratified = {"admission_rate.generator": "sobol", "effect.generator": "sobol"}
    ward = dw.load(script.CONFIG, 1, overrides=stratified)
    days = [script.bed_days(ward.replicate(r)) for r in range(128)]
    # Stays of other patients would give 7% less. Only the patients' own noise is left, about 1%.
    assert np.mean(days) == pytest.approx(theory, rel=0.03)


def test_the_projects_cost_has_the_variance_of_correlated_lognormals():
    means, sds = np.array([120, 500, 150]), np.array([30, 150, 60])
    sigmas, rho = np.sqrt(np.log1p((sds / means) ** 2)), 2 * math.sin(0.1 * math.pi)
    logs = rho ** np.abs(np.subtract.outer(range(3), range(3))) * np.outer(sigmas, sigmas)
    total = dw.load(example("project_cost").CONFIG, 1, experiment=1)["total"].sample((40, 5000))
    assert_mean(total.mean(axis=1), means.sum(), resolution=0.01)
    assert_mean(total.var(axis=1), means @ np.expm1(logs) @ means, resolution=0.03)


@pytest.mark.parametrize(("generator", "stated"), [("pcg64", 2.7), ("lhs", 1.8), ("sobol", 1.3)])
def test_evenly_spread_draws_shorten_a_queues_waits_as_the_manual_says(generator, stated):
    gap, service = ({"distribution": "exponential", "mean": mean} for mean in (1.25, 1))
    model = dw.load({"gap": gap, "service": service, "generator": generator}, seed=7)
    days = [model.replicate(r).at(range(64)) for r in range(1000)]
    walk = np.cumsum([day["service"] - day["gap"] for day in days], axis=1)
    assert round(np.mean(walk - np.minimum.accumulate(walk, axis=1)), 1) == stated


@pytest.mark.parametrize(("soft", "stated"), [(74, 0.501469153), (64, 0.626022582)])
def test_the_gacha_banners_chances_meet_a_recursion_over_every_state(soft, stated):
    """The manual's snippet gives `stated` from a sum."""

    @functools.cache
    def chance(copies, pity, guaranteed, budget):
        if not (copies and budget):
            return float(not copies)
        win = min(1, 0.006 + 0.06 * max(0, pity + 2 - soft))
        won = chance(copies - 1, 0, False, budget - 1)
        if not guaranteed:
            won = (won + chance(copies, 0, True, budget - 1)) / 2
        return win * won + (1 - win) * chance(copies, pity + 1, guaranteed, budget - 1)

    assert round(chance(3, 60, True, 200), 9) == stated
