"""Tells ratings on our scale from those on another.

S is our likelihood, but severity on most English forms, and a 3 of theirs is not a 3 of ours. So a table
counts as ours only if it rates K by our categories.
"""

import re

from hazop.reading.headers import Header
from hazop.reading.headings import meaning
from hazop.reading.ratings import split_classes
from hazop.reading.results import Column
from hazop.reading.vocabulary import CATEGORIES, RESIDUAL, key, words
from silapp.calc.calibration import Calibration

_RATINGS = ("k", "s", "severity", "frequency", "rating")


def settle_ratings(columns: list[Column], header: Header, calibration: Calibration) -> None:
    """Give each rating column its field. Any column that is still without one becomes a note."""
    rated = []
    for column in columns:
        if column.field in ("", *_RATINGS) and not RESIDUAL.isdisjoint(words(column.heading)):
            column.field = "note"
        elif column.field in ("", "consequence", "variable", *_RATINGS):
            rated.append(column)
    ours = _find_own_classes(rated, header, calibration)
    names = {column.field for column in rated}
    s_is_likelihood = ours or ("frequency" not in names and bool(names & {"k", "severity"}))
    taken: set[str] = set()
    for column in rated:
        if column.field in ("consequence", "variable") or column.field.startswith("classes"):
            continue
        if column.field == "frequency" or (column.field == "s" and s_is_likelihood):
            name = "likelihood" if ours and _within(column, len(calibration.likelihoods)) else "foreign_likelihood"
        else:
            name = "note" if ours else _foreign_severity(column, calibration)
        # A second set of ratings is the risk that remains, and our method rates before any barrier.
        column.field = "note" if name in taken else name
        taken.add(name)
    for column in columns:
        column.sure = column.sure or column.field == "note"


def _find_own_classes(columns: list[Column], header: Header, calibration: Calibration) -> bool:
    letters = [key(category.letter) for category in calibration.categories]
    highest = calibration.consequence_classes
    for column in columns:
        heading = words(column.heading)
        named = "".join(heading).endswith("".join(letters)) and (len(letters) > 1 or "k" in heading)
        named = named and heading[-1] in (letters[-1], "".join(letters), "k" + "".join(letters))
        listed = [len(split_classes(text) or ()) == len(letters) > 1 for text in column.examples]
        is_k = column.field == "k" and "(" not in column.heading and heading[-1] == "k"
        if (named or (is_k and 2 * sum(listed) > len(listed))) and _within(column, highest):
            column.field, column.sure = "classes", True
            return True
    apart = [
        next(
            (c for c in columns if _names_category(header.stacks[c.index], key(category.letter), category.key)),
            None,
        )
        for category in calibration.categories
    ]
    found = [column for column in apart if column and _within(column, highest)]
    # Single letters are weak evidence. Beside another column for likelihood, S is a severity, and the form foreign.
    if len(found) < len(letters) or {"s", "frequency"} <= {column.field for column in columns}:
        return False
    for column, category in zip(found, calibration.categories, strict=True):
        column.field, column.sure = f"classes:{category.key}", True
    return True


def _names_category(stack: tuple[str, ...], letter: str, category: str) -> bool:
    if not stack:
        return False
    under_k = any(meaning(text).name == "k" for text in stack[:-1])
    return key(stack[-1]) in (letter, "k" + letter) or (under_k and CATEGORIES.get(key(stack[-1])) == category)


def _within(column: Column, highest: int) -> bool:
    """One value out of range may be a slip. More than that, or codes with words, are another scale."""
    strangers = sum(
        any(not 1 <= number <= highest for number in classes if number is not None)
        if (classes := split_classes(text))
        else bool(re.match(r"[A-Z]\d?( ?[-–] |$)", text))
        for text in column.examples
    )
    return strangers < min(2, len(column.examples)) or not strangers


def _foreign_severity(column: Column, calibration: Calibration) -> str:
    keys = {category.key for category in calibration.categories}
    category = next((CATEGORIES[word] for word in words(column.heading) if word in CATEGORIES), "")
    brief = all(len(text) < 30 for text in column.examples)
    if category in keys and (column.field in ("k", "s", "severity") or (brief and not column.field)):
        return f"foreign_severity:{category}"
    return "foreign_severity" if column.field in ("k", "s", "severity") else "note"
