"""Equipment, weather and population from the cells of a table, whose headings are the inputs' keys."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from pydantic import ValidationError

from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input
from silapp.calc.numbers import parse_number

Row = TypeVar("Row", bound=Input)
Cell = str | float | None

_NAMES = {"tag", "name", "substance", "point"}
_CHOICES = {"kind", "phase", "period", "ignition"}


def read_rows(kind: type[Row], table: Sequence[Sequence[Cell]], **defaults: Any) -> list[Row]:
    """The first row that is not empty holds the headings. The defaults fill blank cells."""
    filled = [(number, row) for number, row in enumerate(table, start=1) if any(map(_text, row))]
    if len(filled) < 2:
        raise Refusal(Message("The table needs a row of headings and a row of values."))
    keys = _keys(kind, filled[0][1], defaults)
    rows = []
    for number, row in filled[1:]:
        try:
            rows.append(_row(kind, keys, row, defaults))
        except Refusal as refusal:
            where = {"row": number, "column": refusal.field or "?", "cause": refusal.message}
            raise Refusal(Message("Row {row}, column {column}: {cause}", **where)) from None
    return rows


def _keys(kind: type[Input], headings: Sequence[Cell], defaults: Mapping[str, Any]) -> list[str]:
    keys, fields = [_key(_text(heading)) for heading in headings], kind.model_fields
    for key in filter(None, keys):
        if key not in fields:
            raise Refusal(Message("“{key}” is not a column. Use {keys}.", key=key, keys=list(fields)))
        if keys.count(key) > 1:
            raise Refusal(Message("The column “{key}” is given twice.", key=key))
    if absent := [key for key, field in fields.items() if field.is_required() and key not in {*keys, *defaults}]:
        raise Refusal(Message("The table lacks the columns {keys}.", keys=absent))
    return keys


def _row(kind: type[Row], keys: list[str], cells: Sequence[Cell], defaults: Mapping[str, Any]) -> Row:
    values = dict(defaults)
    for index, cell in enumerate(cells):
        if not _text(cell):
            continue
        if index >= len(keys) or not keys[index]:
            raise Refusal(Message("“{text}” stands under no heading.", text=_text(cell)), str(index + 1))
        values[keys[index]] = _value(keys[index], cell)
    try:
        return kind.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        cause = Message("A value is needed.") if first["type"] == "missing" else first["msg"]
        raise Refusal(cause, str(first["loc"][0])) from None


def _value(key: str, cell: Cell) -> Any:
    if key in _NAMES:
        return _text(cell)
    if key in _CHOICES:
        return _key(_text(cell))
    if key == "stability":
        return _text(cell).upper()
    try:
        number = cell if isinstance(cell, int | float) else parse_number(_text(cell))
    except Refusal as refusal:
        raise Refusal(refusal.message, key) from None
    return int(number) if key == "count" and float(number).is_integer() else number


def _text(cell: Cell) -> str:
    # A spreadsheet holds the tag 4 as the number 4.0.
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).strip()


def _key(text: str) -> str:
    """
    >>> _key("Pressure (barg)"), _key("Two-phase"), _key("Wind m/s")
    ('pressure_barg', 'two_phase', 'wind_m_s')
    """
    return re.sub(r"\W+", "_", text.casefold().replace("³", "3")).strip("_")
