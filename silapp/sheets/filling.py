"""Fills a sheet from code, as a scribe would from the keyboard. Call these inside a change."""

from typing import Any

from silapp.calc.messages import Refusal
from silapp.sheets import rows
from silapp.sheets.grid import Grid
from silapp.sheets.kinds import KINDS
from silapp.studies.models import Sheet, Study


def add_sheet(study: Study, kind: str, **values: Any) -> Sheet:
    """Takes what the kind's form takes. The sheet has the rows that a new one starts with."""
    form = KINDS[kind].form(values, instance=Sheet(study=study, kind=kind))
    if not form.is_valid():
        raise Refusal(form.errors.as_text())
    return form.save()


def add_row(sheet: Sheet, grid: Grid, under: list[Any] | None = None, /, **cells: str) -> list[Any]:
    """A row at the end, or last under the given upper levels of another row. Returns its record at each level."""
    return fill(grid, rows.insert(sheet, grid, [record.id for record in under or ()]), **cells)


def fill(grid: Grid, path: list[Any], **cells: str) -> list[Any]:
    for key, text in cells.items():
        column = grid.column(key)
        assert column is not None, key
        column.write(path[column.level], text, path[0].sheet)
    return path


def clear(sheet: Sheet) -> Sheet:
    """Remove the rows that a new sheet starts with."""
    for grid in KINDS[sheet.kind].grids:
        grid.levels[0].objects.filter(sheet=sheet).delete()
    return sheet
