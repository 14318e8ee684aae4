"""The picture of a sampler that draws one number, with or without a known distribution."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from drawwell import Distribution, UnsupportedError
from drawwell.plugin import Chain, Finite, Floats, Univariate, log_mass
from drawwell_plot import _marks
from drawwell_plot._style import BACKING, DRAWN, SMALL, THEORY, dress, instead, remark
from drawwell_plot._tally import Tally
from drawwell_plot._text import number, percent
from drawwell_plot._window import LARGEST, Window

_FEW, _MOST_STEMS, _MOST_CAPTIONS = 12, 40, 5


def draw_numbers(axes: Axes, dist: Distribution | None, draws: Floats, scout: Floats) -> None:
    """`scout` is a sample large enough to lay out the picture by, however few `draws` are."""
    finite = scout[np.abs(scout) <= LARGEST]
    if not len(finite):
        ending = "The streak never ends" if isinstance(dist, Chain) else "Never arrives"
        never = (scout == np.inf).all()
        instead(axes, f"{ending}:\nevery draw is inf" if never else "Too large to draw")
        return
    dists = _with_functions(dist, finite)
    seen, atoms = Tally.of(draws), _atoms(dists, finite)
    smooth = finite[~np.isin(finite, atoms)]
    whole = not len(smooth) and not (atoms % 1).any()
    ends = tuple(float(end) for known in dists for end in (known.minimum, known.maximum))
    window = Window.over(_in_view(dist, finite, atoms, smooth), whole=whole, ends=ends)
    places = _places(dists, atoms, window, whole)
    as_bars = not len(smooth) and len(places) <= (_marks.MOST_BARS if window.is_linear else _FEW)
    across = window.label("streak length" if isinstance(dist, Chain) else "value")
    dress(axes, across, "probability" if as_bars or whole else "density")
    if as_bars:
        _marks.masses(axes, window, places, seen, dists)
    elif not len(smooth) or len(places) > _MOST_STEMS:
        _marks.densities(axes, window, seen, dists, atomic=True)
    else:
        _marks.densities(axes, window, seen.where(~np.isin(seen.values, atoms)), dists)
        _stems(axes, window, places, seen, dists)
    notes = list(unseen(draws, window))
    if len(draws) > 1 and len(seen.values) == 1 and not notes:
        notes.append(f"every draw is {number(draws[0])}")
    remark(axes, notes)


def unseen(draws: Floats, window: Window) -> Iterator[str]:
    """Says which draws the picture leaves out, unless they are the usual thin tails."""
    for end in (np.inf, -np.inf):
        if share := np.mean(draws == end):
            yield f"{percent(share)} of draws are {end}"
    if (share := np.mean(np.isfinite(draws) & ~window.holds(draws))) > 0.005:
        yield f"{percent(float(share))} of draws are out of view"


def _with_functions(dist: Distribution | None, finite: Floats) -> list[Univariate]:
    """The distribution in a list, or an empty list if it can only be drawn from."""
    if not isinstance(dist, Univariate):
        return []
    try:
        dist.pdf(finite[0])
    except UnsupportedError:
        return []
    return [dist]


def _atoms(dists: list[Univariate], finite: Floats) -> Floats:
    """The values drawn that have a mass. Without a distribution, repeats give them away."""
    values, counts = np.unique(finite, return_counts=True)
    if dists:
        return values[log_mass(dists[0], values) > -np.inf]
    if not (values % 1).any() or len(values) <= min(_marks.MOST_BARS, len(finite) / 5):
        return values
    return values[counts >= max(5, len(finite) / 100)]


def _in_view(dist: Distribution | None, finite: Floats, atoms: Floats, smooth: Floats) -> Floats:
    """What to fit the axis to: a heavy atom must not hide a density, nor one outcome a rare one."""
    if isinstance(dist, Finite) and len(dist.outcomes) <= _FEW:
        return dist.outcomes.astype(np.float64)
    if len(smooth) and len(atoms) <= _FEW:
        return np.append(smooth, np.repeat(atoms, len(smooth) // 500 + 1))
    return finite


def _places(dists: list[Univariate], atoms: Floats, window: Window, whole: bool) -> Floats:
    """The atoms in view, with those that happened not to be drawn."""
    if dists and isinstance(dists[0], Finite):
        atoms = dists[0].outcomes.astype(np.float64)
    elif dists and whole and window.high - window.low < _marks.MOST_BARS:
        every = np.arange(np.ceil(window.low), window.high + 1)
        atoms = np.union1d(atoms, every[dists[0].pdf(every) > 0])
    return atoms[window.holds(atoms)]


def _stems(
    axes: Axes, window: Window, places: Floats, seen: Tally, dists: list[Univariate]
) -> None:
    """A mass has no height on an axis of density, so these are to scale only among themselves."""
    if not len(places):
        return
    axes.set_ylim(top=axes.get_ylim()[1] * (1.25 if window.is_linear else 20))
    shares = seen.at(places)
    chances = dists[0].pdf(places) if dists else shares
    x, scale = window.placed(places), 0.86 / max(chances.max(), shares.max(), 1e-9)
    upright = axes.get_xaxis_transform()
    axes.vlines(x, 0, scale * shares, DRAWN, lw=7, transform=upright)
    if dists:
        axes.vlines(x, 0, scale * chances, THEORY, lw=1.6, transform=upright)
        axes.plot(x, scale * chances, "o", color=THEORY, ms=5, transform=upright)
    on_left = window.even(places) <= window.even(np.array([window.low, window.high])).mean()
    for index in np.argsort(-chances)[:_MOST_CAPTIONS]:
        axes.annotate(
            f"{percent(chances[index])} at {number(places[index])}",
            (x[index], scale * chances[index]),
            (4 if on_left[index] else -4, 4),
            upright,
            "offset points",
            ha="left" if on_left[index] else "right",
            size=SMALL,
            color=THEORY,
            bbox=BACKING,
        )
