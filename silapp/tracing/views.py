import uuid

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.caching.parts import Stage
from silapp.caching.reading import current
from silapp.history.changes import consistent_read
from silapp.plants.models import NAME_LENGTH, Barrier, Plant, Registered
from silapp.records.models import Revision, in_force
from silapp.studies.models import Study
from silapp.tracing import outdating, previews
from silapp.tracing.showing import thread_context
from silapp.tracing.signed import signed_studies
from silapp.tracing.subjects import registers, subject_of


@requires(Role.AUDITOR)
def trace(request: Request, plant: Plant, entry: uuid.UUID | None = None) -> HttpResponse:
    tag = request.GET.get("tag", "").replace("\x00", "").strip()[:NAME_LENGTH]
    if not (entry or tag):
        # The empty form shows no result, so it need not wait for any.
        return render(request, "tracing/thread.html")
    with current(plant, Stage.PLACES):
        entries = (
            [found for model in registers() for found in model.objects.filter(plant=plant, id=entry)] if entry else []
        )
        if entry and not entries:
            raise Http404
        context = {"tag": tag, "name": entries[0].name if entries else tag}
        context |= thread_context(plant, subject_of(plant, entries, [tag]))
        return render(request, "tracing/thread.html", context)


@requires(Role.AUDITOR)
@require_POST
def without_barrier(request: Request, plant: Plant, barrier: uuid.UUID) -> HttpResponse:
    found = get_object_or_404(Barrier, plant=plant, id=barrier)
    return render(request, "tracing/without.html", {"barrier": found, "impact": previews.without(found, request.user)})


def entry_section(request: Request, entry: Registered) -> str:
    context = {"entry": entry, "is_barrier": isinstance(entry, Barrier)}
    return render_to_string("tracing/entry_section.html", context, request)


def study_notice(request: Request, study: Study) -> str:
    with current(request.plant):
        signed = signed_studies(request.plant, study).get(study.id)
    return _notice(signed.number, signed.causes) if signed else ""


def revision_notice(request: Request, revision: Revision) -> str:
    """An earlier revision is history, but a later one may be about to be signed."""
    signed = in_force(revision.study)
    if signed == revision:
        return study_notice(request, revision.study)
    with consistent_read():
        is_later = signed is None or revision.number > signed.number
        return _notice(revision.number, outdating.causes(revision)) if is_later else ""


def _notice(number: int, causes: list[str]) -> str:
    return render_to_string("tracing/outdated.html", {"number": number, "causes": causes}) if causes else ""


def plant_notice(request: Request, plant: Plant) -> str:
    outdated = {study: found for study, found in signed_studies(plant).items() if found.causes}
    studies = {study: outdated[study.id] for study in plant.studies.filter(id__in=outdated)}
    return render_to_string("tracing/outdated_studies.html", {"studies": studies})
