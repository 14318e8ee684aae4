"""The chance of each total. Only positive terms are added, so the rarest keep their digits."""

import math
from typing import NamedTuple

import numpy as np

from drawwell.plugin import Floats
from drawwell_dice._notation import Roll

_LEAST = 1e-305  # a total that is rarer than this counts as having no chance


class Totals(NamedTuple):
    """The chances of `first`, `first` + 1, and so on."""

    first: int
    chances: Floats

    def plus(self, other: "Totals") -> "Totals":
        chances = np.convolve(self.chances, other.chances).astype(np.float64)
        start, last = np.flatnonzero(chances > _LEAST)[[0, -1]].tolist()
        return Totals(self.first + other.first + start, chances[start : last + 1])

    def times(self, n: int) -> "Totals":
        if n == 1:
            return self
        half = self.times(n // 2)
        return half.plus(half).plus(self) if n % 2 else half.plus(half)


def totals_of(roll: Roll) -> Totals:
    if roll.kept < roll.dice:
        chances = _highest(roll.dice, roll.sides, roll.kept)
        totals = Totals(roll.kept, chances[::-1] if roll.lowest else chances)
    else:
        totals = Totals(1, _one_die(roll.sides, roll.explodes)).times(roll.dice)
    if roll.sign > 0:
        return totals
    return Totals(1 - totals.first - len(totals.chances), totals.chances[::-1])


def _one_die(sides: int, explodes: bool) -> Floats:
    if not explodes:
        return np.full(sides, 1 / sides)
    throws = np.arange(1, int(math.log(_LEAST, 1 / sides)) + 1)
    return np.outer(float(sides) ** -throws, np.arange(1, sides + 1) < sides).ravel()


def _highest(dice: int, sides: int, kept: int) -> Floats:
    """Counts the rolls by the least face that is kept, and by how many dice lie above that."""
    ways, lower = np.zeros(kept * (sides - 1) + 1), np.arange(dice - kept + 1)
    orders = np.array(
        [[math.comb(dice, a) * math.comb(dice - a, b) for b in lower] for a in range(kept)], float
    )
    for least in range(1, sides + 1):
        others = (orders * float(least - 1) ** lower).sum(axis=1)
        excess = np.ones(1)  # the ways for the higher dice to pass `least` by each amount
        for higher in range(kept if least < sides else 1):
            if higher:
                excess = np.convolve(excess, np.ones(sides - least)).astype(np.float64)
            start = kept * (least - 1) + higher
            ways[start : start + len(excess)] += others[higher] * excess
    return ways / float(sides**dice)
