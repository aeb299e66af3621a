from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import consistent_read
from silapp.plants.models import Plant
from silapp.reviews import marks, modifications, revalidating
from silapp.reviews.forms import ModificationForm, RevalidationForm
from silapp.reviews.models import Modification, Revalidation
from silapp.studies.models import Study
from silapp.tracing.showing import Shower
from silapp.web.pages import form_page
from silapp.web.wording import say


@contextmanager
def _telling_refusal(request: Request) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        messages.error(request, say(refusal))


@requires(Role.AUDITOR)
def of_plant(request: Request, plant: Plant) -> HttpResponse:
    context = {"modifications": plant.modifications.defer("places"), "due_list": revalidating.due_list(plant)}
    return render(request, "reviews/plant.html", context)


def plant_section(request: Request, plant: Plant) -> str:
    context = {
        "modifications": plant.modifications.filter(closed_at=None).defer("places"),
        "due_list": [due for due in revalidating.due_list(plant) if due.is_near],
    }
    return render_to_string("reviews/plant_section.html", context, request)


@requires(Role.TEAM)
def edit_modification(request: Request, plant: Plant, number: int | None = None) -> HttpResponse:
    def load() -> Modification:
        return get_object_or_404(plant.modifications, number=number) if number else Modification(plant=plant)

    return form_page(
        request,
        plant,
        lambda *sent: ModificationForm(*sent, instance=load()),
        title=_("Edit “%(name)s”") % {"name": load()} if number else _("Record a change"),
        back=load().get_absolute_url() if number else reverse("modifications", args=[plant.code]),
        done=Modification.get_absolute_url,
        template="reviews/modification_form.html",
    )


@requires(Role.AUDITOR)
def modification(request: Request, plant: Plant, number: int) -> HttpResponse:
    with consistent_read():
        found = get_object_or_404(plant.modifications, number=number)
        context = {"modification": found, "checklist": None if found.closed_at else modifications.checklist(found)}
        return render(request, "reviews/modification.html", context)


@requires(Role.MANAGER)
@require_POST
def close_modification(request: Request, plant: Plant, number: int) -> HttpResponse:
    found = get_object_or_404(plant.modifications, number=number)
    with _telling_refusal(request):
        modifications.close(request.user, found)
    return redirect(found)


@requires(Role.AUDITOR)
def of_study(request: Request, study: Study) -> HttpResponse:
    """`sheet` narrows the list, but not the count."""
    with consistent_read():
        shower, plan = Shower(), revalidating.planned(study)
        draft, since = shower.draft(study), plan.started_at if plan else None
        found = list(marks.marks(draft).values())
        left = Counter(mark.place.sheet for mark in found if not mark.holds(since))
        wanted = [sheet.id for sheet in draft.sheets if request.GET.get("sheet") in (sheet.id, None)]
        shown = [mark for mark in found if mark.place.sheet in wanted]
        context = {
            "due": revalidating.Due(study, plan),
            "completed": Revalidation.objects.filter(study=study).exclude(completed_at=None),
            "sheets": [(sheet, left[sheet.id]) for sheet in draft.sheets],
            "count": len(found),
            "left": left.total(),
            "lines": [modifications.Line(shower.show(study, m.place), m, m.holds(since)) for m in shown],
        }
        return render(request, "reviews/study.html", context)


@requires(Role.TEAM)
@require_POST
def mark(request: Request, study: Study) -> HttpResponse:
    keys = set(request.POST.getlist("row"))
    note = request.POST.get("note", "").replace("\x00", "").strip()
    with _telling_refusal(request):
        if not keys:
            raise Refusal(Message("Tick the rows that you have reviewed."))
        marks.mark_reviewed(request.user, study, keys, note)
    back = request.POST.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    return redirect(back if is_ours else reverse("review", args=[study.code]))


@requires(Role.MANAGER)
def plan_revalidation(request: Request, study: Study) -> HttpResponse:
    return form_page(
        request,
        study,
        lambda *sent: RevalidationForm(*sent, instance=revalidating.planned(study) or Revalidation(study=study)),
        role=Role.MANAGER,
        title=_("Next revalidation"),
        back=reverse("review", args=[study.code]),
    )


@requires(Role.TEAM)
@require_POST
def begin_revalidation(request: Request, study: Study) -> HttpResponse:
    with _telling_refusal(request):
        revalidating.begin(request.user, study)
    return redirect("review", study.code)


@requires(Role.MANAGER)
@require_POST
def complete_revalidation(request: Request, study: Study) -> HttpResponse:
    with _telling_refusal(request):
        revalidating.complete(request.user, study)
        messages.success(request, _("The revalidation is complete. Freeze a revision to have it signed."))
    return redirect("review", study.code)
