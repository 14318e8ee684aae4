"""What is on the Axes, read back and compared with scipy.stats or with a count by hand."""

import numpy as np
import pytest
from matplotlib.patches import StepPatch
from scipy import stats

import drawwell as dw
from drawwell.plugin import Continuous, SamplerOnly
from drawwell_plot import plot, plot_exceedance, plot_fits, plot_rate, plot_tornado

DAY = {"times": [0, 8, 18], "rates": [1, 12, 4], "cycle": 24}


def picture(name, /, n=20_000, **keys):
    return plot(dw.distribution(name, **keys), n=n)


def histogram(axes):
    (patch,) = (patch for patch in axes.patches if isinstance(patch, StepPatch))
    heights, edges, floor = patch.get_data()
    return np.where(heights > floor, heights, 0), edges


def notes(axes):
    return "\n".join(text.get_text() for text in axes.texts)


@pytest.mark.parametrize(
    ("name", "keys", "oracle", "scales"),
    [
        ("gamma", {"shape": 2, "scale": 5}, stats.gamma(2, scale=5), ("linear", "linear")),
        ("pareto", {"alpha": 1.2, "scale": 1}, stats.pareto(1.2), ("log", "log")),
        ("cauchy", {"location": 0, "scale": 2}, stats.cauchy(0, 2), ("asinh", "log")),
    ],
)
def test_a_density_lies_over_its_histogram(name, keys, oracle, scales):
    axes = picture(name, **keys)
    assert (axes.get_xscale(), axes.get_yscale()) == scales
    x, y = axes.lines[0].get_data()
    np.testing.assert_allclose(y, oracle.pdf(x), rtol=1e-9, atol=1e-300)
    heights, edges = histogram(axes)
    shares = np.diff(oracle.cdf(edges))
    assert shares.sum() > 0.995
    assert shares.max() < 0.15
    assert (np.abs(heights * np.diff(edges) - shares) < 5 * np.sqrt((shares + 1e-4) / 20_000)).all()


def test_masses_stand_over_the_shares_of_the_samplers_own_first_draws():
    sampler = dw.distribution("poisson", mean=4).sampler(seed=3)
    draws = sampler.sample(500)
    axes = plot(sampler, n=500)
    assert sampler.position == 500
    x, y = axes.lines[0].get_data()
    np.testing.assert_allclose(y, stats.poisson(4).pmf(x))
    assert [bar.get_height() for bar in axes.patches] == [np.mean(draws == k) for k in x]


def test_many_counts_are_binned_between_whole_numbers():
    axes = picture("poisson", mean=1000)
    edges = histogram(axes)[1]
    assert (edges % 1 == 0.5).all()
    expected = np.diff(stats.poisson(1000).cdf(edges)) / np.diff(edges)
    np.testing.assert_allclose(axes.lines[0].get_ydata()[::2], expected)


def test_a_rare_outcome_of_a_few_is_in_view():
    assert picture("bernoulli", p=1e-6).lines[0].get_xdata().tolist() == [0, 1]


def test_atoms_are_kept_out_of_the_histogram():
    axes = picture("normal", mean=1, sd=1, clip=[0, 2.5])
    assert "16% at 0" in notes(axes)
    assert "6.7% at 2.5" in notes(axes)
    heights, edges = histogram(axes)
    between = stats.norm.cdf(1.5) - stats.norm.cdf(-1)
    assert heights @ np.diff(edges) == pytest.approx(between, abs=0.01)


def test_a_heavy_atom_does_not_hide_the_density():
    axes = picture("normal", mean=0, sd=1, clip=[3.2, np.inf])
    assert "99.9% at 3.2" in notes(axes)
    assert axes.get_xlim()[1] > 3.5


