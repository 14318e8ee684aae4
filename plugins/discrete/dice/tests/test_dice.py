import math
from collections import Counter
from functools import cache
from itertools import product

import mpmath as mp
import pytest
from oracle import Oracle
from summed import summed_tails

import drawwell as dw
from drawwell.testing import conformance


def dice(notation):
    return dw.distribution("dice", notation=notation)


@cache
def ways(notation):
    """Of each total of plain dice, in whole numbers."""
    count, sides = map(int, notation.split("d"))
    found = [1]
    for _ in range(count):
        found = [sum(found[max(k - sides, 0) : k]) for k in range(len(found) + sides)]
    return found


EXTREME = [{"notation": "300d6"}, {"notation": "d1000"}]
ORACLE = Oracle(
    "dice",
    **summed_tails(
        lambda d, k: mp.mpf(ways("1" * (d.notation[0] == "d") + d.notation)[k]),
        lambda d: (0, dice(d.notation).maximum),
    ),
    random=lambda rng: {"notation": f"{rng.integers(2, 40)}d{rng.integers(2, 21)}"},
    extreme=EXTREME,
)

test_accuracy = ORACLE.test()
test_conformance = conformance("dice", *EXTREME, {"notation": "d6! - d6!"}, {"notation": "7"})


@pytest.mark.parametrize(
    ("notation", "sides", "total"),
    [
        ("3d6 + 2", [6] * 3, lambda r: sum(r) + 2),
        (" 4D6 KH3 ", [6] * 4, lambda r: sum(sorted(r)[1:])),
        ("4d6dl1", [6] * 4, lambda r: sum(sorted(r)[1:])),
        ("5d4dh2", [4] * 5, lambda r: sum(sorted(r)[:3])),
        ("2d20kl1", [20] * 2, min),
        ("2d20k", [20] * 2, max),
        (
            "-1 + d8 \N{MINUS SIGN} 3d4kh2",
            [8, 4, 4, 4],
            lambda r: r[0] - sum(sorted(r[1:])[1:]) - 1,
        ),
        ("4dF", [3] * 4, lambda r: sum(r) - 8),
        ("d% + 0d6", [100], sum),
    ],
)
def test_against_every_roll(notation, sides, total):
    counted = Counter(map(total, product(*(range(1, n + 1) for n in sides))))
    dist, rolls = dice(notation), math.prod(sides)
    assert (dist.minimum, dist.maximum) == (min(counted), max(counted))
    assert dist.pdf(list(counted)) * rolls == pytest.approx(list(counted.values()), rel=1e-14)


def test_an_exploding_die():
    die = dice("d6!")
    assert (die.mean, die.variance, die.maximum) == pytest.approx((4.2, 10.64, math.inf))
    assert die.insupport([5, 6, 7, 600, 10**6 + 1]).tolist() == [True, False, True, False, True]
    assert die.ccdf(600) == pytest.approx(6.0**-100, rel=1e-13)
    assert die.mgf(0.3) == math.inf  # from log(6) / 6 on


def test_the_highest_of_many():
    assert dice("100d100kh1").cdf(3) == pytest.approx(0.03**100, rel=1e-12)


@pytest.mark.parametrize(
    ("notation", "message"),
    [
        ("", "is empty"),
        ("3d6 +", r'cannot be read from "\+" on'),
        ("d6 2", 'cannot be read from "2" on'),
        ("2d6 * 10", "use the keys multiply and round"),
        ("d0", "has no sides"),
        ("2d6kh3", "picks 3 of 2 dice"),
        ("d1!", "would explode for ever"),
        ("4d6!kh3", "games differ"),
        ("999999999999d6", "more than 20,000 faces"),
        ("101d6kh3", "limit of 100 dice"),
        ("1+" * 200, "longer than 200"),
        (6, "must be text"),
    ],
)
def test_refusals(notation, message):
    with pytest.raises(dw.ConfigError, match=f"notation: .*{message}"):
        dice(notation)
