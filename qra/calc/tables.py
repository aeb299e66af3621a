"""Equipment, weather and population from the cells of a table."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from qra.calc.inputs import Ignition, Kind
from qra.calc.ranges import check_range
from qra.calc.states import Phase
from qra.calc.weather import Period, Stability
from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input
from silapp.calc.numbers import parse_number

Row = TypeVar("Row", bound=Input)
Cell = str | float | None
Table = Sequence[Sequence[Cell]]

HEADINGS_WITHIN = 30

_NAMES = {"tag", "name", "substance", "point"}
_CHOICES: dict[str, Any] = {
    "kind": Kind,
    "phase": Phase,
    "period": Period,
    "ignition": Ignition,
    "stability": Stability,
}


@dataclass(frozen=True)
class Wording:
    """What a table may say in place of the inputs' own keys and values, each as `key_of` gives it."""

    headings: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    remarks: frozenset[str] = frozenset()
    """Headings of columns that are passed over."""
    skips_unknown: bool = False
    """Otherwise an unknown column is refused, since it may be a misspelt one that matters."""

    def key(self, heading: Cell) -> str:
        return self.headings.get(key := key_of(_text(heading)), key)


_PLAIN = Wording()


def find_headings(kind: type[Input], table: Table, wording: Wording = _PLAIN) -> tuple[int, int]:
    """The row that names the most columns, which may have a title above it, and how many it names."""
    filled = [index for index, row in enumerate(table[:HEADINGS_WITHIN]) if any(map(_text, row))]
    known = {index: len(kind.model_fields.keys() & map(wording.key, table[index])) for index in filled}
    return max(known.items(), key=lambda item: item[1], default=(0, 0))


def read_rows(kind: type[Row], table: Table, wording: Wording = _PLAIN, /, **defaults: Any) -> list[Row]:
    """The defaults fill blank cells."""
    top = find_headings(kind, table, wording)[0]
    body = enumerate(table[top + 1 :], start=top + 2)
    filled = [(number, row) for number, row in body if any(map(_text, row)) and row != table[top]]
    if not filled:
        raise Refusal(Message("The table needs a row of headings and a row of values."))
    keys = _keys(kind, table[top], wording, defaults)
    rows = []
    for number, row in filled:
        try:
            rows.append(_row(kind, keys, row, wording, defaults))
        except Refusal as refusal:
            column = _text(table[top][keys.index(refusal.field)]) if refusal.field in keys else refusal.field
            where = {"row": number, "column": column, "cause": refusal.message}
            raise Refusal(Message("Row {row}, column {column}: {cause}", **where)) from None
    return rows


def _keys(kind: type[Input], headings: Sequence[Cell], wording: Wording, defaults: Mapping[str, Any]) -> list[str]:
    keys, fields = [wording.key(heading) for heading in headings], kind.model_fields
    for key, heading in zip(keys, headings, strict=True):
        if key and key not in {*fields, *wording.remarks} and not wording.skips_unknown:
            raise Refusal(
                Message(
                    "“{key}” is not a column. Leave it out, or use one of {keys}.",
                    key=_text(heading),
                    keys=list(fields),
                )
            )
        if key in fields and keys.count(key) > 1:
            raise Refusal(Message("The column “{key}” is given twice.", key=_text(heading)))
    if absent := [key for key, found in fields.items() if found.is_required() and key not in {*keys, *defaults}]:
        raise Refusal(Message("The table lacks the columns {keys}.", keys=absent))
    return keys


def _row(kind: type[Row], keys: list[str], cells: Sequence[Cell], wording: Wording, defaults: dict[str, Any]) -> Row:
    values = dict(defaults)
    for index, cell in enumerate(cells):
        key = keys[index] if index < len(keys) else ""
        if _text(cell) and key in kind.model_fields:
            values[key] = _value(kind, key, cell, wording)
        elif _text(cell) and not (key or wording.skips_unknown):
            raise Refusal(Message("“{text}” stands under no heading.", text=_text(cell)), str(index + 1))
    try:
        return kind.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        cause = Message("A value is needed.") if first["type"] == "missing" else first["msg"]
        raise Refusal(cause, str(first["loc"][0])) from None


def _value(kind: type[Input], key: str, cell: Cell, wording: Wording) -> Any:
    text = " ".join(_text(cell).split())
    if key in _NAMES:
        return wording.values.get(key_of(text), text) if key == "substance" else text
    if key in _CHOICES:
        choices = {key_of(choice): choice for choice in get_args(_CHOICES[key])}
        if found := choices.get(wording.values.get(key_of(text), key_of(text))):
            return found
        raise Refusal(Message("“{text}” is not one of {choices}.", text=text, choices=list(choices.values())), key)
    try:
        number = cell if isinstance(cell, int | float) else parse_number(text)
    except Refusal as refusal:
        raise Refusal(refusal.message, key) from None
    check_range(kind, key, number)
    return int(number) if key == "count" else number


def _text(cell: Cell) -> str:
    # A spreadsheet holds the tag 4 as the number 4.0.
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else str(cell).strip()


def key_of(text: str) -> str:
    """
    >>> key_of("Pressure (barg)"), key_of("Two-phase"), key_of("Wind m/s")
    ('pressure_barg', 'two_phase', 'wind_m_s')
    """
    return re.sub(r"\W+", "_", unicodedata.normalize("NFKC", text).casefold()).strip("_")
