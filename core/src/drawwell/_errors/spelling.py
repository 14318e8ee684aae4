"""Names and keys as people type them."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import count

from drawwell._errors.problems import listed, shown


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Drop what makes no difference: letter case, accents, spaces, hyphens and underscores."""
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(
        letter
        for letter in letters
        if not letter.isspace() and unicodedata.category(letter) not in ("Mn", "Pd", "Pc", "Cf")
    )


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `word` most likely misspells."""
    import difflib

    by_fold = {fold(candidate): candidate for candidate in known}
    close = difflib.get_close_matches(fold(word[:80]), by_fold, n=1, cutoff=cutoff)
    return by_fold[close[0]] if close else None


def is_slip(word: str, right: str) -> bool:
    """Whether one letter is missing, extra or wrong, or two neighbours are swapped."""
    if word == right or abs(len(word) - len(right)) > 1:
        return False
    same = next(i for i in count() if word[i : i + 1] != right[i : i + 1])
    a, b = word[same:], right[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]


def misspelt(word: str, known: Iterable[str]) -> list[str]:
    """The known words that `word` may be a slip for, where a wrong guess would change a model.

    A word that only looks alike is another term: `meanlog`, `gmean` and `sigma2` are no slips.
    """
    typed = fold(word[:80])

    def is_meant(right: str) -> bool:
        if len(right) < 4 or len(typed) < 3 or typed == right or typed in _TERMS:
            return False
        if [c for c in typed if c.isdigit()] != [c for c in right if c.isdigit()]:
            return False
        if typed.endswith(right) or typed[1:] == right[1:]:  # few slip on the first letter
            return typed == right[0] + right
        if is_slip(typed, right) or (
            len(typed) > 4 and right.startswith(typed) and len(right) < 12
        ):
            return True
        is_long = len(right) > 6 and abs(len(typed) - len(right)) < 2
        two_slips = max(0.8, 1 - 2 / len(right))
        return is_long and typed[0] == right[0] and nearest(typed, [right], two_slips) is not None

    found = {fold(right): right for right in known if is_meant(fold(right))}
    return [right for key, right in found.items() if is_slip(typed, key)] or list(found.values())


# Words of their own, one slip from a key.
_TERMS = ("eta", "ratio", "share", "state", "step", "mad", "med", "log", "sdlog")


def did_you_mean(guesses: Iterable[str]) -> str:
    return f"Did you mean {listed(map(shown, guesses), 'or')}?"
