"""A revision's sheets and rows in the browser, drawn from its snapshot as the protocol is."""

import uuid
from collections import Counter
from typing import Any

from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.history.authorship import last_changes
from silapp.records import snapshots
from silapp.records.comments import CommentForm
from silapp.records.models import Comment, Revision
from silapp.records.recalculating import deviations
from silapp.records.tables import grid_html
from silapp.records.views import find_revision
from silapp.sheets.cells import cell_html
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Row
from silapp.studies.models import Study
from silapp.web import menus
from silapp.web.pages import form_page


@requires(Role.AUDITOR)
def sheet(
    request: Request, study: Study, number: int, sheet_id: uuid.UUID, row: uuid.UUID | None = None
) -> HttpResponse:
    """The sheet or one of its rows, with the comments on it."""
    revision = find_revision(study, number)
    data = snapshots.read(revision.content)
    found = next((one for one in data.sheets if one.id == str(sheet_id)), None)
    if found is None:
        raise Http404
    context = _row(revision, found, str(row)) if row else _sheet(revision, found)
    comment = Comment(study=study, revision=revision, sheet=sheet_id, row=row, place=context["title"])
    comment.user, comment.name = request.user, request.user.signature
    return form_page(
        request,
        study,
        lambda *sent: CommentForm(*sent, comment=comment, role=request.role),
        role=Role.AUDITOR,
        done=Comment.get_absolute_url,
        revision=revision,
        sheet=found,
        deviations=lambda: deviations(data),
        notices=lambda: menus.sections(request, revision, "notices"),
        is_print=True,
        on_page=True,
        **context,
    )


def _sheet(revision: Revision, sheet: SheetData) -> dict[str, Any]:
    counts = Counter(str(row) for row in revision.comments.filter(sheet=sheet.id).values_list("row", flat=True))
    address = reverse("revision-sheet", args=[revision.study.code, revision.number, sheet.id])

    def lead(row: Row) -> str:
        label = f"{_('Comments')} ({counts[row.id]})" if counts[row.id] else _("Details")
        return format_html('<td class="lead-cell" id="{0}"><a href="{1}rows/{0}/">{2}</a></td>', row.id, address, label)

    return {
        "template": "records/frozen_sheet.html",
        "title": f"{sheet.kind.label}: {sheet.title}",
        "tabs": lambda: [(tab, [grid_html(grid, sheet, lead) for grid in tab.grids]) for tab in sheet.kind.all_tabs],
    }


def _row(revision: Revision, sheet: SheetData, row_id: str) -> dict[str, Any]:
    rows = ((g, place, row) for g in sheet.kind.grids for place, row in enumerate(g.rows(sheet), 1) if row.id == row_id)
    grid, place, row = next(rows, (None, 0, None))
    if grid is None or row is None:
        raise Http404
    changes = last_changes(grid, [record["id"] for record in row.path], until=revision.history_until)
    cells = [
        (
            column.heading(sheet.study.calibration),
            cell,
            mark_safe(cell_html(cell, {}, is_print=True)),
            changes.get(column.key),
        )
        for column, cell in zip(grid.columns, grid.cells(row), strict=True)
    ]
    names = {
        "sheet": f"{sheet.title}, {grid.title}" if grid.title else sheet.title,
        "number": sheet.numbers.get(row_id, place),
    }
    return {
        "template": "records/frozen_row.html",
        "title": _("%(sheet)s, row %(number)s") % names,
        "row": row,
        "cells": cells,
        "working": lambda: mark_safe(sheet.kind.explain(sheet, row_id)),
    }
