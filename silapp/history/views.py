import uuid
from typing import Any

from django.apps import apps
from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, administrator, requires
from silapp.accounts.models import Role
from silapp.history.models import Entry
from silapp.history.words import WHOLE_CHANGES, Names, changes_in_words
from silapp.plants.models import Plant
from silapp.sheets.models import ActionLink
from silapp.studies.models import Sheet, Study

PAGE_SIZE = 100


def _page(request: Request, entries: QuerySet[Entry], title: str, **context: Any) -> HttpResponse:
    """Paged by entry number, which costs the same however far back it is."""
    before = request.GET.get("before", "")
    if before.isdecimal() and len(before) < 19:
        entries = entries.filter(id__lt=before)
    found = list(entries.order_by("-id")[: PAGE_SIZE + 1])
    older = found[PAGE_SIZE - 1].id if len(found) > PAGE_SIZE else None
    context |= {"title": title, "changes": changes_in_words(found[:PAGE_SIZE]), "older": older}
    return render(request, "history/history.html", context)


@administrator
def of_installation(request: Request) -> HttpResponse:
    return _page(request, Entry.objects.filter(plant_id=None, study_id=None), _("History of users"))


@requires(Role.AUDITOR)
def of_plant(request: Request, plant: Plant) -> HttpResponse:
    entries = Entry.objects.filter(plant_id=plant.id, study_id=None)
    return _page(request, entries, _("History of registers, calibrations and roles"))


@requires(Role.AUDITOR)
def of_study(request: Request, study: Study) -> HttpResponse:
    entries = Entry.objects.filter(study_id=study.id)
    whole = entries.filter(action=Entry.Action.EVENT, subject__in=WHOLE_CHANGES).values_list("change", flat=True)
    if "all" not in request.GET:
        entries = entries.filter(Q(action=Entry.Action.EVENT) | ~Q(change__in=list(whole)))
    return _page(request, entries, _("History"), whole=WHOLE_CHANGES)


@requires(Role.AUDITOR)
def of_row(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    names = Names([])
    last = names.latest(row)
    if last is None or last.sheet_id != sheet.id:
        raise Http404
    links = Entry.objects.filter(row_id=row, subject=ActionLink._meta.label_lower, action=Entry.Action.INSERT)
    concerns = Q(row_id__in=_with_ancestors(last, names)) | Q(
        object_id__in=[e.after["action_id"] for e in links if e.after]
    )
    title = _("History of %(sheet)s, row %(number)s") % {
        "sheet": sheet.title,
        "number": names.row_number(row),
    }
    return _page(request, Entry.objects.filter(concerns, study_id=sheet.study_id), title, sheet=sheet, row=row)


def _with_ancestors(entry: Entry | None, names: Names) -> list[Any]:
    """A row also shows its cause and its deviation."""
    ids = []
    while entry:
        ids.append(entry.object_id)
        parent = getattr(apps.get_model(entry.subject), "parent_field", "")
        entry = names.latest((entry.after or entry.before or {})[f"{parent}_id"]) if parent else None
    return ids
