"""Guesses the field of each column from its headings, its neighbours and its values."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from hazop.reading.corrections import Job
from hazop.reading.headers import DEVIATION, Header
from hazop.reading.headings import Meaning, meaning
from hazop.reading.rating_columns import settle_ratings
from hazop.reading.results import Column
from hazop.reading.vocabulary import CATEGORIES, NO, NOTHING, YES, key
from silapp.tabular.grid import column_letters

_EXAMPLES = 30
_OWNERS = ("cause", "consequence", "safeguards", "barrier", "actions", "measures")
_SINGLE = DEVIATION | {"number", "event", "barriers", "sil", "credit", "owner", "due", "owner_due"}
_CODE = re.compile(r"[A-Za-z]?\d{1,2}([,;/ ]+\d)*|[A-Z]{1,3}|[A-Z]?\d ?[-–] [^\d].{0,25}|-")


def guess_columns(header: Header, body: Sequence[list[str]], job: Job) -> list[Column]:
    """One for each column that has a heading or a value."""
    columns, seen = [], Counter[str]()
    for index, stack in enumerate(header.stacks):
        examples = examples_of(body, index)
        if stack or examples:
            heading = " / ".join(" ".join(text.split()) for text in stack) or f"({column_letters(index)})"
            seen[heading] += 1
            heading += f" ({seen[heading]})" if seen[heading] > 1 else ""
            columns.append(Column(index, heading, *_stack_meaning(stack), examples))
    _fill_groups(columns, header)
    _settle_by_values(columns)
    _settle_by_neighbours(columns)
    settle_ratings(columns, header, job.calibration)
    _keep_one_of_each(columns, job.corrections.columns)
    return columns


def examples_of(body: Sequence[list[str]], index: int) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for row in body:
        if row[index]:
            found[row[index]] = None
            if len(found) == _EXAMPLES:
                break
    return tuple(found)


def _stack_meaning(stack: tuple[str, ...]) -> Meaning:
    if len(stack) < 2:
        return meaning("".join(stack))
    group, leaf, joined = _stack_meaning(stack[:-1]), meaning(stack[-1]), meaning(" ".join(stack))
    if joined.sure and joined.name and leaf.name not in DEVIATION and len(stack[-1]) > 1:
        return joined
    if leaf.name == "text" or stack[-1][0] in "([":
        return group
    if group.name in _OWNERS and leaf.name in DEVIATION | {"node", "number"}:
        return Meaning("note")
    if group.name in ("consequence", "severity", "k", "rating") and key(stack[-1]) in CATEGORIES:
        return Meaning("consequence" if group.name == "consequence" else "severity")
    if group.name == "actions" and key(stack[-1]) in ("date", "datum", "dato"):
        return Meaning("due")
    return leaf


def _fill_groups(columns: list[Column], header: Header) -> None:
    """A group such as "Causes" whose own headings say nothing gives its meaning to the first of them."""
    for column in columns:
        stack = header.stacks[column.index]
        group = meaning(stack[0]).name if len(stack) > 1 else ""
        if group and not column.field and not _with(columns, group):
            column.field, column.sure = group, False


def _settle_by_values(columns: list[Column]) -> None:
    for column in columns:
        if column.field == "barrier":
            counts = _mostly(column, _is_count) if column.examples else bool(_with(columns, "safeguards"))
            column.field = "barriers" if counts else "safeguards"
        elif column.field == "ipl":
            if _mostly(column, lambda text: text.isdecimal()):
                column.field = "barriers"
            else:
                flags = _mostly(column, lambda text: (YES | NO).issuperset(map(key, text.split("\n"))))
                column.field = "credit" if flags else "credited_safeguards"
        elif column.field == "consequence" and len(_with(columns, "consequence")) > 1:
            if _mostly(column, _CODE.fullmatch):
                column.field = "severity"
        elif column.field in ("cause", "safeguards", "actions") and len(_with(columns, column.field)) > 1:
            if _mostly(column, lambda text: text.replace(".", "").isdecimal()):
                column.field = "note"
        elif column.field == "number" and _mostly(column, lambda text: len(text) > 25):
            column.field = "note"


def _settle_by_neighbours(columns: list[Column]) -> None:
    def first_free(column: Column, *choices: str) -> None:
        column.field = next((name for name in choices if not _with(columns, name)), "note")
        column.sure = column.field == "note"

    has_deviation = bool(_with(columns, *DEVIATION))
    for column in _with(columns, "measures"):
        if _with(columns, "actions", "measures") != [column] and not _with(columns, "safeguards"):
            column.field = "safeguards"
        else:
            column.field = "actions"
        column.sure = False
    if _with(columns, "variable") and not _with(columns, "guide_word"):
        for column in _with(columns, "description"):
            if _mostly(column, lambda text: " " not in text and len(text) < 10):
                column.field = "guide_word"
    for column in _with(columns, "event") if has_deviation else ():
        first_free(column, "cause", "consequence", "description")
    for column in _with(columns, "hazard"):
        if _mostly(column, _CODE.fullmatch):
            first_free(column, "number")
        elif has_deviation or _with(columns, "event"):
            first_free(column, "consequence", "cause")
        else:
            first_free(column, "event")
    for column in _with(columns, "section"):
        first_free(column, "node")
    for column in _with(columns, "text"):
        first_free(column, "description" if has_deviation else "event")


def _keep_one_of_each(columns: list[Column], corrected: dict[str, str]) -> None:
    for column in columns:
        if column.heading in corrected:
            column.field, column.sure = corrected[column.heading], True
    for name in (*_SINGLE, "classes", "likelihood", "cause", "consequence"):
        rivals = _with(columns, name)
        rivals.sort(key=lambda c: (c.heading not in corrected, not c.examples, not c.sure))
        for column in rivals[1:]:
            # The text of repeated columns of causes or consequences is joined.
            if name not in ("cause", "consequence") or (rivals[0].sure and not column.sure):
                column.field, column.sure = "note", True


def _with(columns: list[Column], *names: str) -> list[Column]:
    return [column for column in columns if column.field in names]


def _mostly(column: Column, test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text)) for text in column.examples) > len(column.examples)


def _is_count(text: str) -> bool:
    return not any(map(str.isalpha, text.lower().replace("e+", ""))) or key(text) in NOTHING
