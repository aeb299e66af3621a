"""Row numbers. They stay as they are until someone changes them, and references then follow."""

import re
import uuid
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from django.db import connection

from silapp.calc import references
from silapp.calc.messages import Message, Refusal
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import NumberedRow
from silapp.sheets.outline import depth_first
from silapp.studies.models import Action, Sheet

if TYPE_CHECKING:
    from silapp.sheets.grid import Grid


def rows_in_order(sheet: Sheet, grid: "Grid") -> list[tuple[uuid.UUID, str, Any]]:
    """The id, number and parent of each row."""
    if grid.is_outline:
        records: Any = grid.leaf.objects.filter(sheet=sheet)
        return [(r["id"], r["number"], r["id"]) for r, _ in depth_first(records.values("id", "number", "parent_id"))]
    order: list[str] = []
    path = ""
    for model in reversed(grid.levels):
        order = [f"{path}position", f"{path}id", *order]
        path += f"{model.parent_field}__"
    rows: Any = grid.leaf.objects.filter(sheet=sheet).order_by(*order)
    return list(rows.values_list("id", "number", grid.leaf.parent_field or "id"))


def number_new_rows(sheet: Sheet, grid: "Grid", new: list[Any]) -> None:
    """Give numbers to rows that have just been saved without one.

    A row at the end gets the next whole number. A row between others, or a further leaf of the same parent,
    gets the number above with a suffix, as 4.1 in Bilaga 5. In an outline that would read as a place under row 4.
    """
    if not issubclass(grid.leaf, NumberedRow):
        return
    rows, waiting = rows_in_order(sheet, grid), {row.id: row for row in new}
    taken = {number for _, number, _ in rows if number} | _cited_before(sheet)
    highest = max((int(number.split(".")[0]) for number in taken), default=0)
    last_old = max((index for index, row in enumerate(rows) if row[0] not in waiting), default=-1)
    above, parent_above = "0", None
    for index, (row_id, number, parent) in enumerate(rows):
        if row_id in waiting:
            if grid.is_outline or (index > last_old and parent != parent_above):
                number = str(highest := highest + 1)
            else:
                number = _with_free_suffix(above, taken)
            taken.add(number)
            waiting[row_id].number = number
        above, parent_above = number, parent
    grid.leaf.objects.bulk_update(new, ["number"], batch_size=500)


def renumber(sheet: Sheet, grid: "Grid") -> None:
    """1, 2, 3 from the top, with a suffix for each further leaf of the same parent."""
    rows = rows_in_order(sheet, grid)
    whole, part, parent_above = 0, 0, None
    new_numbers = {}
    for row_id, number, parent in rows:
        whole, part = (whole, part + 1) if parent == parent_above else (whole + 1, 0)
        parent_above, new = parent, f"{whole}.{part}" if part else str(whole)
        if number in new_numbers:
            _refuse_if_cited(sheet, number)
        new_numbers[number] = new
        if new != number:
            grid.leaf.objects.filter(id=row_id).update(number=new)
    _follow(sheet, new_numbers)


def set_number(sheet: Sheet, row: NumberedRow, text: str) -> None:
    number = text.replace(",", ".")
    if not re.fullmatch(references.ROW_NUMBER, number):
        raise Refusal(Message("A row number looks like 4 or 4.1."))
    others = type(row).objects.filter(sheet=sheet).exclude(id=row.id)
    if others.filter(number=number).exists():
        # Two rows may share a number, as in Bilaga 7, but then nothing can cite either.
        _refuse_if_cited(sheet, number)
        _refuse_if_cited(sheet, row.number)
    if not others.filter(number=row.number).exists():
        _follow(sheet, {row.number: number})
    row.number = number
    row.save(update_fields=["number"])


def citing_texts(sheet: Sheet) -> Iterator[tuple[Any, str]]:
    """Each record and field of the sheet that may hold a reference."""
    for grid in KINDS[sheet.kind].grids:
        for column in grid.columns:
            if column.is_prose:
                records = grid.levels[column.level].objects.filter(sheet=sheet)
                found = records.filter(**{f"{column.key}__iregex": r"see?\s.*[0-9]"})
                yield from ((record, column.key) for record in found)
    actions = Action.objects.filter(links__sheet=sheet, text__iregex=r"see?\s.*[0-9]").distinct()
    yield from ((action, "text") for action in actions)


def cites(record: Any, field: str) -> set[str]:
    return {number[0] for number in references.cited(getattr(record, field))}


def _follow(sheet: Sheet, new_numbers: Mapping[str, str]) -> None:
    for record, field in citing_texts(sheet):
        setattr(record, field, references.renumbered(getattr(record, field), new_numbers))
        record.save(update_fields=[field])


def _refuse_if_cited(sheet: Sheet, number: str) -> None:
    if any(number in cites(*place) for place in citing_texts(sheet)):
        raise Refusal(Message("A text refers to row {number}, so no two rows may have that number.", number=number))


def _with_free_suffix(number: str, taken: set[str]) -> str:
    whole = number.split(".")[0]
    return next(new for part in range(1, len(taken) + 2) if (new := f"{whole}.{part}") not in taken)


def _cited_before(sheet: Sheet) -> set[str]:
    """Numbers of deleted rows that a revision holds. Another hazard must not turn up under one of them."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT gone.before ->> 'number' FROM history_entry gone
            WHERE gone.sheet_id = %s AND gone.action = 'delete' AND gone.before ? 'number' AND EXISTS (
                SELECT FROM records_revision revision, history_entry made
                WHERE revision.study_id = %s AND made.object_id = gone.object_id
                AND made.id <= revision.history_until AND revision.history_until < gone.id)""",
            [sheet.id, sheet.study_id],
        )
        return {number for (number,) in cursor.fetchall()}
