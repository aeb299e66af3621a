import uuid
from typing import Any

from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase, JsonResponse, StreamingHttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, administrator, requires
from silapp.accounts.models import Membership, Role, User
from silapp.history import authorship, logins, restoring
from silapp.history.changes import Scope, note
from silapp.history.exporting import as_csv
from silapp.history.filtering import HistoryFilter
from silapp.history.models import Entry
from silapp.history.words import WHOLE_CHANGES, Names, Told, changes_in_words
from silapp.plants.models import Plant
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import OutlineRow
from silapp.studies.models import Sheet, Study

PAGE_SIZE = 100


def _page(
    request: Request, scope: Scope, entries: QuerySet[Entry], form: HistoryFilter, title: str, **context: Any
) -> HttpResponseBase:
    """Paged by entry number, which costs the same however far back it is."""
    entries = form.narrow(entries)
    if "export" in request.GET and form.is_valid():
        return _export(request, scope, entries)
    before = request.GET.get("before", "")
    if before.isdecimal() and len(before) < 19:
        entries = entries.filter(id__lt=before)
    found = list(entries.order_by("-id")[: PAGE_SIZE + 1])
    older = found[PAGE_SIZE - 1].id if len(found) > PAGE_SIZE else None
    changes = changes_in_words(found[:PAGE_SIZE])
    if scope and request.role.includes(Role.TEAM):
        route = "restore-in-study" if isinstance(scope, Study) else "restore-in-plant"
        context |= {"restore_route": route, "code": scope.code, "restorable": _restorable(changes)}
    context |= {"title": title, "filter": form, "changes": changes, "older": older}
    return render(request, "history/history.html", context)


def _restorable(changes: list[list[Told]]) -> set[int]:
    """Each edit, and one entry for all that a change deleted."""
    entries = [told.entry for change in changes for told in change if restoring.is_restorable(told.entry)]
    return set({e.change if e.action == Entry.Action.DELETE else e.id: e.id for e in reversed(entries)}.values())


def _export(request: Request, scope: Scope, entries: QuerySet[Entry]) -> StreamingHttpResponse:
    name = f"{scope.code if scope else 'silapp'}-history.csv"
    note(request.user, scope, "downloaded", file=name)
    headers = {"Content-Disposition": content_disposition_header(as_attachment=True, filename=name) or ""}
    return StreamingHttpResponse(as_csv(entries, get_language()), "text/csv; charset=utf-8", headers=headers)


def _people(plant: Plant) -> QuerySet[User]:
    """Everyone who has or has had a role there."""
    roles = Entry.objects.filter(plant_id=plant.id, study_id=None, subject=Membership._meta.label_lower)
    return User.objects.filter(id__in={entry.values["user_id"] for entry in roles})


def _sheets(study: Study) -> list[tuple[str, str]]:
    """Deleted ones too, under their last names."""
    heads = Entry.objects.filter(study_id=study.id, subject=Sheet._meta.label_lower).order_by("id")
    last = {str(entry.object_id): entry.values for entry in heads}
    return [(key, f"{KINDS[head['kind']].label}: {head['title']}") for key, head in last.items()]


@administrator
def of_installation(request: Request) -> HttpResponseBase:
    form = HistoryFilter(request.GET, User.objects.all(), [""])
    return _page(request, None, Entry.objects.filter(plant_id=None, study_id=None), form, _("History of users"))


@requires(Role.AUDITOR)
def of_plant(request: Request, plant: Plant) -> HttpResponseBase:
    entries = Entry.objects.filter(plant_id=plant.id, study_id=None)
    form = HistoryFilter(request.GET, _people(plant), ["plant"])
    return _page(request, plant, entries, form, _("History of registers, calibrations and roles"), tab="plant")


@requires(Role.AUDITOR)
def of_logins(request: Request, plant: Plant) -> HttpResponseBase:
    members = User.objects.filter(memberships__plant=plant)
    entries = Entry.objects.filter(
        plant_id=None, study_id=None, subject__in=logins.EVENTS, user_id__in=[user.id for user in members]
    )
    form = HistoryFilter(request.GET, members, [])
    return _page(request, plant, entries, form, _("Logins of the plant's people"), tab="logins")


@requires(Role.AUDITOR)
def of_study(request: Request, study: Study) -> HttpResponseBase:
    form = HistoryFilter(request.GET, _people(study.plant), ["study", "sheet"], _sheets(study))
    entries = Entry.objects.filter(study_id=study.id)
    if not ("all" in request.GET or "export" in request.GET or form.has_changed()):
        whole = entries.filter(subject__in=WHOLE_CHANGES).values_list("change", flat=True)
        entries = entries.filter(Q(action=Entry.Action.EVENT) | ~Q(change__in=list(whole)))
    return _page(request, study, entries, form, _("History"), whole=WHOLE_CHANGES)


@requires(Role.AUDITOR)
def of_row(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponseBase:
    names = Names([])
    concerns = authorship.concerning(_path(sheet, row, names))
    title = _("History of %(sheet)s, row %(number)s") % {"sheet": sheet.title, "number": names.row_number(row)}
    form = HistoryFilter(request.GET, _people(request.plant), ["sheet"])
    entries = Entry.objects.filter(concerns & Q(study_id=sheet.study_id))
    return _page(request, sheet.study, entries, form, title, sheet=sheet, row=row)


@requires(Role.AUDITOR)
def last_changes(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    """For the line in a worksheet that tells of the cell where one stands."""
    path, grid = _path(sheet, row, Names([])), KINDS[sheet.kind].grid(request.GET.get("grid", ""))
    if grid is None or len(grid.levels) != len(path):
        raise Http404
    texts = {
        column: _("Last changed by %(name)s, %(time)s")
        % {"name": entry.user_name, "time": date_format(timezone.localtime(entry.at), "DATETIME_FORMAT")}
        for column, entry in authorship.last_changes(grid, path).items()
    }
    return JsonResponse({"texts": texts, "history": reverse("row-history", args=[sheet.id, row])})


def _path(sheet: Sheet, row: uuid.UUID, names: Names) -> list[str]:
    """A row also shows its cause and its deviation. They are found in the history, since it may be deleted."""
    entry, ids = names.latest(row), []
    if entry is None or entry.sheet_id != sheet.id:
        raise Http404
    while entry:
        ids.append(str(entry.object_id))
        is_top = entry.model is None or issubclass(entry.model, OutlineRow)
        parent = "" if is_top else getattr(entry.model, "parent_field", "")
        entry = names.latest(entry.values[f"{parent}_id"]) if parent else None
    return ids[::-1]
