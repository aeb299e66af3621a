import uuid

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.plants.models import Plant, Sif
from silapp.web.listings import PAGE_SIZE
from silapp.web.pages import delete_page, form_page
from verification.log.forms import LogEntryForm
from verification.models import LogEntry


@requires(Role.AUDITOR)
def show(request: Request, plant: Plant, record: uuid.UUID) -> HttpResponse:
    sif = get_object_or_404(Sif, plant=plant, id=record)
    entries = LogEntry.objects.filter(sif=sif).select_related("device")
    page = Paginator(entries, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "verification/log.html", {"sif": sif, "page": page})


@requires(Role.TEAM)
def add(request: Request, plant: Plant, record: uuid.UUID) -> HttpResponse:
    sif = get_object_or_404(Sif, plant=plant, id=record)
    return form_page(
        request,
        plant,
        lambda *sent: LogEntryForm(*sent, instance=LogEntry(plant=plant, sif=get_object_or_404(Sif, id=record))),
        title=_("Log an event of “%(name)s”") % {"name": sif},
        back=f"{sif.get_absolute_url()}#log",
    )


@requires(Role.TEAM)
def edit(request: Request, plant: Plant, record: uuid.UUID) -> HttpResponse:
    def load() -> LogEntry:
        return get_object_or_404(LogEntry, plant=plant, id=record)

    entry = load()
    return form_page(
        request,
        plant,
        lambda *sent: LogEntryForm(*sent, instance=load()),
        title=_("Edit “%(name)s”") % {"name": entry},
        back=entry.get_absolute_url(),
        delete_url=reverse("delete-log-entry", args=[plant.code, record]),
    )


@requires(Role.TEAM)
def delete(request: Request, plant: Plant, record: uuid.UUID) -> HttpResponse:
    entry = get_object_or_404(LogEntry, plant=plant, id=record)
    return delete_page(request, plant, entry, back=entry.get_absolute_url(), after=entry.get_absolute_url())
