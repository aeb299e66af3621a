"""Tags as people type them: in lists, in sentences and in several spellings."""

import re
from collections.abc import Iterator

from verification.calc.design import tag_key

_NONE = {"-", "–", "—", "none", "no", "nothing", "inga", "ingen", "inget", "nej"}
_NOT_KNOWN = {"tbd", "tbc", "todo", "unknown", "not known", "okänd", "okänt", "vet ej"}


def parse_tags(text: str) -> tuple[str, ...] | None:
    """Tags between commas, semicolons or line ends. None is a blank, and () is “there are none”.

    >>> parse_tags("LT-1, DCS"), parse_tags("None."), parse_tags(""), parse_tags("?"), parse_tags("LT-1, TBD")
    (('LT-1', 'DCS'), (), None, None, None)
    """
    items = [item.strip(" \t.") for item in re.split(r"[,;\n]", text)]
    tags = [item for item in items if item and item.casefold() not in _NONE]
    if not any(items) or any(not tag_key(tag) or tag.casefold() in _NOT_KNOWN for tag in tags):
        return None
    return tuple(tags)


def names(text: str, tag: str) -> bool:
    """Whether the tag stands in the text as whole words, however it is spelt.

    >>> [names(text, "LT-1") for text in ("LC-2 lt 01", "LT-1/LC-2", "LT-1 (level)", "LT-11", "LT-1A", "LT-1.2")]
    [True, True, True, False, False, False]
    """
    wanted = _loose_key(tag)
    words = [key for word in re.split(r"[\s,;/+&():]+", text) if (key := _loose_key(word))]
    return bool(wanted) and any(wanted in _runs(words[start : start + len(wanted)]) for start in range(len(words)))


def resembles(one: str, other: str) -> bool:
    """One is the other with a prefix or a suffix, as when an area code is left out.

    >>> resembles("20-LT-1", "LT-1"), resembles("LT-1", "LT-1A"), resembles("LT-1", "LT-11")
    (True, True, False)
    """
    short, long = sorted((_loose_key(one), _loose_key(other)), key=len)
    return len(short) > 1 and any(long[start : start + len(short)] == short for start in range(len(long)))


def _loose_key(text: str) -> tuple[str, ...]:
    return tuple(piece.lstrip("0") or "0" for piece in tag_key(text))


def _runs(words: list[tuple[str, ...]]) -> Iterator[tuple[str, ...]]:
    run: tuple[str, ...] = ()
    for word in words:
        yield (run := run + word)
