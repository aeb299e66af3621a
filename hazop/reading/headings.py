"""What a single heading means."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from hazop.reading.vocabulary import ATTRIBUTES, FILLERS, HEADINGS, PROPOSED, key, words

LONGEST_HEADING = 200

_ENDINGS = ("", "s", "er", "en", "n", "r", "e")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]|（[^（）]*）")
_REPEAT = re.compile(r"(?<=[^\W\d])[ ._]?\d$|^\d{1,2}[.)] ")
_K_BY_CATEGORY = re.compile(r"k(\W+[a-z])+\W*", re.IGNORECASE)
# What follows one of these only qualifies what stands before, as in "Risk with safeguards".
_QUALIFIER = re.compile(r"\s(?:of|for|if|with|without|before|after|av|utan|uten|ohne|der|van|zonder)\s", re.I)
# When a heading has words for two things, as "Action responsible" does, the first of these wins.
_TELLING = (
    *("due", "owner", "comment", "severity", "frequency", "sil", "actions", "safeguards", "barrier"),
    *("measures", "consequence", "cause", "description", "guide_word", "variable", "event"),
)


class Meaning(NamedTuple):
    name: str
    sure: bool = True


UNKNOWN = Meaning("")


def listed(phrase: str) -> str:
    """The meaning of a key that is in the vocabulary, perhaps in the plural."""
    for ending in _ENDINGS:
        stem = phrase.removesuffix(ending)
        if stem in HEADINGS and (len(stem) > 2 or not ending):
            return HEADINGS[stem]
    return ""


@lru_cache(maxsize=20_000)
def meaning(heading: str) -> Meaning:
    """
    >>> [meaning(text).name for text in ("Possible cause(s)", "Consequnces", "Orsak / Cause", "Cause type")]
    ['cause', 'consequence', 'cause', 'note']
    """
    if not heading or len(heading) > LONGEST_HEADING:
        return UNKNOWN
    if _K_BY_CATEGORY.fullmatch(heading):
        return Meaning("k")
    bare = _BRACKETS.sub(" ", heading)
    for text in (heading, bare):
        if name := listed(key(text)) or listed(_essence(text)):
            return Meaning(name)
    parts = [listed(_essence(part)) for part in re.split(r"[/\n:|]| [-–] ", bare) if part.strip()]
    if len(parts) > 1 and parts[0] and len(set(parts)) == 1:
        return Meaning(parts[0])
    return Meaning(_guess(_REPEAT.sub("", bare.strip()), parts), sure=False)


def _essence(text: str) -> str:
    return "".join(word for word in words(text) if word not in FILLERS)


def _guess(text: str, parts: list[str]) -> str:
    if name := listed(_essence(text)):
        return name
    if {"owner", "due"} <= set(parts) or parts == ["owner", "note"]:
        return "owner_due"
    if {"actions", "comment"} <= set(parts):
        return "actions"
    subject, *qualifier = _QUALIFIER.split(text, maxsplit=1)
    if qualifier and len(parts) == 1 and not _misspelt(key(text)):
        return meaning(subject).name
    given = words(text)
    names = {listed(word) for word in given}
    if len(parts) > 1 and parts[0] in _TELLING and (len(given) > 4 or not ATTRIBUTES.intersection(given)):
        return parts[0]
    if ATTRIBUTES.intersection(given) and names.intersection(_TELLING):
        return "note"
    if PROPOSED.intersection(given) and names & {"safeguards", "barrier", "measures"}:
        return "actions"
    if name := _misspelt(_essence(text)) or _misspelt(key(text)):
        return name
    if key(text).startswith("whatif"):
        return "event"
    if len(given) > 5:
        return ""
    names.update(map(_misspelt, given))
    return next((name for name in _TELLING if name in names), "")


def _misspelt(phrase: str) -> str:
    if not 4 < len(phrase) < 30:
        return ""
    alike = [known for known in HEADINGS if known[0] == phrase[0] and len(known) > 4]
    for ending in _ENDINGS[:4]:
        stem = phrase.removesuffix(ending)
        near = [known for known in alike if abs(len(known) - len(stem)) < 3]
        if close := get_close_matches(stem, near, n=1, cutoff=0.8):
            return HEADINGS[close[0]]
    return ""
