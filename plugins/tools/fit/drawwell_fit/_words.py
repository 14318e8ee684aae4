"""What headings and flags say."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from drawwell import ConfigError
from drawwell.plugin import Bools

_TRUE = {"1", "true", "t", "yes", "y", "x", "wahr", "ja", "vrai", "oui", "waar", "vero"}
_TRUE |= {"verdadero", "verdadeiro", "sí", "sì", "si", "sim"}
_FALSE = {"", "0", "false", "f", "no", "n", "none", "nil", "falsch", "nein", "faux", "non"}
_FALSE |= {"onwaar", "nee", "falso", "não"}
_SEEN = {"uncensored", "failed", "failure", "fail", "dead", "died", "death", "deceased", "event"}
_SEEN |= {"observed", "exact", "complete", "completed"}
_CUT = {"censored", "censor", "right censored", "right-censored", "c", "s", "suspended", "susp"}
_CUT |= {"suspension", "alive", "living", "survived", "survivor", "running", "working", "ongoing"}
_SAYS_SEEN = re.compile(
    r"\b(events?|\w*status|fail\w*|dead|died|deaths?|deceased|observed|delta|uncensored|complete\w*"
    r"|discharged|churn\w*|relapse\w*|arrest\w*)\b"
)
_SAYS_CUT = re.compile(r"\b(cens\w*|susp\w*|alive|surviv(ed|ors?)|running|ongoing|cut)\b")
DATE_WORDS = {"date", "dates", "day", "dt", "datum", "fecha", "jour", "tag"}
TIME_WORDS = {"time", "times", "hour", "hr", "tm", "zeit", "uhrzeit", "hora", "heure"}
LASTING = re.compile(r"\b(talk|duration|wait\w*|handl\w+|length|hold|stay|los|aht|elapsed)\b")


def words_of(heading: str) -> str:
    """In lower case, and parted by spaces: "arrivalDate_2" gives "arrival date 2"."""
    return " ".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", heading))).lower()


def cut_short(
    texts: Sequence[str],
    heading: str,
    is_event: bool,
    refusal: Callable[[int, str], ConfigError],
    warn: Callable[[str], None],
) -> Bools:
    """From flags that are true where the event was seen or, if not `is_event`, where it was not.

    Words such as "failed" and "suspended" mean the same either way.
    """
    plain = {text: re.sub(r"[.,]0+$", "", text.casefold()) for text in dict.fromkeys(texts)}
    words = set(plain.values())
    meanings = dict.fromkeys(_TRUE, not is_event) | dict.fromkeys(_FALSE, is_event)
    meanings |= dict.fromkeys(_SEEN, False) | dict.fromkeys(_CUT, True)
    if "f" in words and words <= {"f", "s", "c"}:  # failures and suspensions
        meanings["f"] = False
    if is_event and "2" in words and words <= {"1", "2", ""}:
        meanings = {"1": True, "2": False}
        warn("the flags are 1 and 2, so 2 is read as the event and 1 as cut short, as R does.")
    elif is_event and len({meanings.get(word) for word in words - {""}}) > 1:
        del meanings[""]  # beside both answers, an empty cell is neither
    for text, word in plain.items():
        if word not in meanings:
            asked = "the event was seen" if is_event else "the value was cut short"
            fix = "Write 1 if it was, and 0 if not."
            if not is_event and words == {"1", "2"}:
                fix = "If 2 marks the event, as in R, use --event in place of --censored."
            raise refusal(texts.index(text), f"does not say if {asked}. {fix}")
    if words & (_TRUE | _FALSE) - {"f", ""}:
        _check_heading(heading, is_event, warn)
    by_text = {text: meanings[word] for text, word in plain.items()}
    return np.array([by_text[text] for text in texts])


def _check_heading(heading: str, is_event: bool, warn: Callable[[str], None]) -> None:
    says_cut = _SAYS_CUT.search(words_of(heading))
    if is_event and says_cut:
        warn(
            f'--event takes a 1 in "{heading}" to mean that the event was seen. If it means that '
            "the value was cut short, as the heading suggests, use --censored instead."
        )
    if not is_event and not says_cut and _SAYS_SEEN.search(words_of(heading)):
        warn(
            f'--censored takes a 1 in "{heading}" to mean that the value was cut short. If it '
            "means that the event was seen, as the heading suggests, use --event instead."
        )
