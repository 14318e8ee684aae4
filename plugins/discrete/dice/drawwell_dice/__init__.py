"""Dice."""

import math
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Bools,
    Discrete,
    Floats,
    FourMoments,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell_dice._counting import Totals, totals_of
from drawwell_dice._notation import Roll, parsed


class Dice(Discrete, FourMoments):
    """The total of a roll of dice, in the notation of tabletop games.

    3d6 + 2 adds three six-sided dice and 2; 4d6kh3 keeps the highest three of four

    Convention: kl keeps the lowest, and dl and dh drop. A die with ! is rolled again and added
    whenever it shows its highest face. d% has 100 sides, and dF has the faces -1, 0 and 1.
    """

    notation: str = keys(about='The roll, such as "3d6 + 2", "2d20kl1" or "d6!".')

    examples = ({"notation": "3d6 + 2"}, {"notation": "4d6kh3"}, {"notation": "2d6! - d4"})
    fit_only_when_named = True

    def _check(self) -> None:
        parsed(self.notation)

    @statistic
    def _terms(self) -> list[tuple[Roll, Totals]]:
        return [(roll, totals_of(roll)) for roll in parsed(self.notation)[0]]

    @statistic
    def _constant(self) -> int:
        return parsed(self.notation)[1]

    @statistic
    def _totals(self) -> Totals:
        start = Totals(self._constant, np.ones(1))
        return reduce(Totals.plus, (totals for _, totals in self._terms), start)

    def _end(self, way: int) -> float:
        def face(roll: Roll) -> float:
            return 1 if roll.sign != way else math.inf if roll.explodes else roll.sides

        return self._constant + sum(r.sign * r.kept * face(r) for r in parsed(self.notation)[0])

    @statistic
    def minimum(self) -> float:
        return self._end(-1)

    @statistic
    def maximum(self) -> float:
        return self._end(1)

    def _four_moments(self) -> tuple[float, float, float, float]:
        first, chances = self._totals
        steps = np.arange(len(chances)) - (middle := int(np.argmax(chances)))
        offset = math.fsum(chances * steps)
        second, third, fourth = (math.fsum(chances * (steps - offset) ** n) for n in (2, 3, 4))
        return first + middle + offset, second**0.5, third / second**1.5, fourth / second**2 - 3

    @statistic
    def entropy(self) -> float:
        chances = self._totals.chances[self._totals.chances > 0]
        return float(0 - np.sum(chances * np.log(chances)))

    @statistic
    def modes(self) -> tuple[int, ...]:
        first, chances = self._totals
        return tuple((first + np.flatnonzero(chances >= chances.max() * (1 - 1e-14))).tolist())

    @statistic
    def _columns(self) -> Floats:
        """The mass, the cdf and the ccdf, with an entry beyond each end."""
        mass = np.pad(self._totals.chances, 1)
        below, above = np.cumsum(mass), np.append(np.cumsum(mass[:0:-1])[::-1], 0)
        return np.stack([mass, *np.where(below < above, [below, 1 - below], [1 - above, above])])

    def _rows(self, x: Floats) -> NDArray[np.intp]:
        first, chances = self._totals
        return np.clip(x - first + 1, 0, len(chances) + 1).astype(np.intp)

    def _pdf(self, x: Floats) -> Floats:
        return np.asarray(self._columns[0, self._rows(x)])

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(self._columns[1, self._rows(x)])

    def _ccdf(self, x: Floats) -> Floats:
        return np.asarray(self._columns[2, self._rows(x)])

    def _quantile(self, p: Floats) -> Floats:
        return np.asarray(np.searchsorted(self._columns[1], p) + (self._totals.first - 1.0))

    def _cquantile(self, p: Floats) -> Floats:
        return np.asarray(np.searchsorted(-self._columns[2], -p) + (self._totals.first - 1.0))

    def _insupport(self, x: Floats) -> Bools:
        return (self._pdf(x) > 0) | (np.minimum(self._cdf(x), self._ccdf(x)) < 1e-290)

    def _mgf(self, t: NDArray[Any]) -> NDArray[Any]:
        found = np.exp(self._constant * t)
        for roll, (first, chances) in self._terms:
            if roll.explodes:  # a geometric series in the number of explosions
                faces = np.exp(np.outer(roll.sign * t, np.arange(1, roll.sides + 1))) / roll.sides
                one = faces[:, :-1].sum(axis=1) / (1 - faces[:, -1])
                found = found * np.where(np.abs(faces[:, -1]) < 1, one**roll.dice, np.inf)
            else:
                found = found * [chances @ np.exp(s * (first + np.arange(len(chances)))) for s in t]
        return np.asarray(found)

    def _cf(self, t: Floats) -> NDArray[Any]:
        return self._mgf(1j * t)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("dice", Dice)
