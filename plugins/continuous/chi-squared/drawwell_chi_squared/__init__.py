"""The chi-squared distribution."""

from drawwell.plugin import Continuous, Positive, Register, hookimpl, keys
from drawwell_gamma import Gamma


class ChiSquared(Continuous):
    """The sum of the squares of `df` standard normals.

    f(x) = x^(df / 2 - 1) exp(-x / 2) / (2^(df / 2) Gamma(df / 2)), for x >= 0
    """

    df: Positive = keys("df", "nu", "k", about="The degrees of freedom, which is the mean.")

    examples = ({"df": 4},)

    def _same_as(self) -> Gamma:
        return Gamma(shape=self.df / 2, scale=2)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("chi squared", ChiSquared, aliases=["chi square", "chi2", "chisq"])
