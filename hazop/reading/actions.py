"""Pairs the actions in a cell with the owners and dates in the cells beside it."""

import re
from collections.abc import Callable
from functools import lru_cache

from hazop.calc.notation import DASHES
from hazop.reading.heads import unclear_date
from hazop.reading.lists import Item, split_list
from hazop.reading.results import Action, Note
from silapp.calc.messages import Message
from silapp.tabular.dates import read_date, readings

_GAP = re.compile(r"\s+[-–—/]\s+|[,;]\s*|\s+")


@lru_cache(maxsize=4096)
def split_owner_due(text: str) -> tuple[str, str]:
    """
    >>> split_owner_due("Process engineer - 1 May 2026"), split_owner_due("Maintenance - electrical")
    (('Process engineer', '1 May 2026'), ('Maintenance - electrical', ''))
    """
    if readings(bare := text.lstrip("-–— ")):
        return "", bare
    for gap in _GAP.finditer(text, max(0, len(text) - 40)):
        if readings(text[gap.end() :]):
            return text[: gap.start()], text[gap.end() :]
    return text, ""


def assign(actions: list[Action], field: str, note: Note, date_order: str, warn: Callable[[Message], None]) -> bool:
    """Share out the owners or dates in a cell: one for all, or one each. False if they do not match."""
    items = split_list(note.text)
    if field == "owner_due" and len(items) == 2 and readings(items[1].text) and not split_owner_due(items[0].text)[1]:
        items = items if len(actions) == 2 else [Item(f"{items[0].text} - {items[1].text}")]
    numbers = {action.number: action for action in actions}
    if all(item.number and item.number in numbers for item in items):
        pairs = [(numbers[item.number], item.text) for item in items]
    elif len(items) == 1:
        pairs = [(action, items[0].text) for action in actions]
    elif len(items) == len(actions):
        pairs = [(action, item.text) for action, item in zip(actions, items, strict=True)]
    elif len(actions) == 1 and field == "owner":
        pairs = [(actions[0], ", ".join(item.text for item in items))]
    else:
        return False
    for action, text in pairs:
        if text in DASHES:
            continue
        owner, due = split_owner_due(text) if field == "owner_due" else (text, "") if field == "owner" else ("", text)
        action.owner = owner or action.owner
        if due and (day := read_date(due, date_order)):
            action.due = day
        elif due:
            action.notes += (Note(note.label, due),)
            warn(unclear_date(due))
    return bool(pairs)