def test_the_rarest_labels_share_a_bar():
    axes = picture("categorical", values=list("abcdefghijkl"), weights=list(range(1, 13)))
    assert notes(axes).split("\n")[1:] == [*"lkjihgfed", "(3 others)"]
    np.testing.assert_allclose(axes.lines[0].get_xdata() * 78, [*range(12, 3, -1), 6])


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("deterministic", {"value": 3.5}, "every draw is 3.5"),
        ("deterministic", {"value": 1e308}, "Too large"),
        ("absorbing chain", {}, "never ends"),
        ("nonstationary poisson", {"times": [0], "rates": [0]}, "never arrives"),
        ("nonstationary poisson", DAY | {"rates": [1e4] * 3}, "20,000 draws reach only"),
        ("pareto", {"alpha": 1e-3, "scale": 1}, "of draws are inf"),
        ("gamma", {"shape": 1e-3, "scale": 1}, "out of view"),
        ("dirichlet", {"alpha": [1] * 40}, "the first 6 of 40"),
    ],
)
def test_what_cannot_be_seen_is_said(name, keys, words):
    assert words in notes(picture(name, **keys))


@pytest.mark.parametrize(
    ("name", "keys", "label"),
    [
        ("normal", {"mean": 1e9, "sd": 1}, "value - 1000000000"),
        ("exponential", {"mean": 1e250}, "value, in units of 1e250"),
        ("uniform", {"min": 1, "max": 1 + 4e-16}, "value - 1"),
        ("linear chain", {"c": 0.1}, "streak length"),
    ],
)
def test_the_axis_says_what_it_measures(name, keys, label):
    assert picture(name, **keys).get_xlabel() == label


def test_streaks_of_a_markov_chain_are_geometric():
    axes = picture("markov chain", labels=["_up", "down"], matrix=[[0.75, 0.25], [0.5, 0.5]])
    for line, leaving in zip(axes.lines, (0.25, 0.5), strict=True):
        x, y = line.get_data()
        np.testing.assert_allclose(y, stats.geom(leaving).pmf(x), atol=0.03)
    assert axes.get_legend().get_texts()[0].get_text().startswith("_up: 6")


@pytest.mark.parametrize("cycle", [{"cycle": 24}, {}])
def test_the_rate_seen_follows_the_rate_given(cycle):
    axes = picture("nonstationary poisson", times=DAY["times"], rates=DAY["rates"], **cycle)
    t, rates = axes.lines[0].get_data()
    assert (rates == np.select([t < 8, t < 18], [1, 12], 4)).all()
    seen, edges = histogram(axes)
    for start, end, rate in [(0, 8, 1), (8, 18, 12), (18, 24, 4)]:
        inside = (edges[:-1] >= start) & (edges[1:] <= end)
        assert seen[inside].mean() == pytest.approx(rate, rel=0.1)


def test_recorded_times_count_only_while_they_were_watched():
    times = 1000 + np.arange(3000) / 100  # a day and a quarter, at 100 an hour
    seen, _ = histogram(plot_rate(dw.distribution("nhpp", **DAY), times=times))
    np.testing.assert_allclose(seen, 100, rtol=0.05)


def test_a_switching_rate_is_drawn_against_its_levels():
    axes = picture("markov modulated poisson", rates=[1, 20], matrix=[[-0.1, 0.1], [0.1, -0.1]])
    assert [line[0, 1] for line in axes.collections[0].get_segments()] == [1, 20]
    seen = histogram(axes)[0]
    assert seen.min() < 2 < 18 < seen.max()


def test_a_trace_that_ends_is_shown_whole():
    axes = picture("trace", values=[3.5, 1, 4.2], repeat=False)
    assert axes.lines[0].get_ydata().tolist() == [3.5, 1, 4.2]


def test_pairs_have_the_correlation_of_the_vector():
    axes = picture("multivariate normal", mean=[0, 5], cov=[[1, -0.8], [-0.8, 1]])
    x, y = axes.child_axes[1].lines[0].get_data()
    assert np.corrcoef(x, y)[0, 1] == pytest.approx(-0.8, abs=0.03)
    assert y.mean() == pytest.approx(5, abs=0.1)


