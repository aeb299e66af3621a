"""A sheet's pages. What its scripts call is in `endpoints.py`."""

import uuid
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.history.changes import change
from silapp.sheets import live
from silapp.sheets.copying import delete_sheet
from silapp.sheets.forms import PlaceSheetForm
from silapp.sheets.kinds import KINDS, Tab
from silapp.sheets.rows import free_position
from silapp.sheets.texts import script_texts
from silapp.studies.models import Drawing, Sheet, Study
from silapp.web.pages import delete_page, form_page


@requires(Role.AUDITOR)
@ensure_csrf_cookie
def show(request: Request, sheet: Sheet) -> HttpResponse:
    kind = KINDS[sheet.kind]
    tab = _tab_with_row(sheet, request.GET.get("row", "")) or kind.tab(request.GET.get("tab", ""))
    is_projector = "projector" in request.GET
    is_editable = request.role.includes(Role.TEAM) and not is_projector
    routes = ("changes", "operation", "suggestions", "cursor")
    setup = {
        "sheet": str(sheet.id),
        "title": str(sheet),
        "plant": str(request.plant.id),
        "kind": kind.key,
        "tab": tab.key,
        "isEditable": is_editable,
        "isProjector": is_projector,
        "grids": [live.describe(grid, sheet.id, request.study.calibration.tables) for grid in tab.grids],
        "urls": {name: reverse(f"sheet-{name}", args=[sheet.id]) for name in routes}
        | {
            "history": reverse("row-history", args=[sheet.id, live.ANY_ROW]),
            "page": sheet.get_absolute_url(),
        },
        "texts": script_texts(),
        "content": live.changes(sheet, tab_key=tab.key),
    }
    context: dict[str, Any] = {
        "sheet": sheet,
        "kind": kind,
        "tab": tab,
        "setup": setup,
        "is_editable": is_editable,
        "is_projector": is_projector,
        "sheets": request.study.sheets.all(),
        "drawings": Drawing.objects.filter(study=request.study).exclude(file=None),
    }
    return render(request, "sheets/sheet.html", context)


def _tab_with_row(sheet: Sheet, row: str) -> Tab | None:
    try:
        wanted = uuid.UUID(row)
    except ValueError:
        return None
    levels = ((tab, level) for tab in KINDS[sheet.kind].tabs for grid in tab.grids for level in grid.levels)
    return next((tab for tab, level in levels if level.objects.filter(sheet=sheet, id=wanted).exists()), None)


@requires(Role.TEAM)
def add(request: Request, study: Study, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    return form_page(
        request,
        study,
        lambda *sent: KINDS[kind].form(*sent, instance=Sheet(study=study, kind=kind)),
        title=KINDS[kind].add_label,
        back=study.get_absolute_url(),
        done=Sheet.get_absolute_url,
    )


@requires(Role.TEAM)
def edit(request: Request, sheet: Sheet) -> HttpResponse:
    return form_page(
        request,
        sheet.study,
        lambda *sent: KINDS[sheet.kind].form(*sent, instance=get_object_or_404(Sheet, id=sheet.id)),
        title=_("Edit “%(name)s”") % {"name": sheet.title},
        back=sheet.get_absolute_url(),
        delete_url=reverse("delete-sheet", args=[sheet.id]),
    )


@requires(Role.TEAM)
def delete(request: Request, sheet: Sheet) -> HttpResponse:
    back, after = sheet.get_absolute_url(), sheet.study.get_absolute_url()
    return delete_page(request, sheet.study, sheet, back=back, after=after, delete=lambda: delete_sheet(sheet))


@requires(Role.TEAM)
def place(request: Request, sheet: Sheet) -> HttpResponse:
    return form_page(
        request,
        sheet.study,
        lambda *sent: PlaceSheetForm(*sent, sheet=sheet),
        title=_("Copy or move “%(name)s”") % {"name": sheet.title},
        back=sheet.get_absolute_url(),
        done=Sheet.get_absolute_url,
        whole_plant=True,
    )


@requires(Role.TEAM)
@require_POST
def move_up(request: Request, sheet: Sheet) -> HttpResponse:
    with change(request.user, sheet.study):
        sheets = sheet.study.sheets
        above = sheets.filter(position__lt=sheet.position).last()
        if above:
            sheets.filter(id=sheet.id).update(position=free_position(sheets.all(), above.id, above=True))
    return redirect(sheet.study)
