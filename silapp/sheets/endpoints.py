"""What a worksheet's scripts call."""

import json
import uuid
from datetime import timedelta
from typing import Any

from django.db import connection
from django.http import Http404, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field, ValidationError

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.calc.messages import Refusal
from silapp.history.changes import consistent_read
from silapp.sheets import live
from silapp.sheets.draft import DraftStudy
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import Cursor
from silapp.sheets.operations import OPERATION, Conflict, perform
from silapp.studies.models import Sheet
from silapp.web.wording import say

_CURSOR_LIFE = timedelta(hours=2)


@requires(Role.AUDITOR)
def changes(request: Request, sheet: Sheet) -> HttpResponse:
    answer = live.changes(sheet, request.GET.get("since", ""), request.GET.get("tab", ""))
    if "cursors" in request.GET:
        answer["cursors"] = _cursors(sheet)
    return JsonResponse(answer)


@requires(Role.TEAM)
@require_POST
def operation(request: Request, sheet: Sheet) -> HttpResponse:
    # Edits that waited in a browser must not go in under the name of whoever logged in there next.
    if request.headers.get("X-Silapp-User", str(request.user.id)) != str(request.user.id):
        return HttpResponse(status=403, headers={"X-Silapp-Login": "needed"})
    try:
        answer = {"status": "saved", **perform(request.user, sheet, OPERATION.validate_json(request.body))}
    except ValidationError:
        return JsonResponse({"status": "refused", "error": _("The edit could not be read.")}, status=400)
    except Refusal as refusal:
        answer = {"status": "refused", "error": say(refusal)}
    except Conflict as conflict:
        answer = {"status": "conflict", "theirs": conflict.theirs, "who": conflict.who}
    return JsonResponse(answer)


@requires(Role.TEAM)
def suggestions(request: Request, sheet: Sheet) -> HttpResponse:
    asked = {name: request.GET.get(name, "").replace("\x00", "") for name in ("grid", "column", "typed", "beside")}
    grid = KINDS[sheet.kind].grid(asked["grid"])
    column = grid and grid.column(asked["column"])
    found = column.suggest(sheet, asked["typed"], asked["beside"]) if column else ()
    return JsonResponse({"suggestions": list(found)})


@requires(Role.AUDITOR)
def working(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    with consistent_read():
        data = DraftStudy(sheet.study, gives_plant_advice=False).sheet(sheet.id)
        if not any(found.id == str(row) for grid in data.kind.grids for found in grid.rows(data)):
            raise Http404
        return HttpResponse(data.kind.explain(data, str(row)))


class _Place(BaseModel):
    grid: str = Field(pattern=r"^[\w-]{1,40}$")
    row: uuid.UUID
    column: str = Field(pattern=r"^[\w-]{1,40}$")


@requires(Role.TEAM)
@require_POST
def cursor(request: Request, sheet: Sheet) -> HttpResponse:
    try:
        place = _Place.model_validate_json(request.body).model_dump(mode="json")
    except ValidationError:
        return HttpResponse(status=400)
    with connection.cursor() as database:
        database.execute(
            """INSERT INTO sheets_cursor (study_id, user_id, place, moved_at) VALUES (%s, %s, %s, %s)
            ON CONFLICT (study_id, user_id) DO UPDATE SET place = excluded.place, moved_at = excluded.moved_at""",
            [sheet.study_id, request.user.id, json.dumps(place | {"page": sheet.get_absolute_url()}), timezone.now()],
        )
    return HttpResponse(status=204)


def _cursors(sheet: Sheet) -> list[dict[str, Any]]:
    recent = Cursor.objects.filter(study=sheet.study, moved_at__gt=timezone.now() - _CURSOR_LIFE)
    return [
        {"user": found.user_id, "name": found.user.name, **found.place}
        for found in recent.select_related("user").order_by("-moved_at")
    ]
