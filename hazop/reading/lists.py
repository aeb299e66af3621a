"""Lists within a cell."""

import re
from typing import NamedTuple

# A dash needs a space after it, since "-5 °C" is no bullet. U+F0B7 and U+F0A7 are Word's bullets.
_BULLET = r"[•●○◦▪■‣·►➢\uf0b7\uf0a7]\s*|[-–—−*]\s+"
_NUMBER = r"\(?\d{1,3}(?:\.\d{1,3})*(?:[.):]\s+|\)|\.(?=[^\W\d]{2}))|\d+(?:\.\d+){2,}\s+|\(?[a-z][.)]\s+"
_MARKER = re.compile(f"(?:{_BULLET}|(?P<number>{_NUMBER}))(?=\\S)")
# Marks that count only when each of several lines has one.
_WEAK_MARKER = re.compile(r"[-–—−*](?=[^\W\d])|(?P<number>\d+\.\d+\s+(?=[A-ZÅÄÖ][a-zåäö]|[A-Z]{2})|[A-Z][.)]\s+)")
_ANY_NUMBER = re.compile(r"(?P<number>\d+(?:\.\d+)*\.?\s+)")


class Item(NamedTuple):
    text: str
    number: str = ""


def split_list(cell: str, numbered: bool = False) -> list[Item]:
    """One item a line, but among lines with bullets or numbers a line without belongs to the one above.

    `numbered` says that the file puts a number before every text.

    >>> [item.text for item in split_list("1. Relief valve\\nset at 6 bar\\n2. Alarm")]
    ['Relief valve\\nset at 6 bar', 'Alarm']
    """
    if cell[:2].isalpha() and "\n" not in cell and "•" not in cell:
        return [Item(cell)]
    lines = [line.strip() for line in _unfold(cell).split("\n") if line.strip()]
    marks = [(numbered and _ANY_NUMBER.match(line)) or _MARKER.match(line) for line in lines]
    if len(lines) > 1 and not all(marks):
        weak = [mark or _WEAK_MARKER.match(line) for mark, line in zip(marks, lines, strict=True)]
        marks = weak if all(weak) else marks
    items: list[Item] = []
    in_item = False
    for line, mark in zip(lines, marks, strict=True):
        if mark:
            items.append(Item(line[mark.end() :], (mark["number"] or "").strip("().: \t")))
            in_item = True
        elif in_item and not is_bracketed(line):
            items[-1] = items[-1]._replace(text=f"{items[-1].text}\n{line}")
        else:
            items.append(Item(line))
    return items


def _unfold(cell: str) -> str:
    """Break a list that was typed on one line."""
    if "\n" in cell:
        return cell
    if cell.count("•") > 1:
        return re.sub(r"[;,]? *•", "\n•", cell)
    if cell[:2] in ("1.", "1)"):
        start = 0
        for number in range(2, 100):
            if not (found := re.compile(rf"[;,]? (?={number}\{cell[1]} )").search(cell, start)):
                break
            cell, start = f"{cell[: found.start()]}\n{cell[found.end() :]}", found.start()
    return cell


def is_bracketed(text: str) -> bool:
    """
    >>> is_bracketed("(Alarm (PAH-1))"), is_bracketed("(a) or (b)")
    (True, False)
    """
    if text[:1] + text[-1:] not in ("()", "[]"):
        return False
    depth = 0
    for character in text[:-1]:
        depth += (character == text[0]) - (character == text[-1])
        if depth == 0:
            return False
    return True