def test_small_matrices_are_histograms_and_large_ones_colours():
    assert len(picture("lkj", n=200, dimension=2, eta=1).child_axes) == 4
    medians = picture("lkj", n=200, dimension=8, eta=1).child_axes[1].images[0].get_array()
    np.testing.assert_allclose(medians, np.eye(8), atol=0.15)


@pytest.mark.parametrize("base", [SamplerOnly, Continuous])
def test_a_plugin_that_only_draws_has_its_atoms_found(base):
    class Wait(base):
        def _draw_batch(self, source, n):
            return np.maximum(source.uniforms(n), 0.3)

    axes = plot(Wait())
    assert "30% at 0.3" in notes(axes)
    assert not axes.lines


def test_q_q_plots_put_each_value_against_the_fits_quantile():
    data = np.array([4.0, 1, 2, 8])
    figure = plot_fits(data, {"exponential": dw.distribution("exponential", mean=3)})
    x, y = figure.axes[2].lines[1].get_data()
    np.testing.assert_allclose(x, stats.expon(scale=3).ppf([1 / 8, 3 / 8, 5 / 8, 7 / 8]))
    assert y.tolist() == [1, 2, 4, 8]


def test_censored_data_are_shown_by_kaplan_and_meier():
    data, censored = np.array([1.0, 2, 2, 3, 5, 5, 7, 9]), np.array([0, 0, 1, 1, 0, 0, 0, 1], bool)
    figure = plot_fits(data, {"a": dw.distribution("exponential", mean=3)}, censored=censored)
    x, y = figure.axes[1].lines[0].get_data()
    oracle = stats.ecdf(stats.CensoredData.right_censored(data, censored))
    np.testing.assert_allclose(y, oracle.sf.evaluate(x))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda law: plot(law, n=0), "whole number from 1"),
        (lambda law: plot({"x": law}), "plot_model"),
        (lambda law: plot_rate(law), "has no clock"),
        (lambda law: plot_fits([], {"a": law}), "one list of numbers"),
        (lambda law: plot_fits([1, np.nan], {"a": law}), "NaN"),
        (lambda law: plot_fits([1, 2], {}), "from 1 to 6"),
        (lambda law: plot_fits([1, 2], {"a": law}, censored=[True]), "2 flags"),
        (lambda law: plot_fits([1, 2], {"a": law}, censored=[1, 1]), "every value"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(dw.ConfigError, match=words):
        call(dw.distribution("exponential", mean=1))


def test_an_array_is_drawn_without_theory_or_title():
    axes = plot(np.array(["a", "b", "a"]))
    assert sorted(bar.get_width() for bar in axes.patches) == pytest.approx([1 / 3, 2 / 3])
    untitled = plot(dw.distribution("exponential", mean=2), n=100, title=False)
    assert untitled.get_title("left") == ""


@pytest.mark.parametrize("scale", [1, 1e-200])
def test_an_exceedance_curve_counts_what_is_strictly_over(scale):
    axes = plot_exceedance(scale * np.array([1, 2, 2, 4, np.inf]), marks=[2 * scale, 1e9])
    assert sorted(set(axes.lines[0].get_ydata().round(9))) == [0.2, 0.4, 0.8, 1]
    assert [text.get_text()[:8] for text in axes.texts] == ["40% over"]


def test_a_tornado_has_the_largest_on_top():
    small = {"name": "$a$", "rank_correlation": None, "first_order": 0.1, "total": 0.2}
    large = {"name": "b", "rank_correlation": -0.8, "first_order": 0.7, "total": 0.9}
    ranks, shares = plot_tornado([small, large]).axes
    assert [text.get_text() for text in ranks.texts] == ["b", "$a$"]
    assert [bar.get_width() for bar in ranks.patches] == [-0.8, 0]
    assert [bar.get_width() for bar in shares.patches] == [0.9, 0.2, 0.7, 0.1]
