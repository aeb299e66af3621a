"""Tags of devices as people type them: in several spellings, and in sentences."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache


@lru_cache(maxsize=8192)
def tag_key(tag: str) -> tuple[str, ...]:
    """What two spellings of one tag have in common. Empty for a blank tag.

    >>> tag_key("LT-1") == tag_key(" lt 1") == tag_key("LT1") != tag_key("LT-11")
    True
    """
    return tuple(re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", tag).casefold()))


def names(text: str, tag: str) -> bool:
    """Whether the tag stands in the text as whole words, however it is spelt.

    >>> [names(text, "LT-1") for text in ("LC-2 lt 01", "LT-1/LC-2", "LT-1 (level)", "LT-11", "LT-1A", "LT-1.2")]
    [True, True, True, False, False, False]
    """
    wanted = _loose_key(tag)
    words = _words(text)
    starts = (start for start, word in enumerate(words) if word[:1] == wanted[:1])
    return any(wanted in _runs(words[start : start + len(wanted)]) for start in starts)


def tags_in(text: str) -> set[tuple[str, ...]]:
    """The keys of what looks like an instrument's tag. One letter and a number is usually a vessel.

    >>> tags_in("PT-01 on V-1 reads 5 bar low")
    {('pt', '1')}
    """
    return {_loose_key(found) for found in re.findall(r"\b[A-Z]{2,5}-[0-9]+[A-Z]?\b", text)}


def resembles(one: str, other: str) -> bool:
    """One is the other with a prefix or a suffix, as when an area code is left out.

    >>> resembles("20-LT-1", "LT-1"), resembles("LT-1", "LT-1A"), resembles("LT-1", "LT-11")
    (True, True, False)
    """
    short, long = sorted((_loose_key(one), _loose_key(other)), key=len)
    return len(short) > 1 and any(long[start : start + len(short)] == short for start in range(len(long)))


@lru_cache(maxsize=8192)
def _words(text: str) -> tuple[tuple[str, ...], ...]:
    return tuple(key for word in re.split(r"[\s,;/+&():]+", text) if (key := _loose_key(word)))


@lru_cache(maxsize=8192)
def _loose_key(text: str) -> tuple[str, ...]:
    return tuple(piece.lstrip("0") or "0" for piece in tag_key(text))


def _runs(words: Iterable[tuple[str, ...]]) -> Iterator[tuple[str, ...]]:
    run: tuple[str, ...] = ()
    for word in words:
        yield (run := run + word)
