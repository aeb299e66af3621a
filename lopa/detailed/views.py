import uuid

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from hazop.models import Scenario
from lopa.detailed.forms import DetailedForm
from lopa.detailed.linking import move_across, rated_rows
from lopa.detailed.sheet import DetailedKind
from lopa.models import Mitigation, Prevention
from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.history.changes import change
from silapp.studies.models import Sheet
from silapp.web.pages import form_page


@requires(Role.TEAM)
def analyse_row(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    """The form of a new sheet, filled in from a HAZOP row."""
    found = get_object_or_404(rated_rows(sheet.study), sheet=sheet, id=row)
    head = {name: getattr(sheet, name) for name in ("unit", "equipment", "documents")}
    initial = {"rows": [found.id], "title": " ".join(found.consequence.split())[:200]}
    return form_page(
        request,
        sheet.study,
        lambda *sent: DetailedForm(
            *sent, instance=Sheet(study=sheet.study, kind=DetailedKind.key, **head), initial=initial
        ),
        title=DetailedKind.add_label,
        back=found.get_absolute_url(),
        done=Sheet.get_absolute_url,
    )


def start_section(request: Request, row: Scenario) -> str:
    return render_to_string("lopa/detailed/start.html", {"row": row, "request": request})


@requires(Role.TEAM)
@require_POST
def move_layer(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    with change(request.user, sheet.study, whole_plant=True):
        where = {"sheet": sheet, "id": row, "barrier__isnull": False}
        move_across(Prevention.objects.filter(**where).first() or get_object_or_404(Mitigation, **where))
    return HttpResponse(status=204)
