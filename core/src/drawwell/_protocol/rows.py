"""What `_quantile_by_row` is given."""

from typing import Any, Protocol


class Rows(Protocol):
    """The probabilities of many draws, each with its own parameters, and ways to invert them."""

    @property
    def p(self) -> Any:
        """An array of probabilities strictly between 0 and 1, one for each row."""

    @property
    def upper(self) -> bool:
        """Whether `p` is the chance above the draw, as for `cquantile`."""

    def quantile(self, family: type, /, **parameters: Any) -> Any:
        """Each row's draw from another distribution. All but one parameter must be numbers."""

    def count(self, mean: Any, excess: Any = 0.0) -> Any:
        """Each row's draw of a count whose variance is `mean * (1 + excess)`.

        That is a Poisson for an excess of 0, a binomial for -p, and above 0 a negative binomial.
        """
