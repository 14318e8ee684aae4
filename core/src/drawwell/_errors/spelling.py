"""Names and keys as people type them."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import count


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
