"""A row's comments, and a link to what an imported file said beside its columns."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import TextColumn
from silapp.sheets.grid import Row


@dataclass(frozen=True, eq=False)
class CommentColumn(TextColumn):
    """The notes stay out of the cell, since a dozen columns' worth would make the row a screen tall."""

    def cell(self, row: Row) -> Cell:
        text = row.record[self.key]
        if not row.record.get("file_notes"):
            return Cell(text)
        href = f"{reverse('file-notes', args=[row.sheet.id])}#row-{row.id}" if row.sheet.study.is_draft else ""
        return Cell(text, (*[Line(text)] * bool(text), Line(_("Notes from the file"), "note", href)))
