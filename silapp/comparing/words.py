"""The words that changed in a text."""

import re
from difflib import SequenceMatcher

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe


def marked_up(before: str, after: str) -> SafeString:
    """Both texts in one. A word is all between two spaces, so that a changed number shows whole.

    >>> marked_up("PFD 0.01 < 1", "PFD 0.02 < 1")
    'PFD <del>0.01</del> <ins>0.02</ins> &lt; 1'
    """
    old, new = _words(before), _words(after)
    matcher = SequenceMatcher(None, [w.strip() for w in old], [w.strip() for w in new], autojunk=len(new) > 1000)
    parts = []
    for step, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        gone, come = "".join(old[old_start:old_end]), "".join(new[new_start:new_end])
        parts.append(escape(come) if step == "equal" else _tagged("del", gone) + _tagged("ins", come))
    return mark_safe("".join(parts).rstrip())


def _words(text: str) -> list[str]:
    return re.findall(r"\S+\s*", f"{text} ")


def _tagged(tag: str, text: str) -> str:
    words = text.rstrip()
    return format_html("<{0}>{1}</{0}>{2}", tag, words, text[len(words) :]) if words else ""
