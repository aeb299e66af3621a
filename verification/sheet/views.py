import uuid

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.history.changes import change
from silapp.studies.models import Sheet
from verification.models import Basis, CauseAnswer
from verification.sheet import answering


@requires(Role.TEAM)
@require_POST
def fetch(request: Request, sheet: Sheet) -> HttpResponse:
    with change(request.user, sheet.study):
        answering.add_missing_rows(get_object_or_404(Basis, sheet=sheet).sheet)
    return HttpResponse(status=204)


@requires(Role.TEAM)
@require_POST
def confirm(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    with change(request.user, sheet.study):
        answering.confirm(get_object_or_404(CauseAnswer, sheet=sheet, id=row))
    return HttpResponse(status=204)
